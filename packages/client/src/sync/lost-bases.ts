import { PARENT_VERSION, type Row, type RowId, sameValue } from "#protocol";
import { expectedRow, expecting } from "../ledger/expected-row.js";
import { noVersion } from "../model/draft.js";
import { isUndoneIn } from "../model/rows.js";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { PulledRows } from "./add-up.js";

/**
 * A download is about to show that a restore has undone the version which some edit is based on. Another's write may get
 * that number, or have it already. So the edit is given a version that no row has, and conflicts.
 */
export function disownLostBases({ cache, ledger, sets }: State, pulled: PulledRows): void {
  const isLost = (set: SetModel, id: RowId, version: unknown): boolean => {
    const [cached, stored, field] = [cache.get(set, id), pulled.get(set)?.get(id), versionField(set)];
    if (!cached || !stored || !isUndoneIn(set, cached, stored)) return false;
    return isUndoneIn(set, sameValue(cached[field], version) ? cached : { [field]: version }, stored);
  };
  const lostVersions = (set: SetModel, id: RowId, base: Row): Row => {
    const [field, parent, above] = [set.roles.timestamp, set.parent?.set, parentId(set, base)];
    const isParentLost = parent && above !== undefined && isLost(parent, above, base[PARENT_VERSION]);
    return {
      ...(field && isLost(set, id, base[field]) && { [field]: noVersion(set) }),
      ...(isParentLost && { [PARENT_VERSION]: noVersion(parent) }),
    };
  };
  for (const set of sets.values()) {
    for (const change of ledger.editedIds(set.name).flatMap((id) => ledger.changesTo(set.name, id))) {
      const base = expectedRow(change);
      // A retry must have the changes that were first sent under its id.
      if (!base || ledger.isIn(change.slot, "sent")) continue;
      const lost = lostVersions(set, change.id, base);
      if (Object.keys(lost).length > 0) ledger.replace(change, expecting(change, { ...base, ...lost }));
    }
  }
}
