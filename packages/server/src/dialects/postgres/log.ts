import type { SQL } from "drizzle-orm";
import { type Condition, IfmatchError } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { loggedPlans } from "../../store/catalog.js";
import type { Cells, Query, SqlText } from "../../store/driver.js";
import { PastVisibility } from "../../store/old-rows/past-visibility.js";
import {
  type ChangeLog,
  type LogBatch,
  type LogEntry,
  LogGap,
  type LogPosition,
  type RowTest,
} from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import { type Later, type Task, wait } from "../../store/task.js";
import { familyOf, logName } from "./names.js";
import { BY_IDS, PostgresOldRows } from "./old-rows.js";
import { hasSameParts, markOfParts, type Part, type Position, parsePosition } from "./position.js";
import type { PostgresHosted } from "./session.js";
import type { Resolved } from "./table-guard.js";
import { ON_STANDBY } from "./weaknesses.js";

type Window = NonNullable<Position["window"]>;

interface Now extends Position {
  /** The logged tables' partitions and heirs. */
  readonly members: readonly Part[];
  /** The test that was asked about along with it has passed. */
  readonly hasPassed: boolean;
  readonly source: Source;
}

/** Where a session reads. */
interface Source {
  readonly isStandby: boolean;
  /** The log's oid. */
  readonly log: string;
  readonly resolved: Resolved;
}

/** An entry's `seq` is its time in microseconds, and with its random `nonce` is its id. Its `image` has columns as text. */
export class PostgresLog implements ChangeLog {
  readonly #table: string;
  readonly #origin: string;
  /** The name in `_ifmatch_meta` of the highest transaction id that was pruned. */
  readonly #horizon: string;
  /** The snapshot that the last `read` began after. */
  #seen = "";

  constructor(
    private readonly hosted: PostgresHosted,
    private readonly asCaller: Query,
    private readonly asHost: Query,
    /** Its first cell says where the tables' names lead after `onTransaction`. They may lead elsewhere in the host's own role. */
    private readonly resolvedForCaller: Later<Cells[]> | undefined,
  ) {
    const { model } = hosted;
    this.#table = quote(logName(model));
    this.#origin = `(select md5(system_identifier || ':' || ${literal(this.#table)}::regclass::oid) from pg_control_system())`;
    this.#horizon = `(${literal(`pruned:${model.name}:`)} || ${this.#origin})`;
  }

