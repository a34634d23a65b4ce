import { IfmatchError, type Issue, rowId, sameValue, withIssues } from "#protocol";
import { HIDDEN, visible } from "../../store/store.js";
import type { Admitted } from "../2-admit/admit.js";
import { staleFields } from "../2-admit/tokens.js";
import { type Change, hasReference, issueOn } from "../changeset/change.js";
import type { FoundConflict } from "../changeset/conflict.js";
import type { PlannedWrites } from "../changeset/planned-write.js";
import { staleParentOf } from "../compositions/seams.js";
import type { LockedRows } from "./lock-rows.js";

/** Compares every change with the store, before anything is written. */
export function findConflicts(
  { changes, mayRead }: Admitted,
  locked: LockedRows,
  { freed }: PlannedWrites,
): FoundConflict[] {
  const conflicts: FoundConflict[] = [];
  // A conflict shows a stored row. Where the caller may not see that, the change is refused instead.
  const refusals: Issue[] = [];
  for (const change of changes) {
    const found = locked.before[change.index];
    let conflict: FoundConflict | undefined;
    if (change.op !== "insert") conflict = staleRowOf(change, locked);
    else {
      conflict = staleParentOf(change, locked.parents);
      if (conflict) {
        if (hasReference(conflict.key) || !mayRead.has(conflict.set))
          refusals.push(issueOn(change, null, "You may not add a row to this parent."));
      } else if (change.link === "hidden") continue;
      else if (found === HIDDEN || (found && !mayRead.has(change.set)))
        refusals.push(issueOn(change, null, "You may not add a row with this key."));
      else conflict = takenKeyOf(change, locked, freed);
    }
    if (conflict) conflicts.push({ ...conflict, isSoftDeleted: locked.graves.hides(conflict.set, conflict.key) });
  }
  if (refusals.length > 0) throw withIssues("FORBIDDEN", refusals);
  const urgent = conflicts.filter(({ change }) => !locked.graves.postpones(change));
  return urgent.length > 0 ? urgent : conflicts;
}

/** For an update, a delete or a check. */
function staleRowOf(change: Change, { before, graves }: LockedRows): FoundConflict | undefined {
  const { set, op, key, ifMatch } = change;
  const store = visible(before[change.index]);
  if (ifMatch && !(store && ifMatch(store)))
    throw new IfmatchError("PRECONDITION_FAILED", "The row has changed since it had that ETag.");
  if (change.settled || change.link === "done" || graves.excuses(change)) return undefined;
  const mine = op === "delete" ? op : "update";
  if (!store) return { change, set, key, store, fields: [], kind: `${mine}-delete` };
  const fields = staleFields(change, store);
  return fields.length > 0 ? { change, set, key, store, fields, kind: `${mine}-update` } : undefined;
}

/** A key that the changeset also deletes is not taken. */
function takenKeyOf(
  insert: Change,
  { before, graves }: LockedRows,
  freed: PlannedWrites["freed"],
): FoundConflict | undefined {
  const { set, key, values } = insert;
  const store = visible(before[insert.index]);
  if (!store || freed.get(set)?.has(rowId(set.key, store)) || graves.excuses(insert)) return undefined;
  const fields = Object.keys(values).filter((field) => !sameValue(values[field], store[field]));
  return { change: insert, set, key, store, fields, kind: "insert-insert" };
}
