import { rowId } from "#protocol";
import type { SetModel } from "../define/model.js";
import type { LogBatch, LogPosition, Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { MAX_PULLED } from "./progress.js";

// With only batches, a pull reads its rows later than the log. A row may then show one half of a changeset whose other
// half the reply lacks. Such a pull is not done: the client holds it back, and asks for the next part.

/** Whether anything was written while a download that began at `position` read its rows. */
export function* isDownloadOvertaken(session: Session, position: LogPosition): Task<boolean> {
  return !session.isOneSnapshot && (yield* session.log.headIfMoved(position)) !== undefined;
}

/** Whether a row that `batch` names was written again while it was read. Throws a `LogGap` if it was pruned meanwhile. */
export function* isBatchOvertaken(session: Session, batch: LogBatch, sets: readonly SetModel[]): Task<boolean> {
  if (session.isOneSnapshot || batch.again.limit === 0) return false;
  const { log } = session;
  const [, later] = yield* session.together([
    log.read(batch.again.position, [], 0),
    log.read(batch.position, batch.caughtUp ? sets : [], batch.caughtUp ? MAX_PULLED : 0),
  ]);
  const nameOf = ({ set, key }: LogBatch["entries"][number]): string => `${set.name} ${rowId(set.key, key)}`;
  const read = new Set(batch.entries.map(nameOf));
  return !later.caughtUp || later.entries.some((entry) => read.has(nameOf(entry)));
}
