import { fold } from "../edit/fold.js";
import type { OpenChangeset, SealedChangeset } from "../state/changeset.js";
import type { State } from "../state/state.js";
import { Footprint } from "./dependencies.js";
import { isResolved } from "./enter-queue.js";

/**
 * The held changesets that the open edits take in: those whose conflicts are resolved, and those that are linked by
 * their rows to the open edits or to another of these. Open edits to a parked row are how a user corrects it.
 */
export function relatives(state: State, open: OpenChangeset, held: readonly SealedChangeset[]): SealedChangeset[] {
  if (held.length === 0) return [];
  const group = new Footprint(state).include(open.slot);
  const others = new Map(held.map((changeset) => [changeset, new Footprint(state).include(changeset.slot)]));
  for (let hasGrown = true; hasGrown; ) {
    hasGrown = false;
    for (const [changeset, footprint] of others) {
      const belongs = isResolved(state, changeset) || group.dependsOn(footprint) || footprint.needsRowOf(group);
      if (!belongs) continue;
      group.include(changeset.slot);
      others.delete(changeset);
      hasGrown = true;
    }
  }
  return held.filter((changeset) => !others.has(changeset));
}

/** Moves every change of the `earlier` changesets into the open one. */
export function join({ ledger }: State, earlier: readonly SealedChangeset[], open: OpenChangeset): void {
  // From the last to the first, so that each change folds into all that follows it.
  for (const { slot } of earlier.toReversed()) {
    for (const change of [...ledger.contents(slot)]) {
      const later = ledger.stack(change.set, change.id)?.changes.find((each) => each.slot === open.slot);
      ledger.putChange(open.slot, change.set, change.id, later ? fold(change, later) : { ...change, slot: open.slot });
      ledger.replace(change, undefined);
    }
  }
}
