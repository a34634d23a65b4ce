import type { SQL } from "drizzle-orm";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import type { ChangeLog, LogBatch, LogPosition } from "../../store/store.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { SqliteStatement } from "./statement.js";

export const logName = (model: ServiceModel): string => `_ifmatch_log_${model.name}`;
export const logTable = (model: ServiceModel): string => quote(logName(model));

/** What an entry keeps of an old row, in `c0`, `c1` and so on: the key and, since a scope may read any, the rest. */
export function logColumns(plan: TablePlan): readonly ColumnPlan[] {
  return plan.set.rules.scope
    ? [...plan.key, ...plan.columns.filter((column) => !plan.key.includes(column))]
    : plan.key;
}

/**
 * A position is an entry's number and its random nonce. The log always keeps the entry that a current position names,
 * so a position without one dates from before a pruning, a repair or a restore from backup.
 */
export class SqliteLog implements ChangeLog {
  readonly #table: string;

  constructor(
    model: ServiceModel,
    private readonly plans: Plans,
    private readonly query: Query,
  ) {
    this.#table = logTable(model);
  }

  *head(): Task<LogPosition> {
    return (yield* this.query(`select seq, nonce from ${this.#table} order by seq desc limit 1`))[0]?.join(":") ?? "";
  }

  *hasMovedSince(position: LogPosition): Task<boolean> {
    return (yield* this.head()) !== position;
  }

  *read(
    position: LogPosition,
    scopes: ReadonlyMap<SetModel, SQL | undefined>,
    limit: number,
  ): Task<LogBatch | undefined> {
    const from = Number.parseInt(position, 10) || 0;
    const plans = new Map([...scopes.keys()].map((set) => [set.name, this.plans.get(set) as TablePlan]));
    const slots = Array.from(
      { length: Math.max(1, ...[...plans.values()].map((plan) => plan.key.length)) },
      (_, at) => `c${at}`,
    );
    const [anchor, ...rows] = yield* this.query(
      `select seq, nonce, name, ${slots.join(", ")} from ${this.#table} where seq >= ? order by seq limit ?`,
      [from, limit + 2],
    );
    if (!anchor || `${anchor[0]}:${anchor[1]}` !== position) return undefined;
    const caughtUp = rows.length <= limit;
    if (!caughtUp) rows.pop();
    const last = rows.at(-1) ?? anchor;

    const inScope = new Set<unknown>();
    for (const name of new Set(rows.map((cells) => cells[2] as string))) {
      const plan = plans.get(name);
      const scope = plan && scopes.get(plan.set);
      if (plan && scope) for (const [seq] of yield* this.#oldRowsInScope(plan, scope, from, last[0])) inScope.add(seq);
    }
    const entries = rows.flatMap((cells) => {
      const plan = plans.get(cells[2] as string);
      if (!plan) return [];
      return {
        set: plan.set,
        key: plan.decodeKey(cells, 3),
        wasVisible: !scopes.get(plan.set) || inScope.has(cells[0]),
      };
    });
    return { entries, position: `${last[0]}:${last[1]}`, caughtUp };
  }

  /** Runs the scope on old rows dressed as the table. The empty first arm lends them its columns' collations. */
  #oldRowsInScope(plan: TablePlan, scope: SQL, from: number, to: unknown): Task<unknown[][]> {
    const statement = new SqliteStatement(plan);
    const columns = logColumns(plan);
    const slots = columns.map(({ field }, at) =>
      /^(integer|real|numeric)/.test(field.column.getSQLType()) ? `cast(c${at} as numeric)` : `c${at}`,
    );
    const text = `select "$seq" from (
      select null as "$seq", ${columns.map((column) => column.quoted).join(", ")} from ${plan.table} where false
      union all
      select seq, ${slots.join(", ")} from ${this.#table}
      where seq > ${statement.bind(from)} and seq <= ${statement.bind(to)} and is_old and name = ${statement.bind(plan.set.name)}
    ) as ${plan.table} where ${statement.embed(scope)}`;
    return this.query(text, statement.params);
  }

  *prune(before: number, limit: number): Task<number> {
    const oldest = yield* this.query(`select seq, at from ${this.#table} order by seq limit ?`, [limit + 1]);
    const firstFresh = oldest.findIndex(([, at]) => (at as number) > before);
    // The newest expired entry stays: a client that has seen it has missed nothing.
    const count = (firstFresh < 0 ? oldest.length : firstFresh) - 1;
    if (count > 0) yield* this.query(`delete from ${this.#table} where seq < ?`, [oldest[count]?.[0]]);
    return Math.max(count, 0);
  }
}
