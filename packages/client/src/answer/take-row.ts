import { type Row, rowId, sameFields, type UnpackedRow } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { comparedFields, type Outgoing } from "../queue/pack.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import type { Watch } from "../state/watch.js";

/**
 * Puts an answer's row in the cache, unless a load, a pull or another tab has brought a later state of it while the
 * save was on its way. `sent` is the change that wrote it, if the server found that change's originals in the store.
 */
export function takeRow(
  { cache, sets }: State,
  { set: name, row, gone }: UnpackedRow,
  sent: Outgoing | undefined,
  watches: readonly (Watch | undefined)[],
): void {
  const set = sets.get(name);
  if (!set) return;
  const id = rowId(set.key, row);
  for (const watch of watches) {
    const verdict = cache.judge(watch, set, id, gone ? undefined : row);
    if (verdict === "skip" || (verdict === "doubt" && !predatesSave(set, cache.get(set, id), sent, gone))) return;
  }
  if (gone) cache.drop(set, id);
  else cache.put(set, id, row);
}

/**
 * The cache and the answer disagree, and no timestamp shows which is the later. The save succeeded, so until it was
 * made the row had the originals that it named. The first case that fits decides:
 *
 * | Case                                 | The cache is from before the save if         |
 * | ------------------------------------ | -------------------------------------------- |
 * | No originals are known to have held  | it has the row: a deletion is taken as later |
 * | The cache has no such row            | the save inserted it                         |
 * | The save inserted a row that was new | the answer says that it is gone again        |
 * | Otherwise                            | its row still has those originals            |
 */
function predatesSave(set: SetModel, cached: Row | undefined, sent: Outgoing | undefined, gone: boolean): boolean {
  if (!sent) return !!cached;
  if (!cached) return sent.op === "insert";
  const expected = expectedRow(sent.change);
  if (!expected) return gone;
  const compared = comparedFields(set, sent);
  return sameFields(compared.length > 0 ? compared : Object.keys(sent.change.values), expected, cached);
}
