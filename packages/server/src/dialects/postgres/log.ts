import type { SQL } from "drizzle-orm";
import { type Condition, IfmatchError } from "#protocol";
import { type SetModel, withDescendants } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { loggedPlans } from "../../store/catalog.js";
import type { Cells, Query, QueryLater, SqlText } from "../../store/driver.js";
import { PastVisibility } from "../../store/old-rows/past-visibility.js";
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
import { type Later, type Task, wait } from "../../store/task.js";
import { asRefusedRead, isDenied } from "./errors.js";
import { LogCells } from "./log-cells.js";
import { familyOf, logName } from "./names.js";
import { type Brought, orGap, PostgresOldRows } from "./old-rows.js";
import { hasSameParts, markOfParts, type Part, type Position, parsePosition } from "./position.js";
import { isOfThisHistory, latestProof, type Proof, proofAfter } from "./proof.js";
import type { PostgresHosted } from "./session.js";
import type { Resolved } from "./table-guard.js";
import { ON_STANDBY } from "./weaknesses.js";

type Window = NonNullable<Position["window"]>;

const WITHOUT_POLICY = "select name from unnest($1::text[]) name where not row_security_active(to_regclass(name))";

interface Now extends Position {
  /** The logged tables' partitions and heirs. */
  readonly members: readonly Part[];
  /** The test that was asked about along with it has passed. */
  readonly hasPassed: boolean;
  readonly source: Source;
}

/** What is asked along with where the log stands. */
interface Question {
  /** SQL for `hasPassed`. */
  readonly test?: string;
  readonly params?: readonly unknown[];
  readonly withProof?: boolean;
}

/** Where a session reads. */
interface Source {
  readonly isStandby: boolean;
  /** The log's oid. */
  readonly log: string;
  readonly resolved: Resolved;
}

/** A session's ways to the database. */
interface Access {
  readonly asCaller: Query;
  readonly asHost: Query;
  readonly asCallerLater: QueryLater;
  readonly asHostLater: QueryLater;
  /** Its first cell says where the tables' names lead after `onTransaction`. They may lead elsewhere in the host's own role. */
  readonly resolvedForCaller: Later<Cells[]> | undefined;
}

/** An entry's `seq` is its time in microseconds, and with its random `nonce` is its id. Its `image` has columns as text. */
export class PostgresLog implements ChangeLog {
  readonly #table: string;
  readonly #origin: string;
  /** The name in `_ifmatch_meta` of the highest transaction id that was pruned. */
  readonly #horizon: string;
  /** The snapshot that the last `read` began after. */
  #seen = "";
  #brought: Brought | undefined;
  /** For the sets whose foreseen test takes one statement, the columns of the old rows that it reads. */
  #foreseenColumns = new Map<SetModel, readonly string[] | undefined>();

  constructor(
    private readonly hosted: PostgresHosted,
    private readonly access: Access,
  ) {
    const { model } = hosted;
    this.#table = quote(logName(model));
    this.#origin = `(select md5(system_identifier || ':' || ${literal(this.#table)}::regclass::oid) from pg_control_system())`;
    this.#horizon = `(${literal(`pruned:${model.name}:`)} || ${this.#origin})`;
  }

  *#now(question?: Question): Task<Now> {
    return yield* (yield* this.#nowLater(question))();
  }

