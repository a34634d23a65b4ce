import { ensure, type PullReply, type Row, type RowId, rowId, unpackRows } from "#protocol";
import { PulledFamilies } from "../compositions/pulled-families.js";
import { type SetModel, type Sets, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";

/** Undefined is a row that is gone. */
export type PulledRows = Map<SetModel, Map<RowId, Row | undefined>>;

/** The sets that a reply begins to download afresh, for their new filters. */
export const restartedBy = (sets: Sets, { restarted = [] }: PullReply): SetModel[] =>
  restarted.flatMap((name) => withDescendants(sets.get(name) as SetModel));

/**
 * What each row comes to after all the replies. The cached rows of the `replaced` sets are gone unless they bring them.
 * `onKept` is told of a row that they list as gone, and that stays.
 */
export function addUp(
  { cache, sets }: State,
  replies: readonly PullReply[],
  replaced: readonly SetModel[],
  onKept: (set: SetModel, id: RowId) => void,
): PulledRows {
  const pulledRows: PulledRows = new Map();
  const rowsOf = (set: SetModel): Map<RowId, Row | undefined> => ensure(pulledRows, set, () => new Map());
  for (const set of replaced) for (const id of cache.rows(set).keys()) rowsOf(set).set(id, undefined);
  const families = new PulledFamilies(cache, rowsOf);
  for (const reply of replies) {
    for (const set of restartedBy(sets, reply))
      for (const id of [...cache.rows(set).keys(), ...rowsOf(set).keys()]) rowsOf(set).set(id, undefined);
    for (const [at, { set: name, row, gone }] of unpackRows(reply.rows).entries()) {
      const set = sets.get(name);
      if (!set) continue;
      const id = rowId(set.key, row);
      // Such a row was not the feed's, and may only have been edited outside the filter.
      const [filter, cached] = [set.syncFilter, cache.get(set, id)];
      const mayExist = gone && at >= (reply.absent ?? 0);
      if (mayExist && cached && filter?.loaded.has(id) && !filter.matches(cached) && !rowsOf(set).has(id)) {
        onKept(set, id);
        continue;
      }
      filter?.loaded.delete(id);
      families.add(set, id, row);
      rowsOf(set).set(id, gone ? undefined : row);
    }
  }
  return pulledRows;
}
