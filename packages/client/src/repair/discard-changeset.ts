import type { SubmitReply } from "#protocol";
import { dropChangeset } from "../edit/drop-changeset.js";
import { internalsOfClient } from "../editors/names.js";
import type { AnyClient } from "../editors/types.js";
import { wireId } from "../ledger/changeset.js";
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
  /** Undefined until this tab hears how the changeset has ended. */
  let isSaved: boolean | undefined;
  const sentAs = new Set<string>();
  const observer = (settlement: Settlement): void => {
    if (isKnownAs(settlement, id)) isSaved ||= !settlement.error;
  };
  state.settlementObservers.add(observer);
  try {
    await link.refresh();
    if (!(await dropOrMark(link, id, sentAs))) return false;
    // It is still there if it was sent, or if a tab that knows no discarding has kept a part.
    for (let left = findChangeset(state, id); left; left = findChangeset(state, id)) {
      if (left.mayBeSaved) throw inDoubt();
      if (left.isDiscarded) await withdrawRejected(link, left.slot);
      await dropOrMark(link, id, sentAs);
    }
    // Another user's sign-in hides it, which is no answer.
    if (state.ledger.everyChangeset.some((each) => each.state !== "open" && isKnownAs(each, id)))
      throw new Superseded();
    await link.flush();
    // A tab that has fallen far behind the others reads their records, and none of their notices.
    return !(isSaved ?? (await hasReceipt(link, sentAs)));
  } finally {
    state.settlementObservers.delete(observer);
  }
}

async function hasReceipt(link: Link, ids: Iterable<string>): Promise<boolean> {
  for (const id of ids) if ((await link.call<SubmitReply>("receipt", { id })).answer) return true;
  return false;
}

/**
 * Drops it, or if it is sent has it dropped once it is known not to be applied, and adds its id on the wire to `sentAs`.
 * False if there is none.
 */
async function dropOrMark(link: Link, id: string, sentAs: Set<string>): Promise<boolean> {
  const { state } = link;
  // Set again if another tab has written first, which may have been to send it.
  let isFound = false;
  state.run(() => {
    const changeset = findChangeset(state, id);
    isFound = !!changeset;
    if (!changeset || changeset.mayBeSaved) return;
    const { slot } = changeset;
    if (changeset.state !== "sent") return dropChangeset(state, slot);
    sentAs.add(wireId(changeset));
    const rejected = state.ledger.changesOf(slot).map((change) => [change.set, change.id] as const);
    state.ledger.putChangeset(slot, { ...changeset, rejected, isDiscarded: true });
  });
  await link.flush();
  return isFound;
}
