import {
  encodeValue,
  type LoadOptions,
  type LoadReply,
  type LoadRequest,
  matcher,
  parseFilter,
  type Row,
  type RowId,
  rowId,
  unpackRows,
} from "#protocol";
import type { SetModel } from "../model.js";
import type { Link } from "../net/link.js";
import type { Watch } from "../state/cache.js";
import type { State } from "../state/state.js";
import { rowAt, withRealKeys } from "../state/views.js";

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

export async function load(
  link: Link,
  set: SetModel,
  given: LoadOptions<Row, string> = {},
  named?: { name: string; input: unknown },
  isSynced: boolean = false,
): Promise<Page> {
  const { state } = link;
  const { cache } = state;
  const options = withRealKeys(state, given);
  const request: LoadRequest = {
    set: set.name,
    options: encodeValue(options),
    ...(named && { query: named.name, input: encodeValue(withRealKeys(state, named.input)) }),
  };
  for (let tries = 1; ; tries++) {
    const page = await cache.watching(async (watch): Promise<Page | undefined> => {
      const reply = await link.call<LoadReply>("load", request);
      const incoming: Incoming[] = [];
      for (const { set: name, row } of [...unpackRows(reply.rows), ...unpackRows(reply.included)]) {
        const owner = state.sets.get(name);
        if (owner) incoming.push([owner, rowId(owner.key, row), row]);
      }
      const ids = incoming.slice(0, reply.rows.rows.length).map(([, id]) => id);
      // A load that has every match shows which cached rows are gone. Where the feed says so, it knows better.
      const isComplete =
        !named && !isSynced && reply.next === null && !options.after && !options.skip && options.take !== 0;
      const matches = isComplete && matcher(set.description, parseFilter(set.description, options.where));
      if (matches) for (const item of missing(state, set, options, matches, new Set(ids))) incoming.push(item);

      // Another reply has overlapped this one, and nothing shows which is the newer. A fresh request is newer than both.
      const verdicts = incoming.map((item) => cache.judge(watch, ...item));
      if (tries < MAX_TRIES && verdicts.includes("doubt")) return undefined;
      const taken = incoming.filter((_, at) => verdicts[at] === "take");
      const { user } = state.ledger;
      state.run((foreign: Watch | undefined) => {
        if (user !== undefined && user !== state.ledger.user) return;
        for (const [owner, id, row] of taken)
          if (cache.judge(foreign, owner, id, row) === "take") cache.put(owner, id, row);
        if (matches) for (const other of cache.watches) other.cover(set, matches);
      });
      const rows = ids.map((id) => rowAt(state, set, id)).filter((row) => row !== undefined);
      return { rows, next: reply.next, ...(reply.total !== undefined && { total: reply.total }) };
    });
    if (page) return page;
  }
}

function missing(
  { cache }: State,
  set: SetModel,
  { where = {} }: LoadOptions<Row, string>,
  matches: (row: Row) => boolean,
  found: ReadonlySet<RowId>,
): Incoming[] {
  // A load by key must not cost a pass over the whole cache.
  const isByKey = set.key.every((field) => ["number", "string", "bigint"].includes(typeof where[field]));
  const gone: Incoming[] = [];
  for (const id of isByKey ? [rowId(set.key, where)] : cache.rows(set).keys()) {
    const row = found.has(id) ? undefined : cache.get(set, id);
    if (row && matches(row)) gone.push([set, id, undefined]);
  }
  return gone;
}
