import type { SetModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../../store/catalog.js";
import type { Cells, Driver, Query } from "../../store/driver.js";
import { entriesIn, lacksParent, OldRows } from "../../store/old-rows.js";
import type { Statement } from "../../store/statement.js";
import { type LogEntry, LogGap } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { WatchedWrite } from "../../store/watch.js";
import { columnOf, type PostgresTable } from "./catalog.js";
import { findLeftOut, leftOutHash } from "./left-out.js";
import type { PostgresHosted } from "./session.js";
import { PostgresStatement } from "./statement.js";

/** The test that a table's policies put on the current role's reads. It gives no row if none applies. */
const POLICY = `with applying as (
  select polpermissive as is_permissive, '(' || pg_get_expr(polqual, polrelid) || ')' as test from pg_policy
  where polrelid = $1::regclass and polcmd in ('r', '*') and polqual is not null
    and exists (select from unnest(polroles) r where case r when 0 then true else pg_has_role(r, 'usage') end)
) select '(' || coalesce((select string_agg(test, ' or ') from applying where is_permissive), 'false') || ')'
  || coalesce((select string_agg(' and ' || test, '') from applying where not is_permissive), '')
where row_security_active($1::regclass)`;

export const BY_IDS =
  "(seq, nonce) in (select split_part(id, ':', 1)::bigint, split_part(id, ':', 2)::bigint from unnest($1::text[]) id)";

/** A table with the log's shape. All but `recorded` are SQL. */
export interface Source {
  readonly table: string;
  readonly recorded: readonly TablePlan[];
  /** True for an entry whose row was deleted. */
  readonly isGone: string;
  /** No entry of an earlier transaction is of interest. */
  readonly firstXid: string;
}

/** The caller's role may not read the log. So the host reads the columns that are needed, and hands them to the caller's query. */
export class PostgresOldRows extends OldRows<PostgresTable> {
  readonly #log: string;
  readonly #asHost: Query;

  constructor(
    protected override readonly hosted: PostgresHosted,
    asCaller: Query,
    asHost: Query,
    private readonly source: Source,
  ) {
    super(hosted, orGap(asCaller, hosted.driver), source.recorded);
    this.#asHost = orGap(asHost, hosted.driver);
    this.#log = source.table;
  }

  /** The entries that pass a test in SQL, in order, each with these fields of its old row. */
  *entriesWhere(
    set: SetModel,
    test: string,
    params: readonly unknown[],
    fields: readonly string[] = [],
    order = "xid, seq, nonce",
  ): Task<WatchedWrite[]> {
    const plan = this.hosted.plans.get(set) as TablePlan;
    const cells = [...set.key, ...fields]
      .map((field) => plan.column(field).name)
      .map((name) => `(image ->> ${literal(name)})::${this.#typeOf(plan, name)}`);
    const rows = yield* this.#asHost(
      `select seq || ':' || nonce, case when is_old then 1 end, ${cells.join(", ")} from ${this.#log} where ${test} order by ${order}`,
      params,
    );
    const afterKey = 2 + set.key.length;
    if (rows.some((row) => row.slice(2, afterKey).includes(null))) throw new LogGap();
    return rows.map((row) => ({
      id: row[0] as string,
      set,
      key: plan.decodeKey(row, 2),
      hasOldRow: row[1] !== null,
      tokens: plan.reader(fields).decode(row, afterKey),
    }));
  }

  #typeOf(plan: TablePlan, column: string): string {
    return columnOf(this.hosted.catalog.of(plan), column).plainType;
  }

  protected statement(plan: TablePlan): PostgresStatement {
    return new PostgresStatement(plan, this.hosted.catalog.of(plan));
  }

  /** Asked each time, since a policy can be added while the host runs, and which ones apply depends on the role. */
  protected *policyOf(plan: TablePlan): Task<string | undefined> {
    return (yield* this.query(POLICY, [plan.table]))[0]?.[0] as string | undefined;
  }

  protected behindItsName(plan: TablePlan): string {
    return plan.table;
  }

  protected *dress(
    statement: Statement,
    plan: TablePlan,
    columns: readonly string[],
    rows: readonly LogEntry[] | "deleted",
  ): Task<string> {
    const [which, params] =
      rows === "deleted"
        ? [`name = $1 and ${this.source.isGone} and xid >= ${this.source.firstXid}`, [plan.set.name]]
        : [BY_IDS, [rows.map(({ id }) => id)]];
    const hashes = columns.map(leftOutHash);
    const isThere = columns.map((name, at) => `(image ? ${literal(name)} or ${hashes[at]} is not null)`);
    const found = yield* this.#asHost(
      `select case when ${isThere.join(" and ")} then seq || ':' || nonce end, ${columns.map((name) => `image ->> ${literal(name)}`).join(", ")}, ${hashes.join(", ")}
       from ${this.#log} where ${which}`,
      params,
    );
    if (found.some(([id]) => id === null)) throw new LogGap();
    yield* this.#restore(plan, columns, found);
    const arrays = ["id", ...columns].map((_, at) => `${statement.bind(found.map((cells) => cells[at]))}::text[]`);
    const cells = columns.map((name, at) => `c${at}::${this.#typeOf(plan, name)} as ${quote(name)}`);
    return `select id as "$entry", ${cells.join(", ")} from unnest(${arrays.join(", ")}) as cells(id, ${columns.map((_, at) => `c${at}`).join(", ")})`;
  }

  /** Puts back the values that were left out. Each entry's cells are its id, its columns, and then their hashes. */
  *#restore(plan: TablePlan, columns: readonly string[], entries: readonly Cells[]): Task<void> {
    const table = this.hosted.catalog.of(plan);
    const holders = { query: this.#asHost, plan, table, log: this.#log, isRecent: `xid >= ${this.source.firstXid}` };
    for (const [at, column] of columns.entries()) {
      const hashIn = (cells: Cells): string => cells[1 + columns.length + at] as string;
      const lacking = entries.filter(hashIn);
      if (lacking.length === 0) continue;
      const values = yield* findLeftOut(holders, column, lacking.map(hashIn));
      for (const cells of lacking) cells[1 + at] = values.get(hashIn(cells));
    }
  }

  /**
   * | The parent's table                            | An orphan is an old row                    |
   * | --------------------------------------------- | ------------------------------------------ |
   * | The host can read all of it                   | Whose parent is not there                  |
   * | Is hidden from the host too, and is logged    | Whose parent the log shows as deleted      |
   * | Is hidden from the host, and is not logged    | That was deleted, since nothing shows more |
   */
  protected *orphansAmong(plan: TablePlan, link: StoredForeignKey, entries: readonly LogEntry[]): Task<LogEntry[]> {
    const isOpen = "select where has_table_privilege($1::regclass, 'select') and not row_security_active($1::regclass)";
    const seesAll = (yield* this.#asHost(isOpen, [link.table])).length > 0;
    const logged = this.recorded.find(({ set }) => set.entity.name === link.name);
    if (!seesAll && !logged) {
      const deleted = `select seq || ':' || nonce from ${this.#log} where ${BY_IDS} and ${this.source.isGone}`;
      return entriesIn(yield* this.#asHost(deleted, [entries.map(({ id }) => id)]), entries);
    }
    const statement = this.statement(plan);
    const rows = yield* this.dress(statement, plan, link.from, entries);
    const test =
      seesAll || !logged
        ? lacksParent(plan, link)
        : `(${link.from.map(quote).join(", ")}) in (select ${link.to.map(quote).join(", ")} from (${yield* this.dress(statement, logged, link.to, "deleted")}) as deleted)`;
    return entriesIn(
      yield* this.#asHost(`select "$entry" from (${rows}) as ${plan.alias} where ${test}`, statement.params),
      entries,
    );
  }
}

/** An old value may no longer fit its column, as after an enum's value is renamed, and a column may be gone. */
function orGap(query: Query, driver: Driver): Query {
  return function* (text, params) {
    try {
      return yield* query(text, params);
    } catch (error) {
      throw /^(22|23|42703|42846|42883)/.test(driver.errorIn(error)?.code ?? "") ? new LogGap() : error;
    }
  };
}
