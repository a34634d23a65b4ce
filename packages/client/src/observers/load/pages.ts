import type { IfmatchError, Row, RowId } from "#protocol";
import { type Counts, joinCounts } from "../../sync/counts.js";
import type { Page } from "../../sync/load.js";
import type { Brought } from "../../sync/load-internals.js";

/** One or more pages, as one. Its rows are all that the server chose, so that one whose removal is taken back shows again. */
export interface Pages extends Page {
  readonly brought: Brought;
  readonly counts: Counts;
}

/** One request whose answer comes in pages: a load's rows, or an aggregate's groups. */
export interface Pager {
  /** The size of a page, if the request has one. */
  readonly take: number | undefined;
  fetchFirst(size?: { readonly take: number }): Promise<Pages>;
  fetchAfter(cursor: string): Promise<Pages>;
  idOf(row: Row): RowId;
  /** No write can move a row to a later page. */
  readonly keepsPlaces?: boolean;
}

/** The first `count` pages. In one request, and so from one moment, unless that is more than the server gives at once. */
export async function fetchPages(pager: Pager, count: number): Promise<Pages> {
  const { take } = pager;
  try {
    if (take && count > 1) return await pager.fetchFirst({ take: take * count });
  } catch (error) {
    if (!(error as IfmatchError).limit) throw error;
  }
  let pages = await pager.fetchFirst();
  for (let at = 1; at < count && pages.next; at++) pages = await withNextPage(pager, pages);
  return pages;
}

/** A row that has moved down since `pages` were read is shown in its new place only. */
export async function withNextPage(pager: Pager, pages: Pages): Promise<Pages> {
  const added = await pager.fetchAfter(pages.next as string);
  const ids = new Set(pager.keepsPlaces ? [] : added.rows.map(pager.idOf));
  const earlier = pages.rows.filter((row) => !ids.has(pager.idOf(row)));
  return {
    ...pages,
    rows: [...earlier, ...added.rows],
    next: added.next,
    brought: [...added.brought, ...pages.brought],
    counts: joinCounts(pages.counts, added.counts),
  };
}
