import { ensure, isPlainObject, own, type RowId, sameValue, valueId } from "#protocol";

/** The item that one of an edited list was made from. */
export interface Pair {
  /** Undefined for a new item. */
  readonly earlier: unknown;
  /** False if it may as well have taken that item's place. */
  readonly isSure: boolean;
}

/** Past so many comparisons, the items that are left are paired in order. */
const MAX_COMPARISONS = 10_000;

const hasId = (item: unknown): item is { id: unknown } => isPlainObject(item) && (item.id ?? null) !== null;

function sharedKeys(item: unknown, earlier: unknown): number {
  if (!isPlainObject(item) || !isPlainObject(earlier)) return 0;
  return Object.keys(item).filter((key) => sameValue(item[key], own(earlier, key))).length;
}

/** The item is the earlier one, less some keys at any depth, as a client that does not know them sends it. */
function isPartOf(item: unknown, earlier: unknown): boolean {
  if (Array.isArray(item) && Array.isArray(earlier))
    return item.length === earlier.length && item.every((each, at) => isPartOf(each, earlier[at]));
  if (!isPlainObject(item) || !isPlainObject(earlier)) return sameValue(item, earlier);
  return Object.keys(item).every((key) => item[key] === undefined || isPartOf(item[key], own(earlier, key)));
}

/**
 * One pair for each of `items`. An earlier item is used once, by the first way that finds it:
 *
 * | The two                           | Sure |
 * | --------------------------------- | ---- |
 * | have one `id`, or are the same    | yes  |
 * | differ only by keys left out      | yes  |
 * | share the most keys of any        | no   |
 * | are the next that are left        | no   |
 */
export function pairItems(items: readonly unknown[], earlier: readonly unknown[]): Pair[] {
  const identity = (item: unknown): RowId => (hasId(item) ? `#${valueId(item.id)}` : valueId(item));
  const places = new Map<RowId, number[]>();
  for (let at = earlier.length - 1; at >= 0; at--) ensure(places, identity(earlier[at]), () => []).push(at);
  const free = new Set(earlier.keys());
  const take = (at: number | undefined, isSure: boolean): Pair | undefined =>
    at !== undefined && free.delete(at) ? { earlier: earlier[at], isSure } : undefined;
  let pairs = items.map((item) => take(places.get(identity(item))?.pop(), true));
  // An item whose id is not there is new, and an earlier one whose id is not there has been removed.
  const pairRest = (isSure: boolean, find: (item: unknown, place: number) => number | undefined): void => {
    pairs = pairs.map((pair, at) => pair ?? (hasId(items[at]) ? undefined : take(find(items[at], at), isSure)));
  };

  pairRest(true, (item, place) => (isPartOf(item, earlier[place]) ? place : undefined));
  if (free.size * pairs.filter((pair) => !pair).length <= MAX_COMPARISONS) {
    pairRest(true, (item) => [...free].find((at) => isPartOf(item, earlier[at])));
    const scores = items.flatMap((item, place) =>
      pairs[place] || hasId(item) ? [] : [...free].map((at) => ({ place, at, shared: sharedKeys(item, earlier[at]) })),
    );
    // The closest two go first, or a new item could take an earlier one from the edit of it.
    for (const { place, at, shared } of scores.sort((a, b) => b.shared - a.shared))
      if (shared > 0) pairs[place] ??= take(at, false);
  }
  const left = [...free].filter((at) => !hasId(earlier[at])).reverse();
  pairRest(false, () => left.pop());
  return pairs.map((pair) => pair ?? { earlier: undefined, isSure: true });
}
