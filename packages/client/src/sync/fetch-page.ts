import {
  encodeValue,
  type LoadOptions,
  type LoadReply,
  type LoadRequest,
  type Row,
  type RowId,
  rowId,
  type UnpackedRow,
  unpackRows,
} from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { type Counts, joinCounts } from "./counts.js";

export interface FetchedPage {
  readonly rows: readonly UnpackedRow[];
  readonly included: readonly UnpackedRow[];
  readonly next: string | null;
  readonly total: number | undefined;
  readonly counts: Counts;
}

/** Fetches the page that was asked for. The server ends a reply early when its rows are large, so this may take several. */
export async function fetchPage(
  link: Link,
  set: SetModel,
  options: LoadOptions<Row, string>,
  named: { readonly name: string; readonly input: unknown } | undefined,
): Promise<FetchedPage> {
  const query = named && { query: named.name, input: encodeValue(named.input) };
  const where = options.where && set.description.spellFilter?.(options.where);
  const ask = (part: LoadOptions<Row, string>): Promise<LoadReply> =>
    link.call<LoadReply>("load", {
      set: set.name,
      options: encodeValue(where ? { ...part, where } : part),
      ...query,
    } satisfies LoadRequest);

  let reply = await ask(options);
  const { total, user } = reply;
  let [rows, included] = [unpackRows(reply.rows), unpackRows(reply.included)];
  let counts = countsIn(reply, set, rows);
  while (reply.shortBy) {
    reply = await ask({ ...options, after: reply.next, take: reply.shortBy, skip: undefined, count: undefined });
    // The earlier parts were another user's.
    if (reply.user !== user) return fetchPage(link, set, options, named);
    // A row that was edited between two replies can be in both. The later one is the newer.
    const more = unpackRows(reply.rows);
    const ids = new Set(more.map(({ row }) => rowId(set.key, row)));
    rows = rows.filter(({ row }) => !ids.has(rowId(set.key, row))).concat(more);
    included = included.concat(unpackRows(reply.included));
    counts = joinCounts(counts, countsIn(reply, set, more));
  }
  return { rows, included, next: reply.next, total, counts };
}

/** A reply has one number for each of its `rows`. */
function countsIn({ counts = {} }: LoadReply, set: SetModel, rows: readonly UnpackedRow[]): Counts {
  const byId = (numbers: readonly number[]): Map<RowId, number> =>
    new Map(rows.map(({ row }, at) => [rowId(set.key, row), numbers[at] as number]));
  return Object.fromEntries(Object.entries(counts).map(([name, numbers]) => [name, byId(numbers)]));
}
