// What the other packages share. They reach it as "#protocol", which users cannot import.
export * from "./check-value.js";
export * from "./description.js";
export * from "./equality.js";
export * from "./errors.js";
export * from "./filter.js";
export * from "./instances.js";
export * from "./match.js";
export * from "./merge/json.js";
export * from "./merge/merge.js";
export * from "./merge/set.js";
export * from "./merge/sum.js";
export * from "./merge/text.js";
export { type TextEdit, wordEdits } from "./merge/text-edits.js";
export * from "./packed-rows.js";
export * from "./values.js";
export * from "./wire.js";
