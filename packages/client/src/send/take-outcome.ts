import { timedId } from "#protocol";
import { accept } from "../answer/accept.js";
import { Moves } from "../answer/moves.js";
import type { Watches } from "../cache/admission.js";
import type { Watch } from "../cache/watch.js";
import { attemptsOf, type SealedChangeset } from "../ledger/changeset.js";
import { newId } from "../model/ids.js";
import type { State } from "../state/state.js";
import { type Outcome, outcomeOf } from "./deliver.js";
import { afterNotApplied, takeBackAttempt } from "./not-applied.js";
import { takeRefusal } from "./take-refusal.js";
import { stillUnanswered } from "./unanswered.js";

/**
 * Takes in what one request showed of the `sent` changesets, in one operation, so that a row's later changes are moved
 * and written once. It throws if the request did not reach the service, or may not have.
 */
export function takeOutcome(state: State, sent: readonly SealedChangeset[], first: Outcome, watch: Watch): void {
  if (first.kind === "unknown") throw first.error;
  const outcomes = [first, ...((first.kind === "accepted" && first.followers) || []).map(outcomeOf)];
  // Under a new id, the server says again why it refuses.
  const random = newId();
  state.run((foreign) => {
    const [moves, watches] = [new Moves(state), [watch, foreign]];
    try {
      for (const [at, changeset] of sent.slice(0, outcomes.length).entries()) {
        const unanswered = stillUnanswered(state, changeset);
        const outcome = outcomes[at] as KnownOutcome;
        if (!unanswered) continue;
        if (outcome.kind === "accepted") accept(state, unanswered, outcome, watches, moves);
        else {
          moves.finish();
          takeFailure(state, unanswered, outcome, watches, random);
        }
      }
    } finally {
      moves.finish();
    }
  });
  if (first.kind === "undelivered") throw first.error;
}

type KnownOutcome = Exclude<Outcome, { kind: "unknown" }>;

function takeFailure(
  state: State,
  sent: SealedChangeset,
  outcome: Exclude<KnownOutcome, { kind: "accepted" }>,
  watches: Watches,
  random: string,
): void {
  switch (outcome.kind) {
    case "undelivered":
      takeBackAttempt(state, sent);
      return;
    case "refused":
      takeRefusal(state, sent, outcome, watches);
      return;
    case "spent": {
      const retryId = sent.sealedAt ? timedId(random, sent.sealedAt) : random;
      const earlierAttempts = attemptsOf(sent);
      state.ledger.putChangeset(sent.slot, { ...sent, state: "queued", attempts: 0, earlierAttempts, retryId });
      afterNotApplied(state, sent);
    }
  }
}
