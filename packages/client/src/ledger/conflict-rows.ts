import type { Row } from "#protocol";
import type { ChangeConflict } from "./change.js";

/** The same conflict, with each of its rows replaced: the stored one, those that can be restored, and its document's. */
export function withConflictRows(
  conflict: ChangeConflict,
  replace: <R extends Row | null>(row: R, set: string) => R,
): ChangeConflict {
  const { set, store, restorable, document } = conflict;
  const rows = document?.sides?.rows.map((each) => ({
    ...each,
    original: replace(each.original, each.set),
    store: replace(each.store, each.set),
  }));
  return {
    ...conflict,
    store: replace(store, set),
    ...(restorable && { restorable: restorable.map((each) => ({ ...each, row: replace(each.row, each.set) })) }),
    ...(document?.sides && rows && { document: { ...document, sides: { ...document.sides, rows } } }),
  };
}
