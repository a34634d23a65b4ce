import type { OpenChangeset, SealedChangeset } from "../state/changeset.js";
import type { State } from "../state/state.js";
import { Ancestry } from "./ancestors.js";
import { isResolved } from "./enter-queue.js";
import { Footprint } from "./footprint.js";

/** How the held changesets stand to the open edits, which are about to be sealed at the back of the queue. */
export interface Relatives {
  /** Those that the open edits take in. */
  readonly joined: readonly SealedChangeset[];
  /** Those that the result has to wait for. */
  readonly ahead: ReadonlySet<SealedChangeset>;
  /** Some other changeset waits for a joined one, and so has to move behind the result. */
  readonly hasFollowers: boolean;
}

type Footprints = ReadonlyMap<SealedChangeset, Footprint>;

export function relatives(state: State, open: OpenChangeset, held: readonly SealedChangeset[]): Relatives {
  if (held.length === 0) return { joined: [], ahead: new Set(), hasFollowers: false };
  const ancestry = new Ancestry(state);
  const footprints: Footprints = new Map(held.map((each) => [each, new Footprint(ancestry).include(each.slot)]));
  const linked = linkedTo(ancestry, open, footprints);
  /** Those that `isReached` from the linked changesets or from each other, going through `order`. */
  const reached = (order: readonly SealedChangeset[], from: Footprint, isReached: (each: Footprint) => boolean) =>
    new Set(
      order.filter((each) => {
        const isFound = !linked.has(each) && isReached(footprints.get(each) as Footprint);
        if (isFound || linked.has(each)) from.include(each.slot);
        return isFound;
      }),
    );
  const [earlier, later] = [new Footprint(ancestry), new Footprint(ancestry).include(open.slot)];
  const followers = reached(held, earlier, (each) => each.dependsOn(earlier));
  const ahead = reached(held.toReversed(), later, (each) => later.dependsOn(each));
  // One that has to go both after a part of the result and before another can only go with it.
  const joined = held.filter((each) => linked.has(each) || (followers.has(each) && ahead.has(each)));
  return { joined, ahead, hasFollowers: followers.size > 0 };
}

/**
 * The changesets whose conflicts are resolved, and those that are linked by their rows to the open edits or to another
 * of these. Open edits to a parked row are how a user corrects it.
 */
function linkedTo(ancestry: Ancestry, open: OpenChangeset, footprints: Footprints): Set<SealedChangeset> {
  const group = new Footprint(ancestry).include(open.slot);
  const linked = new Set<SealedChangeset>();
  for (let size = -1; size < linked.size; ) {
    size = linked.size;
    for (const [changeset, footprint] of footprints) {
      if (linked.has(changeset)) continue;
      // The server refuses a changeset that puts a row under one that it removes. Apart, one or both may be saved.
      const mustStayApart = group.entersRowRemovedBy(footprint) || footprint.entersRowRemovedBy(group);
      const mayGoAlong = isResolved(ancestry.state, changeset) && !mustStayApart;
      if (!mayGoAlong && !group.buildsOn(footprint) && !footprint.buildsOn(group)) continue;
      group.include(changeset.slot);
      linked.add(changeset);
    }
  }
  return linked;
}
