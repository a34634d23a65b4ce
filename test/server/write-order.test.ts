import { sql } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { serve, startApp } from "../support/app.js";
import { createDatabase } from "../support/database.js";
import { dialects } from "../support/dialects.js";
import {
  column,
  insert,
  placesOf,
  range,
  refusal,
  remove,
  rowsOf,
  save,
  series,
  update,
  VERSIONED,
  WRITABLE,
} from "./changes.js";

describe.each(dialects)("the order of writes on $name", (d) => {
  const version = () => d.integer().notNull().default(1);
  const folders = d.table("folders", {
    id: d.id(),
    name: d.text().notNull().unique(),
    parent: d.integer().references(() => folders.id),
    version: version(),
  });
  const files = d.table("files", {
    id: d.id(),
    folder: d
      .integer()
      .notNull()
      .references(() => folders.id, { onDelete: "cascade" }),
    version: version(),
  });
  const slots = d.table("slots", { id: d.id(), place: d.integer().notNull().unique(), version: version() }, (t) => [
    d.check("place_is_positive", sql`${t.place} > 0`),
  ]);
  const tables = { folders, files, slots };
  const entities = Object.entries(tables).map(([name, table]) => [name, defineEntity(name, table, VERSIONED)]);
  const disk = entities.reduce(
    (service, [name]) => service.rules(name, { allow: WRITABLE }),
    defineService("disk", Object.fromEntries(entities)),
  );
  async function start(seed) {
    const app = await startApp(d, tables, disk, { seed });
    return { ...app, trpc: app.plain() };
  }
  const TREE = `insert into folders (id, name, parent) values (1, 'a', null), (2, 'b', 1), (3, 'c', 2);
    insert into files (id, folder) values (1, 3), (2, 3)`;
  const filled = (count) => `${series(count)} insert into slots (id, place) select i, i from n`;
  const at = (id) => ({ id, version: 1 });
  const links = (app) =>
    column(app, "select c.name || '<' || p.name from folders c join folders p on p.id = c.parent order by 1");

  it("inserts parents first, also within one table, and hands generated keys down", async () => {
    const app = await start();
    const { saved } = await save(
      app.trpc,
      insert("files", { folder: { $ref: "c" } }),
      insert("folders", { name: "c", parent: { $ref: "b" } }, { ref: "c" }),
      insert("folders", { name: "b", parent: 500 }, { ref: "b" }),
      insert("folders", { name: "a", id: 500 }),
    );
    expect(await links(app)).toEqual(["b<a", "c<b"]);
    expect(saved[0].row.folder).toBe(saved[1].key.id);
  });

  it("deletes children first, also those that a cascade would take", async () => {
    const app = await start(TREE);
    await save(app.trpc, ...range(3).map((id) => remove("folders", at(id))), remove("files", at(1)));
    expect(await app.sql("select id from folders union select id from files")).toEqual([]);
  });

  it("moves a row to a new parent before the old one's cascade can reach it", async () => {
    const app = await start(TREE);
    await save(
      app.trpc,
      remove("folders", at(3)),
      update("files", at(1), { folder: { $ref: "d" } }),
      insert("folders", { name: "d" }, { ref: "d" }),
    );
    expect(await app.sql("select files.id, name from files join folders on folders.id = folder")).toEqual([
      { id: 1, name: "d" },
    ]);
  });

  it("moves a row to a new parent that takes the old one's unique name", async () => {
    const app = await start(TREE);
    await save(
      app.trpc,
      remove("folders", at(3)),
      update("files", at(1), { folder: { $ref: "c" } }),
      insert("folders", { name: "c" }, { ref: "c" }),
    );
    expect(await app.sql("select files.id, name, parent from files join folders on folders.id = folder")).toEqual([
      { id: 1, name: "c", parent: null },
    ]);
  });

  it("refuses to move a row under one that the changeset deletes, in either order", async () => {
    const app = await start(`${TREE}; insert into folders (id, name) values (4, 'd')`);
    const [move, removal] = [update("files", at(1), { folder: 4 }), remove("folders", at(4))];
    expect(placesOf(await refusal(app.trpc, move, removal))).toEqual([[0, "folder"]]);
    expect(placesOf(await refusal(app.trpc, removal, move))).toEqual([[1, "folder"]]);
    expect(await column(app, "select folder from files order by id")).toEqual([3, 3]);
  });

  it("refuses that too where only the database knows the foreign key, and its table is no set", async () => {
    const cards = d.table("cards", { id: d.id(), box: d.integer(), version: version() });
    const service = defineService("disk", {
      folders: defineEntity("Folder", folders, VERSIONED),
      cards: defineEntity("Card", cards, VERSIONED),
    });
    const database = await createDatabase(d, { folders });
    await database.sql(`create table boxes (id integer primary key, folder integer references folders (id) on delete cascade);
      create table cards (id integer primary key, box integer references boxes (id) on delete cascade,
        version integer not null default 1);
      insert into folders (id, name) values (1, 'a'), (2, 'b'), (3, 'c');
      insert into boxes values (1, 1), (2, 2);
      insert into cards (id, box) values (1, 1)`);
    const rules = { allow: WRITABLE };
    const app = await serve(service.rules("folders", rules).rules("cards", rules), database.store);
    const move = update("cards", at(1), { box: 2 });
    expect(placesOf(await refusal(app.plain(), move, remove("folders", at(2))))).toEqual([[0, "box"]]);
    await save(app.plain(), move, remove("folders", at(1)));
    expect(await column(database, "select box from cards")).toEqual([2]);
  });

  it("refuses a move that has to wait for a unique value until a delete has taken its row", async () => {
    const shelves = d.table("shelves", { id: d.id(), version: version() });
    const holder = (target) => d.integer().references(target, { onDelete: "cascade" });
    const boxes = d.table("boxes", { id: d.id(), shelf: holder(() => shelves.id) });
    const cards = d.table("cards", {
      id: d.id(),
      box: holder(() => boxes.id),
      name: d.text().unique(),
      version: version(),
    });
    const service = defineService("disk", {
      shelves: defineEntity("Shelf", shelves, VERSIONED),
      cards: defineEntity("Card", cards, VERSIONED),
    });
    const seed = `insert into shelves (id) values (1), (2); insert into boxes (id, shelf) values (1, 1), (2, 2);
      insert into cards (id, box, name) values (1, 1, 'a'), (2, 1, 'b')`;
    const rules = { allow: WRITABLE };
    const app = await startApp(d, { shelves, boxes, cards }, service.rules("shelves", rules).rules("cards", rules), {
      seed,
    });
    const { issues } = await refusal(
      app.plain(),
      update("cards", at(1), { box: 2, name: "b" }),
      remove("shelves", at(1)),
    );
    expect(issues).toMatchObject([
      { change: 0, field: "box", message: expect.stringContaining("Save the move first") },
    ]);
    expect(await column(app, "select name from cards order by id")).toEqual(["a", "b"]);
  });

  /** Doc 1 is in folder 3. Each update of a doc stamps it with a user, whose table is no set. */
  async function startDocs(onFolderDelete, onUserDelete) {
    const users = d.table("users", { id: d.id() });
    const docs = d.table("docs", {
      id: d.id(),
      folder: d
        .integer()
        .references(() => folders.id, { onDelete: onFolderDelete })
        .default(1),
      editor: d.integer().references(() => users.id, { onDelete: onUserDelete }),
      title: d.text(),
      version: version(),
    });
    const service = defineService("disk", {
      folders: defineEntity("Folder", folders, VERSIONED),
      docs: defineEntity("Doc", docs, VERSIONED),
    })
      .rules("folders", { allow: WRITABLE })
      .rules("docs", { allow: WRITABLE, onUpdate: () => ({ editor: 7 }) });
    const seed = `insert into users (id) values (7); insert into folders (id, name) values (1, 'a'), (2, 'b'), (3, 'c');
      insert into docs (id, folder) values (1, 3)`;
    return startApp(d, { users, folders, docs }, service, { seed });
  }

  it.each(["restrict", "cascade"])(
    "lets an edited row go with its parent, though stamped with a key that says %s",
    async (action) => {
      const app = await startDocs("cascade", action);
      await save(app.plain(), update("docs", at(1), { title: "x" }), remove("folders", at(3)));
      expect(await app.sql("select id from docs")).toEqual([]);
    },
  );

  it("refuses a move that a delete sets back to the default", async () => {
    const app = await startDocs("set default", "restrict");
    const refused = await refusal(app.plain(), update("docs", at(1), { folder: 2 }), remove("folders", at(2)));
    expect(placesOf(refused)).toEqual([[0, "folder"]]);
    await save(app.plain(), update("docs", at(1), { folder: 1 }), remove("folders", at(3)));
    expect(await column(app, "select folder from docs")).toEqual([1]);
  });

  it("takes a foreign key that is sent as it was for no move", async () => {
    const app = await start(TREE);
    await save(app.trpc, update("files", at(1), { folder: 3 }), remove("folders", at(3)));
    expect(await app.sql("select id from files")).toEqual([]);
  });

  it("moves a row under a key that the changeset deletes and inserts again", async () => {
    const app = await start(`${TREE}; insert into folders (id, name) values (4, 'd')`);
    const replacement = [remove("folders", at(4)), insert("folders", { id: 4, name: "e" })];
    await save(app.trpc, update("files", at(1), { folder: 4 }), ...replacement);
    expect(await column(app, "select folder from files order by id")).toEqual([4, 3]);
  });

  it("inserts rows that refer to each other or to themselves, and deletes them again", async () => {
    const app = await start();
    const folder = (name, parent) => insert("folders", { name, parent: { $ref: parent } }, { ref: name });
    const { saved } = await save(app.trpc, folder("a", "b"), folder("b", "a"), folder("c", "c"));
    expect(await links(app)).toEqual(["a<b", "b<a", "c<c"]);
    await save(app.trpc, ...saved.map(({ row }) => remove("folders", row)));
    expect(await app.sql("select id from folders")).toEqual([]);
  });

  it("deletes and inserts one key, in either order", async () => {
    const app = await start(filled(2));
    await save(
      app.trpc,
      remove("slots", at(1)),
      insert("slots", { id: 1, place: 2 }),
      insert("slots", { id: 2, place: 1 }),
      remove("slots", at(2)),
    );
    expect(await column(app, "select place from slots order by id")).toEqual([2, 1]);
  });

  it("reuses unique values that the changeset frees", async () => {
    const app = await start(filled(3));
    await save(
      app.trpc,
      insert("slots", { place: 1 }),
      update("slots", at(1), { place: 2 }),
      update("slots", at(2), { place: 3 }),
      remove("slots", at(3)),
    );
    expect(await column(app, "select place from slots order by id")).toEqual([2, 3, 1]);
  });

  it.each([
    ["shifts", (id) => id + 1],
    ["rotates", (id) => (id % 1500) + 1],
    ["reverses", (id) => 1501 - id],
  ])("%s 1,500 unique values", async (_, placeOf) => {
    const app = await start(filled(1500));
    await save(app.trpc, ...range(1500).map((id) => update("slots", at(id), { place: placeOf(id) })));
    expect(await column(app, "select place from slots order by id")).toEqual(range(1500).map(placeOf));
  });

  it("blames only the true duplicate among rows that swap values", async () => {
    const app = await start(filled(4));
    const error = await refusal(
      app.trpc,
      ...[2, 1, 4].map((place, index) => update("slots", at(index + 1), { place })),
    );
    expect(placesOf(error)).toEqual([[2, "place"]]);
    expect(await column(app, "select place from slots order by id")).toEqual([1, 2, 3, 4]);
  });

  it.each([
    ["is referred to by other rows", "insert into uses values (1, 'a'), (2, 'b')", ["b", "a"]],
    ["takes only some values", "", []],
  ])("swaps a nullable unique value that %s", async (_, more, expected) => {
    const codes = d.table("codes", { id: d.id(), code: d.text().unique(), version: version() }, (t) =>
      more ? [] : [d.check("code_is_short", sql`length(${t.code}) = 1`)],
    );
    const uses = d.table("uses", { id: d.id(), code: d.text().references(() => codes.code, { onUpdate: "cascade" }) });
    const service = defineService("codes", { codes: defineEntity("Code", codes, VERSIONED) });
    const app = await startApp(d, { codes, uses }, service.rules("codes", { allow: WRITABLE }), {
      seed: `insert into codes (id, code) values (1, 'a'), (2, 'b'); ${more}`,
    });
    await save(app.plain(), update("codes", at(1), { code: "b" }), update("codes", at(2), { code: "a" }));
    expect(await column(app, "select code from codes order by id")).toEqual(["b", "a"]);
    expect(await column(app, "select code from uses order by id")).toEqual(expected);
  });

  it("saves nothing when more rows are duplicates than it traces", async () => {
    const app = await start(filled(2200));
    const before = await rowsOf(app.trpc, "slots");
    const duplicates = range(1100).map((id) => update("slots", at(id), { place: id + 1100 }));
    const innocent = (id) => update("slots", at(id), { place: id + 5000 });
    const error = await refusal(app.trpc, innocent(1), ...duplicates.slice(1, -1), innocent(1100));
    expect(error.issues.length).toBeGreaterThanOrEqual(1000);
    expect(new Set(error.issues.map(({ message }) => message))).toEqual(
      new Set(["Another row already has this value."]),
    );
    expect(await rowsOf(app.trpc, "slots")).toEqual(before);
  });
});
