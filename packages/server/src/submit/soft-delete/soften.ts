import { ensure, rowId } from "#protocol";
import { type SetModel, withDescendants } from "../../define/model.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { idsBySet, type PlannedDelete, type PlannedWrite } from "../changeset/planned-write.js";
import { deletionTime } from "./flag.js";
import { learnForm } from "./flag-forms.js";
import type { Graves } from "./graves.js";

/** Whether a delete is for good in its own right. The children of a row that is only flagged stay stored. */
export const destroysRow = ({ set }: PlannedDelete): boolean => !set.entity.softDelete;

/**
 * Marks the deletes that only set a flag, and the inserts and updates that restore a row. `destroyed` has the deletes that are for
 * good, which include those of flagged children whose parent is destroyed. Such a row cannot come back, so an insert
 * under its key stays an insert.
 */
export function* softenWrites(
  session: Session,
  writes: readonly PlannedWrite[],
  destroyed: ReadonlySet<PlannedDelete>,
  graves: Graves,
): Task<void> {
  const times = new Map<SetModel, Date>();
  const destroyedIds = idsBySet(destroyed);
  for (const write of writes) {
    const { set, op, change } = write;
    if (op === "insert") {
      const row = graves.restoredBy(change);
      if (row && !destroyedIds.get(set)?.has(rowId(set.key, row))) write.soft = { kind: "restore", row };
    } else if (op === "update") {
      const row = graves.revivedBy(change);
      if (row) write.soft = { kind: "revive", row };
    } else if (op === "delete" && set.entity.softDelete && !destroyed.has(write as PlannedDelete)) {
      if (!times.has(set))
        for (const each of withDescendants(set))
          yield* learnForm(session, each, each === set ? write.store : undefined);
      write.soft = { kind: "flag", time: ensure(times, set, () => deletionTime(set)) };
    }
  }
}
