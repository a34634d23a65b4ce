import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { failureOf, startApp } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { column, conflictsOf, insert, placesOf, refusal, rowsOf, save, WRITABLE } from "./changes.js";

describe.each(dialects)("attributes on $name", (d) => {
  const items = d.table("items", { id: d.id(), a: d.text(), b: d.text(), secret: d.text(), version: d.integer() });
  async function start(options, rules = {}) {
    const entity = defineEntity("Item", items, options);
    const service = defineService("shop", { items: entity }).rules("items", { allow: WRITABLE, ...rules });
    const seed = "insert into items (id, a, b, secret, version) values (1, 'a', 'b', 'hunter2', 1)";
    const app = await startApp(d, { items }, service, { seed });
    return { ...app, trpc: app.plain() };
  }
  const edit = (values, original) => ({ set: "items", op: "update", key: { id: 1 }, values, original });
  const drop = (original) => ({ set: "items", op: "delete", key: { id: 1 }, original });

  it("timestamp: guards every field, and no client sets it", async () => {
    const { trpc, sql } = await start({ fields: { version: { timestamp: true } } });
    await sql("update items set b = 'theirs'");
    expect((await refusal(trpc, edit({ a: "mine" }, { version: 1 }))).conflicts).toMatchObject([
      { fields: ["version"] },
    ]);
    const error = await refusal(trpc, edit({ version: 9 }, { version: 2 }), insert("items", { version: 9 }));
    expect(error.code).toBe("FORBIDDEN");
    expect(placesOf(error)).toEqual([
      [0, "version"],
      [1, "version"],
    ]);
  });

  it("concurrencyCheck: compares its field on every write, and no other", async () => {
    const { trpc, sql } = await start({ fields: { a: { concurrencyCheck: true } } });
    await sql("update items set b = 'theirs'");
    await save(trpc, edit({ b: "mine" }, { a: "a", b: "b" }));
    await sql("update items set a = 'theirs'");
    for (const change of [edit({ b: "again" }, { a: "a" }), drop({ a: "a" })])
      expect((await refusal(trpc, change)).conflicts).toMatchObject([{ fields: ["a"], store: { a: "theirs" } }]);
  });

  it("concurrencyCheck on an entity: covers all but keys, excluded fields and those that opt out", async () => {
    const fields = { secret: { exclude: true }, version: { concurrencyCheck: false } };
    const { trpc, sql } = await start({ concurrencyCheck: true, fields });
    const missing = await refusal(trpc, edit({ a: "mine" }));
    expect(missing.code).toBe("PRECONDITION_REQUIRED");
    expect(placesOf(missing)).toEqual([
      [0, "a"],
      [0, "b"],
    ]);
    await sql("update items set secret = 'new', version = 5");
    await save(trpc, edit({ a: "mine" }, { a: "a", b: "b" }));
  });

  it.each([
    ["fields", { fields: { a: { concurrencyCheck: "whenChanged" }, b: { concurrencyCheck: "whenChanged" } } }],
    ["an entity", { concurrencyCheck: "whenChanged" }],
  ])(
    "whenChanged on %s: two people edit different fields, and neither edits or deletes over the other",
    async (_, options) => {
      const app = await start(options);
      const clients = [await app.client(), await app.client(), await app.client(), await app.client()];
      for (const client of clients) await client.items.load();
      const [ann, bob, cat, dan] = clients;
      ann.items.update(ann.items.get(1), { a: "ann" });
      bob.items.update(bob.items.get(1), { b: "bob" });
      cat.items.update(cat.items.get(1), { a: "cat" });
      dan.items.remove(dan.items.get(1));
      await ann.submit();
      await bob.submit();
      expect(await conflictsOf(cat)).toEqual(["update-update"]);
      expect(await conflictsOf(dan)).toEqual(["delete-update"]);
      expect(await app.sql("select a, b from items")).toEqual([{ a: "ann", b: "bob" }]);
    },
  );

  it.each([
    ["a field", { fields: { a: { roundtripOriginal: true } } }, { a: "a" }],
    ["an entity", { roundtripOriginal: true, fields: { secret: { exclude: true } } }, { a: "a", b: "b", version: 1 }],
  ])("roundtripOriginal on %s: reaches server code, and is not compared", async (_, options, expected) => {
    const originals = [];
    const app = await start(
      { ...options, lastWriteWins: true },
      { onUpdate: ({ original }) => void originals.push(original) },
    );
    const client = await app.client();
    await client.items.load();
    await app.sql("update items set a = 'theirs'");
    client.items.update(client.items.get(1), { b: "mine" });
    await client.submit();
    await save(app.trpc, edit({ b: "plain" }, { a: "a", b: "b", version: 1 }));
    expect(originals).toEqual([expected, expected]);
  });

  it("exclude: is never shown, and is treated like a field that does not exist", async () => {
    const { trpc, sql } = await start({ fields: { version: { timestamp: true }, secret: { exclude: true } } });
    const shown = [
      await rowsOf(trpc, "items"),
      await save(trpc, edit({ a: "mine" }, { version: 1 })),
      await refusal(trpc, edit({ a: "stale" }, { version: 1 })),
    ];
    expect(JSON.stringify(shown)).not.toMatch(/secret|hunter2/);
    const attempts = [
      (name) => save(trpc, edit({ [name]: "x" }, { version: 2 })),
      (name) => save(trpc, edit({ a: "x" }, { version: 2, [name]: "x" })),
      (name) => rowsOf(trpc, "items", { where: { [name]: { startsWith: "h" } } }),
      (name) => rowsOf(trpc, "items", { orderBy: { [name]: "asc" } }),
    ];
    for (const attempt of attempts) {
      const [excluded, unknown] = [await failureOf(attempt("secret")), await failureOf(attempt("absent"))];
      expect(excluded.data.code).toBe("BAD_REQUEST");
      expect(excluded.message).toBe(unknown.message.replace("absent", "secret"));
    }
    expect(await sql("select secret from items")).toEqual([{ secret: "hunter2" }]);
  });

  it("readOnly: is never written, or only when the row is added; a key never changes", async () => {
    const { trpc } = await start({
      lastWriteWins: true,
      fields: { a: { readOnly: true }, b: { readOnly: "afterInsert" } },
    });
    const error = await refusal(trpc, insert("items", { a: "x", b: "x" }), edit({ a: "x", b: "x", id: 2 }));
    expect(error.code).toBe("FORBIDDEN");
    expect(placesOf(error)).toEqual([
      [0, "a"],
      [1, "a"],
      [1, "b"],
      [1, "id"],
    ]);
    expect((await save(trpc, insert("items", { b: "x" }))).saved).toMatchObject([{ row: { a: null, b: "x" } }]);
  });

  it("schema: judges each value, and its output is stored", async () => {
    const a = { schema: z.string().trim().min(2).default("none") };
    const b = { schema: z.string().refine(async (text) => text !== "taken", "Is taken.") };
    const app = await start({ lastWriteWins: true, fields: { a, b } });
    const error = await refusal(app.trpc, edit({ a: " x ", b: "taken", version: 1.5 }), insert("items", { secret: 1 }));
    expect(error.code).toBe("UNPROCESSABLE_CONTENT");
    expect(placesOf(error)).toEqual([
      [0, "a"],
      [0, "b"],
      [0, "version"],
      [1, "secret"],
    ]);
    await save(app.trpc, edit({ a: " xy " }), insert("items", {}));
    expect(await column(app, "select a from items order by id")).toEqual(["xy", "none"]);
  });

  it("takes undefined for no edit, and null for one", async () => {
    const app = await start({ lastWriteWins: true });
    await save(app.trpc, edit({ a: undefined, b: null }));
    expect(await app.sql("select a, b from items")).toEqual([{ a: "a", b: null }]);
    const client = await app.client();
    await client.items.load();
    client.items.update(client.items.update(client.items.get(1), { a: "other", b: undefined }), { a: "a" });
    expect(client.hasChanges).toBe(false);
  });

  it("key: may be composite, and each part counts", async () => {
    const seats = d.table("seats", { hall: d.text().notNull(), seat: d.integer().notNull(), who: d.text() }, (t) => [
      d.primaryKey({ columns: [t.hall, t.seat] }),
    ]);
    const service = defineService("hall", { seats: defineEntity("Seat", seats, { concurrencyCheck: true }) });
    const app = await startApp(d, { seats }, service.rules("seats", { allow: WRITABLE }), {
      seed: "insert into seats values ('a', 1, null), ('a', 2, null), ('b', 1, null)",
    });
    const client = await app.client();
    await client.seats.load();
    client.seats.update(client.seats.get({ hall: "a", seat: 1 }), { who: "Ann" });
    client.seats.remove(client.seats.get({ hall: "b", seat: 1 }));
    client.seats.add({ hall: "b", seat: 2, who: "Bob" });
    await client.submit();
    expect(await column(app, "select hall || seat || coalesce(who, '') from seats order by 1")).toEqual([
      "a1Ann",
      "a2",
      "b2Bob",
    ]);
    const partial = { set: "seats", op: "delete", key: { hall: "a" }, original: { who: null } };
    expect((await refusal(app.plain(), partial)).message).toContain('"key" must hold exactly hall, seat');
  });

  it("key: may be a unique field, while the primary key stays on the server", async () => {
    const users = d.table("users", { id: d.id(), email: d.text().notNull().unique(), name: d.text() });
    const User = defineEntity("User", users, {
      concurrencyCheck: true,
      fields: { id: { exclude: true }, email: { key: true } },
    });
    const client = await (
      await startApp(d, { users }, defineService("club", { users: User }).rules("users", { allow: WRITABLE }))
    ).client();
    client.users.add({ email: "ann@example.com", name: "Ann" });
    await client.submit();
    client.users.update(client.users.get("ann@example.com"), { name: "Anne" });
    await client.submit();
    expect((await client.users.load()).rows).toEqual([{ email: "ann@example.com", name: "Anne" }]);
  });

  it("key: is token enough for a checked entity that has no other field", async () => {
    const tags = d.table("tags", { post: d.integer().notNull(), tag: d.text().notNull() }, (t) => [
      d.primaryKey({ columns: [t.post, t.tag] }),
    ]);
    const service = defineService("blog", { tags: defineEntity("Tag", tags, { concurrencyCheck: true }) });
    const trpc = (await startApp(d, { tags }, service.rules("tags", { allow: WRITABLE }))).plain();
    const row = { set: "tags", key: { post: 1, tag: "news" } };
    await save(trpc, insert("tags", row.key));
    await save(trpc, { ...row, op: "check" });
    await save(trpc, { ...row, op: "delete" });
    expect((await refusal(trpc, { ...row, op: "check" })).conflicts).toMatchObject([{ kind: "update-delete" }]);
  });
});
