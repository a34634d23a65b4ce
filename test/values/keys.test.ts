import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { z } from "zod";
import { hostOn, VERSION } from "../guest/existing.js";
import { column, rowsOf, WRITABLE } from "../server/changes.js";
import { failureOf, startApp } from "../support/app.js";
import { dialects, postgres, sqlite } from "../support/dialects.js";
import { runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";
import { needsServer } from "../support/needs.js";

/** People, who own their notes, and whom tasks refer to. `key` makes the column of a person's key, and `link` of one to it. */
function office(d, { key, link = key, marks = {} }) {
  const version = () => d.integer().notNull().default(1);
  const people = d.table("people", { id: key().primaryKey(), name: d.text(), version: version() });
  const owned = () => ({ id: d.integer().primaryKey(), owner: link().references(() => people.id), text: d.text() });
  const [tasks, notes] = [d.table("tasks", owned()), d.table("notes", owned())];
  const linkMarks = d === postgres ? { fields: { owner: marks } } : {};
  const service = defineService("office", {
    people: defineEntity("Person", people, { fields: { id: marks, version: { timestamp: true } } }),
    tasks: defineEntity("Task", tasks, { concurrencyCheck: true, ...linkMarks }),
    notes: defineEntity("Note", notes, linkMarks),
  })
    .associations({
      people: { tasks: { many: "tasks", by: ["owner"] }, notes: { many: "notes", by: ["owner"], composition: true } },
      tasks: { person: { one: "people", by: ["owner"] } },
    })
    .rules("people", { allow: WRITABLE })
    .rules("tasks", { allow: WRITABLE })
    .sync();
  return { service, tables: { people, tasks, notes } };
}

const ids = (rows) => rows.map(({ id }) => id);

describe.each(dialects)("a key that ignores case, on $name", (d) => {
  const type = d === sqlite ? "text collate nocase" : "citext";
  const linkType = d === sqlite ? "text" : type;
  const script = `${d === postgres ? "create extension citext;" : ""}
    create table people (id ${type} primary key, name text, ${VERSION});
    create table tasks (id integer primary key, owner ${linkType} references people, text text);
    create table notes (id integer primary key, owner ${linkType} references people, text text);
    insert into people (id, name) values ('ann@example.com', 'Ann'), ('Bob@Example.com', 'Bob');
    insert into tasks (id, owner) values (1, 'Ann@Example.com'), (2, 'ann@example.com'), (3, 'bob@example.com');
    insert into notes (id, owner) values (1, 'ANN@example.com');`;
  const DECLARATIONS = {
    attribute: { key: d.text, marks: { ignoresCase: true } },
    "custom type": { key: d.customType({ dataType: () => type }), link: d.customType({ dataType: () => linkType }) },
  };

  async function start(declaration = DECLARATIONS.attribute) {
    leaveOutIf(d === postgres && runsOn("pglite"), "This PGlite has no citext.");
    const app = await hostOn(d, script, office(d, declaration).service);
    return { ...app, desk: await app.client() };
  }

  it.each(Object.keys(DECLARATIONS))("is matched in every spelling, if its %s says so", async (name) => {
    const { desk, trpc, warnings } = await start(DECLARATIONS[name]);
    expect(warnings.filter((warning) => warning.includes("case"))).toEqual([]);
    await desk.people.load({ include: ["tasks"] });
    const ann = desk.people.get("ANN@EXAMPLE.COM");
    expect(ann.name).toBe("Ann");
    expect(ids(desk.people.related(ann, "tasks"))).toEqual([1, 2]);
    expect(desk.tasks.list().map((task) => desk.tasks.related(task, "person").name)).toEqual(["Ann", "Ann", "Bob"]);
    for (const [set, where, expected] of [
      ["tasks", { person: { is: { name: "Ann" } } }, [1, 2]],
      ["people", { tasks: { some: { id: 3 } } }, ["Bob@Example.com"]],
      ["people", { id: { in: ["BOB@example.com"] } }, ["Bob@Example.com"]],
      ["people", { id: { gt: "B" } }, ["Bob@Example.com"]],
    ]) {
      expect(ids(desk[set].list({ where }))).toEqual(expected);
      expect(ids((await desk[set].load({ where })).rows)).toEqual(expected);
    }
    const nested = await rowsOf(trpc, "people", { include: ["tasks.person"] });
    expect(nested.map(({ tasks }) => tasks.map(({ person }) => person.name))).toEqual([["Ann", "Ann"], ["Bob"]]);
  });

  it("keeps lists up to date through edits in any spelling", async () => {
    const { desk } = await start();
    await desk.sync();
    const ann = desk.people.get("ann@example.com");
    const hers = () => ids(desk.tasks.list({ where: { person: { is: { name: "Ann" } } } }));
    expect([hers(), ids(desk.people.related(ann, "tasks"))]).toEqual([
      [1, 2],
      [1, 2],
    ]);
    desk.tasks.add({ id: 4, owner: "aNN@example.com" });
    expect([hers(), ids(desk.people.related(ann, "tasks"))]).toEqual([
      [1, 2, 4],
      [1, 2, 4],
    ]);
    desk.people.update(ann, { name: "Anne" });
    expect(hers()).toEqual([]);
  });

  it("is listed once when it is added in another spelling, and conflicts", async () => {
    const { desk } = await start();
    await desk.people.load();
    desk.people.add({ id: "ANN@example.com", name: "Twin" });
    expect(desk.people.list().map(({ name }) => name)).toEqual(["Twin", "Bob"]);
    expect((await failureOf(desk.submit())).conflicts.map(({ kind }) => kind)).toEqual(["insert-insert"]);
  });

  it("links new rows, and a composition's children, that spell it otherwise", async () => {
    const { desk, ...app } = await start();
    await desk.sync();
    desk.tasks.add({ id: 4, owner: "CAT@example.com" });
    desk.people.add({ id: "Cat@example.com" });
    desk.notes.add({ id: 2, owner: "cat@example.com" });
    desk.notes.add({ id: 3, owner: "Ann@example.com" });
    await desk.submit();
    for (const text of ["first", "second"]) {
      desk.notes.update(desk.notes.get(1), { text });
      await desk.submit();
    }
    await desk.sync();
    expect(ids(desk.notes.list())).toEqual([1, 2, 3]);
    desk.people.remove(desk.people.get("ann@example.com"));
    expect(ids(desk.notes.list())).toEqual([2]);
    for (const id of [1, 2]) desk.tasks.remove(desk.tasks.get(id));
    await desk.submit();
    expect(await column(app, "select id from notes")).toEqual([2]);
  });

  it("is warned of at the start, if nothing says so", async () => {
    const { warnings } = await start({ key: d.text });
    expect(warnings).toContainEqual(expect.stringMatching(/Person\.id ignores case.*"ignoresCase: true"/));
  });
});

it.each([
  ["und-u-ks-level2", 1],
  ["und@colStrength=primary", 1],
  ["und", 0],
])("a key whose collation %s is not deterministic gets %i warning of its case", async (locale, count) => {
  needsServer();
  const script = `create collation loose (provider = icu, locale = '${locale}', deterministic = false);
    create table people (id text collate loose primary key, name text, ${VERSION});
    create table tasks (id integer primary key, owner text collate loose references people, text text);
    create table notes (id integer primary key, owner text collate loose references people, text text);`;
  const { warnings } = await hostOn(postgres, script, office(postgres, { key: pg.text }).service);
  expect(warnings.filter((warning) => /Person\.id ignores case/.test(warning))).toHaveLength(count);
});

describe.each([
  ["uuid", pg.uuid, "0A1B2C3D-0000-4000-8000-00000000ABCD", "0a1b2c3d-0000-4000-8000-00000000abcd"],
  ["char", () => pg.char({ length: 5 }), "AB", "AB   "],
  ["date", pg.date, "2024-3-1", "2024-03-01"],
  [
    "timestamptz",
    () => pg.timestamp({ mode: "string", withTimezone: true }),
    "2024-03-01T01:00+02:00",
    "2024-02-29 23:00:00+00",
  ],
])("a key of the type %s", (_, key, typed, stored) => {
  const { service, tables } = office(postgres, { key });

  it("is one row, however it was typed", async () => {
    const desk = await (await startApp(postgres, tables, service)).client();
    desk.people.add({ id: typed, name: "Ann" });
    desk.tasks.add({ id: 1, owner: stored });
    desk.notes.add({ id: 1, owner: stored });
    for (const save of [desk.submit, () => desk.people.load({ where: { id: typed } }), () => {}]) {
      expect(ids(desk.people.list())).toEqual([stored]);
      expect(desk.people.get(typed).name).toBe("Ann");
      expect(desk.tasks.related(desk.tasks.get(1), "person").name).toBe("Ann");
      await save();
    }
    desk.tasks.add({ id: 2, owner: typed });
    desk.people.add({ id: typed, name: "Twin" });
    expect(ids(desk.people.list())).toEqual([stored]);
    expect(ids(desk.people.related(desk.people.get(typed), "tasks"))).toEqual([1, 2]);
  });
});

it("hydrate takes dates that have passed through JSON, also in arrays, and refuses what JSON has spoilt", async () => {
  const events = pg.pgTable("events", {
    id: postgres.id(),
    dates: pg.timestamp().array(),
    weeks: pg.date({ mode: "date" }).array().array(),
    counts: pg.bigint({ mode: "bigint" }).array(),
    lists: pg.jsonb().array(),
  });
  const service = defineService("diary", { events: defineEntity("Event", events) });
  const client = await (await startApp(postgres, { events }, service)).client();
  const row = { id: 1, dates: [new Date(1), null], weeks: [[new Date(0)]], counts: null, lists: [["2024-03-01"]] };
  client.events.hydrate(JSON.parse(JSON.stringify([row])));
  expect(client.events.get(1)).toEqual(row);
  expect(() => client.events.hydrate([{ ...row, id: 2, counts: ["1"] }])).toThrow("events.counts. Must be a bigint.");
});

it("finds a key that its schema converts, in any spelling", async () => {
  const items = pg.pgTable("items", { id: pg.uuid().primaryKey() });
  const fields = { id: { schema: z.string().transform((text) => text.trim()) } };
  const service = defineService("shop", { items: defineEntity("Item", items, { fields }) });
  const id = "0a1b2c3d-0000-4000-8000-00000000abcd";
  const client = await (
    await startApp(postgres, { items }, service, { seed: `insert into items values ('${id}')` })
  ).client();
  await client.items.load();
  expect(client.items.get(id.toUpperCase())).toEqual({ id });
});
