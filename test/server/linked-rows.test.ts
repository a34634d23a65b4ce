import { randomUUID } from "node:crypto";
import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn, openService, trigger, VERSION, versionedTable } from "../guest/existing.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { column, insert, save, WRITABLE } from "./changes.js";

async function loaded(app, ...sets) {
  const client = await app.client();
  for (const set of sets) await client[set].load();
  const edit = (set, key, values) => client[set].update(client[set].get(key), values);
  return { client, edit, remove: (set, key) => client[set].remove(client[set].get(key)) };
}

describe.each(dialects)("codes that other rows point at, on $name", (d) => {
  /** Kinds 1, 2 and 3 are A, B and Z. Item 1 is of B, and item 2 of A. */
  async function shop({ action = "on update cascade", isDeclared = true, code = "not null" } = {}) {
    const kinds = versionedTable(d, "kinds", { code: d.text().unique() });
    const items = versionedTable(d, "items", { code: isDeclared ? d.text().references(() => kinds.code) : d.text() });
    const script = `create table kinds (id integer primary key, code text unique ${code}, ${VERSION});
      create table items (id integer primary key, code text references kinds (code) ${action}, ${VERSION});
      insert into kinds (id, code) values (1, 'A'), (2, 'B'), (3, 'Z');
      insert into items (id, code) values (1, 'B'), (2, 'A')`;
    const app = await hostOn(d, script, openService({ kinds, items }));
    return { ...(await loaded(app, "kinds", "items")), codes: () => column(app, "select code from items order by id") };
  }

  it.each([true, false])(
    "are swapped, and a child has the one that it was given (declared: %s)",
    async (isDeclared) => {
      const { client, edit, codes } = await shop({ isDeclared });
      edit("items", 1, { code: "A" });
      edit("kinds", 1, { code: "B" });
      edit("kinds", 2, { code: "A" });
      client.items.add({ id: 3, code: "A" });
      await client.submit();
      expect(await codes()).toEqual(["A", "B", "A"]);
      expect(client.items.list().map(({ code }) => code)).toEqual(["A", "B", "A"]);
    },
  );

  it("keep their children through a swap in which only null would do for a spare", async () => {
    const { client, edit, codes } = await shop({ code: "check (length(code) = 1)" });
    edit("kinds", 1, { code: "B" });
    edit("kinds", 2, { code: "A" });
    await client.submit();
    expect(await codes()).toEqual(["A", "B"]);
  });

  it.each(["on update cascade", "on update set null"])(
    "cannot be given to a child and renamed at once (%s)",
    async (action) => {
      const { client, edit, codes } = await shop({ action });
      edit("items", 1, { code: "A" });
      edit("kinds", 1, { code: "C" });
      expect((await failureOf(client.submit())).issues).toMatchObject([{ set: "items", field: "code" }]);
      expect(await codes()).toEqual(["B", "A"]);
    },
  );

  it.each(["on update cascade", ""])("are renamed before a child takes the new one (%s)", async (action) => {
    const { client, edit, codes } = await shop({ action });
    edit("items", 1, { code: "C" });
    edit("kinds", 3, { code: "C" });
    await client.submit();
    expect(await codes()).toEqual(["C", "A"]);
  });

  it("are renamed after a child has left, or along with it, where nothing cascades", async () => {
    const { client, edit, codes } = await shop({ action: "" });
    edit("kinds", 1, { code: "C" });
    edit("items", 2, { code: "Z" });
    await client.submit();
    edit("kinds", 2, { code: "D" });
    edit("items", 1, { code: "D" });
    await client.submit();
    expect(await codes()).toEqual(["D", "Z"]);
  });

  it("are renamed after the edit of a child that has one in its key", async () => {
    const kinds = versionedTable(d, "kinds", { code: d.text().notNull().unique() });
    const notes = d.table("notes", {
      code: d
        .text()
        .primaryKey()
        .references(() => kinds.code),
      body: d.text(),
      version: d.integer().notNull().default(1),
    });
    const script = `create table kinds (id integer primary key, code text not null unique, ${VERSION});
      create table notes (code text primary key references kinds (code) on update cascade, body text, ${VERSION});
      insert into kinds (id, code) values (1, 'A'); insert into notes (code, body) values ('A', 'old')`;
    const app = await hostOn(d, script, openService({ kinds, notes }));
    const { client, edit } = await loaded(app, "kinds", "notes");
    edit("kinds", 1, { code: "C" });
    edit("notes", "A", { body: "new" });
    await client.submit();
    expect(await app.sql("select code, body from notes")).toEqual([{ code: "C", body: "new" }]);
    expect(client.notes.list()).toMatchObject([{ code: "C", body: "new" }]);
  });
});

