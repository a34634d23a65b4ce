import { Effort, type Merges, mergeJson, mergeSet, mergeTextWithin, type Row, sameValue } from "#protocol";
import type { FoundConflict } from "../changeset/conflict.js";
import { addsEvenIfEqual, addToStored } from "./sums.js";

/** Without an `effort` to share, each text has one of its own. */
const mergesWithin = (effort: Effort | undefined): Required<Merges> => ({
  text: (original, mine, theirs) => mergeTextWithin(effort ?? new Effort(), original, mine, theirs),
  set: mergeSet,
  json: mergeJson,
  sum: addToStored,
});

/**
 * Sorts the fields that an update sets. The first case that fits decides:
 *
 * | The field                                              | Is in     |
 * | ------------------------------------------------------ | --------- |
 * | has its original in the store                          | neither   |
 * | came with its original, and merges                     | `merged`  |
 * | has the client's value in the store, and is not a sum  | neither   |
 * | is any other, such as one whose original did not come  | `overlap` |
 */
export function mergeValues(
  { change, set, store }: FoundConflict,
  effort?: Effort,
): { merged: Row; overlap: string[] } {
  const merged: Record<string, unknown> = {};
  const overlap: string[] = [];
  if (!store) return { merged, overlap };
  for (const [field, value] of Object.entries(change.values)) {
    const [original, kind] = [change.original[field], set.entity.fields.get(field)?.options.merge];
    if (sameValue(original, store[field])) continue;
    const isSecondAmount = kind === "sum" && addsEvenIfEqual(change.op, value);
    if (sameValue(value, store[field]) && !isSecondAmount) continue;
    const result =
      kind && original !== undefined ? mergesWithin(effort)[kind](original, value, store[field]) : undefined;
    if (result === undefined) overlap.push(field);
    else merged[field] = result;
  }
  return { merged, overlap };
}
