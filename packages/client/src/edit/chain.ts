import type { Change, Place } from "../ledger/change.js";
import { CLIENT } from "../ledger/changeset.js";
import type { State } from "../state/state.js";

/**
 * The changes that a resolution bears on: those of the same writer to the same row. Other writers' conflict for
 * themselves. What a closed editor has kept is nobody's to see.
 */
export function chainOf(state: State, change: Omit<Place, "order">): readonly Change[] {
  const { ledger, editors } = state;
  const writer = state.writerOf(change);
  const changes = writer.ownChanges(change.set, change.id);
  return writer.id === CLIENT || editors.has(writer.id)
    ? changes
    : changes.filter(({ slot }) => !ledger.isIn(slot, "open"));
}
