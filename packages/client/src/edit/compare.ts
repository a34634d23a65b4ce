import { PARENT_VERSION, type Row } from "#protocol";
import type { Change, Conflicted } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import { foreignFields, revisionOf } from "../ledger/origins.js";
import { editedFields, latestExpectedRow, untilRemoved, viewOf } from "../ledger/stack.js";
import { addsUp, mergedValue } from "../merges/merge-fields.js";
import { differsIn, hasOtherTimestamp } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { sameStored } from "../model/spelling.js";
import type { Conflict } from "./conflict.js";

export type Comparison = Pick<Conflict, "original" | "current" | "fields" | "overlap" | "merged">;

/** Some of these are of another schema, so their figures cannot be added up, nor be taken for the same. */
export const spansRevisions = (changes: readonly Change[], store: Row | null): boolean =>
  !!revisionOf(store) || changes.some((each) => revisionOf(expectedRow(each)) || foreignFields(each).length > 0);

/** What each side has done to a row, where `change`, the first of its `changes`, has a conflict. */
export function compare(set: SetModel, stacked: readonly Change[], change: Conflicted): Comparison {
  const { kind, store, set: name } = change.conflict;
  // A new child's conflict is with its parent, of which it has changed no field.
  if (name !== set.name) return { original: store, current: store, fields: [], overlap: [], merged: {} };
  const changes = untilRemoved(stacked);
  const current = change.op === "delete" ? null : (viewOf(changes) ?? null);
  // Later changesets hold the originals that their own editors saw.
  const original = kind === "insert-insert" ? null : Object.freeze(latestExpectedRow(changes));
  if (!store) return { original, current, fields: [], overlap: [], merged: Object.freeze({}) };

  const edited = editedFields(changes);
  const hasMoved = (field: string, base: Row | null): boolean => !!base && differsIn(field, base, store);
  // If either row lacks an edited field, as it may a lazy one, only their timestamps can show that nobody else has set it.
  const isInDoubt = (field: string, base: Row | null): boolean =>
    !!base &&
    !(field in base && field in store) &&
    (hasOtherTimestamp(set, base, store) || revisionOf(base) !== revisionOf(store));
  const hasMovedUnderEdit = (field: string): boolean =>
    changes.some(
      (each) => field in each.values && (hasMoved(field, expectedRow(each)) || isInDoubt(field, expectedRow(each))),
    );
  const differsFromStore = (field: string): boolean =>
    !!current && edited.has(field) && !sameStored(set, field, current, store);
  const foreign = changes.flatMap(foreignFields);
  const fields = [...new Set([...set.roles.names, ...foreign])]
    .filter((field) => field !== set.roles.timestamp && field !== PARENT_VERSION)
    .filter((field) => (original ? hasMoved(field, original) || hasMovedUnderEdit(field) : differsFromStore(field)));

  const canMerge = kind === "update-update" && !spansRevisions(changes, store);
  const contested = fields
    .filter((field) => (set.roles.updatable.has(field) || foreign.includes(field)) && edited.has(field))
    .filter((field) => differsFromStore(field) || (kind === "update-update" && addsUp(set, field, current?.[field])));
  const merged: Record<string, unknown> = {};
  for (const field of canMerge ? contested : []) {
    const last = changes.findLast(({ values }) => field in values) as Change;
    const value = mergedValue(set, last, field, store);
    if (value !== undefined) merged[field] = value;
  }
  const overlap = contested.filter((field) => !(field in merged));
  return { original, current, fields, overlap, merged: Object.freeze(merged) };
}
