import { ensure } from "#protocol";
import { type OpenChangeset, type WriterId, writerOf } from "../ledger/changeset.js";
import { join } from "../queue/join.js";
import type { State } from "../state/state.js";

// A host of table format 1 takes an expired session for a user called `null`, and its clients file what is edited
// meanwhile under that user, who never signs in. Like edits made before any user was known, such changesets belong to
// the user who signs in next.

/** Some changesets have no owner, though a user is known. */
export function hasLostEdits(state: State): boolean {
  return !!state.ledger.user && state.ledger.everyChangeset.some(({ user }) => !user);
}

/** Gives the changesets that have no owner to the current user, whose writers are each left with at most one that is open. */
export function adoptOwnerless(state: State): void {
  const { ledger } = state;
  const { user } = ledger;
  for (const each of state.ledger.everyChangeset)
    if (user && !each.user) ledger.putChangeset(each.slot, { ...each, user });
  const byWriter = new Map<WriterId, OpenChangeset[]>();
  for (const each of ledger.changesets)
    if (each.state === "open") ensure(byWriter, writerOf(each), () => []).push(each);
  for (const open of byWriter.values()) join(state, open.slice(0, -1), open.at(-1) as OpenChangeset);
}

export function signIn(state: State, user: string): void {
  state.switchUser(user);
  adoptOwnerless(state);
}
