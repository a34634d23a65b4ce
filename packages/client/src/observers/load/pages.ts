import { IfmatchError, type ListOptions, type LoadOptions, quoted, type Row, rowId } from "#protocol";
import type { Page } from "../../sync/load.js";
import type { Brought } from "../../sync/load-internals.js";
import { internalsOf } from "../../sync/set-internals.js";
import type { Source } from "../observer.js";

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

/** One or more pages, as one. Its rows are all that the server chose, so that one whose removal is taken back shows again. */
export interface Pages extends Page {
  readonly brought: Brought;
}

/** The first `count` pages. In one request, and so from one moment, unless that is more than the server gives at once. */
export async function fetchPages(set: LoadableSet, request: LoadRequest, count: number): Promise<Pages> {
  const { take } = request;
  try {
    if (take && count > 1) return await fetchOne(set, { ...request, take: take * count });
  } catch (error) {
    if ((error as IfmatchError).limit?.option !== "maxPageSize") throw error;
  }
  let pages = await fetchOne(set, request);
  for (let at = 1; at < count && pages.next; at++) pages = await withNextPage(set, request, pages);
  return pages;
}

/** A row that has moved down since `pages` were read is shown in its new place only. */
export async function withNextPage(set: LoadableSet, request: LoadRequest, pages: Pages): Promise<Pages> {
  const added = await fetchOne(set, { ...request, after: pages.next, skip: undefined, count: undefined });
  const key = internalsOf(set)?.model.key ?? [];
  const ids = new Set(added.rows.map((row) => rowId(key, row)));
  const earlier = pages.rows.filter((row) => !ids.has(rowId(key, row)));
  return {
    ...pages,
    rows: [...earlier, ...added.rows],
    next: added.next,
    brought: [...added.brought, ...pages.brought],
  };
}

async function fetchOne(set: LoadableSet, { query, input, ...options }: LoadRequest): Promise<Pages> {
  const named = query === undefined ? undefined : { name: query, input };
  if (named && !Object.hasOwn(set.queries, named.name))
    throw new IfmatchError("USAGE", `This set has no query ${quoted(named.name)}.`);
  const internals = internalsOf(set);
  if (internals?.link) {
    const { page, chosen, brought } = await internals.load(options, named);
    return { ...page, rows: chosen, brought };
  }
  // A stand-in or a mock has only the public members.
  const page = await (named ? (set.queries[named.name] as Query)(input, options) : set.load(options));
  return { ...page, brought: [] };
}
