import { IfmatchError } from "#protocol";
import type { SealedChangeset } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import { Postponed, Unsent } from "../net/failures.js";
import { envelopeOf } from "../queue/batch.js";
import { type Outcome, takeBack } from "./deliver.js";

// Nothing may overtake a changeset whose answer is unknown. So one that always fails, as when it takes longer than a proxy
// allows, would hold the queue for good. Its withdrawal is a small request, which tells that from an outage:
//
// | The withdrawal                        | Shows that                       | The changeset is       |
// | ------------------------------------- | -------------------------------- | ---------------------- |
// | fails too                             | nothing gets through             | still sent             |
// | brings an answer                      | only its replies were lost       | accepted               |
// | spends the id                         | the outage may just have ended   | sent again at once     |
// | spends the id, and did so last time   | this changeset is the cause      | parked, as a fault     |

/** How many attempts go unanswered before the first withdrawal. */
const PATIENCE = 3;

/** It may pass, and the server has not asked to be left alone. */
export const allowsOtherRequests = (error: unknown): error is IfmatchError =>
  error instanceof IfmatchError && error.retryable && !(error instanceof Postponed);

type Withdrawal = () => Promise<Outcome>;

/** Serves one run through the queue. */
export class StepAside {
  /** The slots of the changesets that it has withdrawn. */
  readonly #withdrawn = new Set<string>();

  constructor(private readonly link: Link) {}

  /** The request to make in place of another attempt, if there have been enough. So an outage costs no more requests. */
  insteadOfSending(next: SealedChangeset): Withdrawal | undefined {
    if (next.state !== "sent" || next.rejected || next.attempts < PATIENCE) return undefined;
    this.#withdrawn.add(next.slot);
    return () => takeBack(this.link, envelopeOf(next));
  }

  /** The request that parks a changeset, if `error` is its own doing. */
  afterFailure(error: unknown, sent: SealedChangeset): Withdrawal | undefined {
    const isSuspect = this.#withdrawn.has(sent.slot) || !!sent.retries;
    if (!isSuspect || sent.rejected || error instanceof Unsent || !allowsOtherRequests(error)) return undefined;
    return async () => {
      const outcome = await takeBack(this.link, envelopeOf(sent));
      return outcome.kind === "spent" ? { kind: "refused", error, conflicts: [] } : outcome;
    };
  }
}
