import { IfmatchError, type SubmitReply } from "#protocol";
import { accept } from "../answer/accept.js";
import { park } from "../answer/park.js";
import type { Link } from "../link/link.js";
import { newId } from "../model/ids.js";
import { Refusal, Superseded } from "../net/failures.js";
import { nextToSend } from "../queue/dependencies.js";
import { outgoing, pack } from "../queue/pack.js";
import { isResolved, queue } from "../queue/seal.js";
import type { Watch } from "../state/cache.js";
import type { Changeset } from "../state/change.js";

/** Sends every changeset that can go, in order. It throws when one cannot be delivered, since the rest must not overtake it. */
export async function sendQueue(link: Link): Promise<void> {
  const { state, status } = link;
  const { ledger } = state;
  for (;;) {
    for (const { slot } of ledger.changesets.filter((each) => isResolved(state, each))) {
      const id = newId();
      state.run(() => {
        const changeset = ledger.changeset(slot);
        if (changeset && isResolved(state, changeset)) queue(state, changeset, id);
      });
    }
    const next = nextToSend(state);
    if (!next) return;
    status.set({ activity: "sending" });
    // A changeset must have an owner before it goes, or its retry could be applied again as someone else's.
    // And while the server seems out of reach, a probe goes first: a changeset that was never tried can be rejected.
    const isOwnerless = state.service.identity && ledger.user === undefined;
    if (isOwnerless || (!status.current.isOnline && next.state === "queued")) await link.call("identify", {});
    if (nextToSend(state)?.slot === next.slot) await send(link, next.slot);
  }
}

async function send(link: Link, slot: string): Promise<void> {
  const { state } = link;
  const { ledger } = state;
  let isMarked = false;
  state.run(() => {
    const next = nextToSend(state);
    isMarked = next?.slot === slot;
    if (next && isMarked) ledger.putChangeset(slot, { ...next, state: "sent", attempts: next.attempts + 1 });
  });
  const wireId = ({ id, retryId }: Changeset): string => retryId ?? (id as string);
  let id: string | undefined;
  /** Another tab may have had the answer first. */
  const ifUnanswered = (then: (changeset: Changeset, foreign?: Watch) => void): void =>
    state.run((foreign) => {
      const changeset = ledger.changeset(slot);
      if (changeset?.state === "sent" && (id ?? wireId(changeset)) === wireId(changeset)) then(changeset, foreign);
    });
  const neverArrived = (): void =>
    ifUnanswered((changeset) => {
      const attempts = changeset.attempts - 1;
      ledger.putChangeset(slot, { ...changeset, attempts, state: attempts > 0 ? "sent" : "queued" });
    });

  // Persist first: a retry after a crash must reuse this id, with these changes.
  await link.persist().catch((error: unknown) => {
    if (isMarked) neverArrived();
    throw error;
  });
  const marked = ledger.changeset(slot);
  if (!isMarked || marked?.state !== "sent") return;
  id = wireId(marked);
  const envelope = { id, user: marked.user };

  await state.cache.watching(async (watch) => {
    let reply: SubmitReply;
    let failure: IfmatchError | undefined;
    try {
      reply = await link.call<SubmitReply>("submit", { ...envelope, ...pack(state, outgoing(state, slot)) });
    } catch (error) {
      if (error instanceof Refusal)
        return ifUnanswered((changeset, foreign) => park(state, changeset, error, error.conflicts, [watch, foreign]));
      if (!(error instanceof IfmatchError) || error.retryable) throw error;
      failure = error;
      // Something other than the service said no: a proxy, say. Only the service knows whether an earlier attempt
      // got through. If it cannot be asked either, the fault is not this changeset's, which stays in the queue.
      const isAboutUser = error.code === "UNAUTHORIZED" || error.code === "WRONG_USER";
      const withdrawn = isAboutUser
        ? error
        : await link
            .call<SubmitReply>("submit", { ...envelope, withdraw: true })
            .catch((second: unknown) => second as IfmatchError);
      if (withdrawn instanceof Error) {
        if (!withdrawn.retryable && !(withdrawn instanceof Superseded)) neverArrived();
        throw withdrawn.retryable ? withdrawn : error;
      }
      reply = withdrawn;
    }
    const retryId = reply.answer ? undefined : newId();
    ifUnanswered((changeset, foreign) => {
      if (reply.answer) accept(state, changeset, reply, [watch, foreign]);
      else if (failure) park(state, changeset, failure, [], []);
      // The id was refused, and that reply was lost. Under a new one, the server says why again.
      else ledger.putChangeset(slot, { ...changeset, state: "queued", attempts: 0, retryId });
    });
  });
}
