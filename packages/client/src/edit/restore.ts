import { type DeletedRow, type Row, rowId } from "#protocol";
import { onParent } from "../compositions/parent-version.js";
import { baseOn } from "../ledger/base.js";
import { type Change, type ChangeConflict, type Conflicted, makeChange, type UpdateOrCheck } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import { mayDifferUnseen, sameRow } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { chainOf } from "./chain.js";
import { compare } from "./compare.js";
import { followParent } from "./new-children.js";
import { resolveChanges } from "./resolve.js";

/** An update that brings a soft-deleted row back, as it is stored, and writes nothing else. */
export const restoreOf = (row: Row): UpdateOrCheck => ({
  op: "update",
  base: baseOn(row),
  values: {},
  actions: [],
  isRestore: true,
});

/**
 * Carries out `"Restore"` for a change's conflict. Each hidden row that the conflict has brought is treated so:
 *
 * | The row                                    | Then                                                             |
 * | ------------------------------------------ | ---------------------------------------------------------------- |
 * | has another conflict, which is still open  | is left to that one's resolution                                 |
 * | was deleted in its own right               | gets a restore in the same changeset                             |
 * | has edits that merge with what is stored   | has them moved onto the stored row                               |
 * | has edits that do not                      | keeps their base, so that the next save conflicts over just that |
 */
export function restore(writer: Writer, conflicted: Conflicted): void {
  const { ledger } = writer.state;
  const { set: reported, restorable = [] } = conflicted.conflict;
  let cleared: Change = { ...conflicted, conflict: undefined, isTaken: undefined };
  const set = writer.state.sets.get(conflicted.set);
  // A new child's conflict is its parent's.
  const parent = restorable.find((deleted) => deleted.set === reported);
  if (set && cleared.op === "insert" && reported !== set.name)
    cleared = { ...cleared, draft: onParent(set, cleared.draft, parent?.row) };
  ledger.replace(conflicted, cleared);
  for (const deleted of restorable) bringBack(writer, conflicted.slot, deleted);
}

function bringBack(writer: Writer, slot: string, deleted: DeletedRow): void {
  const { state } = writer;
  const { ledger } = state;
  const set = state.sets.get(deleted.set);
  if (!set) return;
  const { row, needsRestore } = deleted;
  const place = { slot, set: set.name, id: rowId(set.key, row) };
  const own = ledger.changeAt(slot, place.set, place.id);
  // An earlier conflict of the changeset may have brought the same row.
  if (own?.conflict || (own?.isRestore && sameRow(expectedRow(own) ?? undefined, row))) return;
  followParent(writer, set, row);
  if (needsRestore && own?.op === "update") ledger.replace(own, { ...own, isRestore: true });
  const changes = chainOf(state, place);
  // A removal that waits behind this changeset has not seen the stored row, and so must conflict in its turn.
  if (own || changes[0]?.op !== "delete") mergeOnto(writer, set, changes, row);
  if (!needsRestore || own) return;
  const added = makeChange({ ...place, order: ledger.nextOrder() }, restoreOf(row));
  ledger.putChange(slot, place.set, place.id, added);
}

function mergeOnto(writer: Writer, set: SetModel, changes: readonly Change[], store: Row): void {
  const [first] = changes;
  if (!first || first.op === "check" || (first.op === "insert" && !first.replacedRow)) return;
  const removes = first.op !== "update";
  const kind = removes ? "delete-update" : "update-update";
  const conflict: ChangeConflict = { set: set.name, key: store, kind, store, options: [] };
  const { original, fields, overlap, merged } = compare(set, changes, { ...first, conflict });
  // The delete itself has changed the flag, and may have changed other fields that are the server's.
  const isChanged =
    fields.some((field) => set.roles.updatable.has(field)) || (!!original && mayDifferUnseen(set, original, store));
  const isInDoubt = removes ? isChanged : overlap.length > 0;
  if (isInDoubt) return;
  for (const { from, to } of resolveChanges(writer, set, changes, conflict, "Merge", {}, merged))
    writer.state.ledger.replace(from, to);
}
