import { accept } from "../answer/accept.js";
import { Moves } from "../answer/moves.js";
import { park } from "../answer/park.js";
import { newId } from "../model/ids.js";
import { type SealedChangeset, wireId } from "../state/changeset.js";
import type { State } from "../state/state.js";
import type { Watch } from "../state/watch.js";
import { type Outcome, outcomeOf } from "./deliver.js";
import { ifUnanswered } from "./settle.js";

/**
 * Takes in what one request showed of the `sent` changesets, in one operation, so that a row's later changes are moved
 * and written once. It throws if the request did not reach the service, or may not have.
 */
export function takeOutcome(state: State, sent: readonly SealedChangeset[], first: Outcome, watch: Watch): void {
  if (first.kind === "unknown") throw first.error;
  const outcomes = [first, ...((first.kind === "accepted" && first.followers) || []).map(outcomeOf)];
  // Under a new id, the server says again why it refuses.
  const retryId = newId();
  state.run((foreign) => {
    const [moves, watches] = [new Moves(state), [watch, foreign]];
    try {
      for (const [at, changeset] of sent.slice(0, outcomes.length).entries()) {
        const outcome = outcomes[at] as Outcome;
        ifUnanswered(state, changeset.slot, wireId(changeset), (each) => {
          if (outcome.kind === "accepted") return accept(state, each, outcome, watches, moves);
          moves.finish();
          if (outcome.kind === "refused") park(state, each, outcome.error, outcome.conflicts, watches);
          else if (outcome.kind === "undelivered") takeBackAttempt(state, each);
          else state.ledger.putChangeset(each.slot, { ...each, state: "queued", attempts: 0, retryId });
        });
      }
    } finally {
      moves.finish();
    }
  });
  if (first.kind === "undelivered") throw first.error;
}

/** If no earlier attempt may have arrived either, the changeset is queued again, and so can still be rejected. */
export function takeBackAttempt({ ledger }: State, sent: SealedChangeset): void {
  const attempts = sent.attempts - 1;
  ledger.putChangeset(sent.slot, { ...sent, attempts, state: attempts > 0 ? "sent" : "queued" });
}
