import { type OpenChangeset, type SealedChangeset, writerOf } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import { Ancestry } from "./ancestors.js";
import { awaitsCorrection, isResolved } from "./enter-queue.js";
import { Footprint } from "./footprint.js";
import { isSafeToJoin, refuseHopelessJoin } from "./join-size.js";

// Open edits are sealed at the back of the queue. But some changesets in it may be held: parked, or waiting for one that
// is. The open edits may be the correction of such a changeset, so they take it in, and that can upset the order.

/** How the held changesets stand to the open edits. */
export interface Relatives {
  /** Those that the open edits take in. They are all the same writer's. */
  readonly joined: readonly SealedChangeset[];
  /** Those that the result has to wait for. */
  readonly ahead: ReadonlySet<SealedChangeset>;
  /** Some other changeset waits for a joined one, and so has to move behind the result. */
  readonly hasDependents: boolean;
}

interface Held {
  readonly changeset: SealedChangeset;
  readonly footprint: Footprint;
  /** The open edits take it in for its own sake. */
  isLinked: boolean;
}

/**
 * The open edits take in all that belongs with them. Where that might be too large to save, they take in only the
 * refusals that they correct, which cannot go without them. It throws if even that is too large.
 */
export function relatives(state: State, open: OpenChangeset, changesets: readonly SealedChangeset[]): Relatives {
  const all = relate(state, open, changesets, (held, edits) => markLinked(state, held, edits));
  if (all.joined.length === 0 || isSafeToJoin(state, [...all.joined, open])) return all;
  const fewest = relate(state, open, changesets, markCorrected);
  refuseHopelessJoin(state, [...fewest.joined, open]);
  return fewest;
}

/** `mark` says which of the writer's own are linked with its open edits. */
function relate(
  state: State,
  open: OpenChangeset,
  changesets: readonly SealedChangeset[],
  mark: (own: readonly Held[], edits: Footprint) => void,
): Relatives {
  const ancestry = new Ancestry(state);
  const footprintOf = (slot: string): Footprint => new Footprint(ancestry).include(slot);
  const held = changesets.map(
    (changeset): Held => ({ changeset, footprint: footprintOf(changeset.slot), isLinked: false }),
  );

  const isOwn = ({ changeset }: Held): boolean => writerOf(changeset) === writerOf(open) && !changeset.mayBeSaved;
  mark(held.filter(isOwn), footprintOf(open.slot));
  const behind = dependentsOfLinked(held, new Footprint(ancestry));
  const ahead = dependenciesOfLinked(held, footprintOf(open.slot));
  // One that has to go both after a part of the result and before another can only go with it.
  const joined = held
    .filter(isOwn)
    .filter(({ changeset, isLinked }) => isLinked || (behind.has(changeset) && ahead.has(changeset)));
  // Another writer's cannot be joined, nor one that may be saved. It was built on what is being corrected, so it stays behind.
  for (const each of held) if (!isOwn(each) && behind.has(each.changeset)) ahead.delete(each.changeset);
  return { joined: joined.map(({ changeset }) => changeset), ahead, hasDependents: behind.size > 0 };
}

function markCorrected(held: readonly Held[], edits: Footprint): void {
  for (const each of held) each.isLinked = awaitsCorrection(each.changeset) && edits.buildsOn(each.footprint);
}

/** Grows the `group`, which begins as the open edits, until no further changeset belongs with it. */
function markLinked(state: State, held: readonly Held[], group: Footprint): void {
  let hasGrown = true;
  while (hasGrown) {
    hasGrown = false;
    for (const each of held) {
      if (each.isLinked || !belongsWith(state, each, group)) continue;
      each.isLinked = true;
      group.include(each.changeset.slot);
      hasGrown = true;
    }
  }
}

/** Open edits to a parked row are how a user corrects it. And a changeset whose conflicts are resolved goes with the next save. */
function belongsWith(state: State, { changeset, footprint }: Held, group: Footprint): boolean {
  if (group.buildsOn(footprint) || footprint.buildsOn(group)) return true;
  // The server refuses a changeset that puts a row under one that it removes. Apart, one or both may be saved.
  const mustStayApart = group.entersRowRemovedBy(footprint) || footprint.entersRowRemovedBy(group);
  return isResolved(state, changeset) && !mustStayApart;
}

/** Going forwards: those that wait for a linked changeset, or for one that does. `earlier` begins empty. */
function dependentsOfLinked(held: readonly Held[], earlier: Footprint): Set<SealedChangeset> {
  const found = new Set<SealedChangeset>();
  for (const { changeset, footprint, isLinked } of held) {
    if (!isLinked && footprint.dependsOn(earlier)) found.add(changeset);
    if (isLinked || found.has(changeset)) earlier.include(changeset.slot);
  }
  return found;
}

/** Going backwards: those that the open edits or a linked changeset wait for, at any remove. `later` begins as the open edits. */
function dependenciesOfLinked(held: readonly Held[], later: Footprint): Set<SealedChangeset> {
  const found = new Set<SealedChangeset>();
  for (const { changeset, footprint, isLinked } of held.toReversed()) {
    if (!isLinked && later.dependsOn(footprint)) found.add(changeset);
    if (isLinked || found.has(changeset)) later.include(changeset.slot);
  }
  return found;
}
