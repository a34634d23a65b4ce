import { type IfmatchError, type LoadOptions, type Row, rowId } from "#protocol";
import { cachedParent } from "../compositions/parent-version.js";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { fetchPage } from "./fetch-page.js";
import { type Incoming, missingFrom, type Region } from "./regions.js";

const KEYS_PER_LOAD = 500;

/**
 * A load that has every row of some regions also shows which cached rows are no longer in them. This adds to what it
 * `brought` the word on each of those: its new values if it has only left the region, and otherwise that it is gone.
 */
export async function withAbsences(
  link: Link,
  regions: readonly Region[],
  brought: readonly Incoming[],
  isSynced: (set: SetModel) => boolean,
): Promise<readonly Incoming[]> {
  const { state } = link;
  let incoming = brought;
  for (const region of regions) {
    const { set } = region;
    const missing = missingFrom(state, region, incoming);
    if (missing.length === 0) continue;
    if (region.canBeLeft) incoming = incoming.concat(await fetchAgain(link, set, missing));
    // The feed knows better which of its own rows are gone.
    const ids = missing.filter((row) => !isFed(state, set, row, isSynced)).map((row) => rowId(set.key, row));
    const gone = missingFrom(state, { ...region, ids }, incoming);
    incoming = incoming.concat(gone.map((row): Incoming => [set, rowId(set.key, row), undefined]));
  }
  return incoming;
}

/** Pulls keep this row up to date. A child goes by its root, which may not be cached. */
function isFed(state: State, set: SetModel, row: Row | undefined, isSynced: (set: SetModel) => boolean): boolean {
  if (set.parent) return isFed(state, set.parent.set, row && cachedParent(state.cache, set, row), isSynced);
  return isSynced(set) && (!set.syncFilter || (!!row && set.syncFilter.matches(row)));
}

/**
 * The rows that a region's reply lacks have been deleted, or have left it. A load by key tells which, and brings the
 * new values. If the server refuses that load, they are taken for deleted, so that no list shows them wrongly.
 */
async function fetchAgain(link: Link, set: SetModel, rows: readonly Row[]): Promise<Incoming[]> {
  const found: Incoming[] = [];
  const [first, ...others] = set.key as [string, ...string[]];
  const keyOf = (row: Row): Row => Object.fromEntries(set.key.map((field) => [field, { eq: row[field] }]));
  try {
    for (let at = 0; at < rows.length; at += KEYS_PER_LOAD) {
      const some = rows.slice(at, at + KEYS_PER_LOAD);
      const where = others.length > 0 ? { OR: some.map(keyOf) } : { [first]: { in: some.map((row) => row[first]) } };
      let after: string | null | undefined;
      do {
        const page = await fetchPage(link, set, { where, after } as LoadOptions<Row, string>, undefined);
        for (const { row } of page.rows) found.push([set, rowId(set.key, row), row]);
        after = page.next;
      } while (after);
    }
  } catch (error) {
    if ((error as IfmatchError).retryable) throw error;
  }
  return found;
}
