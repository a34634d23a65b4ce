import fc from "fast-check";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { WRITABLE } from "../server/changes.js";
import { failureOf, serve, startApp } from "../support/app.js";
import { dialects, postgres } from "../support/dialects.js";
import { runs, scaled } from "../support/runs.js";
import { columnsOf, mapColumns, mood, sampleRows } from "./columns.js";
import { connectWith } from "./sessions.js";

/** What users type that is no value of the column's type, or one whose meaning only the database knows. */
const STRAYS = {
  string: fc.constantFrom("", "n/a", "yesterday", "03/01/2024", "2024-02-30", "25:00", "0x10", "1 fortnight", "1.2.3"),
  number: fc.constantFrom(0.5, 1e300, 1e-300, Number.POSITIVE_INFINITY),
};

/** Values that no client can save, by column. */
const BY_PLAIN_SQL = {
  postgres: `update things set zoned = '2024-03-01 11:00:00+00'::timestamptz + (40 - id) * interval '1 microsecond',
      local = '1970-01-01'::timestamp + id % 3 * interval '1 microsecond', json = ' null ', jsonb = 'null' where id <= 6;
    update things set double = 'NaN', real = 'NaN', amount = 'NaN', zoned = 'infinity' where id in (7, 8)`,
  sqlite: `update things set json = ' null ', "jsonBlob" = cast('null' as blob), boolean = 2 where id <= 3;
    update things set decimal = case id when 4 then '' when 5 then '0x10' else 'n/a' end where id between 4 and 6`,
};

const ids = (rows) => rows.map(({ id }) => id);

async function outcomeOf(read) {
  try {
    return ids(await read());
  } catch (error) {
    if (error.code !== "BAD_REQUEST") throw error;
    return "refused";
  }
}

function testsOf(value, isText) {
  const several = fc.array(fc.option(value), { maxLength: 3 });
  const operands = { eq: value, ne: value, gt: value, gte: value, lt: value, lte: value, in: several, notIn: several };
  const searches = isText ? ["contains", "startsWith"] : [];
  const mode = fc.constant("insensitive");
  return fc.oneof(
    fc.record({ eq: value }),
    ...Object.entries(operands).map(([op, operand]) => fc.record({ [op]: operand })),
    ...searches.map((op) => fc.record({ [op]: value })),
    ...(isText ? ["eq", ...searches] : []).map((op) => fc.record({ [op]: value, mode })),
  );
}

