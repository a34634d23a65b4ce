import { IfmatchError, type SubmitReply, type SubmitRequest } from "#protocol";
import type { Refused } from "../answer/park.js";
import type { Accepted } from "../answer/read-answer.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import { originalsToMergeFrom } from "../merges/merge-again.js";
import { Refusal, Superseded, Unsent } from "../net/failures.js";
import { outgoing } from "../queue/outgoing.js";
import { pack } from "../queue/pack.js";

type Envelope = Pick<SubmitRequest, "id" | "user" | "sealedAt">;

/** What a request has, apart from its first changeset, when that is not alone. */
export type Rest = Pick<SubmitRequest, "followers" | "drafts">;

/** What one attempt to send a changeset showed. */
export type Outcome =
  /** It is applied, by this attempt or an earlier one. */
  | ({ readonly kind: "accepted" } & Accepted & Pick<SubmitReply, "followers">)
  /** It is not applied, and never will be under this id. */
  | ({ readonly kind: "refused" } & Refused)
  /** The same, but no lasting reason is known: the reply that gave it was lost, or it was a proxy's first no. */
  | { readonly kind: "spent" }
  /** This attempt did not reach the service, through no fault of the changeset's. */
  | { readonly kind: "undelivered"; readonly error: unknown }
  /** It may be applied. Only another attempt under this id can tell. */
  | { readonly kind: "unknown"; readonly error: unknown };

function refusedBy(error: Refusal): Outcome {
  const { conflicts, documents, terms } = error;
  return { kind: "refused", error, conflicts, documents, terms };
}

export const outcomeOf = ({ answer, ...now }: SubmitReply): Outcome =>
  answer ? { kind: "accepted", answer, ...now } : { kind: "spent" };

/**
 * Sends a changeset once, and changes nothing in the ledger. `isRepeat` if its last id has just been spent.
 *
 * | The request meets                                | Outcome       |
 * | ------------------------------------------------ | ------------- |
 * | an answer                                        | `accepted`    |
 * | a reply that has no answer                       | `spent`       |
 * | the service's refusal                            | `refused`     |
 * | a failure before it leaves the client            | `undelivered` |
 * | a failure that may pass, or one that is not ours | `unknown`     |
 * | a reply for a user who has since been replaced   | `unknown`     |
 * | no user, or the wrong one                        | `undelivered` |
 * | any other lasting failure, such as a proxy's 413 | `withdraw`'s  |
 */
export async function deliver(
  link: Link,
  slot: string,
  envelope: Envelope,
  isRepeat: boolean,
  rest?: Rest,
): Promise<Outcome> {
  const { state } = link;
  try {
    const changes = outgoing(state, slot);
    const { isMerging } = state.ledger.changeset(slot) as SealedChangeset;
    const mergeFrom =
      isMerging &&
      originalsToMergeFrom(
        state.sets,
        changes.map(({ change }) => change),
      );
    return outcomeOf(await link.call("submit", { ...envelope, ...pack(state, changes), mergeFrom, ...rest }));
  } catch (error) {
    if (error instanceof Refusal) return refusedBy(error);
    if (error instanceof Unsent) return { kind: "undelivered", error };
    if (!(error instanceof IfmatchError) || error.retryable || error instanceof Superseded)
      return { kind: "unknown", error };
    if (error.code === "UNAUTHORIZED" || error.code === "WRONG_USER") return { kind: "undelivered", error };
    const outcome = await withdraw(link, envelope, error);
    // A proxy that is being deployed can give any status for a moment. Only a 413 is surely about what was sent,
    // and even that may be about the rest of the batch.
    const mayPass = !!rest || (!isRepeat && error.code !== "PAYLOAD_TOO_LARGE");
    return outcome.kind === "refused" && mayPass ? { kind: "spent" } : outcome;
  }
}

/** Asks the server to answer from its receipt, or else to spend the id. It throws if that request fails. */
export async function takeBack(link: Link, envelope: Envelope, rest?: Rest): Promise<Outcome> {
  return link.call("submit", { ...envelope, withdraw: true, ...rest }).then(outcomeOf, (error: unknown) => {
    if (error instanceof Refusal && error.terms.expired) return refusedBy(error);
    throw error;
  });
}

/**
 * Something other than the service has said no with `error`. Only the service knows whether an earlier attempt got
 * through, so take the changeset back.
 *
 * | The withdrawal meets                           | Outcome                                             |
 * | ---------------------------------------------- | --------------------------------------------------- |
 * | an answer                                      | `accepted`                                          |
 * | a reply that has no answer                     | `refused`, with `error`                             |
 * | a failure that may pass                        | `unknown`, with that failure                        |
 * | a reply for a user who has since been replaced | `unknown`, with `error`                             |
 * | a lasting failure                              | `undelivered`: even a request with no changes fails |
 */
async function withdraw(link: Link, envelope: Envelope, error: IfmatchError): Promise<Outcome> {
  try {
    const outcome = await takeBack(link, envelope);
    return outcome.kind === "spent" ? { kind: "refused", error, conflicts: [] } : outcome;
  } catch (second) {
    if (second instanceof IfmatchError && second.retryable) return { kind: "unknown", error: second };
    return { kind: second instanceof Superseded ? "unknown" : "undelivered", error };
  }
}