  /** `test` is SQL that shares the statement, to save a round trip. */
  *#now(test: string = "true", params: readonly unknown[] = []): Task<Now> {
    const divided = [...this.hosted.catalog.tables].filter(
      ([, table]) => table.isPartitioned || table.family.length > 1,
    );
    const family = divided.map(([plan]) => `(${familyOf(`${literal(plan.table)}::regclass`)})`).join(" union ");
    const [row] = yield* this.asHost(
      `select ${this.#origin}, (select seq || ':' || nonce from ${this.#table} order by seq desc, nonce desc limit 1), pg_current_snapshot()::text,
       ${family ? `(select json_agg(json_build_object('oid', member::bigint, 'isEmpty', pg_relation_size(member) = 0) order by member)::text from (${family}) as parts)` : "null"},
       case when ${test} then 1 end, case when pg_is_in_recovery() then 1 end, ${literal(this.#table)}::regclass::oid::text, ${this.hosted.guard.resolving}`,
      params,
    );
    const [origin, anchor, seen, list, passed] = row as [string, string, string, string | null, unknown];
    const [standby, log, resolved] = (row as unknown[]).slice(5) as [unknown, string, Resolved];
    const forCaller = this.resolvedForCaller && ((yield* this.resolvedForCaller())[0]?.[0] as Resolved);
    const members: Part[] = JSON.parse(list ?? "[]");
    return {
      origin,
      anchor,
      seen,
      parts: family ? markOfParts(members) : undefined,
      members,
      hasPassed: passed !== null,
      source: { isStandby: standby !== null, log, resolved: forCaller ?? resolved },
    };
  }

  /**
   * `#now`, for a position that a client will go on from. A standby's snapshot does not list the transactions that are
   * open on the primary, so their writes would pass for seen. Its rows may also be older than a position from the primary.
   */
  *#checkedNow(test?: string, params?: readonly unknown[]): Task<Now> {
    const now = yield* this.#now(test, params);
    const { isStandby, log, resolved } = now.source;
    // Retryable, since the standby may be promoted, or the next request may reach the primary.
    if (isStandby) throw new IfmatchError("SERVICE_UNAVAILABLE", ON_STANDBY);
    yield* this.hosted.guard.checkPull(this.asHost, resolved, log);
    return now;
  }

  *checkCoversRows(): Task<void> {
    yield* this.#checkedNow();
  }

  *head(): Task<LogPosition> {
    return positionText(yield* this.#checkedNow());
  }

  *headIfMoved(position: LogPosition): Task<LogPosition | undefined> {
    const from = parsePosition(position);
    if (!from) return positionText(yield* this.#now());
    const [, next, running] = from.seen.split(":");
    const hasNone = (test: string): string =>
      `(select xid from ${this.#table} where ${test} and pg_visible_in_snapshot(xid, pg_current_snapshot()) order by xid limit 1) is null`;
    // A transaction that commits late has older entries than the anchor, so the anchor alone would not show it.
    const now = yield* this.#now(
      `${this.#continues()} and ${hasNone("xid >= $4::xid8")} and ${hasNone("xid = any($5::xid8[])")}`,
      [...from.anchor.split(":"), from.seen, next, `{${running}}`],
    );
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

  /** A query for the next entries in a window, in order. `columns` must have `xid`, `seq` and `nonce`. */
  #next(columns: string, seen: string, [until, xid, seq, nonce = "0"]: Window, limit: number): SqlText {
    const [, next, running] = seen.split(":");
    const arm = (test: string): string =>
      `(select ${columns} from ${this.#table} where ${test} and (xid, seq, nonce) > ($3::xid8, $4::bigint, $5::bigint)
        and pg_visible_in_snapshot(xid, $6::pg_snapshot) order by xid, seq, nonce limit ${limit})`;
    return {
      text: `select * from (${arm("xid >= $1::xid8")} union all ${arm("xid = any($2::xid8[])")}) e order by xid, seq, nonce limit ${limit}`,
      params: [next, `{${running}}`, xid, seq, nonce, until],
    };
  }

  /** Each one's `xid`, `seq`, `nonce` and set. */
  *#entries(seen: string, window: Window, limit: number): Task<[string, string, string, string][]> {
    const { text, params } = this.#next("xid, seq, nonce, name", seen, window, limit);
    const asText = `select e.xid::text, e.seq::text, e.nonce::text, e.name from (${text}) e order by e.xid, e.seq, e.nonce`;
    return (yield* this.asHost(asText, params)) as [string, string, string, string][];
  }

  /** The batch is the first `size` entries in the window. It groups where a join could be planned as a nested loop. */
  *#recurring(set: SetModel, seen: string, window: Window, size: number, distance: number): Task<string[]> {
    const { key } = this.hosted.plans.get(set) as TablePlan;
    const cells = key.map(({ name }, at) => `image ->> ${literal(name)} as c${at}`).join(", ");
    const { text, params } = this.#next(`xid, seq, nonce, name, ${cells}`, seen, window, size + distance);
    const rows = yield* this.asHost(
      `select min(seq || ':' || nonce) filter (where place <= ${size})
       from (select *, row_number() over (order by xid, seq, nonce) as place from (${text}) e) e where name = $7
       group by ${key.map((_, at) => `c${at}`).join(", ")} having min(place) <= ${size} and max(place) > ${size}`,
      [...params, set.name],
    );
    return rows.map(([id]) => id as string);
  }

  *read(position: LogPosition, sets: readonly SetModel[], limit: number): Task<LogBatch> {
    const from = parsePosition(position);
    if (!from) throw new LogGap();
    const now = yield* this.#checkedNow(this.#continues(), [...from.anchor.split(":"), from.seen]);
    if (!now.hasPassed || from.origin !== now.origin || !hasSameParts(from, now.members)) throw new LogGap();
    this.#seen = from.seen;

    const window = from.window ?? ([now.seen, "0", "0"] as const);
    const rows = yield* this.#entries(from.seen, window, limit + 1);
    const isFull = rows.length > limit;
    if (isFull) rows.pop();
    const [xid = "0", seq = "0", nonce = "0"] = rows.at(-1) ?? [];
    const next = isFull
      ? { ...now, seen: from.seen, window: [window[0], xid, seq, nonce] as const }
      : { ...now, seen: window[0] };

    let entries: LogEntry[] = [];
    for (const set of sets) {
      const ids = rows.filter((row) => row[3] === set.name).map((row) => `${row[1]}:${row[2]}`);
      if (ids.length > 0) entries = entries.concat(yield* this.#oldRows().entriesWhere(set, BY_IDS, [ids]));
    }
    const again = { position: positionText({ ...now, seen: from.seen, window }), limit: rows.length };
    return {
      entries,
      position: positionText(next),
      again,
      caughtUp: !isFull && !from.window,
      recurring: (set, distance) =>
        isFull ? this.#recurring(set, from.seen, window, rows.length, distance) : wait([]),
    };
  }

  #oldRows(): PostgresOldRows {
    const { model, plans, setting } = this.hosted;
    return new PostgresOldRows(this.hosted, this.asCaller, this.asHost, {
      table: this.#table,
      recorded: loggedPlans(model, plans),
      isGone: setting.marksDeletes ? "is_gone" : "is_old",
      firstXid: `pg_snapshot_xmin(${literal(this.#seen)})`,
    });
  }

  whichWereVisible(
    set: SetModel,
    scope: SQL | undefined,
    entries: readonly LogEntry[],
    where?: readonly Condition[],
  ): Task<readonly LogEntry[]> {
    return new PastVisibility(this.hosted, this.#oldRows()).whichWereVisible(set, scope, entries, where);
  }

  passedByAnyOldRow<Test extends RowTest>(
    set: SetModel,
    entries: readonly LogEntry[],
    tests: readonly Test[],
  ): Task<Test[]> {
    return new PastVisibility(this.hosted, this.#oldRows()).passedByAnyOldRow(set, entries, tests);
  }

  *prune(before: number, limit: number): Task<number> {
    // A dump carries `xid` into a cluster where it means nothing. `xmin` is always this cluster's, and for an entry that
    // was written here it says the same. It has only 32 bits, so it is counted back from the present.
    const present = "pg_snapshot_xmax(pg_current_snapshot())";
    const writer = `${present}::text::numeric + age(${present}::xid) - age(xmin)`;
    // The newest expired entry keeps its place, though not its row: a client that has seen it has missed nothing.
    const [row] = yield* this.asHost(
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

const positionText = ({ members: _, hasPassed: __, source: ___, ...position }: Now): LogPosition =>
  JSON.stringify(position);
