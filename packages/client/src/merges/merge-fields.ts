import { type Row, sameValue } from "#protocol";
import type { Change } from "../ledger/change.js";
import type { SetModel } from "../model/sets.js";

// What `"Merge"` makes of the fields that have a `merge` attribute. The functions themselves are in the protocol, and
// `count-once.ts` chooses the originals that they are given.

/** Two people who each took one from a count took two, although they wrote the same number. */
export function addsUp(set: SetModel, field: string, value: unknown): boolean {
  return set.description.fields[field]?.merge === "sum" && value !== null;
}

/**
 * A change's value for a field, as an edit of the store's value in place of its original. Undefined if the two do not
 * merge. A later change's value includes the earlier ones' edits, and so does its result.
 */
export function mergedValue(set: SetModel, change: Change, field: string, store: Row): unknown {
  const merge = set.merges.get(field);
  const original = change.op === "update" ? change.base?.row[field] : undefined;
  if (!merge || original === undefined || store[field] === undefined) return undefined;
  const mine = change.values[field];
  return sameValue(original, store[field]) ? mine : merge(original, mine, store[field]);
}

/**
 * Merges a field in each of a row's changes that sets it, so that every changeset keeps its own part of a sum.
 * Undefined if one of them does not merge.
 */
export function mergedInEach(
  set: SetModel,
  changes: readonly Change[],
  field: string,
  store: Row,
): Change[] | undefined {
  const merged: Change[] = [];
  for (const change of changes) {
    const isSet = field in change.values;
    const value = isSet ? mergedValue(set, change, field, store) : undefined;
    if (isSet && value === undefined) return undefined;
    merged.push(
      isSet
        ? { ...change, values: { ...change.values, [field]: value }, seen: seenAfter(set, change, field, store) }
        : change,
    );
  }
  return merged;
}

/** The stored value that an edit was made from takes in the other side's changes too. */
function seenAfter(set: SetModel, change: Change, field: string, store: Row): Row | undefined {
  const { seen } = change;
  if (seen?.[field] === undefined) return seen;
  return { ...seen, [field]: mergedValue(set, { ...change, values: seen }, field, store) ?? store[field] };
}
