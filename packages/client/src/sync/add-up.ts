import { ensure, type PullReply, type Row, type RowId, rowId, unpackRows } from "#protocol";
import { parentId, type SetModel, type Sets, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";

/** Undefined is a row that is gone. */
export type PulledRows = Map<SetModel, Map<RowId, Row | undefined>>;

/** The sets that a batch begins to download afresh, for their new filters. */
export const restartedBy = (sets: Sets, { restarted = [] }: PullReply): SetModel[] =>
  restarted.flatMap((name) => withDescendants(sets.get(name) as SetModel));

/**
 * What each row comes to after all the batches. The cached rows of the `replaced` sets are gone unless they bring them.
 */
export function addUp(
  { cache, sets }: State,
  batches: readonly PullReply[],
  replaced: readonly SetModel[],
): PulledRows {
  const pulledRows: PulledRows = new Map();
  const rowsOf = (set: SetModel): Map<RowId, Row | undefined> => ensure(pulledRows, set, () => new Map());
  for (const set of replaced) for (const id of cache.rows(set).keys()) rowsOf(set).set(id, undefined);
  const pulledChildren = new Map<SetModel, Map<RowId | undefined, RowId[]>>();
  const childrenOf = (set: SetModel, parent: RowId | undefined): RowId[] =>
    ensure(
      ensure(pulledChildren, set, () => new Map()),
      parent,
      () => [],
    );
  // A parent comes with all of its children, so whichever of the old ones do not follow it are gone.
  const dropChildren = (set: SetModel, id: RowId): void => {
    for (const child of set.children) {
      for (const each of [...cache.childrenOf(child, id), ...childrenOf(child, id).splice(0)]) {
        const pulled = rowsOf(child).get(each);
        if (pulled && parentId(child, pulled) !== id) continue;
        rowsOf(child).set(each, undefined);
        dropChildren(child, each);
      }
    }
  };
  for (const batch of batches) {
    for (const set of restartedBy(sets, batch))
      for (const id of [...cache.rows(set).keys(), ...rowsOf(set).keys()]) rowsOf(set).set(id, undefined);
    for (const { set: name, row, gone } of unpackRows(batch.rows)) {
      const set = sets.get(name);
      if (!set) continue;
      const id = rowId(set.key, row);
      // Such a row was not the feed's, and may only have been edited outside the filter.
      const [filter, cached] = [set.syncFilter, cache.get(set, id)];
      if (gone && cached && filter?.loaded.has(id) && !filter.matches(cached) && !rowsOf(set).has(id)) continue;
      filter?.loaded.delete(id);
      dropChildren(set, id);
      rowsOf(set).set(id, gone ? undefined : row);
      if (set.parent) childrenOf(set, parentId(set, row)).push(id);
    }
  }
  return pulledRows;
}
