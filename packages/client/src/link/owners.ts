import { join } from "../queue/join.js";
import type { Changeset, OpenChangeset } from "../state/changeset.js";
import type { State } from "../state/state.js";

// Release 0.1.0 took an expired session for a user called `null`, and filed what was edited meanwhile under that user,
// who never signs in. Storages still hold such changesets. Like edits made before any user was known, they belong to
// the user who signs in next.

/** The changesets of every user. */
export function allChangesets({ ledger }: State): Changeset[] {
  return [...ledger.records()].flatMap(([[kind], value]) => (kind === "changeset" ? [value as Changeset] : []));
}

/** Some changesets have no owner, though a user is known. */
export function hasLostEdits(state: State): boolean {
  return !!state.ledger.user && allChangesets(state).some(({ user }) => !user);
}

/** Gives the changesets that have no owner to the current user, who is left with at most one that is open. */
export function adoptOwnerless(state: State): void {
  const { ledger } = state;
  const { user } = ledger;
  for (const each of allChangesets(state)) if (user && !each.user) ledger.putChangeset(each.slot, { ...each, user });
  const open = ledger.changesets.filter((each): each is OpenChangeset => each.state === "open");
  const last = open.pop();
  if (last) join(state, open, last);
}

export function signIn(state: State, user: string): void {
  state.switchUser(user);
  adoptOwnerless(state);
}
