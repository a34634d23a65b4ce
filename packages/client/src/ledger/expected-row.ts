import type { Row } from "#protocol";
import { type Base, movedTo } from "./base.js";
import { type Change, draftOf, shownDraftOf } from "./change.js";

/** The row that a change expects the store to have under its key, whichever its `op`. Null if it knows of none. */
export function expectedRow(change: Change): Row | null {
  if (change.op === "insert") return change.replacedRow;
  return change.op === "delete" ? change.removedRow : (change.base?.row ?? null);
}

/** The same, or else the draft that the change was made on. */
export const rowSeenBy = (change: Change): Row | undefined => expectedRow(change) ?? shownDraftOf(change);

/** The expected row, as a base for a further edit. */
export function expectedBase(change: Change): Base | null {
  return change.op === "update" || change.op === "check" ? change.base : movedTo(null, expectedRow(change));
}

/** The same change, expecting `row`. */
export function expecting(change: Change, row: Row | null): Change {
  return withBase(change, movedTo(expectedBase(change), row));
}

export function withBase(change: Change, base: Base | null): Change {
  if (change.op === "insert") return { ...change, replacedRow: base?.row ?? null };
  return change.op === "delete" ? { ...change, removedRow: base?.row ?? null } : { ...change, base };
}

/** A row that shows the change's key and its parent. */
export function identifyingRow(change: Change | undefined): Row | undefined {
  return change && (draftOf(change) ?? expectedRow(change) ?? undefined);
}
