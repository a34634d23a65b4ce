import { fold } from "../edit/fold.js";
import type { Changeset, OpenChangeset } from "../state/changeset.js";
import type { State } from "../state/state.js";

/** Moves every change of the `earlier` changesets into the open one. */
export function join({ ledger }: State, earlier: readonly Changeset[], open: OpenChangeset): void {
  // From the last to the first, so that each change folds into all that follows it.
  for (const { slot } of earlier.toReversed()) {
    for (const change of [...ledger.contents(slot)]) {
      const later = ledger.stack(change.set, change.id)?.changes.find((each) => each.slot === open.slot);
      ledger.putChange(open.slot, change.set, change.id, later ? fold(change, later) : { ...change, slot: open.slot });
      ledger.replace(change, undefined);
    }
  }
}
