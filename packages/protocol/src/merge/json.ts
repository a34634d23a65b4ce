import { own } from "../description.js";
import { sameValue } from "../equality.js";
import { isPlainObject } from "../values.js";

/** Inside an object, undefined is a key that is absent, so an overlap needs a value of its own. */
const OVERLAP: unique symbol = Symbol();

/** The keys by which an object commonly says which thing it is. */
export const ID: RegExp = /^(?:_?id|[gu]?uid)$/i;

function mergeAt(original: unknown, mine: unknown, theirs: unknown): unknown {
  if (sameValue(original, mine)) return theirs;
  if (sameValue(original, theirs) || sameValue(mine, theirs)) return mine;
  // Two objects that were put where there was none are two edits of an empty one.
  const before = original ?? {};
  if (!isPlainObject(before) || !isPlainObject(mine) || !isPlainObject(theirs)) return OVERLAP;
  // An object that has got another id stands for another thing, which the other side's edit was not about.
  const isReplaced = (name: string): boolean => ID.test(name) && !sameValue(own(mine, name), own(theirs, name));
  if (Object.keys(before).some(isReplaced)) return OVERLAP;
  const entries: [string, unknown][] = [];
  for (const name of new Set([...Object.keys(theirs), ...Object.keys(mine)])) {
    const value = mergeAt(own(before, name), own(mine, name), own(theirs, name));
    if (value === OVERLAP) return OVERLAP;
    if (value !== undefined) entries.push([name, value]);
  }
  return Object.freeze(Object.fromEntries(entries));
}

/** Objects key by key, at any depth. An array is one value. */
export function mergeJson(original: unknown, mine: unknown, theirs: unknown): unknown {
  const merged = mergeAt(original, mine, theirs);
  return merged === OVERLAP ? undefined : merged;
}
