import { accept } from "../answer/accept.js";
import { park } from "../answer/park.js";
import type { Link } from "../link/link.js";
import { newId } from "../model/ids.js";
import { nextToSend } from "../queue/dependencies.js";
import { enterQueue, isResolved } from "../queue/enter-queue.js";
import type { SealedChangeset } from "../state/changeset.js";
import type { State } from "../state/state.js";
import { deliver, takeBack } from "./deliver.js";
import { ifUnanswered, wireId } from "./settle.js";

/**
 * Sends every changeset that can go, in order. It throws when one cannot be delivered, since the rest must not overtake
 * it.
 */
export async function sendQueue(link: Link): Promise<void> {
  const { state, status } = link;
  const { ledger } = state;
  let lastSent: string | undefined;
  for (;;) {
    for (const { slot } of ledger.changesets.filter((each) => isResolved(state, each))) {
      const id = newId();
      state.run(() => {
        const changeset = ledger.changeset(slot);
        if (changeset && isResolved(state, changeset)) enterQueue(state, changeset, id);
      });
    }
    const next = nextToSend(state);
    if (!next) return;
    status.set({ activity: "sending" });
    // A changeset must have an owner before it goes, or its retry could be applied again as someone else's.
    // And while the server seems out of reach, a probe goes first: a changeset that was never tried can be rejected.
    const isOwnerless = state.service.identity && !ledger.user;
    if (isOwnerless || (!status.current.isOnline && next.state === "queued")) await link.call("identify", {});
    if (nextToSend(state)?.slot !== next.slot) continue;
    await send(link, next.slot, next.slot === lastSent);
    lastSent = next.slot;
  }
}

/** Makes one attempt at the next changeset: to have it applied or, if changes of it were rejected, withdrawn. */
export async function send(link: Link, slot: string, isRepeat: boolean): Promise<void> {
  const { state } = link;
  const known = state.ledger.changeset(slot);
  const changeset = known?.state === "sent" && known.rejected ? known : await markSent(link, slot);
  if (!changeset) return;
  const id = wireId(changeset);
  await state.cache.watching(async (watch) => {
    const envelope = { id, user: changeset.user };
    const outcome = await (changeset.rejected ? takeBack(link, envelope) : deliver(link, slot, envelope, isRepeat));
    switch (outcome.kind) {
      case "accepted":
        return ifUnanswered(state, slot, id, (sent, foreign) => accept(state, sent, outcome, [watch, foreign]));
      case "refused":
        return ifUnanswered(state, slot, id, (sent, foreign) =>
          park(state, sent, outcome.error, outcome.conflicts, [watch, foreign]),
        );
      case "spent": {
        // Under a new id, the server says again why it refuses.
        const retryId = newId();
        return ifUnanswered(state, slot, id, (sent) =>
          state.ledger.putChangeset(slot, { ...sent, state: "queued", attempts: 0, retryId }),
        );
      }
      case "undelivered":
        ifUnanswered(state, slot, id, (sent) => takeBackAttempt(state, sent));
        throw outcome.error;
      case "unknown":
        throw outcome.error;
    }
  });
}

/**
 * Marks the changeset as sent, in the storage too: a retry after a crash must reuse this id, with these changes.
 * Undefined if another tab has meanwhile changed what is next.
 */
async function markSent(link: Link, slot: string): Promise<SealedChangeset | undefined> {
  const { state } = link;
  // Set again if the write loses a race with another tab's, and the operation is replayed.
  let isMarked = false;
  state.run(() => {
    const next = nextToSend(state);
    isMarked = next?.slot === slot;
    if (next && isMarked) state.ledger.putChangeset(slot, { ...next, state: "sent", attempts: next.attempts + 1 });
  });
  await link.persist().catch((error: unknown) => {
    if (isMarked) ifUnanswered(state, slot, undefined, (sent) => takeBackAttempt(state, sent));
    throw error;
  });
  const marked = state.ledger.changeset(slot);
  return isMarked && marked?.state === "sent" ? marked : undefined;
}

/** If no earlier attempt may have arrived either, the changeset is queued again, and so can still be rejected. */
function takeBackAttempt({ ledger }: State, sent: SealedChangeset): void {
  const attempts = sent.attempts - 1;
  ledger.putChangeset(sent.slot, { ...sent, attempts, state: attempts > 0 ? "sent" : "queued" });
}
