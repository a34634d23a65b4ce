import { dropChangeset } from "../edit/drop-changeset.js";
import { internalsOfClient } from "../editors/names.js";
import type { AnyClient } from "../editors/types.js";
import type { Link } from "../link/link.js";
import { Superseded } from "../net/failures.js";
import { withdrawRejected } from "../send/reject.js";
import type { Settlement } from "../state/notice.js";
import { checkId, findChangeset, inDoubt, isKnownAs } from "./find.js";

/**
 * Drops a whole changeset of the client's or an editor's, by any id that it has had. True means that it was not applied,
 * and never will be. False means that it has been saved, or that no pending changeset has this id. One that is `sent`
 * is first withdrawn from the server. Other changesets are kept, and stop waiting for it.
 *
 * @throws `IfmatchError` (`NETWORK`) if it is `sent` and the server cannot be asked. The next send asks again.
 * @throws `IfmatchError` (`PRECONDITION_FAILED`) if it is too old for the server to know whether it was saved.
 *
 * @example
 * for (const { id, state } of desk.pending) if (id && state === "parked") await discardChangeset(desk, id);
 */
export async function discardChangeset(client: AnyClient, id: string): Promise<boolean> {
  const { link } = internalsOfClient(client, "discardChangeset");
  checkId(id, "discardChangeset");
  const { state } = link;
  let isSaved = false;
  const observer = (settlement: Settlement): void => {
    isSaved ||= !settlement.error && isKnownAs(settlement, id);
  };
  state.settlementObservers.add(observer);
  try {
    await link.refresh();
    if (!(await dropOrMark(link, id))) return false;
    // It is still there if it was sent, or if a tab that knows no discarding has kept a part.
    for (let left = findChangeset(state, id); left; left = findChangeset(state, id)) {
      if (left.mayBeSaved) throw inDoubt();
      if (left.isDiscarded) await withdrawRejected(link, left.slot);
      await dropOrMark(link, id);
    }
    // Another user's sign-in hides it, which is no answer.
    if (state.ledger.everyChangeset.some((each) => each.state !== "open" && isKnownAs(each, id)))
      throw new Superseded();
    await link.flush();
    return !isSaved;
  } finally {
    state.settlementObservers.delete(observer);
  }
}

/** Drops it, or if it is sent has it dropped once it is known not to be applied. False if there is none. */
async function dropOrMark(link: Link, id: string): Promise<boolean> {
  const { state } = link;
  // Set again if another tab has written first, which may have been to send it.
  let isFound = false;
  state.run(() => {
    const changeset = findChangeset(state, id);
    isFound = !!changeset;
    if (!changeset || changeset.mayBeSaved) return;
    const { slot } = changeset;
    if (changeset.state !== "sent") return dropChangeset(state, slot);
    const rejected = state.ledger.changesOf(slot).map((change) => [change.set, change.id] as const);
    state.ledger.putChangeset(slot, { ...changeset, rejected, isDiscarded: true });
  });
  await link.flush();
  return isFound;
}
