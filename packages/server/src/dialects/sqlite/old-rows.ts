import { quote } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../../store/catalog.js";
import type { Query } from "../../store/driver.js";
import { entriesIn, lacksParent, OldRows } from "../../store/old-rows.js";
import type { Hosted } from "../../store/sql-session.js";
import type { Statement } from "../../store/statement.js";
import { type LogEntry, LogGap } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import { declaredTypeOf, isForNumbers } from "./affinity.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
import { mayBeLeftOut, restored } from "./left-out.js";
import { SqliteStatement } from "./statement.js";
/** Old rows in a table with the log's shape. */
export class SqliteOldRows extends OldRows<SqliteTable> {
  constructor(
    hosted: Hosted<SqliteTable>,
    query: Query,
    private readonly table: string,
    /** For each set, the columns that `c0`, `c1` and so on hold. */
    private readonly slots: ReadonlyMap<TablePlan, readonly string[]>,
  ) {
    super(hosted, query, [...slots.keys()]);
  }

  protected statement(plan: TablePlan): SqliteStatement {
    return new SqliteStatement(plan, this.hosted.catalog.of(plan));
  }

  protected policyOf(): Task<undefined> {
    return wait(undefined);
  }

  protected behindItsName(plan: TablePlan): string {
    return `main.${plan.table}`;
  }

  /** The empty first arm lends the old rows the collations of the table's columns. */
  protected dress(
    statement: Statement,
    plan: TablePlan,
    columns: readonly string[],
    rows: readonly LogEntry[] | "deleted",
  ): Task<string> {
    const table = this.hosted.catalog.of(plan);
    const firstSeq =
      rows === "deleted" ? 0 : rows.reduce((least, { id }) => Math.min(least, Number(id)), Number.MAX_SAFE_INTEGER);
    const slotOf = (name: string): string => {
      const at = (this.slots.get(plan) ?? []).findIndex((each) => fold(each) === fold(name));
      if (at < 0) throw new LogGap();
      // A deleted row's entry has every value.
      const value =
        rows !== "deleted" && mayBeLeftOut(plan, table, name)
          ? restored(plan, this.table, `c${at}`, name, firstSeq)
          : `log.c${at}`;
      // A slot has no affinity, so a number in it would not equal the same number as text, as it does in its column.
      return isForNumbers(declaredTypeOf(table, name)) ? `cast(${value} as numeric)` : value;
    };
    const stillExists = plan.key.map(({ quoted }, at) => `kept.${quoted} = log.c${at}`).join(" and ");
    const which =
      rows === "deleted"
        ? `log.is_old and log.name = ${statement.bind(plan.set.name)} and not exists (select 1 from main.${plan.table} kept where ${stillExists})`
        : `log.seq in (select value from json_each(${statement.bind(JSON.stringify(rows.map(({ id }) => id)))}))`;
    return wait(`select null as "$entry", ${columns.map(quote).join(", ")} from main.${plan.table} where false
      union all select log.seq, ${columns.map(slotOf).join(", ")} from ${this.table} log where ${which}`);
  }

  protected *orphansAmong(plan: TablePlan, link: StoredForeignKey, entries: readonly LogEntry[]): Task<LogEntry[]> {
    const statement = this.statement(plan);
    const rows = yield* this.dress(statement, plan, link.from, entries);
    const text = `select "$entry" from (${rows}) as ${plan.alias} where ${lacksParent(plan, link)}`;
    return entriesIn(yield* this.query(text, statement.params), entries);
  }
}
