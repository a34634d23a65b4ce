import { sameValue } from "#protocol";
import type { Entry } from "../edit/entry.js";
import { NONE } from "./use-snapshot.js";

export const DETACHED: Entry = Object.freeze({
  state: "detached",
  original: null,
  changedFields: NONE,
  isStale: false,
  isSaving: false,
  conflict: null,
  errors: NONE,
});

type Comparable = { readonly conflict: unknown };

/** A client makes a new entry each time that it is asked. */
export function sameEntry({ conflict: first, ...a }: Comparable, { conflict: second, ...b }: Comparable): boolean {
  return first === second && sameValue(a, b);
}
