import type { Budget } from "../../store/budget.js";
import { type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import { type Change, hasValues } from "../changeset/change.js";
import {
  idsBySet,
  isPlannedDelete,
  type PlannedWrite,
  type PlannedWrites,
  plannedWrite,
} from "../changeset/planned-write.js";
import { cascadeDeletes } from "../compositions/seams.js";
import { type Graves, softenWrites } from "../soft-delete/seams.js";
import { isRemovedByTwin } from "../twins/twins.js";

/** An update may have come only for its actions, or only to restore its row. */
const needsWrite = (change: Change, graves: Graves): change is Change & { op: "insert" | "update" | "delete" } =>
  change.op === "update" ? hasValues(change) || !!graves.revivedBy(change) : change.op !== "check";

/** A hidden link is stored already. What is checked after a write then refuses it, as it would a new one. */
const isToBeSent = ({ change }: PlannedWrite): boolean => change.link !== "hidden";

/** A write for each change that needs one, and one for each child that goes with a deleted parent. */
export function* planWrites(
  session: Session,
  { changes, twins }: Admitted,
  { before, graves }: LockedRows,
  budget: Budget,
): Task<PlannedWrites> {
  const byChange = changes.map((change) =>
    needsWrite(change, graves) && !isRemovedByTwin(twins, change)
      ? plannedWrite(change, change, visible(before[change.index]))
      : undefined,
  );
  const named = byChange.filter((write) => write !== undefined).filter(isToBeSent);
  const deletes = named.filter(isPlannedDelete);
  const { children, destroyed } = yield* cascadeDeletes(session, deletes, budget);
  yield* softenWrites(session, named, destroyed, graves);
  return { all: named.concat(children), byChange, freed: idsBySet([...deletes, ...children]) };
}
