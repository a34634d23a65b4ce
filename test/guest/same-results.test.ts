import { eq } from "drizzle-orm";
import { defineEntity, defineService } from "ifmatch/server";
import { beforeEach, describe, expect, it } from "vitest";
import { column, range, VERSIONED } from "../server/changes.js";
import { Random } from "../simulation/random.js";
import { sqlite } from "../support/dialects.js";
import { needsUsualDriver } from "../support/needs.js";
import { runs } from "../support/runs.js";
import { existingDatabase, hostOn, idsIn, syncedClient } from "./existing.js";
import { everyPostgresFeature } from "./fixtures/every-postgres-feature.js";
import { everySqliteFeature } from "./fixtures/every-sqlite-feature.js";
import { session } from "./postgres-sessions.js";

// Each schema is built twice, and only one copy is hosted. The same plain SQL must then do the same on both.

const STEPS = 150;
const user = { id: "ann" };
const { seed: firstSeed, numRuns } = runs(3);

/** Team 1's rows of each table that has a timestamp, and the orders' lines. */
function serviceOf({ d, timestamps }) {
  const table = (name, columns) =>
    d.table(name, { id: d.integer().primaryKey(), word: d.text(), n: d.integer(), ...columns });
  const roots = Object.entries(timestamps).map(([name, version]) => [
    name,
    table(name, { team: d.integer(), version }),
  ]);
  const base = defineService("app", {
    ...Object.fromEntries(roots.map(([name, root]) => [name, defineEntity(`Row${name}`, root, VERSIONED)])),
    lines: defineEntity("Line", table("lines", { parent: d.integer().notNull() })),
  })
    .associations({ orders: { lines: { many: "lines", by: ["parent"], composition: true } } })
    .identity(({ ctx }) => ({ id: ctx.user.id }))
    .sync();
  return roots.reduce((service, [name, root]) => service.rules(name, { scope: () => eq(root.team, 1) }), base);
}

/** Only writes have a count of changes. After a COMMIT it depends on when a full-text index last flushed itself. */
const isWrite = (text) => /^(insert|update|delete|merge|truncate)/.test(text);

/** One connection, as a function that gives all that a statement shows its sender, less the timestamps. */
async function observer(d, database) {
  const client = d === sqlite && database.connect().client;
  const onSqlite = (text) => {
    const statement = client.prepare(text);
    if (statement.reader) return { rows: statement.all() };
    const { changes } = statement.run();
    return { rows: [], rowCount: isWrite(text) ? changes : undefined };
  };
  const run = d === sqlite ? onSqlite : await session(database);
  return async (text) => {
    try {
      const { rows, rowCount, command } = await run(text);
      return { command, rowCount, rows: rows.map(({ version: _, ...row }) => JSON.stringify(row)).sort() };
    } catch ({ code, message }) {
      return { code, message };
    }
  };
}

/** One statement, or a transaction of several with a savepoint in it. */
function randomStep(random, schema, serverVersion) {
  const isTransaction = random.chance(15);
  const tables = [...Object.keys(schema.timestamps), "orders", "lines", "lines"];
  const write = () => {
    const table = random.pick(tables.filter((name) => !(isTransaction && schema.notInTransactions.includes(name))));
    const values = {
      id: 1 + random.below(6),
      ...(table === "lines" ? { parent: 1 + random.below(4) } : { team: random.pick([1, 1, 2]) }),
      word: random.pick(["'ash'", "'Ash'", "'elm'", "'oak'", "'yew'", "'fir'", "'ash and elm'", "null"]),
      n: random.below(8),
      ...schema.moreValues(random, table),
    };
    return schema.statement(random, table, values, serverVersion).replace(/\s+/g, " ");
  };
  if (!isTransaction) return [write()];
  const undo = random.pick(["rollback to part", "rollback to part", "release part"]);
  return ["begin", write(), "savepoint part", write(), undo, write(), random.pick(["commit", "commit", "rollback"])];
}

/** The client has its scope's rows as they are stored, and each that changed has a new version. */
async function expectInStep(app, client, schema) {
  const before = Object.keys(schema.timestamps).map((set) => [set, client[set].list()]);
  await client.sync();
  const fields = (rows) => rows.map(({ id, word, n }) => ({ id, word, n }));
  const lines = await app.sql("select * from lines where parent in (select id from orders where team = 1) order by id");
  expect(fields(client.lines.list()), "the cached lines").toEqual(fields(lines));
  for (const [set, oldRows] of before) {
    const stored = await app.sql(`select * from ${set} where team = 1 order by id`);
    expect(fields(client[set].list()), `the cached ${set}`).toEqual(fields(stored));
    for (const old of oldRows.filter(({ id }) => idsIn(client[set]).includes(id))) {
      const now = client[set].get(old.id);
      if (now.word !== old.word || now.n !== old.n) expect(now.version, `${set} ${old.id}`).not.toEqual(old.version);
    }
  }
}

describe.each([
  ["SQLite", everySqliteFeature, "pragma recursive_triggers = off"],
  ["SQLite with recursive triggers", everySqliteFeature, "pragma recursive_triggers = on"],
  ["PostgreSQL", everyPostgresFeature, "select setseed(0.5)"],
])("plain SQL on %s", (_, schema, setting) => {
  const { d, script } = schema;
  const service = serviceOf(schema);
  beforeEach(() => needsUsualDriver(d));

  it.each(range(numRuns).map((n) => firstSeed + n - 1))(
    "does the same with and without ifmatch (seed %i)",
    async (seed) => {
      const random = new Random(seed);
      const app = await hostOn(d, script, service);
      const [hosted, bare] = [await observer(d, app), await observer(d, await existingDatabase(d, script))];
      const client = await syncedClient(app, { user });
      const serverVersion = d === sqlite ? 0 : (await column(app, "show server_version_num"))[0] / 10_000;

      const history = [];
      async function expectSame(text) {
        const expected = await bare(text);
        expect(await hosted(text), `${text}, after:\n${history.slice(-8).join(";\n")}\n`).toEqual(expected);
        return expected;
      }
      await expectSame(setting);
      let written = 0;
      for (const step of range(STEPS)) {
        for (const text of randomStep(random, schema, serverVersion)) {
          const { rowCount, rows } = await expectSame(text);
          history.push(text);
          if (rowCount > 0 || rows?.length > 0) written++;
          if (isWrite(text)) for (const probe of schema.probes) await expectSame(probe);
        }
        if (step % 15 === 0) await expectInStep(app, client, schema);
      }

      const tables = [...Object.keys(schema.timestamps), "lines"].map((table) => `select * from ${table}`);
      for (const text of [...tables, ...schema.endings]) expect((await expectSame(text)).message, text).toBeUndefined();
      await expectInStep(app, client, schema);
      expect([written > STEPS / 10, app.errors]).toEqual([true, []]);
    },
  );
});
