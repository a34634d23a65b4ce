import type { SQL } from "drizzle-orm";
import type { Condition } from "#protocol";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import { loggedPlans } from "../../store/catalog.js";
import type { Query } from "../../store/driver.js";
import { installedName } from "../../store/installation.js";
import { PastVisibility } from "../../store/old-rows/past-visibility.js";
import type { Hosted } from "../../store/sql-session.js";
import {
  type ChangeLog,
  type LogBatch,
  type LogEntry,
  LogGap,
  type LogMark,
  type LogPosition,
  type RowTest,
} from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import type { SqliteTable } from "./catalog.js";
import { SqliteOldRows } from "./old-rows.js";
import { checkNotShadowed } from "./shadows.js";

export const LOG_PREFIX = "_ifmatch_log_";
export const logName = (model: ServiceModel): string => LOG_PREFIX + installedName(model);
export const logTable = (model: ServiceModel): string => quote(logName(model));

/**
 * An entry keeps its row's columns in `c0`, `c1` and so on, the key first. A position is an entry's number and its random
 * nonce. The log always keeps the entry that a current position names, so a position without one dates from before a
 * pruning, a repair or a restore from backup.
 */
export class SqliteLog implements ChangeLog {
  readonly #table: string;

  constructor(
    private readonly hosted: Hosted<SqliteTable>,
    private readonly query: Query,
  ) {
    this.#table = logTable(hosted.model);
  }

  checkCoversRows(): Task<void> {
    return checkNotShadowed(this.query, this.hosted.plans.values(), this.hosted.driver);
  }

  /** SQL for the newest entry's mark. */
  get #newest(): string {
    return `(select seq || ':' || nonce from ${this.#table} order by seq desc limit 1)`;
  }

  *newestAfter(earlier: LogMark | undefined): Task<LogMark> {
    const [[newest, found] = []] = yield* this.query(
      `select ${this.#newest}, (select seq || ':' || nonce from ${this.#table} where seq = ?)`,
      [Number.parseInt(earlier ?? "0", 10)],
    );
    yield* this.checkCoversRows();
    if (!newest || (earlier && found !== earlier)) throw new LogGap();
    return newest as LogMark;
  }

  *head(): Task<LogPosition> {
    const head = yield* this.#head();
    yield* this.checkCoversRows();
    return head;
  }

  *#head(): Task<LogPosition> {
    return (yield* this.query(`select seq, nonce from ${this.#table} order by seq desc limit 1`))[0]?.join(":") ?? "";
  }

  *headIfMoved(position: LogPosition): Task<LogPosition | undefined> {
    const head = yield* this.#head();
    return head === position ? undefined : head;
  }

  *read(position: LogPosition, sets: readonly SetModel[], limit: number): Task<LogBatch> {
    yield* this.checkCoversRows();
    const plans = new Map(sets.map((set) => [set.name, this.hosted.plans.get(set) as TablePlan]));
    const slots = Array.from({ length: Math.max(1, ...sets.map(({ key }) => key.length)) }, (_, at) => `c${at}`);
    const [anchor, ...rows] = yield* this.query(
      `select seq, nonce, name, is_old, ${slots.join(", ")}, ${this.#newest} from ${this.#table} where seq >= ? order by seq limit ?`,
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
    return {
      entries,
      position: `${last[0]}:${last[1]}`,
      again: { position, limit: rows.length },
      newest: anchor.at(-1) as LogMark,
      caughtUp,
      recurring: (set, distance) =>
        caughtUp ? wait([]) : this.#recurring(set, anchor[0] as number, last[0] as number, distance),
    };
  }

  /** The batch is the entries after `anchor`, up to `last`. The innermost test keeps the set of later keys small. */
  *#recurring(set: SetModel, anchor: number, last: number, distance: number): Task<number[]> {
    const key = set.key.map((_, at) => `c${at}`).join(", ");
    const within = `from ${this.#table} where seq > ? and seq <= ? and name = ?`;
    const batch = [anchor, last, set.name];
    const rows = yield* this.query(
      `select seq ${within} and (${key}) in (select ${key} ${within} and (${key}) in (select ${key} ${within}))`,
      [...batch, last, last + distance, set.name, ...batch],
    );
    return rows.map(([seq]) => seq as number);
  }

  judgesAtOnce(): boolean {
    return false;
  }

  whichWereVisible(
    set: SetModel,
    scope: SQL | undefined,
    entries: readonly LogEntry[],
    where?: readonly Condition[],
  ): Task<readonly LogEntry[]> {
    return this.#pastVisibility().whichWereVisible(set, scope, entries, where);
  }

  passedByAnyOldRow<Test extends RowTest>(
    set: SetModel,
    entries: readonly LogEntry[],
    tests: readonly Test[],
  ): Task<Test[]> {
    return this.#pastVisibility().passedByAnyOldRow(set, entries, tests);
  }

  #pastVisibility(): PastVisibility {
    const { model, plans, catalog } = this.hosted;
    const slots = new Map(loggedPlans(model, plans).map((plan) => [plan, catalog.of(plan).slots]));
    return new PastVisibility(this.hosted, new SqliteOldRows(this.hosted, this.query, this.#table, slots));
  }

  *prune(before: number, limit: number): Task<number> {
    const oldest = yield* this.query(`select seq, at, nonce from ${this.#table} order by seq limit ?`, [limit + 1]);
    const firstFresh = oldest.findIndex(([, at]) => (at as number) > before);
    const count = (firstFresh < 0 ? oldest.length : firstFresh) - 1;
    const newest = oldest[count];
    if (!newest) return 0;
    // The newest expired entry keeps its place, though not its row: a client that has seen it has missed nothing.
    // With only batches, each of these commits by itself. Another host may have pruned further, or made a new log.
    const entry = `from ${this.#table} where seq = ? and nonce = ?`;
    const id = [newest[0], newest[2]];
    yield* this.query(`delete from ${this.#table} where seq < (select seq ${entry})`, id);
    yield* this.query(`replace into ${this.#table} (seq, at, nonce) select seq, at, nonce ${entry}`, id);
    return count;
  }
}
