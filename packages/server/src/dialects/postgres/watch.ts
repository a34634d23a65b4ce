import type { SQL } from "drizzle-orm";
import type { SetModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import type { Cells, Query, QueryLater } from "../../store/driver.js";
import { installedName } from "../../store/installation.js";
import { PastVisibility } from "../../store/old-rows/past-visibility.js";
import type { LogEntry } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Later, Task } from "../../store/task.js";
import { otherWritesIn, type WatchedWrite, type WriteWatch, watchedPlans } from "../../store/watch.js";
import { WATCH_SETTING, WATCH_TABLE } from "./names.js";
import { PostgresOldRows } from "./old-rows.js";
import type { PostgresHosted } from "./session.js";

const OWN_XID = "pg_current_xact_id()";
/** The order of one transaction's notes. Their times can tie, since PGlite's clock counts milliseconds. */
const BY_COMMAND = "cmin::text::bigint";

const COUNTS = `select name, count(*) from ${WATCH_TABLE} where xid = ${OWN_XID} group by name`;

/** A session's ways to run a statement: in the caller's role or the host's, and at once or along with the next. */
interface Queries {
  readonly asCaller: Query;
  readonly asHost: Query;
  readonly asCallerLater: QueryLater;
  readonly asHostLater: QueryLater;
}

/** Triggers note writes while a setting of the transaction names this service. For every other writer that is one test. */
export class PostgresWatch implements WriteWatch {
  readonly #oldRows: PostgresOldRows;
  #counts: Later<Cells[]> | undefined;

  constructor(
    private readonly hosted: PostgresHosted,
    private readonly queries: Queries,
  ) {
    const recorded = watchedPlans(hosted.plans, hosted.catalog);
    this.#oldRows = new PostgresOldRows(hosted, queries.asCaller, queries.asHost, {
      table: WATCH_TABLE,
      recorded,
      isGone: "is_gone",
      firstXid: OWN_XID,
    });
  }

  *#noteFor(service: string): Task<void> {
    yield* this.queries.asCallerLater(`select set_config('${WATCH_SETTING}', $1, true)`, [service]);
  }

  start(): Task<void> {
    return this.resume();
  }

  pause(): Task<void> {
    return this.#noteFor("");
  }

  resume(): Task<void> {
    return this.#noteFor(installedName(this.hosted.model));
  }

  setsWithOtherWrites(own: ReadonlyMap<SetModel, number>): string {
    const keyOf = (set: SetModel): string => {
      const { key } = this.hosted.plans.get(set) as TablePlan;
      return `array[${key.map(({ name }) => `image ->> ${literal(name)}`).join(", ")}]`;
    };
    const sets = otherWritesIn(`from ${WATCH_TABLE} where xid = ${OWN_XID}`, own, keyOf);
    return `(select string_agg(to_json(name)::text, ',') from (${sets}) as sets)`;
  }

  *runDeferred(): Task<void> {
    yield* this.queries.asCallerLater("set constraints all immediate");
    // Nothing is written after this, so the counts can share a round trip with the rows that are read back.
    this.#counts = yield* this.queries.asHostLater(COUNTS);
  }

  *counts(): Task<ReadonlyMap<string, number>> {
    const rows = yield* this.#counts?.() ?? this.queries.asHost(COUNTS);
    return new Map(rows.map(([name, count]) => [name as string, Number(count)]));
  }

  writesOf(set: SetModel): Task<WatchedWrite[]> {
    return this.#oldRows.entriesWhere(
      set,
      `xid = ${OWN_XID} and name = $1`,
      [set.name],
      set.roles.ownTokens,
      BY_COMMAND,
    );
  }

  whichWereVisible(set: SetModel, scope: SQL | undefined, writes: readonly WatchedWrite[]): Task<readonly LogEntry[]> {
    return new PastVisibility(this.hosted, this.#oldRows).whichWereVisible(set, scope, writes);
  }

  *isolate<T>(reads: Task<T>): Task<T> {
    yield* this.queries.asCallerLater("savepoint _ifmatch_watch");
    try {
      return yield* reads;
    } catch (error) {
      yield* this.queries.asCaller("rollback to savepoint _ifmatch_watch");
      throw error;
    }
  }

  *stop(): Task<void> {
    yield* this.queries.asHostLater(
      `with forgotten as (delete from ${WATCH_TABLE} where xid = ${OWN_XID}) select set_config('${WATCH_SETTING}', '', true)`,
    );
  }
}
