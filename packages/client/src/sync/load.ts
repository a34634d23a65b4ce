import { type IfmatchError, type LoadOptions, type Row, type RowId, rowId } from "#protocol";
import type { Link } from "../link/link.js";
import { parentId, type SetModel } from "../model/sets.js";
import { Superseded } from "../net/failures.js";
import { acceptOvertaken } from "../send/overtaken.js";
import { rowAt, withRealKeys } from "../state/views.js";
import type { Watch } from "../state/watch.js";
import { fetchPage } from "./fetch-page.js";
import { filtered, type Incoming, included, missingFrom } from "./regions.js";

/** The rows that one load brought, and the way to the next ones. */
export interface Page<R = Row> {
  /** As `get` gives them: with pending edits applied, and without those that are removed. */
  readonly rows: readonly R[];
  /** Pass it as `after` for the next page. Null on the last. */
  readonly next: string | null;
  /** How many rows match in all pages, with `count: true`. */
  readonly total?: number;
}

/** All that one load gives. An application gets only the page. */
export interface LoadResult {
  readonly page: Page;
  /** The rows that the server chose, as it sent them. Unlike the page, they include those that are removed here. */
  readonly chosen: readonly Row[];
  /** The chosen rows, and those that they include. */
  readonly brought: readonly Incoming[];
}

/** One of a set's queries, with what its schema takes. */
export interface NamedQuery {
  readonly name: string;
  readonly input: unknown;
}

const MAX_TRIES = 3;
const KEYS_PER_LOAD = 500;

export async function load(
  link: Link,
  set: SetModel,
  isSynced: (set: SetModel) => boolean,
  given: LoadOptions<Row, string> = {},
  named?: NamedQuery,
): Promise<LoadResult> {
  const { state } = link;
  const { cache } = state;
  const options = withRealKeys(state, given);
  // A child goes by its root, which may not be cached.
  const isFed = (owner: SetModel, row: Row | undefined): boolean =>
    owner.parent
      ? isFed(owner.parent.set, row && cache.get(owner.parent.set, parentId(owner, row) as RowId))
      : isSynced(owner) && (!owner.syncFilter || (!!row && owner.syncFilter.matches(row)));
  for (let tries = 1; ; tries++) {
    const result = await cache.watching(async (watch): Promise<LoadResult | undefined> => {
      const reply = await fetchPage(link, set, options, named && withRealKeys(state, named));
      const { user } = state.ledger;
      let incoming: Incoming[] = [];
      for (const { set: name, row } of [...reply.rows, ...reply.included]) {
        const owner = state.sets.get(name);
        if (owner) incoming.push([owner, rowId(owner.key, row), row]);
      }
      const asked = incoming.slice(0, reply.rows.length);
      const brought = new Set(incoming);
      const isComplete = !named && reply.next === null && !options.after && !options.skip && options.take !== 0;
      const regions = [
        ...(isComplete ? filtered(state, set, options) : []),
        ...(options.include ?? []).flatMap((path) => included(state, set, path, asked, incoming)),
      ];
      for (const region of regions) {
        const missing = missingFrom(state, region, incoming);
        if (region.canBeLeft) incoming = incoming.concat(await fetchAgain(link, region.set, missing));
        // A load that has every match shows which cached rows are gone. Where the feed says so, it knows better.
        const ids = missing.filter((row) => !isFed(region.set, row)).map((row) => rowId(region.set.key, row));
        for (const row of missingFrom(state, { ...region, ids }, incoming))
          incoming.push([region.set, rowId(region.set.key, row), undefined]);
      }
      const withNewRows = new Set(incoming.flatMap(([owner, id]) => (cache.get(owner, id) ? [] : [owner])));
      await acceptOvertaken(link, (owner) => withNewRows.has(owner));
      if (user && user !== state.ledger.user) throw new Superseded();

      // Another reply has overlapped this one, and nothing shows which is the newer. A fresh request is newer than both.
      const verdicts = incoming.map((item) => cache.judge(watch, ...item));
      if (tries < MAX_TRIES && verdicts.includes("doubt")) return undefined;
      const taken = incoming.filter((_, at) => verdicts[at] === "take");
      state.run((foreign: Watch | undefined) => {
        if (user !== undefined && user !== state.ledger.user) return;
        for (const item of taken) {
          const [owner, id, row] = item;
          if (cache.judge(foreign, owner, id, row) !== "take") continue;
          // A row that was only asked after is still the feed's to take away.
          if (row && brought.has(item) && owner.syncFilter?.matches(row) === false) owner.syncFilter.loaded.add(id);
          if (row) cache.put(owner, id, row);
          else cache.evict(owner, id);
        }
        for (const { set: owner, test } of regions)
          if (!isSynced(owner)) for (const other of cache.watches) other.cover(owner, test);
      });
      const rows = asked.map(([, id]) => rowAt(state, set, id)).filter((row) => row !== undefined);
      const page = { rows, next: reply.next, ...(reply.total !== undefined && { total: reply.total }) };
      return { page, chosen: asked.map(([, , row]) => row as Row), brought: [...brought] };
    });
    if (result) return result;
  }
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
