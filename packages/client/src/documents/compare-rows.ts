import { pick, type Row, sameValue } from "#protocol";
import { type Comparison, compare } from "../edit/compare.js";
import type { ConflictChild } from "../edit/conflict.js";
import { contentFieldsOf } from "../edit/new-children.js";
import type { Change, ChangeConflict } from "../ledger/change.js";
import { viewOf } from "../ledger/stack.js";
import { mayDifferUnseen } from "../model/rows.js";
import { type SetModel, versionField } from "../model/sets.js";
import { changedFields } from "./sides.js";
import type { Node } from "./tree.js";

// What each side has done to one row of a document.

export const addsRow = (change: Change): boolean => change.op === "insert" && !change.replacedRow;

export function mineOf(node: Node): ConflictChild["mine"] {
  const [first] = node.changes;
  if (!first) return node.below.some(mineOf) ? "changed" : null;
  if (!viewOf(node.changes)) return "removed";
  return addsRow(first) ? "added" : "changed";
}

export function theirsOf(node: Node): ConflictChild["theirs"] {
  const { set, original, store, below } = node;
  if (!store) return original && "removed";
  if (!original) return node.isUnseen && node.changes.length === 0 ? "unseen" : "added";
  const isChangedBelow = below.some((each) => ![null, "unseen"].includes(theirsOf(each)));
  const isChanged =
    changedFields(set, original, store).length > 0 ||
    hasNewVersion(set, original, store) ||
    mayDifferUnseen(set, original, store);
  return isChanged || isChangedBelow ? "changed" : null;
}

/** The version of a child that has children also tells of changes to those that the user had not loaded. */
function hasNewVersion(set: SetModel, original: Row, store: Row): boolean {
  if (!set.parent || set.children.length === 0) return false;
  const version = versionField(set);
  return !sameValue(original[version], store[version]);
}

/**
 * The rows below one that either side has removed share its fate. Not so if a root's removal waits behind an edit of it:
 * a merge then saves the document as it was edited, and leaves the removal to a conflict of its own.
 */
function isUnderRemoved({ parent }: Node): boolean {
  if (!parent) return false;
  const decisive = parent.parent ? parent.changes.at(-1) : parent.changes[0];
  return (!!parent.original && !parent.store) || decisive?.op === "delete" || isUnderRemoved(parent);
}

export function isContested(node: Node): boolean {
  const [mine, theirs] = [mineOf(node), theirsOf(node)];
  // A row that is replaced is removed first, with whatever the other side has written in it.
  const removes = mine === "removed" || node.changes.some((change) => change.op === "insert" && !addsRow(change));
  const isAtOdds = (removes && theirs === "changed") || (mine === "changed" && theirs === "removed" && !removes);
  return isAtOdds && !isUnderRemoved(node);
}

/** The conflict that the row's first change has with the stored row, whether or not the server has reported it. */
export function rowConflict({ set, store, changes }: Node): ChangeConflict {
  const first = changes[0] as Change;
  const mine = first.op === "update" ? "update" : "delete";
  const kind = addsRow(first) ? "insert-insert" : (`${mine}-${store ? "update" : "delete"}` as const);
  const restorable = first.conflict?.restorable;
  return { set: set.name, key: {}, kind, store, options: [], ...(restorable && { restorable }) };
}

export function compareRow(node: Node): Comparison {
  const { set, original, store, changes } = node;
  const [first] = changes;
  if (!first) {
    const fields = original && store ? changedFields(set, original, store) : [];
    return { original, current: original, fields, overlap: [], merged: {} };
  }
  const comparison = compare(set, changes, { ...first, conflict: rowConflict(node) });
  const current = viewOf(changes) ?? null;
  // One side's row is kept whole.
  if (node.parent && isContested(node)) return { ...comparison, current, overlap: [], merged: {} };
  // Edits are merged even if the row's removal waits behind them, so an overlap is shown on the row as they left it.
  return comparison.overlap.length > 0 ? comparison : { ...comparison, current };
}

/** A deleted row that has no change of its own comes back by the conflict of one below it. */
export function canRestoreRow({ changes, store, below }: Node): boolean {
  return !!changes[0]?.conflict?.restorable || (!store && below.some(canRestoreRow));
}

/** Undefined if neither side has changed it. Under a root that is gone, only the user's own changes are worth listing. */
export function describeChild(node: Node, isRootGone: boolean): ConflictChild | undefined {
  const { set, store } = node;
  const [mine, theirs] = [mineOf(node), isRootGone ? null : theirsOf(node)];
  if (!mine && !theirs) return undefined;
  const comparison = compareRow(node);
  return Object.freeze({
    set: set.name,
    key: pick(set.key, comparison.current ?? store ?? node.original ?? viewOf(node.changes.slice(0, 1)) ?? {}),
    mine,
    theirs,
    store,
    contentFields: contentFieldsOf(set),
    ...comparison,
    isContested: isContested(node),
    canRestore: canRestoreRow(node),
  });
}
