import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { hostOn, VERSION, versionedTable } from "../guest/existing.js";
import { insert, refusal, rowsOf, save, update, WRITABLE } from "../server/changes.js";
import { dialects, sqlite } from "../support/dialects.js";

const version = { timestamp: true };

describe.each(["restricted", "lazy"])("a %s field's definition", (mark) => {
  const table = versionedTable(sqlite, "items", { cost: sqlite.integer(), name: sqlite.text() });
  const define = (fields, more) => defineEntity("Item", table, { fields: { version, ...fields }, ...more });

  it.each([
    ["no timestamp", { version: {}, cost: { [mark]: true } }, "needs a timestamp"],
    ["a key", { id: { [mark]: true } }, "part of the key"],
    ["the timestamp", { version: { ...version, [mark]: true } }, '"timestamp" needs it'],
    ["a token", { cost: { [mark]: true, concurrencyCheck: "whenChanged" } }, '"concurrencyCheck" needs it'],
    ["an original", { cost: { [mark]: true, roundtripOriginal: true } }, '"roundtripOriginal" needs it'],
    ["a soft delete's flag", { cost: { [mark]: true, softDelete: true } }, '"softDelete" needs it'],
    ["an excluded field", { cost: { [mark]: true, exclude: true } }, "is excluded"],
    ["a schema's default", { cost: { [mark]: true, schema: z.number().default(0) } }, "default to the column"],
  ])("is refused for %s", (_, fields, message) => {
    expect(() => define(fields)).toThrow(message);
  });

  it("is refused in an association", () => {
    const service = defineService("app", { items: define({ cost: { [mark]: true } }) });
    expect(() => service.associations({ items: { other: { one: "items", by: ["cost"] } } })).toThrow(
      `Remove "${mark}"`,
    );
  });

  it("is no token where its whole entity is checked", async () => {
    const items = define({ cost: { [mark]: true } }, { concurrencyCheck: true, roundtripOriginal: true });
    const script = `create table items (id integer primary key, cost integer, name text, ${VERSION});
      insert into items (id, cost, name) values (1, 5, 'a');`;
    const { trpc } = await hostOn(sqlite, script, defineService("app", { items }).rules("items", { allow: WRITABLE }));
    const [row] = await rowsOf(trpc, "items");
    expect(row).not.toHaveProperty("cost");
    await save(trpc, update("items", row, { name: "b" }, { original: { version: row.version, name: "a" } }));
  });
});

it("refuses an access rule that has nothing to guard", () => {
  const items = defineEntity("Item", versionedTable(sqlite, "items", {}), { fields: { version } });
  expect(() => defineService("app", { items }).rules("items", { access: () => ({}) })).toThrow(
    "no field for it to guard",
  );
});

describe.each(dialects)("a restricted column that needs a value, on $name", (d) => {
  function start(rules) {
    const table = versionedTable(d, "items", { cost: d.integer().notNull() });
    const items = defineEntity("Item", table, { fields: { version, cost: { restricted: true } } });
    const script = `create table items (id integer primary key, cost integer not null, ${VERSION})`;
    return hostOn(d, script, defineService("app", { items }).rules("items", { allow: WRITABLE, ...rules }));
  }

  it("keeps a user without access from adding rows, and says why", async () => {
    const { code, message } = await refusal((await start({})).trpc, insert("items", { id: 1 }));
    expect([code, message]).toEqual(["FORBIDDEN", "items: A new row needs a value in a field that you may not write."]);
  });

  it("can get it from onInsert", async () => {
    const app = await start({ onInsert: ({ values }) => ({ cost: values.cost ?? 7 }) });
    const client = await app.client();
    client.items.add({ id: 1 });
    await client.submit();
    expect(Number((await app.sql("select cost from items"))[0].cost)).toBe(7);
  });
});

it.each(dialects)("does not let a reference copy a hidden field that a foreign key points to, on $name", async (d) => {
  const parts = versionedTable(d, "parts", { code: d.text().unique(), deleted: d.integer().notNull().default(0) });
  const notes = versionedTable(d, "notes", { code: d.text().references(() => parts.code) });
  const service = defineService("app", {
    parts: defineEntity("Part", parts, {
      fields: { version, code: { restricted: true }, deleted: { softDelete: true } },
    }),
    notes: defineEntity("Note", notes, { fields: { version } }),
  })
    .rules("parts", { allow: WRITABLE })
    .rules("notes", { allow: WRITABLE });
  const script = `create table parts (id integer primary key, code text unique, deleted integer not null default 0, ${VERSION});
    create table notes (id integer primary key, code text references parts (code), ${VERSION});
    insert into parts (id, code, deleted) values (1, 'secret', 1);`;
  const { trpc } = await hostOn(d, script, service);
  const changes = [
    insert("parts", { id: 1 }, { ref: "part" }),
    insert("notes", { id: 1, code: { $ref: "part", field: "code" } }),
  ];
  expect((await refusal(trpc, ...changes)).message).toContain("dangling reference");
});
