import { type Merge, own, type Row, sameValue } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { Change } from "../state/change.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";

/** Undefined if the field has no `merge` attribute. */
export function mergeOf({ merges }: State, set: SetModel, field: string): Merge | undefined {
  const kind = own(set.description.fields, field)?.merge;
  return kind && merges[kind];
}

/**
 * A change's value for a field, as an edit of the store's value in place of its original. Undefined if the two do not
 * merge. A later change's value includes the earlier ones' edits, and so does its result.
 */
export function mergedValue(state: State, set: SetModel, change: Change, field: string, store: Row): unknown {
  const original = change.op === "update" ? expectedRow(change)?.[field] : undefined;
  if (original === undefined) return undefined;
  if (sameValue(original, store[field])) return change.values[field];
  return mergeOf(state, set, field)?.(original, change.values[field], store[field]);
}

/**
 * Merges a field in each of a row's changes that sets it, so that every changeset keeps its own part of a sum.
 * Undefined if one of them does not merge.
 */
export function mergedInEach(
  state: State,
  set: SetModel,
  changes: readonly Change[],
  field: string,
  store: Row,
): Change[] | undefined {
  const merged: Change[] = [];
  for (const change of changes) {
    const isSet = field in change.values;
    const value = isSet ? mergedValue(state, set, change, field, store) : undefined;
    if (isSet && value === undefined) return undefined;
    merged.push(isSet ? { ...change, values: { ...change.values, [field]: value } } : change);
  }
  return merged;
}
