import type { Changeset } from "../ledger/changeset.js";
import { type Address, isChangeRecord, isChangesetRecord } from "../model/records.js";
import type { State } from "../state/state.js";
import { adoptOwnerless } from "./owners.js";

/**
 * Puts back the `records` that a tab had from a storage which has been cleared. The state is that of the new storage.
 *
 * | The new storage has       | It gets                                                                    |
 * | ------------------------- | -------------------------------------------------------------------------- |
 * | nothing                   | every record                                                               |
 * | what another tab wrote    | the changesets that it lacks, after its own, and the user if it knows none |
 *
 * In the second case the old cache is dropped, since the new cursor does not cover it.
 */
export function rescue(state: State, records: readonly [Address, unknown][], isEmpty: boolean): void {
  const { ledger } = state;
  if (isEmpty) {
    for (const [address, value] of records) state.restore(address, value);
    return;
  }
  const lacking = records
    .flatMap(([address, value]) => (isChangesetRecord(address) ? [value as Changeset] : []))
    .filter(({ slot }) => !ledger.changeset(slot) || ledger.isIn(slot, "open"))
    .sort((a, b) => a.order - b.order);
  for (const changeset of lacking) ledger.putChangeset(changeset.slot, { ...changeset, order: ledger.nextOrder() });
  const slots = new Set(lacking.map(({ slot }) => slot));
  for (const [address, value] of records) {
    const isWanted = isChangeRecord(address) ? slots.has(address[1]) : address[0] === "user" && !ledger.user;
    if (isWanted) state.restore(address, value);
  }
  adoptOwnerless(state);
}
