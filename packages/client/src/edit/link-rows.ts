import { type Row, type RowId, sameValue } from "#protocol";
import { type Change, makeChange } from "../ledger/change.js";
import { expectedBase } from "../ledger/expected-row.js";
import { viewOf } from "../ledger/stack.js";
import { standInFields } from "../model/draft.js";
import type { End } from "../model/link-tables.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { isAmendable, openChangeOf } from "./record-edit.js";

// What holds for the rows of any link table, whether or not an association goes through it. `link` and `unlink` are in
// the folder `links`.

/** Drops the writer's open or parked removal of a row, if it has one. What `ensureUnchanged` has asked for stays. */
export function takeBackRemoval(writer: Writer, set: SetModel, id: RowId): void {
  const top = writer.stack(set.name, id)?.changes.at(-1);
  if (top?.op !== "delete" || !isAmendable(writer, top)) return;
  const check = top.isGuarded ? makeChange(top, { ...top, op: "check", base: expectedBase(top) }) : undefined;
  writer.state.ledger.replace(top, check);
}

/**
 * Whether adding this draft leaves no cause to send the open removal of its link row: that row is gone anyway, or the
 * draft would only put it back. What the server fills in, such as a time or a version, is no difference.
 */
export function undoesRemoval(writer: Writer, set: SetModel, id: RowId, draft: Row, values: Row): boolean {
  const { cache, ledger } = writer.state;
  const changes = writer.stack(set.name, id)?.changes ?? [];
  if (set.ends.length === 0 || openChangeOf(writer, { set, id, changes })?.op !== "delete") return false;
  const removed = changes.length > 1 ? viewOf(changes.slice(0, -1)) : cache.get(set, id);
  if (!removed) return changes.length === 1 && ledger.isGone(set.name, id);
  const unknown = standInFields(set, values);
  const isSame = (field: string): boolean => unknown.includes(field) || sameValue(draft[field], removed[field]);
  return set.children.length === 0 && [...set.roles.insertable].every(isSame);
}

/** The changes of the link rows that have this row at one of their ends. */
export function linksTo({ state }: Writer, end: SetModel, id: RowId): Change[] {
  return end.linkTables.flatMap((set) =>
    state.editedChildren.linkedTo(set, end, id).flatMap((each) => state.ledger.changesTo(set.name, each)),
  );
}

/** An insert of nothing but a key, into a set that an association goes through. Any other holds more of its user's work. */
export function isLink(sets: ReadonlyMap<string, SetModel>, change: Change): boolean {
  const { key, ends } = sets.get(change.set) as SetModel;
  const isThrough = ({ set }: End): boolean =>
    Object.values(set.description.associations ?? {}).some(({ through }) => through?.set === change.set);
  const isBare = Object.keys(change.values).every((field) => key.includes(field));
  return change.op === "insert" && !change.replacedRow && isBare && ends.some(isThrough);
}
