import { own } from "../description.js";
import { sameValue } from "../equality.js";
import { encodeValue, isPlainObject, type Row } from "../values.js";
import { ID, mergeJson } from "./json.js";

function withSortedKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withSortedKeys);
  if (!isPlainObject(value)) return value;
  const names = Object.keys(value).sort();
  return Object.fromEntries(names.map((name) => [name, withSortedKeys(value[name])]));
}

/** A database may hand an object's keys back in another order. */
const contentsOf = (item: unknown): string => JSON.stringify(encodeValue(withSortedKeys(item)));

type Versions<T> = readonly [original: T, mine: T, theirs: T];

/** An item that has parts, and so can be edited. A string that changes is simply another item. */
const isRecord = (item: unknown): item is Row => isPlainObject(item) || Array.isArray(item);

/** Their items in their order, less those that I removed, and then those that I added. */
export function mergeSet(original: unknown, mine: unknown, theirs: unknown): unknown {
  if (sameValue(original, mine)) return theirs;
  if (sameValue(original, theirs) || sameValue(mine, theirs)) return mine;
  const before = original === null ? [] : original;
  if (!Array.isArray(before) || !Array.isArray(mine) || !Array.isArray(theirs)) return undefined;
  const lists: Versions<readonly unknown[]> = [before, mine, theirs];
  const keys = distinguishingKeys(lists);
  const idKey = keys.find((key) => ID.test(key));
  const nameOf = (item: unknown): string =>
    idKey && isRecord(item) ? `#${contentsOf(item[idKey])}` : contentsOf(item);
  const byName = (items: readonly unknown[]): Items => new Map(items.map((item) => [nameOf(item), item]));
  const [old, myItems, merged] = [byName(before), byName(mine), byName(theirs)];
  if (!idKey && mayDoubleAnItem([old, myItems, merged], keys)) return undefined;

  for (const name of new Set([...old.keys(), ...myItems.keys()])) {
    const [was, myItem, theirItem] = [old.get(name), myItems.get(name), merged.get(name)];
    // Two new items with one id may be two things, as when each side took the next number.
    if (!old.has(name) && merged.has(name) && !sameValue(myItem, theirItem)) return undefined;
    const isRemoved = old.has(name) && !(myItems.has(name) && merged.has(name));
    const item = mergeJson(was, myItem, theirItem);
    if (
      isRemoved ? ![myItem, theirItem].every((each) => each === undefined || sameValue(each, was)) : item === undefined
    )
      return undefined;
    if (isRemoved) merged.delete(name);
    else merged.set(name, item);
  }
  return Object.freeze([...merged.values()]);
}

type Items = Map<string, unknown>;

/** The keys under which every record has a string or a number that no other record in its list has. */
function distinguishingKeys(lists: Versions<readonly unknown[]>): string[] {
  const records = lists.map((items) => items.filter(isRecord));
  const isDistinct = (key: string, items: readonly Row[]): boolean => {
    const values = items.map((item) => own(item, key)).filter((value) => ["string", "number"].includes(typeof value));
    return new Set(values).size === items.length;
  };
  return Object.keys(records.flat()[0] ?? {}).filter((key) => records.every((items) => isDistinct(key, items)));
}

const LIKELY_KEY = /^(?:key|code|sku|slug|name|email|url)$|[a-z]I[dD]$|_id$/;

/** All that looks like a key in a record, for a key of several parts or one that other records lack. Empty if nothing does. */
function likelyName(item: Row): string {
  const parts = Object.entries(item).filter(([key, value]) => value !== null && (ID.test(key) || LIKELY_KEY.test(key)));
  return parts.length > 0 ? contentsOf(Object.fromEntries(parts)) : "";
}

/**
 * Without an id, an edit of a record looks like a removal and an addition. So one record may come out as two, or come
 * back, if both sides have removed it and either has added one. Two new records may be one if they agree under a key.
 */
function mayDoubleAnItem([old, mine, theirs]: Versions<Items>, keys: readonly string[]): boolean {
  const onlyIn = (items: Items, ...others: Items[]): Row[] =>
    [...items].flatMap(([name, item]) => (isRecord(item) && !others.some((each) => each.has(name)) ? [item] : []));
  const [myNew, theirNew] = [onlyIn(mine, old, theirs), onlyIn(theirs, old, mine)];
  if (onlyIn(old, mine, theirs).length > 0 && myNew.length + theirNew.length > 0) return true;
  // What an old record has too is no key.
  const [oldNames, theirNames] = [onlyIn(old), theirNew].map((items) => new Set(items.map(likelyName)));
  if (myNew.map(likelyName).some((name) => name && theirNames?.has(name) && !oldNames?.has(name))) return true;
  const likely = keys.filter((key) => LIKELY_KEY.test(key));
  // Amounts agree by chance too often.
  const telling = likely.length > 0 ? likely : keys.filter((key) => typeof myNew[0]?.[key] === "string");
  return telling.some((key) => {
    const taken = new Set(theirNew.map((item) => item[key]));
    return myNew.some((item) => taken.has(item[key]));
  });
}
