import type { SQL } from "drizzle-orm";
import type { SetModel } from "../../define/model.js";
import type { Query } from "../../store/driver.js";
import type { LogEntry } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { tokenFields, type WatchedWrite, type WriteWatch, watchedPlans } from "../../store/watch.js";
import { WATCH_SETTING, WATCH_TABLE } from "./names.js";
import { PostgresOldRows } from "./old-rows.js";
import type { PostgresHosted } from "./session.js";

const OWN_XID = "pg_current_xact_id()";
/** The order of one transaction's notes. Their times can tie, since PGlite's clock counts milliseconds. */
const BY_COMMAND = "cmin::text::bigint";

/** Triggers note writes while a setting of the transaction names this service. For every other writer that is one test. */
export class PostgresWatch implements WriteWatch {
  readonly #oldRows: PostgresOldRows;

  constructor(
    private readonly hosted: PostgresHosted,
    private readonly asCaller: Query,
    private readonly asHost: Query,
  ) {
    const recorded = watchedPlans(hosted.plans, hosted.catalog);
    this.#oldRows = new PostgresOldRows(hosted, asCaller, asHost, {
      table: WATCH_TABLE,
      recorded,
      isGone: "is_gone",
      firstXid: OWN_XID,
    });
  }

  *start(): Task<void> {
    yield* this.asCaller(`select set_config('${WATCH_SETTING}', $1, true)`, [this.hosted.model.name]);
  }

  *runDeferred(): Task<void> {
    yield* this.asCaller("set constraints all immediate");
  }

  *counts(): Task<ReadonlyMap<string, number>> {
    const rows = yield* this.asHost(`select name, count(*) from ${WATCH_TABLE} where xid = ${OWN_XID} group by name`);
    return new Map(rows.map(([name, count]) => [name as string, Number(count)]));
  }

  writesOf(set: SetModel): Task<WatchedWrite[]> {
    return this.#oldRows.entriesWhere(set, `xid = ${OWN_XID} and name = $1`, [set.name], tokenFields(set), BY_COMMAND);
  }

  whichWereVisible(set: SetModel, scope: SQL | undefined, writes: readonly WatchedWrite[]): Task<readonly LogEntry[]> {
    return this.#oldRows.whichWereVisible(set, scope, writes);
  }

  *isolate<T>(reads: Task<T>): Task<T> {
    yield* this.asCaller("savepoint _ifmatch_watch");
    try {
      return yield* reads;
    } catch (error) {
      yield* this.asCaller("rollback to savepoint _ifmatch_watch");
      throw error;
    }
  }

  *stop(): Task<void> {
    yield* this.asHost(
      `with forgotten as (delete from ${WATCH_TABLE} where xid = ${OWN_XID}) select set_config('${WATCH_SETTING}', '', true)`,
    );
  }
}
