import { follow, type LoadOptions, matcher, parseFilter, type Row, type RowId, rowId } from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { rowAt, withRealKeys } from "../state/views.js";
import type { Watch } from "../state/watch.js";
import { fetchPage } from "./fetch-page.js";

export interface Page<R = Row> {
  /** As `get` gives them: with pending edits applied, and without those that are removed. */
  readonly rows: readonly R[];
  /** Pass it as `after` for the next page. Null on the last. */
  readonly next: string | null;
  /** With `count: true`. */
  readonly total?: number;
}

const MAX_TRIES = 3;

type Incoming = [SetModel, RowId, Row | undefined];

/** A part of a set from which a reply has every row, and the cached rows that may be in it. */
interface Region {
  readonly set: SetModel;
  readonly test: (row: Row) => boolean;
  readonly ids: Iterable<RowId>;
}

export async function load(
  link: Link,
  set: SetModel,
  isSynced: (set: SetModel) => boolean,
  given: LoadOptions<Row, string> = {},
  named?: { name: string; input: unknown },
): Promise<Page> {
  const { state } = link;
  const { cache } = state;
  const options = withRealKeys(state, given);
  for (let tries = 1; ; tries++) {
    const page = await cache.watching(async (watch): Promise<Page | undefined> => {
      const reply = await fetchPage(link, set, options, named && withRealKeys(state, named));
      const incoming: Incoming[] = [];
      for (const { set: name, row } of [...reply.rows, ...reply.included]) {
        const owner = state.sets.get(name);
        if (owner) incoming.push([owner, rowId(owner.key, row), row]);
      }
      const asked = incoming.slice(0, reply.rows.length);
      const isComplete = !named && reply.next === null && !options.after && !options.skip && options.take !== 0;
      // A load that has every match shows which cached rows are gone. Where the feed says so, it knows better.
      const regions = [
        ...(isComplete ? [filtered(state, set, options)] : []),
        ...(options.include ?? []).flatMap((path) => included(state, set, path, asked, incoming)),
      ].filter((region) => !isSynced(region.set));
      for (const region of regions) addMissing(state, region, incoming);

      // Another reply has overlapped this one, and nothing shows which is the newer. A fresh request is newer than both.
      const verdicts = incoming.map((item) => cache.judge(watch, ...item));
      if (tries < MAX_TRIES && verdicts.includes("doubt")) return undefined;
      const taken = incoming.filter((_, at) => verdicts[at] === "take");
      const { user } = state.ledger;
      state.run((foreign: Watch | undefined) => {
        if (user !== undefined && user !== state.ledger.user) return;
        for (const [owner, id, row] of taken) {
          if (cache.judge(foreign, owner, id, row) !== "take") continue;
          if (row) cache.put(owner, id, row);
          else cache.evict(owner, id);
        }
        for (const region of regions) for (const other of cache.watches) other.cover(region.set, region.test);
      });
      const rows = asked.map(([, id]) => rowAt(state, set, id)).filter((row) => row !== undefined);
      return { rows, next: reply.next, ...(reply.total !== undefined && { total: reply.total }) };
    });
    if (page) return page;
  }
}

function filtered({ cache }: State, set: SetModel, { where = {} }: LoadOptions<Row, string>): Region {
  // A load by key must not cost a pass over the whole cache.
  const isByKey = set.key.every((field) => ["number", "string", "bigint"].includes(typeof where[field]));
  const test = matcher(set.description, parseFilter(set.description, where));
  return { set, test, ids: isByKey ? [rowId(set.key, where)] : cache.rows(set).keys() };
}

/** Each `many` along an include's path brings all the rows that belong to the ones before it. */
function included(
  { cache, sets }: State,
  set: SetModel,
  path: string,
  rows: readonly Incoming[],
  incoming: readonly Incoming[],
): Region[] {
  return path.split(".").flatMap((name) => {
    const link = set.description.associations?.[name];
    if (!link) return [];
    const other = sets.get(link.set) as SetModel;
    const values = new Set(
      rows.map(([, , row]) => follow(row as Row, link.from, link.to) && rowId(link.from, row as Row)),
    );
    const test = (row: Row): boolean => values.has(rowId(link.to, row));
    set = other;
    rows = incoming.filter(([owner, , row]) => owner === other && test(row as Row));
    if (!link.many) return [];
    return { set, test, ids: [...values].flatMap((value) => cache.find(other, link.to, value as RowId)) };
  });
}

function addMissing({ cache }: State, { set, test, ids }: Region, incoming: Incoming[]): void {
  const found = new Set<RowId>();
  for (const [owner, id] of incoming) if (owner === set) found.add(id);
  for (const id of ids) {
    const row = found.has(id) ? undefined : cache.get(set, id);
    if (row && test(row)) incoming.push([set, id, undefined]);
  }
}
