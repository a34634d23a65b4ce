import { IfmatchError, quoted } from "#protocol";
import { internalsOfClient } from "../editors/names.js";
import type { AnyClient } from "../editors/types.js";
import type { Link } from "../link/link.js";
import { enterQueue, newChangesetId } from "../queue/enter-queue.js";
import { findBlockers } from "../queue/waits-for.js";
import { Saver } from "../send/saver.js";
import { sendQueue } from "../send/send.js";
import { type Settled, toSettled } from "../send/submit.js";
import type { Settlement } from "../state/notice.js";
import type { State } from "../state/state.js";
import { checkId, findChangeset, inDoubt, isKnownAs } from "./find.js";

/**
 * Sends a changeset of the client's or an editor's now, by any id that it has had, and gives how it ended. One that is
 * parked goes as it is, under a new id. Whatever else is ready in the queue goes too, and open edits stay open.
 *
 * @throws `IfmatchError` (`NOT_FOUND`) if no pending changeset has this id.
 * @throws `IfmatchError` (`PRECONDITION_FAILED`) if it `waitsFor` another, or may have been saved already.
 * @throws `IfmatchError` (`NETWORK`) if no answer came. It stays in the queue.
 *
 * @example
 * const [stuck] = desk.pending;
 * if (stuck?.id) console.log((await retryChangeset(desk, stuck.id)).outcome);
 */
export async function retryChangeset(client: AnyClient, id: string): Promise<Settled> {
  const { link } = internalsOfClient(client, "retryChangeset");
  checkId(id, "retryChangeset");
  const { state } = link;
  let settled: Settled | undefined;
  const observer = (settlement: Settlement): void => {
    if (isKnownAs(settlement, id)) settled = toSettled(saverOf(state, settlement), settlement);
  };
  state.settlementObservers.add(observer);
  try {
    await link.refresh();
    const nextId = newChangesetId(state);
    state.run(() => {
      const changeset = findChangeset(state, id);
      if (changeset?.state !== "parked" || changeset.mayBeSaved) return;
      // What another tab heard of its last try is not the end of this one.
      settled = undefined;
      enterQueue(state, changeset, nextId);
    });
    await link.flush();
    const queued = findChangeset(state, id);
    if (queued && !queued.mayBeSaved)
      await link
        .reporting(() => link.exclusively(() => sendQueue(link)))
        .catch((error: unknown) => {
          // The failure may be that of a changeset which is queued after it.
          if (!settled) throw error;
        });
    if (settled) return settled;
    throw whyUnsent(link, id);
  } finally {
    state.settlementObservers.delete(observer);
  }
}

/** An open editor has the conflicts of its own changesets, which may be of whole documents. */
function saverOf(state: State, { writer }: Settlement): Saver {
  const editor = writer && state.editors.get(writer);
  return editor instanceof Saver ? editor : new Saver(state, state.client.id);
}

function whyUnsent(link: Link, id: string): IfmatchError {
  const changeset = findChangeset(link.state, id);
  if (changeset?.mayBeSaved) return inDoubt();
  if (!changeset)
    return new IfmatchError("NOT_FOUND", `No pending changeset has the id ${quoted(id)}. It may be saved or dropped.`);
  const blockers = findBlockers(link).get(changeset.slot) ?? [];
  const message = `This changeset waits for a parked one. First retry, resolve or discard: ${blockers.join(", ")}.`;
  return new IfmatchError("PRECONDITION_FAILED", message);
}
