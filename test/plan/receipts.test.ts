import * as pg from "drizzle-orm/pg-core";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { existingDatabase } from "../guest/existing.js";
import { WRITABLE } from "../server/changes.js";
import { failureOf, serve } from "../support/app.js";
import { postgres } from "../support/dialects.js";
import { needsServer, needsUsualDriver } from "../support/needs.js";
import { onPaths } from "./paths.js";

// A plan's receipt is put together in SQL, and the careful path's from the rows as Drizzle's columns read them.

const MOMENTS = [
  "2024-05-01 10:00:00+02",
  "1969-12-31 23:59:59.999001Z",
  "2024-05-01 10:00:00.123456Z",
  "0044-03-15 12:00:00Z BC",
  "infinity",
  "-infinity",
];
const DAYS = ["2024-02-29", "0044-03-15 BC", "infinity"];

/** Each column, with its type and the values that it gets as defaults. */
const CASES = [
  [pg.text(), "text", ["", 'é😀 "q" \\ \n\t\u2028']],
  [pg.char({ length: 4 }), "char(4)", ["a"]],
  [pg.uuid(), "uuid", ["A0EEBC99-9C0B-4EF8-BB6D-6BB9BD380A11"]],
  [pg.inet(), "inet", ["10.0.0.1", "10.0.0.0/8"]],
  [pg.interval(), "interval", ["1 day 2 hours"]],
  [pg.time(), "time", ["10:00:00.5"]],
  [pg.numeric(), "numeric(8, 2)", ["1.5", "NaN"]],
  [pg.boolean(), "boolean", ["true", "false"]],
  [pg.smallint(), "smallint", ["-32768"]],
  [pg.bigint({ mode: "number" }), "bigint", ["9007199254740991"]],
  [pg.bigint({ mode: "bigint" }), "bigint", ["-9223372036854775808"]],
  [pg.real(), "real", ["0.1", "NaN", "-Infinity"]],
  [pg.doublePrecision(), "double precision", ["0.30000000000000004", "1e300", "5e-324", "Infinity"]],
  [pg.timestamp({ withTimezone: true }), "timestamptz", MOMENTS],
  [pg.timestamp(), "timestamp", MOMENTS],
  [pg.timestamp({ withTimezone: true, mode: "string" }), "timestamptz", MOMENTS],
  [pg.timestamp({ mode: "string" }), "timestamp", MOMENTS],
  [pg.date(), "date", DAYS],
  [pg.date({ mode: "date" }), "date", DAYS],
];

async function start(columns, definitions, path, options = { lastWriteWins: true }) {
  needsServer();
  needsUsualDriver(postgres);
  const table = pg.pgTable("things", { id: pg.serial().primaryKey(), ...columns });
  const database = await existingDatabase(postgres, `create table things (id serial primary key, ${definitions});`);
  const service = defineService("things", { things: defineEntity("Thing", table, options) }).rules("things", {
    allow: WRITABLE,
  });
  const { store, plans } = onPaths(database.store, path);
  return { client: await (await serve(service, store)).client(), plans, sql: database.sql };
}

describe("a receipt that PostgreSQL puts together", () => {
  const cases = CASES.flatMap(([column, type, values]) => [...values, null].map((value) => ({ column, type, value })));
  const columns = Object.fromEntries(
    cases.map(({ column }, n) => [`c${n}`, Object.assign(Object.create(column), { config: { ...column.config } })]),
  );
  const definitions = cases.map(
    ({ type, value }, n) => `c${n} ${type} default ${value === null ? "null" : `'${value}'`}`,
  );

  it.each([
    ["values", { lastWriteWins: true }],
    ["tokens", { concurrencyCheck: true }],
  ])("encodes %s of every type as the careful path does", async (_, options) => {
    const bodies = [];
    for (const path of ["plan", "careful"]) {
      const { client, plans, sql } = await start(columns, definitions.join(", "), path, options);
      client.things.add({});
      await client.submit();
      expect(plans).toEqual({ committed: path === "plan" ? 1 : 0, failed: 0 });
      const [{ body }] = await sql("select body from _ifmatch_receipts");
      // Only the database writes `saved` last.
      expect(body.endsWith("]]}}")).toBe(path === "plan");
      bodies.push(JSON.parse(body).saved);
    }
    expect(bodies[0]).toEqual(bodies[1]);
  });

  it("stores no row that could not be read back", async () => {
    const big = { big: pg.bigint({ mode: "number" }) };
    const { client, sql } = await start(big, "big bigint default 9007199254740993", "plan");
    client.things.add({});
    await failureOf(client.submit());
    expect(await sql("select from things")).toEqual([]);
  });
});
