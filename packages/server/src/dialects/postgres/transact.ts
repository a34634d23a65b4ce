import { setTimeout as sleep } from "node:timers/promises";
import type { Driver, Patience } from "../../store/driver.js";
import { EarlierFailure, EndedTooSoon, JoiningConnection } from "../../store/joining.js";
import type { Task } from "../../store/task.js";
import { isContention, translate } from "./errors.js";

/**
 * Ways of running a transaction that cost time, and are so used only once it has shown a need for them.
 *
 * | Care          | The transaction                                     | Needed after                                 |
 * | ------------- | --------------------------------------------------- | -------------------------------------------- |
 * | `savepoints`  | Can go on after a write fails, to find all that do  | A constraint has failed                      |
 * | `lock-rights` | Asks whether it may lock a table's rows before that | A lock was refused                           |
 * | `snapshot`    | Is REPEATABLE READ                                  | A row that it deletes could not be locked    |
 * | `caller`      | Waits to hear what `onTransaction` has changed      | ifmatch's own tables were not found          |
 * | `late-end`    | Ends in a round trip of its own                     | A statement came after what seemed its last  |
 */
export type Care = "savepoints" | "lock-rights" | "snapshot" | "caller" | "late-end";

/** Rolls the transaction back, and runs it again with this care. */
export class NeedsCare extends Error {
  constructor(readonly care: Care) {
    super();
  }
}

export type Mode = "none" | "read" | "write";

const MAX_CONTENTIONS = 5;

// Stated, because a database may have another default, under which a row lock would not give the newest row.
const BEGIN_WRITE = "begin isolation level read committed";
const BEGIN_SNAPSHOT = "begin isolation level repeatable read";

/**
 * Runs `work` again after a deadlock, and when it asks for more care. `none` is for a single statement. `setUp` is SQL
 * that goes out with BEGIN. `patience` is as for `Driver.run`.
 */
export async function transact<T>(
  driver: Driver,
  mode: Mode,
  work: (connection: JoiningConnection, care: ReadonlySet<Care>) => Task<T>,
  setUp?: string,
  patience?: Patience,
): Promise<T> {
  const care = new Set<Care>();
  for (let contentions = 0; ; ) {
    const begin = mode === "read" ? `${BEGIN_SNAPSHOT} read only` : care.has("snapshot") ? BEGIN_SNAPSHOT : BEGIN_WRITE;
    try {
      return await driver.run(function* (lent) {
        const connection = new JoiningConnection(lent, driver);
        // The reads of one round trip share a snapshot, so a row's mark is that of the row that was read with it.
        if (mode === "write" && driver.onlyBatches) connection.beginEach(begin, setUp, BEGIN_SNAPSHOT);
        else if (mode !== "none") yield* connection.begin(begin, setUp);
        else if (setUp) connection.beginEach(BEGIN_SNAPSHOT, setUp);
        const result = yield* work(connection, care);
        if (mode !== "none") yield* connection.commit();
        return result;
      }, patience);
    } catch (thrown) {
      const error = thrown instanceof EarlierFailure ? thrown.error : thrown;
      if (error instanceof NeedsCare) care.add(error.care);
      else if (error instanceof EndedTooSoon && mode === "read") care.add("late-end");
      else if (!isContention(driver.errorIn(error)) || ++contentions >= MAX_CONTENTIONS) throw translate(error, driver);
    }
    // An instant retry can take its locks back before the other transaction wakes, and deadlock again.
    if (contentions > 0) await sleep((1 + Math.random()) * 5 * 2 ** contentions);
  }
}
