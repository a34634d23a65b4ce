import { IfmatchError } from "#protocol";
import { park, type Refused } from "../answer/park.js";
import type { Watches } from "../cache/admission.js";
import { CLIENT, type SealedChangeset } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import { afterNotApplied } from "./not-applied.js";
import { followersOf } from "./unanswered.js";

const NEVER_SENT =
  "This changeset is older than the server allows. Nothing was saved. Submit it again if it is still wanted.";

/**
 * Parks a changeset that the server has refused. One that is too old may have had its receipt deleted:
 *
 * | An earlier request under its id | Then                                                       |
 * | ------------------------------- | ---------------------------------------------------------- |
 * | there was none                  | it is an ordinary refusal, and can be submitted again      |
 * | may have arrived                | it and the rest of its batch may be saved, and never go    |
 */
export function takeRefusal(state: State, sent: SealedChangeset, refused: Refused, watches: Watches): void {
  const expired = refused.terms?.expired;
  if (expired) state.clockLag = Math.max(expired.now - Date.now(), 0);
  const isInDoubt = expired?.mayBeDeleted && (sent.attempts > 1 || !!sent.rejected);
  const error = expired?.mayBeDeleted && !isInDoubt ? new IfmatchError(refused.error.code, NEVER_SENT) : refused.error;
  const stopped = isInDoubt ? new Set([sent, ...followersOf(state, sent)]) : [sent];
  // "Discarded" would say that it was never applied, so one that is in doubt stays.
  const spared = { isDiscarded: undefined, rejected: undefined };
  for (const each of stopped)
    park(state, isInDoubt && each.isDiscarded ? { ...each, ...spared } : each, { ...refused, error }, watches);
  for (const each of stopped) afterNotApplied(state, each);
  if (isInDoubt) for (const { slot } of stopped) setAside(state, slot);
}

/** A tab that knows no `mayBeSaved` would send it again. So it moves to an editor's kind of record, which that leaves alone. */
function setAside({ ledger }: State, slot: string): void {
  const changeset = ledger.changeset(slot) as SealedChangeset | undefined;
  if (!changeset) return;
  const aside = changeset.writer ? slot : `${slot}-aside`;
  ledger.putChangeset(aside, { ...changeset, slot: aside, writer: changeset.writer ?? CLIENT, mayBeSaved: true });
  if (aside !== slot)
    for (const change of [...ledger.contents(slot)]) ledger.replace(change, { ...change, slot: aside });
}
