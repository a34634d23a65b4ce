import Database from "better-sqlite3";
import { describe, expect, it } from "vitest";
import { affinityOf, isForNumbers } from "../../dist/server/dialects/sqlite/affinity.js";
import { onCleanup } from "../support/cleanup.js";
import { runsOn } from "../support/drivers.js";
import { leaveOutIf } from "../support/leave-out.js";

/** How SQLite stores the text '1' and the integer 1. That cannot tell `integer` from `numeric`, but a cast of 1.5 can. */
function affinityInSqlite(type) {
  leaveOutIf(runsOn("bun"), "It asks better-sqlite3, which Bun cannot load.");
  const db = new Database(":memory:");
  onCleanup(() => db.close());
  db.exec(`create table t (a ${type}, b ${type}); insert into t values ('1', 1)`);
  const stored = db.prepare("select typeof(a) || ' ' || typeof(b) from t").pluck().get();
  if (stored !== "integer integer") return { "text text": "text", "text integer": "blob", "real real": "real" }[stored];
  return db.prepare(`select cast(1.5 as ${type})`).pluck().get() === 1 ? "integer" : "numeric";
}

describe("a column's affinity on SQLite", () => {
  it.each([
    ["INTEGER", "integer", true],
    ["unsigned big int", "integer", true],
    ["FLOATING POINT", "integer", true],
    ["CHARINT", "integer", true],
    ["text", "text", false],
    ["VarChar(255)", "text", false],
    ["CLOB", "text", false],
    ["BLOB TEXT", "text", false],
    ["FLOAT CHAR", "text", false],
    ["blob", "blob", false],
    ["", "blob", false],
    ["REAL BLOB", "blob", false],
    ["real", "real", true],
    ["DOUBLE PRECISION", "real", true],
    ["FLOAT", "real", true],
    ["NUMERIC", "numeric", true],
    ["decimal(10, 2)", "numeric", true],
    ["BOOLEAN", "numeric", false],
    ["DATETIME", "numeric", false],
    ["STRING", "numeric", false],
    ["ANY", "numeric", false],
    // Only the case of ASCII letters is ignored.
    ["ınt", "numeric", false],
  ])("for %j is %s", (type, affinity, forNumbers) => {
    expect([affinityOf(type), affinityInSqlite(type), isForNumbers(type)]).toEqual([affinity, affinity, forNumbers]);
  });
});
