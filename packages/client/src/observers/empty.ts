import type { Entry } from "../edit/entry.js";

// What a client that holds nothing would answer.

export const NONE: readonly never[] = Object.freeze([]);

export const DETACHED: Entry = Object.freeze({
  state: "detached",
  original: null,
  changedFields: NONE,
  isStale: false,
  isSaving: false,
  conflict: null,
  errors: NONE,
});
