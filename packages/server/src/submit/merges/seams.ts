// Merges in a save. The server merges only in a conflict, and only as an offer: `mergeValues` gives a set's `onConflict`
// its `merged` and `overlap`, and what that answers is written. Otherwise, only twins ask whether a field merges.
//
// What a sum adds is in sums.ts. The merges themselves are in `protocol/src/merge`, and the client uses the same ones.

export { mergeValues } from "./merge-values.js";
export { isSum } from "./sums.js";
