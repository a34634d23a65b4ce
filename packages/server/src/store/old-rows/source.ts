import { quote } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../catalog.js";
import type { Cells, Query } from "../driver.js";
import type { Statement } from "../statement.js";
import type { LogEntry } from "../store.js";
import type { TablePlan } from "../table-plan.js";
import type { Task } from "../task.js";

export type WhichRows =
  /** The old row of each of these entries. */
  | { readonly of: "entries"; readonly entries: readonly LogEntry[] }
  /** The last state of each row that was deleted from the table. */
  | { readonly of: "deleted" };

/** A dialect's way to the rows as they were before a write. They lie in the log, or in a table with its shape. */
export interface OldRows {
  /** The tables whose old rows there are: those that are logged, or those that are watched. */
  readonly recorded: readonly TablePlan[];

  /** Policies and scopes depend on who asks. */
  readonly asCaller: Query;

  statement(plan: TablePlan): Statement;

  /** The test that the table's policies put on this caller's reads. Undefined if none applies. */
  policyOf(plan: TablePlan): Task<string | undefined>;

  /**
   * A SELECT that can stand in for the table. It has `"$entry"`, the entry's id, and then `columns` with their types.
   * Its parameters go into `statement`. Throws a `LogGap` if the log lacks one of the columns.
   */
  select(statement: Statement, plan: TablePlan, columns: readonly string[], which: WhichRows): Task<string>;

  /** Those of the entries whose old row refers to a row that no longer exists. It may err towards more. */
  orphansAmong(plan: TablePlan, link: StoredForeignKey, entries: readonly LogEntry[]): Task<LogEntry[]>;

  /** How to name the real table inside a common table expression that has its name. */
  realTable(plan: TablePlan): string;
}

/** The entries whose ids a query gave. */
export function entriesIn(found: readonly Cells[], entries: readonly LogEntry[]): LogEntry[] {
  const ids = new Set(found.map(([id]) => id));
  return entries.filter(({ id }) => ids.has(id));
}

/** SQL that is true for a row of `plan`, under its alias, whose foreign key points to no row. */
export function lacksParent(plan: TablePlan, { from, table, to }: StoredForeignKey): string {
  const own = from.map((name) => `${plan.alias}.${quote(name)}`);
  const isSet = own.map((column) => `${column} is not null`).join(" and ");
  const matches = to.map((name, at) => `"$parent".${quote(name)} = ${own[at]}`).join(" and ");
  return `${isSet} and not exists (select 1 from ${table} as "$parent" where ${matches})`;
}
