// What generated files import. Applications have no use for these.
export { mergeJson, mergeSet, mergeSum, mergeText } from "#protocol";
export { openClient } from "./client.js";
export { instances } from "./instances.js";
