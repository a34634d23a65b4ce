// Merges in a save. The server merges only in a conflict, and only if someone has asked. `mergeValues` gives a set's
// `onConflict` its `merged` and `overlap`, and what that answers is written. It also does the work for a client that has
// sent `mergeFrom` (`3-compare/merge-as-asked.ts`), whose attempts run `inTurn`. Otherwise, only twins ask whether a
// field merges, and schemas, which meet a text's words or a set's items after a client has merged them.
//
// What a sum adds is in sums.ts. The merges themselves are in `protocol/src/merge`, and the client uses the same ones.

export { isText, setFieldsOf, withoutDoubles } from "./items.js";
export { mergeValues } from "./merge-values.js";
export { isSum } from "./sums.js";
export { asksToMerge, inTurn } from "./turns.js";