  *#nowLater({ test = "true", params = [], withProof }: Question = {}): Task<Later<Now>> {
    const divided = [...this.hosted.catalog.tables].filter(
      ([, table]) => table.isPartitioned || table.family.length > 1,
    );
    const family = divided.map(([plan]) => `(${familyOf(`${literal(plan.table)}::regclass`)})`).join(" union ");
    const rows = yield* this.access.asHostLater(
      `select ${this.#origin}, (select seq || ':' || nonce from ${this.#table} order by seq desc, nonce desc limit 1), pg_current_snapshot()::text,
       ${family ? `(select json_agg(json_build_object('oid', member::bigint, 'isEmpty', pg_relation_size(member) = 0) order by member)::text from (${family}) as parts)` : "null"},
       case when ${test} then 1 end, case when pg_is_in_recovery() then 1 end, ${literal(this.#table)}::regclass::oid::text, ${this.hosted.guard.resolving},
       ${withProof ? latestProof(this.#table) : "null"}`,
      params,
    );
    return () => this.#readNow(rows, divided.length > 0);
  }

  *#readNow(rows: Later<Cells[]>, hasParts: boolean): Task<Now> {
    const { resolvedForCaller } = this.access;
    const [row] = yield* rows();
    const [origin, anchor, seen, list, passed] = row as [string, string, string, string | null, unknown];
    const [standby, log, resolved, proof] = (row as unknown[]).slice(5) as [unknown, string, Resolved, string | null];
    const forCaller = resolvedForCaller && ((yield* resolvedForCaller())[0]?.[0] as Resolved);
    const members: Part[] = JSON.parse(list ?? "[]");
    return {
      origin,
      anchor,
      seen,
      parts: hasParts ? markOfParts(members) : undefined,
      proof: proof ? JSON.parse(proof) : undefined,
      members,
      hasPassed: passed !== null,
      source: { isStandby: standby !== null, log, resolved: forCaller ?? resolved },
    };
  }

  /**
   * For a position that a client will go on from. A standby's snapshot does not list the transactions that are
   * open on the primary, so their writes would pass for seen. Its rows may also be older than a position from the primary.
   */
  *#checked(now: Now): Task<Now> {
    const { isStandby, log, resolved } = now.source;
    // Retryable, since the standby may be promoted, or the next request may reach the primary.
    if (isStandby) throw new IfmatchError("SERVICE_UNAVAILABLE", ON_STANDBY);
    yield* this.hosted.guard.checkPull(this.access.asHost, resolved, log);
    return now;
  }

  *newestAfter(earlier: LogMark | undefined): Task<LogMark> {
    const test = `exists (select from ${this.#table} where seq = $1::bigint and nonce::text = $2)`;
    const now = yield* this.#checked(yield* this.#now(earlier ? { test, params: earlier.split(":") } : {}));
    if (!now.hasPassed) throw new LogGap();
    return now.anchor;
  }

  *head(): Task<LogPosition> {
    return positionText(yield* this.#checked(yield* this.#now({ withProof: true })));
  }

  *headIfMoved(position: LogPosition): Task<LogPosition | undefined> {
    const from = parsePosition(position);
    if (!from) return positionText(yield* this.#now());
    const [, next, running] = from.seen.split(":");
    const hasNone = (test: string): string =>
      `(select xid from ${this.#table} where ${test} and pg_visible_in_snapshot(xid, pg_current_snapshot()) order by xid limit 1) is null`;
    // A transaction that commits late has older entries than the anchor, so the anchor alone would not show it.
    const now = yield* this.#now({
      test: `${this.#continues()} and ${hasNone("xid >= $4::xid8")} and ${hasNone("xid = any($5::xid8[])")}`,
      params: [...from.anchor.split(":"), from.seen, next, `{${running}}`],
    });
    return now.hasPassed && from.anchor === now.anchor && from.parts === now.parts ? undefined : positionText(now);
  }

  /**
   * SQL that is true if the log has all that follows a position, whose anchor is $1 and $2, and whose snapshot is $3.
   * A transaction that the position could not see may have been pruned, unless it is running even now.
   */
  #continues(): string {
    return `exists (select from ${this.#table} where seq = $1 and nonce = $2) and pg_snapshot_xmax($3) <= pg_snapshot_xmax(pg_current_snapshot())
       and not exists (select from _ifmatch_meta where name = ${this.#horizon} and (
         value::xid8 >= pg_snapshot_xmax($3) or exists (
           select from pg_snapshot_xip($3) as xid where xid <= value::xid8 and pg_visible_in_snapshot(xid, pg_current_snapshot())
         )
       ))`;
  }

  /**
   * A query for the next entries in a window, in order. `columns` must have `xid`, `seq` and `nonce`. With no window, it
   * has all that the transaction sees.
   */
  #next(columns: string, seen: string, window: Window | undefined, limit: number): SqlText {
    const [until = null, xid = "0", seq = "0", nonce = "0"] = window ?? [];
    const [, next, running] = seen.split(":");
    const arm = (test: string): string =>
      `(select ${columns} from ${this.#table} where ${test} and (xid, seq, nonce) > ($3::xid8, $4::bigint, $5::bigint)
        and pg_visible_in_snapshot(xid, coalesce($6::pg_snapshot, (select pg_current_snapshot()))) order by xid, seq, nonce limit ${limit})`;
    return {
      text: `select * from (${arm("xid >= $1::xid8")} union all ${arm("xid = any($2::xid8[])")}) e order by xid, seq, nonce limit ${limit}`,
      params: [next, `{${running}}`, xid, seq, nonce, until],
    };
  }

  #entries(cells: LogCells, { seen, window }: Position, limit: number): Task<Cells[]> {
    const { text, params } = this.#next("xid, seq, nonce, name, is_old, image", seen, window, limit);
    const query = orGap(this.access.asHost, this.hosted.driver);
    return query(`select ${cells.selection} from (${text}) e order by e.xid, e.seq, e.nonce`, params);
  }

  /** Those of the tables on which no policy applies to the caller. */
  *#withoutPolicyLater(plans: readonly TablePlan[]): Task<Later<Set<TablePlan>>> {
    if (plans.length === 0) return () => wait(new Set());
    const rows = yield* this.access.asCallerLater(WITHOUT_POLICY, [plans.map(({ table }) => table)]);
    return function* () {
      const names = new Set((yield* rows()).map(([name]) => name));
      return new Set(plans.filter(({ table }) => names.has(table)));
    };
  }

  /** The batch is the first `size` entries in the window. It groups where a join could be planned as a nested loop. */
  *#recurring(set: SetModel, seen: string, window: Window, size: number, distance: number): Task<string[]> {
    const { key } = this.#planOf(set);
    const cells = key.map(({ name }, at) => `image ->> ${literal(name)} as c${at}`).join(", ");
    const { text, params } = this.#next(`xid, seq, nonce, name, ${cells}`, seen, window, size + distance);
    const rows = yield* this.access.asHost(
      `select min(seq || ':' || nonce) filter (where place <= ${size})
       from (select *, row_number() over (order by xid, seq, nonce) as place from (${text}) e) e where name = $7
       group by ${key.map((_, at) => `c${at}`).join(", ")} having min(place) <= ${size} and max(place) > ${size}`,
      [...params, set.name],
    );
    return rows.map(([id]) => id as string);
  }

  /** Its statements share a round trip, so the entries are asked for before it is known that the log continues. */
  *read(
    position: LogPosition,
    sets: readonly SetModel[],
    limit: number,
    foreseen?: ReadonlyMap<SetModel, RowTest>,
  ): Task<LogBatch> {
    const from = parsePosition(position);
    if (!from) throw new LogGap();
    const past = this.#pastVisibility();
    this.#foreseenColumns = new Map([...(foreseen ?? [])].map(([set, test]) => [set, past.columnsFor(set, test)]));
    const cells = new LogCells(this.hosted, sets, (set) => this.#foreseenColumns.get(set) ?? []);
    const plans = foreseen ? sets.flatMap(withDescendants).map((set) => this.#planOf(set)) : [];

    const params: unknown[] = [...from.anchor.split(":"), from.seen];
    const isGenuine = isOfThisHistory(this.#table, from.window?.[0] ?? from.seen, from.proof, params);
    const test = `${this.#continues()} and ${isGenuine}`;
    const laterNow = yield* this.#nowLater({ test, params, withProof: !from.window });
    const laterWithoutPolicy = yield* this.#withoutPolicyLater(plans);
    const rows = yield* this.#entries(cells, from, limit + 1);
    const now = yield* this.#checked(yield* laterNow());
    if (!now.hasPassed || from.origin !== now.origin || !hasSameParts(from, now.members)) throw new LogGap();

    const window = from.window ?? ([now.seen, "0", "0"] as const);
    const isFull = rows.length > limit;
    if (isFull) rows.pop();
    const [xid = "0", seq = "0", nonce = "0"] = (rows.at(-1) ?? []) as string[];
    const reached = { ...now, proof: nextProof(from, now, rows, isFull) };
    const next = isFull
      ? { ...reached, seen: from.seen, window: [window[0], xid, seq, nonce] as const }
      : { ...reached, seen: window[0] };

    const { entries, oldTexts } = cells.decode(rows);
    const withoutPolicy = yield* laterWithoutPolicy();
    this.#seen = from.seen;
    this.#brought = { withoutPolicy, oldTexts };
    const again = { position: positionText({ ...reached, seen: from.seen, window }), limit: rows.length };
    return {
      entries,
      position: positionText(next),
      again,
      newest: now.anchor,
      caughtUp: !isFull && !from.window,
      isFreeOfPolicies: !!foreseen && plans.every((plan) => withoutPolicy.has(plan)),
      recurring: (set, distance) =>
        isFull ? this.#recurring(set, from.seen, window, rows.length, distance) : wait([]),
    };
  }

  judgesAtOnce(set: SetModel, entries: readonly LogEntry[]): boolean {
    const [columns, brought] = [this.#foreseenColumns.get(set), this.#brought];
    if (!columns || !brought?.withoutPolicy.has(this.#planOf(set))) return false;
    return columns.length === 0 || entries.every(({ id, hasOldRow }) => !hasOldRow || brought.oldTexts.has(id));
  }

  #planOf(set: SetModel): TablePlan {
    return this.hosted.plans.get(set) as TablePlan;
  }

  /** A statement that shares its round trip with reads of the rows themselves is also told when one of those is refused. */
  *#asCaller(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    const { driver } = this.hosted;
    try {
      return yield* this.access.asCaller(text, params);
    } catch (error) {
      throw isDenied(driver.errorIn(error)) ? asRefusedRead(error, driver) : error;
    }
  }

  #pastVisibility(): PastVisibility {
    const { model, plans, setting } = this.hosted;
    const log = {
      table: this.#table,
      recorded: loggedPlans(model, plans),
      isGone: setting.marksDeletes ? "is_gone" : "is_old",
      firstXid: `pg_snapshot_xmin(${literal(this.#seen)})`,
    };
    const asCaller: Query = (text, params) => this.#asCaller(text, params);
    const oldRows = new PostgresOldRows(this.hosted, asCaller, this.access.asHost, log, this.#brought);
    return new PastVisibility(this.hosted, oldRows);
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

  *prune(before: number, limit: number): Task<number> {
    // A dump carries `xid` into a cluster where it means nothing. `xmin` is always this cluster's, and for an entry that
    // was written here it says the same. It has only 32 bits, so it is counted back from the present.
    const present = "pg_snapshot_xmax(pg_current_snapshot())";
    const writer = `${present}::text::numeric + age(${present}::xid) - age(xmin)`;
    // The newest expired entry keeps its place, though not its row: a client that has seen it has missed nothing.
    const [row] = yield* this.access.asHost(
      `with expired as (
         select *, row_number() over (order by seq desc, nonce desc) = 1 as is_newest
         from (select seq, nonce, at, name, ${writer} as writer from ${this.#table} order by seq, nonce limit ${limit + 1}) oldest where at <= $1
       ),
       pruned as (delete from ${this.#table} where (seq, nonce) in (select seq, nonce from expired where not is_newest) returning 1),
       emptied as (
         update ${this.#table} set name = null, image = null
         where (seq, nonce) in (select seq, nonce from expired where is_newest and name is not null)
       ),
       noted as (
         insert into _ifmatch_meta as meta select ${this.#horizon}, max(writer) from expired where name is not null having count(*) > 0
         on conflict (name) do update set value = greatest(meta.value::numeric, excluded.value::numeric)
       ) select count(*) from pruned`,
      [before],
    );
    return Number(row?.[0]);
  }
}

/** The proof for the snapshot that a batch was read up to. */
function nextProof(from: Position, now: Now, entries: readonly Cells[], isFull: boolean): Proof | undefined {
  if (from.window) return from.proof;
  if (isFull) return now.proof;
  return entries.length === 0 ? (from.proof ?? now.proof) : proofAfter(from.seen, entries, now.proof);
}

const positionText = ({ members: _, hasPassed: __, source: ___, ...position }: Now): LogPosition =>
  JSON.stringify(position);
