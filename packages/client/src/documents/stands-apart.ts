import type { Change } from "../ledger/change.js";
import { parentId, type SetModel } from "../model/sets.js";

/**
 * Whether a change keeps a conflict of its own, beside its document's. A row that was only read does. So does a new child
 * whose key is taken under another parent: to resolve the user's document is not to agree to write over that row.
 */
export function standsApart(sets: ReadonlyMap<string, SetModel>, change: Change): boolean {
  if (change.op === "check") return true;
  const set = sets.get(change.set);
  const taken = change.conflict?.kind === "insert-insert" && change.conflict.store;
  return change.op === "insert" && !!set?.parent && !!taken && parentId(set, taken) !== parentId(set, change.draft);
}
