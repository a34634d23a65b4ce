import { MAX_FOLLOWERS } from "#protocol";
import { type SealedChangeset, wireId } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import { envelopeOf, type Packed, packBatch } from "../queue/batch.js";
import { nextToSend } from "../queue/dependencies.js";
import { enterQueue, isResolved, newChangesetId } from "../queue/enter-queue.js";
import { deliver, type Outcome, takeBack } from "./deliver.js";
import { takeBackAttempt } from "./not-applied.js";
import type { StepAside } from "./step-aside.js";
import { takeOutcome } from "./take-outcome.js";
import { sentChangesets } from "./unanswered.js";

// | The next changeset is                    | The request has                                             |
// | ---------------------------------------- | ----------------------------------------------------------- |
// | queued                                   | it, and as its followers those that are queued behind it    |
// | sent, at the head of a request           | it alone, once more                                         |
// | sent as a follower, or rejected since    | the withdrawal of it and of the others that are sent        |
//
// So a follower's changes travel once under an id. If its reply is lost, its withdrawal gets its receipt or spends the id.

/**
 * Sends every changeset that can go, in order. It throws when one cannot be delivered, since the rest must not overtake
 * it. Background sync, which will try again whatever is parked as a fault, passes a `stepAside`.
 */
export async function sendQueue(link: Link, stepAside?: StepAside): Promise<void> {
  const { state, status } = link;
  const { ledger } = state;
  let lastSent: string | undefined;
  let hasBatches = true;
  for (;;) {
    for (const { slot } of ledger.parked.filter((each) => isResolved(state, each))) {
      const id = newChangesetId(state);
      state.run(() => {
        const changeset = ledger.changeset(slot);
        if (changeset && isResolved(state, changeset)) enterQueue(state, changeset, id);
      });
    }
    const next = nextToSend(state);
    if (!next) break;
    status.set({ activity: "sending" });
    // A changeset must have an owner before it goes, or its retry could be applied again as someone else's.
    // And a probe goes first while the server seems out of reach, or has not been tried and a whole batch is at stake:
    // a changeset that was never tried can be rejected.
    const isOwnerless = state.service.identity && !ledger.user;
    const isInDoubt = !status.current.isOnline || (!lastSent && ledger.queue.length - ledger.parked.length > 1);
    if (isOwnerless || (isInDoubt && next.state === "queued")) await link.call("identify", {});
    if (nextToSend(state)?.slot !== next.slot) continue;
    const withdrawal = stepAside?.insteadOfSending(next);
    if (withdrawal) {
      await exchange(link, [next], withdrawal);
      continue;
    }
    const maxFollowers: number = hasBatches ? link.maxFollowers : 0;
    const attempt: Promise<boolean> = ledger.changeset(next.slot)?.rejected
      ? withdrawSent(link, maxFollowers)
      : send(link, next.slot, next.slot === lastSent, maxFollowers);
    const isIgnored = await attempt.catch((error: unknown) => {
      const sent = ledger.changeset(next.slot);
      const request = sent?.state === "sent" && stepAside?.afterFailure(error, sent);
      if (!request) throw error;
      return exchange(link, [sent], request);
    });
    hasBatches &&= !isIgnored;
    lastSent = next.slot;
  }
  link.maxFollowers = MAX_FOLLOWERS;
}

/** Makes one attempt to have the next changesets applied. Gives what `exchange` does. */
async function send(link: Link, slot: string, isRepeat: boolean, maxFollowers: number): Promise<boolean> {
  const [first, ...followers] = await markSent(link, slot, maxFollowers);
  const changeset = link.state.ledger.changeset(slot);
  if (!first || changeset?.state !== "sent" || changeset.rejected) return false;
  const rest = followers[0] && { drafts: first.request.drafts, followers: followers.map(({ request }) => request) };
  const sent = [first, ...followers].map((each) => each.changeset);
  return exchange(link, sent, () => deliver(link, slot, envelopeOf(first.changeset), isRepeat, rest));
}

/** Makes one attempt to withdraw the first changesets that are sent. */
export function withdrawSent(link: Link, maxFollowers: number = link.maxFollowers): Promise<boolean> {
  const sent = sentChangesets(link.state).slice(0, 1 + maxFollowers);
  const followers = sent.slice(1).map((each) => ({ ...envelopeOf(each), withdraw: true }));
  return exchange(link, sent, () =>
    takeBack(link, envelopeOf(sent[0] as SealedChangeset), followers[0] && { followers }),
  );
}

/** Makes a request for the `sent` changesets, and takes in its outcome. True if the server knows nothing of batches. */
function exchange(link: Link, sent: readonly SealedChangeset[], request: () => Promise<Outcome>): Promise<boolean> {
  const { state, maxFollowers } = link;
  const count = sent.length - 1;
  // Whatever cuts a batch short may do so again, be it a proxy's limit, a slow server or a run of conflicts.
  if (count > 0) link.maxFollowers = count >> 1;
  return state.cache.watching(async (watch) => {
    const outcome = await request();
    // The answers are in order, so one of them is no news to the next.
    state.cache.watches.delete(watch);
    takeOutcome(state, sent, outcome, watch);
    if (outcome.kind !== "accepted") return false;
    const isComplete = count === 0 || outcome.followers?.[count - 1]?.answer;
    if (isComplete) link.maxFollowers = Math.min(maxFollowers + (maxFollowers >> 2) + 1, MAX_FOLLOWERS);
    return count > 0 && !outcome.followers;
  });
}

/**
 * Marks the changeset and its followers as sent, in the storage too: a retry after a crash must reuse these ids, for
 * these changes. Empty if another tab has meanwhile changed what is next.
 */
async function markSent(link: Link, slot: string, maxFollowers: number): Promise<Packed[]> {
  const { state } = link;
  const { ledger } = state;
  // Set again if the write loses a race with another tab's, and the operation is replayed.
  let batch: Packed[] = [];
  state.run(() => {
    const next = nextToSend(state);
    batch = [];
    if (next?.slot !== slot || next.rejected) return;
    if (next.state === "queued" && maxFollowers > 0 && ledger.queue.length > 1)
      batch = packBatch(state, 1 + maxFollowers);
    batch[0] ??= { changeset: next, request: envelopeOf(next) };
    for (const { changeset } of batch) {
      const place = changeset === next ? { batch: undefined } : { batch: wireId(next), rejected: [] };
      ledger.putChangeset(changeset.slot, { ...changeset, ...place, state: "sent", attempts: changeset.attempts + 1 });
    }
  });
  await link.persist().catch((error: unknown) => {
    state.run(() => {
      const sent = batch[0] && ledger.changeset(slot);
      if (sent?.state === "sent") takeBackAttempt(state, sent);
    });
    throw error;
  });
  return batch;
}
