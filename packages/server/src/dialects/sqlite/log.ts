import type { ServiceModel, SetModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../../store/catalog.js";
import type { Query } from "../../store/driver.js";
import { entriesIn, lacksParent, OldRows } from "../../store/old-rows.js";
import type { Hosted } from "../../store/sql-session.js";
import type { Statement } from "../../store/statement.js";
import { type ChangeLog, type LogBatch, type LogEntry, LogGap, type LogPosition } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
import { SqliteStatement } from "./statement.js";
export const LOG_PREFIX = "_ifmatch_log_";
export const logName = (model: ServiceModel): string => LOG_PREFIX + model.name;
export const logTable = (model: ServiceModel): string => quote(logName(model));

/**
 * An entry keeps its row's columns in `c0`, `c1` and so on, the key first. A position is an entry's number and its random
 * nonce. The log always keeps the entry that a current position names, so a position without one dates from before a
 * pruning, a repair or a restore from backup.
 */
export class SqliteLog extends OldRows<SqliteTable> implements ChangeLog {
  readonly #table: string;

  constructor(hosted: Hosted<SqliteTable>, query: Query) {
    super(hosted, query);
    this.#table = logTable(hosted.model);
  }

  *head(): Task<LogPosition> {
    return (yield* this.query(`select seq, nonce from ${this.#table} order by seq desc limit 1`))[0]?.join(":") ?? "";
  }

  *hasMovedSince(position: LogPosition): Task<boolean> {
    return (yield* this.head()) !== position;
  }

  *read(position: LogPosition, sets: readonly SetModel[], limit: number): Task<LogBatch> {
    const plans = new Map(sets.map((set) => [set.name, this.hosted.plans.get(set) as TablePlan]));
    const slots = Array.from({ length: Math.max(1, ...sets.map(({ key }) => key.length)) }, (_, at) => `c${at}`);
    const [anchor, ...rows] = yield* this.query(
      `select seq, nonce, name, is_old, ${slots.join(", ")} from ${this.#table} where seq >= ? order by seq limit ?`,
      [Number.parseInt(position, 10) || 0, limit + 2],
    );
    if (!anchor || `${anchor[0]}:${anchor[1]}` !== position) throw new LogGap();
    const caughtUp = rows.length <= limit;
    if (!caughtUp) rows.pop();
    const entries = rows.flatMap((cells): LogEntry[] => {
      const plan = plans.get(cells[2] as string);
      return plan
        ? [{ id: cells[0] as number, set: plan.set, key: plan.decodeKey(cells, 4), hasOldRow: !!cells[3] }]
        : [];
    });
    const last = rows.at(-1) ?? anchor;
    return { entries, position: `${last[0]}:${last[1]}`, again: { position, limit: rows.length }, caughtUp };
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
    const slotOf = (name: string): string => {
      const at = table.slots.findIndex((each) => fold(each) === fold(name));
      if (at < 0) throw new LogGap();
      const type = table.columns.find((each) => fold(each.name) === fold(name))?.type ?? "";
      // A slot has no affinity, so a number in it would not equal the same number as text, as it does in its column.
      return /int|real|floa|doub|numeric|decimal/i.test(type) ? `cast(log.c${at} as numeric)` : `log.c${at}`;
    };
    const stillExists = plan.key.map(({ quoted }, at) => `kept.${quoted} = log.c${at}`).join(" and ");
    const which =
      rows === "deleted"
        ? `log.is_old and log.name = ${statement.bind(plan.set.name)} and not exists (select 1 from main.${plan.table} kept where ${stillExists})`
        : `log.seq in (select value from json_each(${statement.bind(JSON.stringify(rows.map(({ id }) => id)))}))`;
    return wait(`select null as "$entry", ${columns.map(quote).join(", ")} from main.${plan.table} where false
      union all select log.seq, ${columns.map(slotOf).join(", ")} from ${this.#table} log where ${which}`);
  }

  protected *orphansAmong(plan: TablePlan, link: StoredForeignKey, entries: readonly LogEntry[]): Task<LogEntry[]> {
    const statement = this.statement(plan);
    const rows = yield* this.dress(statement, plan, link.from, entries);
    const text = `select "$entry" from (${rows}) as ${plan.alias} where ${lacksParent(plan, link)}`;
    return entriesIn(yield* this.query(text, statement.params), entries);
  }

  *prune(before: number, limit: number): Task<number> {
    const oldest = yield* this.query(`select seq, at, nonce from ${this.#table} order by seq limit ?`, [limit + 1]);
    const firstFresh = oldest.findIndex(([, at]) => (at as number) > before);
    const count = (firstFresh < 0 ? oldest.length : firstFresh) - 1;
    const newest = oldest[count];
    if (!newest) return 0;
    // The newest expired entry keeps its place, though not its row: a client that has seen it has missed nothing.
    yield* this.query(`delete from ${this.#table} where seq <= ?`, [newest[0]]);
    yield* this.query(`insert into ${this.#table} (seq, at, nonce) values (?, ?, ?)`, newest);
    return count;
  }
}
