import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf, serve, startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { createDatabase } from "../support/database.js";
import { dialects, sqlite } from "../support/dialects.js";
import { conflictsOf, insert, placesOf, range, refusal, rowsOf, save, update, VERSIONED, WRITABLE } from "./changes.js";

describe.each(dialects)("values on $name", (d) => {
  async function start(
    columns,
    { entity = { concurrencyCheck: true }, name = "things", extend = (s) => s, ...options } = {},
  ) {
    const things = d.table(name, { id: d.id(), note: d.text(), ...columns });
    const service = defineService("lab", { things: defineEntity("Thing", things, entity) });
    const app = await startApp(d, { things }, extend(service.rules("things", { allow: WRITABLE })), options);
    return { ...app, things, trpc: app.plain() };
  }
  async function editAfter(app, interfere) {
    const client = await app.client();
    await client.things.load();
    await interfere();
    client.things.update(client.things.get(1), { note: "mine" });
    return client;
  }

  it("takes JSON whose keys are stored in another order for the same", async () => {
    const app = await start(
      { data: d.json() },
      { seed: `insert into things values (1, null, '{"a":1,"b":{"c":2,"d":3}}')` },
    );
    const client = await editAfter(app, () => app.sql(`update things set data = '{"b": {"d":3,"c":2}, "a":1.0}'`));
    await client.submit();
  });

  it("tells NULL from empty text", async () => {
    const app = await start({ name: d.text() }, { seed: "insert into things (id) values (1)" });
    expect(await conflictsOf(await editAfter(app, () => app.sql("update things set name = ''")))).toEqual([
      "update-update",
    ]);
  });

  it("reads and compares dates alike in every time zone of the server", async () => {
    const zone = process.env.TZ;
    onCleanup(() => (zone === undefined ? delete process.env.TZ : Object.assign(process.env, { TZ: zone })));
    process.env.TZ = "America/St_Johns";
    const app = await start({ at: d.date() });
    const at = new Date("2024-03-10T05:30:00.123Z");
    await save(app.trpc, insert("things", { id: 1, at }));
    const client = await editAfter(app, () => Object.assign(process.env, { TZ: "Asia/Kathmandu" }));
    await client.submit();
    expect(await rowsOf(app.trpc, "things", { where: { at } })).toEqual([{ id: 1, note: "mine", at }]);
  });

  it("gives a plain tRPC client bytes that it can read, in loads, saves, conflicts and results", async () => {
    const extend = (service) => service.invoke("file", { output: z.any() }, () => ({ data: Buffer.from([1, 2]) }));
    const { trpc } = await start({ data: d.bytes(), version: d.integer() }, { entity: VERSIONED, extend });
    const data = new Uint8Array([1, 2]);
    const [{ row }] = (await save(trpc, insert("things", { data }))).saved;
    expect(row.data).toEqual(data);
    expect(await rowsOf(trpc, "things", { where: { data } })).toEqual([row]);
    expect((await refusal(trpc, update("things", { ...row, version: 0 }, {}))).conflicts[0].store).toEqual(row);
    expect(await trpc.invoke.file.mutate()).toEqual({ data });
  });

  it("tells a plain tRPC client which field superjson cannot carry, and then saves nothing", async () => {
    const seed = `insert into things values (1, null, '{"constructor":1}')`;
    const app = await start({ data: d.json() }, { seed, entity: { lastWriteWins: true } });
    expect((await failureOf(rowsOf(app.trpc, "things"))).message).toMatch(/things\.data holds JSON.* generated client/);
    await refusal(app.trpc, update("things", { id: 1 }, { note: "mine" }));
    expect(await app.sql("select note from things")).toEqual([{ note: null }]);
  });

  it("follows Drizzle's casing option", async () => {
    const columns = { displayName: d.text().unique(), rowVersion: d.integer() };
    const entity = { fields: { rowVersion: { timestamp: true } } };
    const app = await start(columns, { entity, drizzle: { casing: "snake_case" }, extend: (s) => s.sync() });
    await save(app.trpc, insert("things", { id: 1, displayName: "Ann" }));
    expect(await rowsOf(app.trpc, "things", { where: { displayName: "Ann" } })).toHaveLength(1);
    expect(placesOf(await refusal(app.trpc, insert("things", { displayName: "Ann" })))).toEqual([[0, "displayName"]]);
    const client = await editAfter(app, () => app.sql("update things set display_name = 'Anne'"));
    expect(await conflictsOf(client)).toEqual(["update-update"]);
  });

  it("quotes names that need it", async () => {
    const name = `order "by" it's $1?`;
    const table = `"order ""by"" it's $1?"`;
    const things = d.table(name, {
      id: d.integer("select").primaryKey(),
      note: d.text('a "b" $$ ?'),
      version: d.integer("new"),
    });
    const service = defineService("lab", { things: defineEntity("Thing", things, VERSIONED) });
    const database = await createDatabase(d, {});
    await database.sql(`create table ${table} ("select" integer primary key, "a ""b"" $$ ?" text, "new" integer)`);
    const app = await serve(service.rules("things", { allow: WRITABLE }).sync(), database.store);
    await save(app.plain(), insert("things", { id: 1, note: "a" }));
    const client = await editAfter(app, () => database.sql(`update ${table} set "a ""b"" $$ ?" = 'b'`));
    await client.submit({ onConflict: "ClientWins" });
    expect(await rowsOf(app.plain(), "things", { where: { note: { contains: "in" } } })).toHaveLength(1);
    client.things.remove(client.things.get(1));
    await client.submit();
  });

  it("fills in defaults, $defaultFn, $onUpdate and generated columns as Drizzle does", async () => {
    const app = await start(
      {
        constant: d.integer().notNull().default(7),
        computed: d.integer().default(sql`(1 + 1)`),
        made: d.text().$defaultFn(() => "made"),
        madeInSql: d.text().$defaultFn(() => sql`lower(${"SQL"})`),
        touched: d.text().$onUpdate(() => "touched"),
        touchedInSql: d
          .integer()
          .default(1)
          .$onUpdate(() => sql`"touchedInSql" + 1`),
        loud: d.text().generatedAlwaysAs(sql`upper(note)`),
        version: d.integer().notNull().default(1),
      },
      { entity: VERSIONED },
    );
    const values = [
      { note: "a" },
      { note: "b", made: null, touched: "given" },
      { note: "c" },
      { note: "d", computed: 5 },
    ];
    const stored = async (ids) =>
      (await rowsOf(app.trpc, "things", { where: { id: { in: ids } } })).map(({ id: _, ...row }) => row);
    const [ours, drizzles] = [range(4), range(4).map((id) => id + 10)];
    const { saved } = await save(app.trpc, ...values.map((each, at) => insert("things", { id: ours[at], ...each })));
    await app.db.insert(app.things).values(values.map((each, at) => ({ id: drizzles[at], ...each })));
    expect(await stored(ours)).toEqual(await stored(drizzles));
    await save(app.trpc, ...saved.map(({ row }) => update("things", row, { note: "z" })));
    await app.db.update(app.things).set({ note: "z" }).where(sql`id > 10`);
    expect(await stored(ours)).toEqual(await stored(drizzles));
    expect(placesOf(await refusal(app.trpc, insert("things", { loud: "X" })))).toEqual([[0, "loud"]]);
  });

  it("gives a key that $defaultFn makes to the row's children", async () => {
    let made = 0;
    const id = d
      .text()
      .primaryKey()
      .$defaultFn(() => `key-${++made}`);
    const extend = (service) => service.associations({ things: { parent: { one: "things", by: ["note"] } } });
    const { trpc } = await start({ id }, { extend });
    const { saved } = await save(trpc, insert("things", { note: { $ref: "a" } }), insert("things", {}, { ref: "a" }));
    expect(saved.map(({ row }) => row)).toEqual([
      { id: "key-2", note: "key-1" },
      { id: "key-1", note: null },
    ]);
  });

  it("refuses a value that a custom type cannot convert, as a value, a key or a filter", async () => {
    const upper = d.customType({ dataType: () => "text", toDriver: (text) => text.toUpperCase() });
    const app = await start({
      id: upper().primaryKey(),
      data: d.bytes(),
      raw: d.customType({ dataType: () => "text" })(),
    });
    expect(placesOf(await refusal(app.trpc, insert("things", { id: 5 })))).toEqual([[0, "id"]]);
    expect((await refusal(app.trpc, { set: "things", op: "delete", key: { id: 5 } })).code).toBe("BAD_REQUEST");
    for (const id of [5, { in: ["a", 5] }])
      expect((await failureOf(rowsOf(app.trpc, "things", { where: { id } }))).data.code).toBe("BAD_REQUEST");
    if (d === sqlite)
      expect(placesOf(await refusal(app.trpc, insert("things", { id: "a", raw: {} })))).toEqual([[0, "raw"]]);
    expect(app.errors).toEqual([]);
  });
});
