import { type ListOptions, type LoadOptions, type Row, type RowId, rowId } from "#protocol";
import type { SavedWrite } from "../bases/saved-write.js";
import { compareVersions } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { isImplied } from "./implied-links.js";
import type { Page } from "./load.js";
import { associationsAlong } from "./sets-behind.js";

export type ListRows = (options: ListOptions<Row>) => readonly Row[];

type Request = LoadOptions<Row, string> & { readonly query?: string | undefined };

/** What a client knows of the rows behind one load. */
interface Knowledge {
  readonly state: State;
  readonly set: SetModel;
  readonly list: ListRows;
  /** Its last save to each of the sets that the load reads. */
  readonly saves: readonly SavedWrite[];
}

/**
 * A page that a server has rendered is of unknown age: after Back, a router shows the one that it has kept. Its rows
 * must be in the cache already. It is asked for again if the client:
 *
 * | Knows of                                            | Because                                                   |
 * | --------------------------------------------------- | --------------------------------------------------------- |
 * | a save of its own that the page does not show       | any write may change the matches, their order or a total  |
 * | a later version of one of its rows                  | that row may have moved, or left                          |
 * | a stored row that belongs on the page, and is not   | saves are forgotten at a reload, while the cache is not   |
 * | link rows that the page's rows do not imply         | a plain tRPC call gives none                              |
 */
export function mayBeOutdated(known: Knowledge, request: Request, page: Page): boolean {
  const { state, set, saves } = known;
  const rows = new Map<RowId, Row>(page.rows.map((row) => [rowId(set.key, row), row]));
  const isLater = (a: Row | undefined, b: Row | undefined): boolean => (compareVersions(set, a, b) ?? 0) > 0;
  // With no timestamp, `hydrate` has already compared the row's values.
  const isShown = (save: SavedWrite): boolean =>
    save.set === set.name && !save.isGone && rows.has(save.id) && !isLater(save.after, rows.get(save.id));
  const isMissing = (id: RowId): boolean => !rows.has(id) && !!state.cache.get(set, id);
  return (
    lacksLinkRows(known, request) ||
    !saves.every(isShown) ||
    [...rows].some(([id, row]) => isLater(state.cache.get(set, id), row)) ||
    localPage(known, request, page).some((row) => isMissing(rowId(set.key, row)))
  );
}

function lacksLinkRows({ state, set }: Knowledge, { include = [] }: Request): boolean {
  const followed = include.flatMap((path) => associationsAlong(state.service, set.name, path));
  return followed.some(({ through }) => through && !isImplied(state, through));
}

/** The rows that the client would put on the page. It cannot run a named query, nor tell where a later page begins. */
function localPage(
  { list }: Knowledge,
  { query, after, skip, where, orderBy, take }: Request,
  page: Page,
): readonly Row[] {
  if (query !== undefined || after || skip) return [];
  try {
    return list({ where, orderBy, take: page.next ? page.rows.length : take } as ListOptions<Row>);
  } catch {
    // Only the server can filter or sort by these options.
    return [];
  }
}
