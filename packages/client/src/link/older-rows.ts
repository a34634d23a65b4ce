import { FIRST_REVISION, own, type Row } from "#protocol";
import { revisionOf } from "../ledger/origins.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";

/**
 * Drops the stored rows that an older client has cached, and that this client would misread: those of an older
 * revision, and those in which a field has another name. The next pull downloads afresh. Edits keep their bases.
 */
export function dropOlderRows(state: State): void {
  const { cache, sets, service } = state;
  const isOlder = ({ roles, description }: SetModel, row: Row): boolean => {
    const revision = revisionOf(row);
    if (revision) return revision < (service.revision ?? FIRST_REVISION);
    const lacksField = roles.inEveryRow.some((field) => !(field in row));
    return lacksField && Object.keys(row).some((field) => !own(description.fields, field));
  };
  const stale = [...sets.values()].filter((set) => [...cache.rows(set).values()].some((row) => isOlder(set, row)));
  if (stale.length > 0) state.run(() => state.clearCache(stale, (set, id) => !isOlder(set, cache.get(set, id) ?? {})));
}
