import type { Row } from "#protocol";
import { type Change, draftOf } from "./change.js";
import { expectedRow } from "./expected-row.js";

/** A row's changes in the order of their changesets, and the row that they add up to. */
export interface Stack {
  readonly changes: readonly Change[];
  /** Undefined if the row is deleted. */
  readonly view: Row | undefined;
}

/** A spread would do the same. But V8 gives each frozen spread a hidden class of its own, which slows all that touches it. */
export const overlaid = (row: Row | null | undefined, values: Row | undefined, more?: Row): Row =>
  Object.assign({}, row, values, more);

/** `beneath` is the view of the changes before these. */
export function viewOf(changes: readonly Change[], beneath?: Row): Row | undefined {
  let row = beneath;
  for (const change of changes) {
    if (change.op === "delete") row = undefined;
    else if (change.op === "insert") row = overlaid(change.draft, change.values);
    else if (change.op === "update") row = overlaid(row ?? change.base?.row ?? change.shownDraft, change.values);
    else row ??= change.base?.row ?? change.shownDraft;
  }
  return row && Object.freeze(row);
}

/** Two changes give the same view if they differ only in their errors, conflict, actions or place. */
export function looksSame(a: Change, b: Change): boolean {
  return a.op === b.op && a.values === b.values && expectedRow(a) === expectedRow(b) && draftOf(a) === draftOf(b);
}

/** The first change and the edits that follow it, up to the row's removal. What comes after that is another row. */
export function untilRemoved(changes: readonly Change[]): readonly Change[] {
  const end = changes.findIndex(({ op }, at) => at > 0 && (op === "delete" || op === "insert"));
  return end < 0 ? changes : changes.slice(0, end);
}

/** The row that the last of the changes to expect one expects. It has the originals that the latest editor saw. */
export function latestExpectedRow(changes: readonly Change[]): Row | null {
  const last = changes.findLast(expectedRow);
  return last ? expectedRow(last) : null;
}

export const isCheckOnly = ({ changes }: Stack): boolean => changes.every(({ op }) => op === "check");

/** The fields that a stack's changes have set, in any of its changesets. */
export function editedFields(changes: readonly Change[]): Set<string> {
  const fields = new Set<string>();
  for (const { values } of changes) for (const field in values) fields.add(field);
  return fields;
}
