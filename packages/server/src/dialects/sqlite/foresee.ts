import type { Row } from "#protocol";
import { type ColumnPlan, type TablePlan, toDriver } from "../../store/table-plan.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";

// RETURNING costs SQLite more than a second read does. But most updates need neither: a column stores a value of its own
// affinity as it is, and a counter goes up by one.

type Affinity = "text" | "number" | "other";

/** By SQLite's rules for a declared type. INTEGER, REAL and NUMERIC all keep a number's value. */
function affinityOf(type: string): Affinity {
  if (/int/i.test(type)) return "number";
  if (/char|clob|text/i.test(type)) return "text";
  return /real|floa|doub|numeric|decimal/i.test(type) && !/blob/i.test(type) ? "number" : "other";
}

/** Drivers differ on text that has a NUL, and half of a surrogate pair is no UTF-8. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function isKeptAsItIs(cell: unknown, affinity: Affinity): boolean {
  if (typeof cell === "string") return affinity === "text" && !UNSTORABLE.test(cell);
  return (
    affinity === "number" &&
    typeof cell === "number" &&
    Math.abs(cell) <= Number.MAX_SAFE_INTEGER &&
    !Object.is(cell, -0)
  );
}

/** Gives some fields of a row as an update leaves them. Undefined if only the database can tell. */
export type Foresee = (before: Row, values: Row) => Row | undefined;

/** For a table whose rows nothing else alters. Undefined if no update of it can be foreseen. */
export function foreseer(plan: TablePlan, table: SqliteTable, fields: readonly string[]): Foresee | undefined {
  // NOT NULL ON CONFLICT REPLACE stores the column's default in place of a null.
  if (table.version?.is !== "counter" || table.hasConflictClause) return undefined;
  const typeOf = ({ name }: ColumnPlan): string =>
    table.columns.find((each) => fold(each.name) === fold(name))?.type ?? "";
  const columns = fields
    .map((field) => plan.column(field))
    .map((column) => ({ column, affinity: affinityOf(typeOf(column)) }));
  return (before, values) => {
    const row: Record<string, unknown> = {};
    for (const { column, affinity } of columns) {
      const { name } = column.field;
      const old = before[name];
      if (column === plan.timestamp) {
        if (affinity !== "number" || typeof old !== "number" || !Number.isSafeInteger(old + 1)) return undefined;
        row[name] = old + 1;
      } else if (values[name] === undefined) row[name] = old;
      else {
        const cell = toDriver(column, values[name]);
        if (cell !== null && !isKeptAsItIs(cell, affinity)) return undefined;
        row[name] = cell === null ? null : column.read(cell);
      }
    }
    return row;
  };
}
