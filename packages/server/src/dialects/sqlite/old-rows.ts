import { quote } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../../store/catalog.js";
import type { Query } from "../../store/driver.js";
import { entriesIn, lacksParent, type OldRows, type WhichRows } from "../../store/old-rows/source.js";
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

/** Old rows in a table with the log's shape, which keeps each column in a slot: `c0`, `c1` and so on, the key first. */
export class SqliteOldRows implements OldRows {
  readonly recorded: readonly TablePlan[];

  constructor(
    private readonly hosted: Hosted<SqliteTable>,
    readonly asCaller: Query,
    private readonly log: string,
    /** For each table, the columns that its slots hold. */
    private readonly slots: ReadonlyMap<TablePlan, readonly string[]>,
  ) {
    this.recorded = [...slots.keys()];
  }

  statement(plan: TablePlan): SqliteStatement {
    return new SqliteStatement(plan, this.hosted.catalog.of(plan), this.hosted.driver);
  }

  /** SQLite has no policies. */
  policyOf(): Task<undefined> {
    return wait(undefined);
  }

  realTable(plan: TablePlan): string {
    return `main.${plan.table}`;
  }

  select(statement: Statement, plan: TablePlan, columns: readonly string[], which: WhichRows): Task<string> {
    // This arm has no rows. It lends the old rows the collations of the table's columns.
    const model = `select null as "$entry", ${columns.map(quote).join(", ")} from ${this.realTable(plan)} where false`;
    const cells = columns.map((column) => this.#cell(plan, column, which));
    const test = this.#isAmong(statement, plan, which);
    return wait(`${model} union all select log.seq, ${cells.join(", ")} from ${this.log} log where ${test}`);
  }

  /** SQL for a column's old value, in the entry named `log`. */
  #cell(plan: TablePlan, column: string, which: WhichRows): string {
    const table = this.hosted.catalog.of(plan);
    const at = (this.slots.get(plan) ?? []).findIndex((each) => fold(each) === fold(column));
    if (at < 0) throw new LogGap();
    // A deleted row's entry has every value.
    const value =
      which.of === "entries" && mayBeLeftOut(plan, table, column)
        ? restored(plan, this.log, `c${at}`, column, firstSeqOf(which.entries))
        : `log.c${at}`;
    // A slot has no affinity, so a number in it would not equal the same number as text, as it does in its column.
    return isForNumbers(declaredTypeOf(table, column)) ? `cast(${value} as numeric)` : value;
  }

  /** SQL that is true if the entry named `log` is one of those asked for. */
  #isAmong(statement: Statement, plan: TablePlan, which: WhichRows): string {
    if (which.of === "entries") {
      const ids = JSON.stringify(which.entries.map(({ id }) => id));
      return `log.seq in (select value from json_each(${statement.bind(ids)}))`;
    }
    const hasSameKey = plan.key.map(({ quoted }, at) => `kept.${quoted} = log.c${at}`).join(" and ");
    const isGone = `not exists (select 1 from ${this.realTable(plan)} kept where ${hasSameKey})`;
    return `log.is_old and log.name = ${statement.bind(plan.set.name)} and ${isGone}`;
  }

  *orphansAmong(plan: TablePlan, link: StoredForeignKey, entries: readonly LogEntry[]): Task<LogEntry[]> {
    const statement = this.statement(plan);
    const rows = yield* this.select(statement, plan, link.from, { of: "entries", entries });
    const text = `select "$entry" from (${rows}) as ${plan.alias} where ${lacksParent(plan, link)}`;
    return entriesIn(yield* this.asCaller(text, statement.params), entries);
  }
}

const firstSeqOf = (entries: readonly LogEntry[]): number =>
  entries.reduce((least, { id }) => Math.min(least, Number(id)), Number.MAX_SAFE_INTEGER);
