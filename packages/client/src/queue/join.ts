import type { Changeset, OpenChangeset } from "../ledger/changeset.js";
import { fold } from "../ledger/fold.js";
import { withEarlierOriginals } from "../merges/across-writers.js";
import type { State } from "../state/state.js";

/** Moves every change of the `earlier` changesets into the open one. */
export function join({ ledger, sets }: State, earlier: readonly Changeset[], open: OpenChangeset): void {
  // From the last to the first, so that each change folds into all that follows it.
  for (const { slot } of earlier.toReversed()) {
    for (const change of [...ledger.contents(slot)]) {
      const later = ledger.changeAt(open.slot, change.set, change.id);
      const both = later
        ? fold(change, withEarlierOriginals(sets.get(change.set), change, later))
        : { ...change, slot: open.slot };
      ledger.putChange(open.slot, change.set, change.id, both);
      ledger.replace(change, undefined);
    }
  }
}
