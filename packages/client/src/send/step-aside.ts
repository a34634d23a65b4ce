import { IfmatchError } from "#protocol";
import type { SealedChangeset } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import { Postponed } from "../net/failures.js";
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

/** Serves one run through the queue. */
export class StepAside {
  /** The slots of the changesets that it has withdrawn. */
  readonly #withdrawn = new Set<string>();

  constructor(private readonly link: Link) {}

  /** The request that makes way for the rest of the queue, if `error` calls for one. It throws `error` if it fails. */
  requestAfter(error: unknown, sent: SealedChangeset): (() => Promise<Outcome>) | undefined {
    const isSuspect = this.#withdrawn.has(sent.slot) || !!sent.retries;
    if (!allowsOtherRequests(error) || sent.rejected || (!isSuspect && sent.attempts < PATIENCE)) return undefined;
    this.#withdrawn.add(sent.slot);
    return async () => {
      const outcome = await takeBack(this.link, envelopeOf(sent)).catch(() => Promise.reject(error));
      return outcome.kind === "spent" && isSuspect ? { kind: "refused", error, conflicts: [] } : outcome;
    };
  }
}
