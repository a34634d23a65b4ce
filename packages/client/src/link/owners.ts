import type { OpenChangeset } from "../ledger/changeset.js";
import { join } from "../queue/join.js";
import type { State } from "../state/state.js";

// A host of table format 1 takes an expired session for a user called `null`, and its clients file what is edited
// meanwhile under that user, who never signs in. Like edits made before any user was known, such changesets belong to
// the user who signs in next.

/** Some changesets have no owner, though a user is known. */
export function hasLostEdits(state: State): boolean {
  return !!state.ledger.user && state.ledger.everyChangeset.some(({ user }) => !user);
}

/** Gives the changesets that have no owner to the current user, who is left with at most one of the client's that is open. */
export function adoptOwnerless(state: State): void {
  const { ledger } = state;
  const { user } = ledger;
  for (const each of state.ledger.everyChangeset)
    if (user && !each.user) ledger.putChangeset(each.slot, { ...each, user });
  const open = ledger.changesets.filter((each): each is OpenChangeset => each.state === "open" && !each.writer);
  const last = open.pop();
  if (last) join(state, open, last);
}

export function signIn(state: State, user: string): void {
  state.switchUser(user);
  adoptOwnerless(state);
}