describe.each(dialects)("list and load on $name", (d) => {
  const columns = columnsOf(d);
  const things = d.table("things", { id: d.id(), ...mapColumns(columns, ([column]) => column) });
  const service = defineService("lab", { things: defineEntity("Thing", things, { lastWriteWins: true }) })
    .rules("things", { allow: WRITABLE })
    .sync();
  const { seed } = runs(1);

  /** One client that has every row and only lists, and one that only loads. */
  async function start(settings) {
    const app = await startApp(d, d === postgres ? { mood, things } : { things }, service);
    const collated = ["text type text", "short type varchar(8)", "padded type char(8)"];
    if (d === postgres) await app.sql(`alter table things ${collated.map((each) => `alter ${each} collate "C"`)}`);
    const writer = await app.client();
    for (const row of sampleRows(columns, 20 + scaled(4), seed)) writer.things.add(row);
    await writer.submit();
    await app.sql(BY_PLAIN_SQL[d.name]);
    const served = settings ? await serve(service, connectWith(app, settings).store) : app;
    const [local, remote] = [await served.client(), await served.client()];
    await local.things.load();
    const agree = async (options) => {
      const listed = await outcomeOf(() => local.things.list(options));
      const loaded = await outcomeOf(async () => (await remote.things.load(options)).rows);
      expect({ options, rows: listed }).toEqual({ options, rows: loaded });
      return listed;
    };
    return { ...served, local, remote, agree };
  }

  async function agreeOn(names, { local, agree }, count) {
    for (const name of names) {
      const orderBy = { [name]: seed % 2 ? "asc" : "desc" };
      await agree({ where: { [name]: { isNull: true } } });
      if ((await agree({ orderBy })) === "refused" && name !== "digits") continue;
      const stored = local.things
        .list()
        .flatMap((row) => (row[name] === null || Number.isNaN(row[name]) ? [] : [row[name]]));
      const isText = ["text", "short", "padded"].includes(name);
      const value = fc.oneof({ weight: 3, arbitrary: columns[name][1] }, fc.constantFrom(...stored));
      for (const tests of fc.sample(testsOf(value, isText), { seed, numRuns: count, unbiased: true })) {
        const outcome = await agree({ where: { [name]: tests } });
        // That both refuse is agreement too, but not for a spelling that a save has taken.
        if (name !== "digits") expect({ name, tests, outcome }).not.toMatchObject({ outcome: "refused" });
      }
      const strays = STRAYS[typeof stored[0]];
      for (const tests of strays ? fc.sample(testsOf(strays, isText), { seed, numRuns: Math.ceil(count / 4) }) : [])
        await agree({ where: { [name]: tests } });
    }
  }

  it("agree on every column type", async () => agreeOn(Object.keys(columns), await start(), scaled(8)));

  if (d !== postgres) return;

  describe("with the types that have spellings", () => {
    const TIMES = ["zonedText", "localText", "day", "time", "zonedTime", "interval"];
    const ABROAD = { TimeZone: "Asia/Kolkata", DateStyle: "SQL,DMY", IntervalStyle: "sql_standard" };

    it("agree on times", async () => agreeOn(TIMES, await start(ABROAD), scaled(8)));

    it.each(["iso_8601", "postgres_verbose"])("agree on intervals in the style %s", async (IntervalStyle) =>
      agreeOn(["interval"], await start({ IntervalStyle }), scaled(8)),
    );

    it("agree with a filtered sync on a time that has no offset", async () => {
      const { client, local } = await start(ABROAD);
      const where = { zonedText: { gte: "2024-03-01 03:00" } };
      const device = await client({ syncSets: { things: { where } } });
      await device.sync();
      expect(ids(device.things.list())).toEqual(ids(local.things.list({ where })));
    });

    it("take each spelling for the value that the database stores for it", async () => {
      const { local, remote, agree } = await start();
      const names = [...TIMES, "decimal", "real", "padded", "uuid", "inet", "cidr", "mac", "mac8"];
      const typed = sampleRows(Object.fromEntries(names.map((name) => [name, columns[name]])), scaled(60), seed + 1);
      for (const row of typed) remote.things.add({ ...row, id: row.id + 100 });
      await remote.submit();
      await local.things.load();
      for (const { id, ...row } of typed) {
        for (const [name, value] of Object.entries(row)) {
          const found = ids(local.things.list({ where: { id: id + 100, [name]: value } }));
          expect({ name, value, found }).toEqual({ name, value, found: [id + 100] });
        }
      }
      await agree({ where: { OR: [{ NOT: { uuid: typed[0].uuid } }, { AND: [{ time: "9:30" }] }] } });
    });

    it("both refuse what only the database could read, and say what to write", async () => {
      const { local, plain } = await start();
      const where = { day: { gte: "yesterday" } };
      const message = 'Filter "gte" on Thing.day: Must be a date, such as "2024-03-01".';
      expect(() => local.things.list({ where })).toThrow(message);
      expect(await failureOf(local.things.load({ where }))).toMatchObject({ code: "BAD_REQUEST", message });
      await plain().things.load.query({ where });
      expect(local.things.list({ where: { uuid: "", day: "" } })).toEqual([]);
    });
  });
});

it("list and load agree on versions that lie within one millisecond, which still serve as tokens when copied", async () => {
  const posts = postgres.table("posts", { id: postgres.id(), title: postgres.text(), at: postgres.date().notNull() });
  const Post = defineEntity("Post", posts, { fields: { at: { timestamp: true } } });
  const service = defineService("blog", { posts: Post }).rules("posts", { allow: WRITABLE });
  const seed = "insert into posts (id, at) values (1, '2024-03-01 11:00:00.0009Z'), (2, '2024-03-01 11:00:00.0001Z')";
  const client = await (await startApp(postgres, { posts }, service, { seed })).client();
  const { rows } = await client.posts.load({ orderBy: { at: "asc" } });
  expect([ids(rows), ids(client.posts.list({ orderBy: { at: "asc" } }))]).toEqual([
    [2, 1],
    [2, 1],
  ]);
  const where = { at: { gt: rows[0].at } };
  expect([ids((await client.posts.load({ where })).rows), ids(client.posts.list({ where }))]).toEqual([[1], [1]]);
  client.posts.update(structuredClone(rows[0]), { title: "copied" });
  await client.submit();
});
