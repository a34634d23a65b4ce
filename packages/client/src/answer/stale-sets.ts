import { rowId } from "#protocol";
import { nameOf } from "../model/rows.js";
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
  const answered = new Set<string>();
  for (const { current } of [...changes, ...effects]) {
    const set = sets.get(current.set);
    if (set) answered.add(nameOf(set.name, rowId(set.key, current.row)));
  }
  state.clearCache(suspect, (set, id) => answered.has(nameOf(set.name, id)));
  for (const set of suspect) cache.cover(set);
}
