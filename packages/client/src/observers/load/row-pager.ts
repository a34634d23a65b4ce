import { IfmatchError, type ListOptions, type LoadOptions, quoted, type Row, rowId } from "#protocol";
import type { Page } from "../../sync/load.js";
import { internalsOf } from "../../sync/set-internals.js";
import type { Source } from "../observer.js";
import type { Pager, Pages } from "./pages.js";

type Query = (input: unknown, options: object) => Promise<Page>;

/** As much of a set as an open load uses. */
export interface LoadableSet extends Source {
  get(key: unknown): Row | undefined;
  list(options: ListOptions<Row>): readonly Row[];
  load(options: LoadOptions<Row, string>): Promise<Page>;
  hydrate(rows: readonly unknown[]): boolean;
  readonly queries: Readonly<Record<string, Query>>;
}

/** The options of `load`, and `query` and `input` for a named query. */
export type LoadRequest = LoadOptions<Row, string> & { readonly query?: string | undefined; readonly input?: unknown };

export function rowPager(set: LoadableSet, request: LoadRequest): Pager {
  const key = internalsOf(set)?.model.key ?? [];
  return {
    take: request.take,
    fetchFirst: (size) => fetchRows(set, { ...request, ...size }),
    fetchAfter: (after) => fetchRows(set, { ...request, after, skip: undefined, count: undefined }),
    idOf: (row) => rowId(key, row),
  };
}

async function fetchRows(set: LoadableSet, { query, input, ...options }: LoadRequest): Promise<Pages> {
  const named = query === undefined ? undefined : { name: query, input };
  if (named && !Object.hasOwn(set.queries, named.name))
    throw new IfmatchError("USAGE", `This set has no query ${quoted(named.name)}.`);
  const internals = internalsOf(set);
  if (internals?.link) {
    const { page, chosen, brought, counts } = await internals.load(options, named);
    return { ...page, rows: chosen, brought, counts };
  }
  // A stand-in or a mock has only the public members.
  const page = await (named ? (set.queries[named.name] as Query)(input, options) : set.load(options));
  return { ...page, brought: [], counts: {} };
}
