import type { Row } from "#protocol";
import { type TablePlan, toDriver } from "../../store/table-plan.js";
import { type Affinity, affinityOf, declaredTypeOf } from "./affinity.js";
import type { SqliteTable } from "./catalog.js";

// RETURNING costs SQLite more than a second read does. But most updates need neither: a column stores a value of its own
// affinity as it is, and a counter goes up by one.

const keepsNumbers = (affinity: Affinity): boolean => affinity !== "text" && affinity !== "blob";

/** Drivers differ on text that has a NUL, and half of a surrogate pair is no UTF-8. */
const UNSTORABLE = /[\0\p{Surrogate}]/u;

function isKeptAsItIs(cell: unknown, affinity: Affinity): boolean {
  if (typeof cell === "string") return affinity === "text" && !UNSTORABLE.test(cell);
  return (
    keepsNumbers(affinity) &&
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
  const columns = fields
    .map((field) => plan.column(field))
    .map((column) => ({ column, affinity: affinityOf(declaredTypeOf(table, column.name)) }));
  return (before, values) => {
    const row: Record<string, unknown> = {};
    for (const { column, affinity } of columns) {
      const { name } = column.field;
      const old = before[name];
      if (column === plan.timestamp) {
        if (!keepsNumbers(affinity) || typeof old !== "number" || !Number.isSafeInteger(old + 1)) return undefined;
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
