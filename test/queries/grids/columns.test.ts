import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { hostOn } from "../../guest/existing.js";
import { insert, rowsOf, save } from "../../server/changes.js";
import { startApp } from "../../support/app.js";
import { dialects, postgres, sqlite } from "../../support/dialects.js";
import { runsOn } from "../../support/drivers.js";
import { leaveOutIf } from "../../support/leave-out.js";
import { columnsOf, mapColumns, mood, sampleRows } from "../../values/columns.js";
import { ids, pagesOf } from "./music.js";

const SORTABLE = {
  sqlite: "integer boolean seconds instant real decimal amount huge text mood bytes",
  postgres: `small big decimal amount huge real double boolean text short padded uuid mood zoned local zonedText day
    dayAsDate time zonedTime interval inet cidr mac bytes`,
};

describe.each(dialects)("grids over each type of column on $name", (d) => {
  async function start(names, rowsFrom = (columns) => sampleRows(columns, 12, 1)) {
    const columns = Object.fromEntries(names.map((name) => [name, columnsOf(d)[name]]));
    const things = d.table("things", { id: d.integer().primaryKey(), ...mapColumns(columns, ([column]) => column) });
    const tags = d.table("tags", { id: d.integer().primaryKey() });
    const service = defineService("app", { things: defineEntity("Thing", things), tags: defineEntity("Tag", tags) })
      .associations({ tags: { thing: { one: "things", by: ["id"] } } })
      .rules("things", { allow: ["insert"] });
    const app = await startApp(d, { things, tags, ...(d === postgres && { mood }) }, service);
    const trpc = app.plain();
    await save(trpc, ...rowsFrom(columns).map((row) => insert("things", row)));
    await app.sql("insert into tags select id from things");
    return trpc;
  }

  it("sort, group and find extremes as a load sorts that column", async () => {
    const names = SORTABLE[d.name].split(/\s+/);
    const trpc = await start(names);
    const paged = async (procedure, options, member) =>
      (await pagesOf((after) => procedure.query({ ...options, take: 5, after }))).flatMap((page) => page[member]);
    for (const name of names) {
      const rows = await rowsOf(trpc, "things", { orderBy: { [name]: "asc" } });
      const related = await paged(trpc.tags.load, { orderBy: { thing: { [name]: "asc" } } }, "rows");
      expect(ids(related), name).toEqual(ids(rows));

      const byExtreme = { groupBy: ["id"], max: [name], orderBy: { min: { [name]: "asc" } } };
      expect(await paged(trpc.things.aggregate, byExtreme, "groups"), name).toEqual(
        rows.map((row) => ({ group: { id: row.id }, max: { [name]: row[name] } })),
      );

      // Each group is a run of the sorted rows. Its value may be spelled as in any of them.
      const groups = await paged(trpc.things.aggregate, { groupBy: [name], count: true, min: ["id"] }, "groups");
      const [{ min, max }] = (await trpc.things.aggregate.query({ min: [name], max: [name] })).groups;
      const runs = groups.map(({ count }) => rows.splice(0, count));
      const valuesOf = (run) => run.map((row) => row[name]);
      expect([rows, runs.map(([first]) => first.id)], name).toEqual([[], groups.map((each) => each.min.id)]);
      for (const [at, { group }] of groups.entries()) expect(valuesOf(runs[at]), name).toContainEqual(group[name]);
      expect(valuesOf(runs.find(([first]) => first[name] !== null)), name).toContainEqual(min[name]);
      expect(valuesOf(runs.at(-1)), name).toContainEqual(max[name]);
    }
  });

  it("add up each kind of number as the type of its field", async () => {
    const big = d === sqlite ? "digits" : "huge";
    const values = [
      { id: 1, real: 0.1, amount: 0.1, [big]: 2n ** 100n },
      { id: 2, real: 0.25, amount: 0.2, [big]: -3n },
    ];
    const fields = ["real", "amount", big];
    const trpc = await start(fields, () => values);
    expect((await trpc.things.aggregate.query({ sum: fields, avg: fields })).groups).toEqual([
      {
        group: {},
        sum: { real: 0.35, amount: 0.3, [big]: 2n ** 100n - 3n },
        avg: { real: 0.175, amount: 0.15, [big]: `${2n ** 99n - 2n}.5` },
      },
    ]);
    const options = { groupBy: ["id"], orderBy: [{ sum: { real: "desc" } }, { avg: { real: "desc" } }], take: 1 };
    const pages = await pagesOf((after) => trpc.things.aggregate.query({ ...options, after }));
    expect(pages.map(({ groups }) => groups[0].group.id)).toEqual([2, 1]);
  });

  it("ignore case where the column does", async () => {
    leaveOutIf(d === postgres && runsOn("pglite"), "This PGlite has no citext.");
    const caseless = d === sqlite ? "text collate nocase" : "citext";
    const people = d.table("people", { id: d.text().primaryKey(), city: d.text() });
    const tasks = d.table("tasks", { id: d.integer().primaryKey(), owner: d.text() });
    const ignoring = { ignoresCase: true };
    const service = defineService("app", {
      people: defineEntity("Person", people, { fields: { id: ignoring, city: ignoring } }),
      tasks: defineEntity("Task", tasks, { fields: d === postgres ? { owner: ignoring } : {} }),
    }).associations({
      people: { tasks: { many: "tasks", by: ["owner"] } },
      tasks: { person: { one: "people", by: ["owner"] } },
    });
    const script = `${d === postgres ? "create extension citext;" : ""}
      create table people (id ${caseless} primary key, city ${caseless});
      create table tasks (id integer primary key, owner ${d === sqlite ? "text" : caseless});
      insert into people values ('ann', 'oslo'), ('Bob', 'Rome'), ('cat', 'OSLO'), ('dan', 'bern');
      insert into tasks values (1, 'bob'), (2, 'ann'), (3, 'CAT'), (4, 'ANN'), (5, 'dan');`;
    const { trpc } = await hostOn(d, script, service);

    const orderBy = { person: { city: "asc" } };
    const pages = await pagesOf((after) => trpc.tasks.load.query({ orderBy, take: 1, after }));
    expect(pages.flatMap(({ rows }) => ids(rows))).toEqual([5, 2, 3, 4, 1]);
    expect((await rowsOf(trpc, "people", { counts: ["tasks"] })).map(({ $counts }) => $counts.tasks)).toEqual([
      2, 1, 1, 1,
    ]);

    const groupsOf = async (options) =>
      (await pagesOf((after) => trpc.people.aggregate.query({ ...options, take: 1, after }))).map(
        ({ groups }) => groups[0],
      );
    const cities = await groupsOf({ groupBy: ["city"], count: true });
    expect(cities.map(({ group, count }) => `${group.city.toLowerCase()} ${count}`)).toEqual([
      "bern 1",
      "oslo 2",
      "rome 1",
    ]);
    const byCity = await groupsOf({ groupBy: ["id"], orderBy: { max: { city: "asc" } } });
    expect(byCity.map(({ group }) => group.id)).toEqual(["dan", "ann", "cat", "Bob"]);
  });

  it("follow keys of several fields", async () => {
    const staff = d.table(
      "staff",
      { firm: d.text().notNull(), no: d.integer().notNull(), boss: d.integer(), name: d.text() },
      (t) => [d.primaryKey({ columns: [t.firm, t.no] })],
    );
    const by = ["firm", "boss"];
    const service = defineService("firms", { staff: defineEntity("Person", staff) }).associations({
      staff: { manager: { one: "staff", by }, reports: { many: "staff", by } },
    });
    const seed = "insert into staff values ('a', 1, null, 'z'), ('a', 2, 1, 'y'), ('b', 1, 1, 'x'), ('b', 2, 1, 'w')";
    const trpc = (await startApp(d, { staff }, service, { seed })).plain();
    const rows = await rowsOf(trpc, "staff", { orderBy: { manager: { name: "asc" } }, counts: ["reports"] });
    expect(rows.map(({ name, $counts }) => name + $counts.reports)).toEqual(["z1", "x2", "w0", "y0"]);
  });
});