describe.each(dialects)("rows that point at each other, on $name", (d) => {
  const albums = versionedTable(d, "albums", { cover: d.integer().references(() => photos.id), gone: d.integer() });
  const photos = versionedTable(d, "photos", {
    album: d
      .integer()
      .notNull()
      .references(() => albums.id),
    twin: d.integer().references(() => photos.id),
    gone: d.integer(),
  });
  const script = `create table albums (id integer primary key, cover integer ${d === sqlite ? "references photos" : ""}, gone integer, ${VERSION});
    create table photos (id integer primary key, album integer not null references albums, twin integer references photos, gone integer, ${VERSION});
    ${d === sqlite ? "" : "alter table albums add foreign key (cover) references photos;"}
    insert into albums (id) values (1), (2); insert into photos (id, album) values (1, 1), (2, 2), (3, 2);
    update albums set cover = id; update photos set twin = 5 - id where id > 1;`;

  it("are removed together, across tables and within one", async () => {
    const app = await hostOn(d, script, openService({ albums, photos }));
    const { client, remove } = await loaded(app, "albums", "photos");
    remove("albums", 1);
    remove("photos", 1);
    await client.submit();
    remove("albums", 2);
    remove("photos", 2);
    await failureOf(client.submit());
    expect(await column(app, "select cover from albums")).toEqual([2]);
    client.rejectChanges();
    for (const [set, key] of [
      ["albums", 2],
      ["photos", 2],
      ["photos", 3],
    ])
      remove(set, key);
    await client.submit();
    expect(await column(app, "select id from albums union all select id from photos")).toEqual([]);
  });

  it("keep their links if triggers only flag them", async () => {
    const flags = (table) =>
      trigger(d, `keep_${table}`, `before delete on ${table}`, {
        statements: `update ${table} set gone = 1 where id = old.id;`,
        skips: true,
      });
    const app = await hostOn(d, script + flags("albums") + flags("photos"), openService({ albums, photos }));
    const { client, remove } = await loaded(app, "albums", "photos");
    remove("albums", 1);
    remove("photos", 1);
    await client.submit();
    expect(await app.sql("select cover, gone from albums where id = 1")).toEqual([{ cover: 1, gone: 1 }]);
  });
});

describe.each(dialects)("a generated column that is not the key, on $name", (d) => {
  const random = d === sqlite ? sql`(lower(hex(randomblob(8))))` : sql`gen_random_uuid()::text`;
  const WAYS = {
    "a default in SQL": () => [d.text().notNull().default(random)],
    "a function of Drizzle's": () => [d.text().$defaultFn(randomUUID)],
    "a computed column": () => [d.text().generatedAlwaysAs(sql`'f-' || name`, { mode: "stored" })],
    "a handler": () => [d.text().notNull(), { readOnly: true }, { onInsert: () => ({ uid: randomUUID() }) }],
  };

  async function drive(way = "a default in SQL") {
    const [uid, marks = {}, rules] = WAYS[way]();
    const files = d.table("files", { id: d.id(), name: d.text(), uid: uid.unique() });
    const uses = d.table("uses", {
      id: d.id(),
      uid: d
        .text()
        .notNull()
        .references(() => files.uid),
    });
    const service = defineService("drive", {
      files: defineEntity("File", files, { concurrencyCheck: true, fields: { uid: marks } }),
      uses: defineEntity("Use", uses, { concurrencyCheck: true }),
    })
      .rules("files", { allow: WRITABLE, ...rules })
      .rules("uses", { allow: WRITABLE });
    const app = await startApp(d, { files, uses }, service);
    return { app, links: () => column(app, "select name from uses join files using (uid) order by uses.id") };
  }

  it.each(Object.keys(WAYS))("links new rows, when it comes from %s", async (way) => {
    const { app, links } = await drive(way);
    const client = await app.client();
    const [a, b, c] = ["a", "b", "c"].map((name) => client.files.add({ name }));
    client.uses.add({ id: 1, uid: b.uid });
    client.uses.add({ id: 2, uid: a.uid });
    await client.enqueue();
    client.uses.add({ id: 3, uid: c.uid });
    await client.submit();
    client.uses.add({ id: 4, uid: a.uid });
    await client.submit();
    expect(await links()).toEqual(["b", "a", "c", "a"]);
  });

  it("says so if it is given a value after a row has linked to it", async () => {
    const { app, links } = await drive();
    const client = await app.client();
    const file = client.files.add({ name: "a" });
    const use = client.uses.add({ uid: file.uid });
    client.files.update(file, { uid: "mine" });
    const { issues } = await failureOf(client.submit());
    expect(issues).toMatchObject([{ set: "uses", field: "uid", message: expect.stringMatching(/has since been set/) }]);
    client.uses.update(use, { uid: "mine" });
    await client.submit();
    expect(await links()).toEqual(["a"]);
  });

  it("links a later save's row by a receipt that has been pruned", async () => {
    const { app, links } = await drive();
    const network = new Network();
    const client = await app.client({ fetch: network.fetch });
    const file = client.files.add({ name: "a" });
    network.dropReply("submit");
    await failureOf(client.submit());
    client.uses.add({ uid: file.uid });
    await app.host.prune({ before: new Date(Date.now() + 60_000) });
    await client.submit();
    expect(await links()).toEqual(["a"]);
  });

  it("links the rows of a plain client", async () => {
    const { app, links } = await drive();
    await save(
      app.plain(),
      insert("uses", { uid: { $ref: "f", field: "uid" } }),
      insert("files", { name: "a" }, { ref: "f" }),
    );
    expect(await links()).toEqual(["a"]);
  });
});
