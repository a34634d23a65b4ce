import { rowId } from "#protocol";
import { withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Acceptance } from "./read-answer.js";

/**
 * A save had too many side effects in these sets to list, so any cached row of them may be wrong. Only those stay that
 * the answer itself has, and a load that was already on its way has to ask again.
 */
export function forgetStale(state: State, { stale, changes, effects }: Acceptance): void {
  const { cache, sets } = state;
  const suspect = [...sets.values()].filter(({ name }) => stale.includes(name)).flatMap(withDescendants);
  const answered = [...changes, ...effects].flatMap(({ current }) => {
    const set = suspect.find(({ name }) => name === current.set);
    const id = set && rowId(set.key, current.row);
    return set && id !== undefined ? { set, id, row: cache.get(set, id) } : [];
  });
  state.clearCache(suspect);
  for (const { set, id, row } of answered) cache.put(set, id, row);
  for (const set of suspect) for (const watch of cache.watches) watch.cover(set, () => true);
}
