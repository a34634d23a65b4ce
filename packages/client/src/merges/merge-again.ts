import { encodeValue, pick, type SubmitRequest } from "#protocol";
import type { Change } from "../ledger/change.js";
import { expectedRow } from "../ledger/expected-row.js";
import type { SetModel } from "../model/sets.js";
import { mergingFieldsOf } from "./across-writers.js";

// When many clients merge one row and send again, one wins and the rest conflict once more. So a changeset that was
// told to merge takes its originals along, and the server merges whatever has been saved in between.

/** In characters. Longer originals stay behind, so that they cannot make the request too large. */
const MAX_LENGTH = 100_000;

/** Undefined unless one of the changes sets a field that merges. */
export function originalsToMergeFrom(
  sets: ReadonlyMap<string, SetModel>,
  changes: readonly Change[],
): SubmitRequest["mergeFrom"] {
  const setsMergingField = (change: Change): boolean => {
    const set = sets.get(change.set);
    return !!set && change.op === "update" && mergingFieldsOf(set, change).length > 0;
  };
  if (!changes.some(setsMergingField)) return undefined;
  const originals = changes.map((change) =>
    encodeValue(pick(Object.keys(change.values), (change.op === "update" && expectedRow(change)) || {})),
  );
  return JSON.stringify(originals).length <= MAX_LENGTH ? originals : undefined;
}
