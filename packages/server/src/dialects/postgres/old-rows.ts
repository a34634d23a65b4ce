import type { SetModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { StoredForeignKey } from "../../store/catalog.js";
import type { Driver, Query } from "../../store/driver.js";
import { entriesIn, lacksParent, type OldRows, type WhichRows } from "../../store/old-rows/source.js";
import type { Statement } from "../../store/statement.js";
import { type LogEntry, LogGap } from "../../store/store.js";
import { cellOf, type TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { WatchedWrite } from "../../store/watch.js";
import { columnOf } from "./catalog.js";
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

/** Gives a row if the current role can read every row of a table. */
const SEES_ALL = "select where has_table_privilege($1::regclass, 'select') and not row_security_active($1::regclass)";

const ENTRY_ID = "seq || ':' || nonce";

const BY_IDS =
  "(seq, nonce) in (select split_part(id, ':', 1)::bigint, split_part(id, ':', 2)::bigint from unnest($1::text[]) id)";

/** A table with the log's shape. All but `recorded` are SQL. */
export interface LogTable {
  readonly table: string;
  readonly recorded: readonly TablePlan[];
  /** True for an entry whose row was deleted. */
  readonly isGone: string;
  /** No entry of an earlier transaction is of interest. */
  readonly firstXid: string;
}

export interface OldTexts {
  readonly columns: readonly string[];
  readonly texts: readonly (string | null)[];
}

/** What came along with the entries, and need not be asked for again. */
export interface Brought {
  /** The tables on which no policy applies to the caller. */
  readonly withoutPolicy: ReadonlySet<TablePlan>;
  readonly oldTexts: ReadonlyMap<LogEntry["id"], OldTexts>;
}

/** Some columns of one old row, as text. */
interface OldRow {
  readonly id: string;
  readonly cells: readonly OldCell[];
}

interface OldCell {
  text: string | null;
  /** Set if the value was long, and the entry left it out. */
  readonly hash: string | null;
}

/**
 * Old rows in a table with the log's shape, which keeps each as a JSON `image`. The caller's role may not read that. So
 * the host reads the columns that are needed, and hands them to the caller's query as parameters.
 */
export class PostgresOldRows implements OldRows {
  readonly recorded: readonly TablePlan[];
  readonly asCaller: Query;
  readonly #asHost: Query;

  constructor(
    private readonly hosted: PostgresHosted,
    asCaller: Query,
    asHost: Query,
    private readonly log: LogTable,
    private readonly brought?: Brought,
  ) {
    this.recorded = log.recorded;
    this.asCaller = orGap(asCaller, hosted.driver);
    this.#asHost = orGap(asHost, hosted.driver);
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
      .map((field) => plan.column(field))
      .map((column) => cellOf(column, `(image ->> ${literal(column.name)})::${this.#typeOf(plan, column.name)}`));
    const rows = yield* this.#asHost(
      `select ${ENTRY_ID}, case when is_old then 1 end, ${cells.join(", ")} from ${this.log.table} where ${test} order by ${order}`,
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

  statement(plan: TablePlan): PostgresStatement {
    return new PostgresStatement(plan, this.hosted.catalog.of(plan));
  }

  /** Asked each time, since a policy can be added while the host runs, and which ones apply depends on the role. */
  *policyOf(plan: TablePlan): Task<string | undefined> {
    if (this.brought?.withoutPolicy.has(plan)) return undefined;
    return (yield* this.asCaller(POLICY, [plan.table]))[0]?.[0] as string | undefined;
  }

  realTable(plan: TablePlan): string {
    return plan.table;
  }

  *select(statement: Statement, plan: TablePlan, columns: readonly string[], which: WhichRows): Task<string> {
    const rows = this.#alreadyRead(columns, which) ?? (yield* this.#read(plan, columns, which));
    yield* this.#restoreLeftOut(plan, columns, rows);
    // One array of the ids, and one for each column.
    const ids = rows.map(({ id }) => id);
    const texts = columns.map((_, at) => rows.map(({ cells }) => cells[at]?.text));
    const arrays = [ids, ...texts].map((array) => `${statement.bind(array)}::text[]`);
    const slots = columns.map((_, at) => `c${at}`);
    const typed = columns.map((name, at) => `${slots[at]}::${this.#typeOf(plan, name)} as ${quote(name)}`);
    return `select id as "$entry", ${typed.join(", ")} from unnest(${arrays.join(", ")}) as cells(id, ${slots.join(", ")})`;
  }

  #alreadyRead(columns: readonly string[], which: WhichRows): OldRow[] | undefined {
    if (which.of === "deleted") return undefined;
    const rows: OldRow[] = [];
    for (const { id } of which.entries) {
      const old = this.brought?.oldTexts.get(id);
      const texts = columns.map((name) => old?.texts[old.columns.indexOf(name)]);
      if (texts.includes(undefined)) return undefined;
      rows.push({ id: id as string, cells: texts.map((text) => ({ text: text ?? null, hash: null })) });
    }
    return rows;
  }

  *#read(plan: TablePlan, columns: readonly string[], which: WhichRows): Task<OldRow[]> {
    const { table, isGone, firstXid } = this.log;
    const [test, param] =
      which.of === "deleted"
        ? [`name = $1 and ${isGone} and xid >= ${firstXid}`, plan.set.name]
        : [BY_IDS, which.entries.map(({ id }) => id)];
    const texts = columns.map((name) => `image ->> ${literal(name)}`);
    const hashes = columns.map(leftOutHash);
    const hasAll = columns.map((name, at) => `(image ? ${literal(name)} or ${hashes[at]} is not null)`).join(" and ");
    const list = [`case when ${hasAll} then ${ENTRY_ID} end`, ...texts, ...hashes].join(", ");
    const found = yield* this.#asHost(`select ${list} from ${table} where ${test}`, [param]);
    return (found as (string | null)[][]).map(([id, ...rest]) => {
      // The entry is older than one of the columns.
      if (!id) throw new LogGap();
      const cells = columns.map((_, at) => ({ text: rest[at] ?? null, hash: rest[columns.length + at] ?? null }));
      return { id, cells };
    });
  }

  *#restoreLeftOut(plan: TablePlan, columns: readonly string[], rows: readonly OldRow[]): Task<void> {
    const holders = {
      query: this.#asHost,
      plan,
      table: this.hosted.catalog.of(plan),
      log: this.log.table,
      isRecent: `xid >= ${this.log.firstXid}`,
    };
    for (const [at, column] of columns.entries()) {
      const lacking = rows.map(({ cells }) => cells[at] as OldCell).filter(({ hash }) => hash !== null);
      if (lacking.length === 0) continue;
      const hashes = lacking.map(({ hash }) => hash as string);
      const values = yield* findLeftOut(holders, column, hashes);
      for (const cell of lacking) cell.text = values.get(cell.hash as string) as string;
    }
  }

  /**
   * | The parent's table                            | An orphan is an old row                    |
   * | --------------------------------------------- | ------------------------------------------ |
   * | The host can read all of it                   | Whose parent is not there                  |
   * | Is hidden from the host too, and is logged    | Whose parent the log shows as deleted      |
   * | Is hidden from the host, and is not logged    | That was deleted, since nothing shows more |
   */
  *orphansAmong(plan: TablePlan, link: StoredForeignKey, entries: readonly LogEntry[]): Task<LogEntry[]> {
    const seesAll = (yield* this.#asHost(SEES_ALL, [link.table])).length > 0;
    const parent = this.recorded.find(({ set }) => set.entity.name === link.name);
    if (!seesAll && !parent) return yield* this.#deletedAmong(entries);

    const statement = this.statement(plan);
    const rows = yield* this.select(statement, plan, link.from, { of: "entries", entries });
    const isOrphan =
      parent && !seesAll ? yield* this.#hasDeletedParent(statement, link, parent) : lacksParent(plan, link);
    const text = `select "$entry" from (${rows}) as ${plan.alias} where ${isOrphan}`;
    return entriesIn(yield* this.#asHost(text, statement.params), entries);
  }

  *#deletedAmong(entries: readonly LogEntry[]): Task<LogEntry[]> {
    const text = `select ${ENTRY_ID} from ${this.log.table} where ${BY_IDS} and ${this.log.isGone}`;
    return entriesIn(yield* this.#asHost(text, [entries.map(({ id }) => id)]), entries);
  }

  /** SQL that is true for a row whose parent the log shows as deleted. */
  *#hasDeletedParent(statement: Statement, { from, to }: StoredForeignKey, parent: TablePlan): Task<string> {
    const deleted = yield* this.select(statement, parent, to, { of: "deleted" });
    return `(${from.map(quote).join(", ")}) in (select ${to.map(quote).join(", ")} from (${deleted}) as deleted)`;
  }
}

/** The SQLSTATEs, or their classes, of an old row that does not fit today's table. */
const MISFITS: readonly string[] = [
  "22", // data exception, as after an enum's value is renamed
  "23", // a domain's constraint
  "42703", // undefined column
  "42846", // cannot coerce
  "42883", // undefined function or operator
];

/** After a migration, nothing may show any more who could see an old row. That is a gap in the log. */
export function orGap(query: Query, driver: Driver): Query {
  return function* (text, params) {
    try {
      return yield* query(text, params);
    } catch (error) {
      const code = driver.errorIn(error)?.code ?? "";
      throw MISFITS.some((misfit) => code.startsWith(misfit)) ? new LogGap() : error;
    }
  };
}
