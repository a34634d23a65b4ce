import type { SealedChangeset } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import { Ancestry } from "./ancestors.js";
import { Footprint } from "./footprint.js";

/** The sealed changesets in order, each with whether it is held: parked, or waiting for one that is. */
export function* schedule(
  state: State,
  isStopped: (changeset: SealedChangeset) => boolean = (changeset) => changeset.state === "parked",
): Generator<{ changeset: SealedChangeset; isHeld: boolean }> {
  const ancestry = new Ancestry(state);
  let held: Footprint | undefined;
  // A parked changeset may be large, so it is read only once there is one that could wait for it.
  const unread: string[] = [];
  const mustWait = (slot: string): boolean => {
    for (const each of unread.splice(0)) held = (held ?? new Footprint(ancestry)).include(each);
    return !!held && new Footprint(ancestry).include(slot).dependsOn(held);
  };
  for (const changeset of state.ledger.queue) {
    const isHeld = isStopped(changeset) || (changeset.state === "queued" && mustWait(changeset.slot));
    if (isHeld) unread.push(changeset.slot);
    yield { changeset, isHeld };
  }
}

export function nextToSend(state: State): SealedChangeset | undefined {
  // One that is unanswered may have been applied. Its side effects must be learnt before anything else names a token.
  for (const changeset of state.ledger.queue) if (changeset.state === "sent") return changeset;
  for (const { changeset, isHeld } of schedule(state)) if (!isHeld) return changeset;
  return undefined;
}
