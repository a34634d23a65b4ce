import { sameValue } from "../equality.js";
import { encodeValue, isPlainObject } from "../values.js";

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isPlainObject(value)) return value;
  const names = Object.keys(value).sort();
  return Object.fromEntries(names.map((name) => [name, withSortedKeys(value[name])]));
}

/** Items by their contents. A database may hand an object's keys back in another order. */
const byContents = (items: readonly unknown[]): Map<string, unknown> =>
  new Map(items.map((item) => [JSON.stringify(encodeValue(withSortedKeys(item))), item]));

/** Their items in their order, less those that I removed, and then those that I added. */
export function mergeSet(original: unknown, mine: unknown, theirs: unknown): unknown {
  if (sameValue(original, mine)) return theirs;
  if (sameValue(original, theirs) || sameValue(mine, theirs)) return mine;
  if (!Array.isArray(original) || !Array.isArray(mine) || !Array.isArray(theirs)) return undefined;
  const [before, after, merged] = [byContents(original), byContents(mine), byContents(theirs)];
  for (const id of before.keys()) if (!after.has(id)) merged.delete(id);
  for (const [id, item] of after) if (!before.has(id)) merged.set(id, item);
  return Object.freeze([...merged.values()]);
}
