import { linkId, type RowId } from "#protocol";
import type { Cache } from "../cache/cache.js";
import type { Ledger } from "../ledger/ledger.js";
import type { SetModel } from "../model/sets.js";

/** A row goes by its key as that is stored. This finds its id from any spelling that the database would find it by. */
export function findId(cache: Cache, ledger: Ledger, set: SetModel, id: RowId): RowId {
  const { description, key, name } = set;
  if (cache.get(set, id) || ledger.changesTo(name, id).length > 0) return id;
  const spelled = description.spellId?.(key, id) ?? id;
  if (!description.foldId) return spelled;
  const folded = linkId(description, key, spelled);
  // The latest edit counts: a row may have been removed, and added again in another case.
  const edited = [...ledger.editedIds(name)].findLast((each) => linkId(description, key, each) === folded);
  return edited ?? cache.find(set, key, spelled)[0] ?? spelled;
}
