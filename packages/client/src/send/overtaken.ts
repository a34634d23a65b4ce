import type { SubmitReply } from "#protocol";
import { accept } from "../answer/accept.js";
import { type Changeset, wireId } from "../ledger/changeset.js";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { sentChangesets, stillUnanswered } from "./unanswered.js";

/**
 * A reply is about to bring new rows of some sets. One of them may be a draft's, saved by a changeset whose answer is
 * late or lost, and would then show under both of its keys. So the answer is fetched from its receipt first. That
 * changes nothing on the server. If it fails, as on a server that lacks the procedure, the draft stays for now.
 */
export async function acceptOvertaken(link: Link, hasNewRows: (set: SetModel) => boolean): Promise<void> {
  const { state } = link;
  const { ledger, sets } = state;
  const hasDraft = ({ slot }: Changeset): boolean =>
    [...ledger.contents(slot)].some((change) => {
      const set = sets.get(change.set);
      if (!set || change.op !== "insert" || !hasNewRows(set)) return false;
      return set.key.some((field) => isTemporary(change.values[field] ?? change.draft[field]));
    });
  if (!ledger.changesets.some(hasDraft)) return;
  // Another tab may have sent it, or have had its answer.
  await link.refresh().catch(() => {});
  // The answers of a batch must be taken in in their order.
  const sent = sentChangesets(state);
  for (const changeset of sent.slice(0, sent.findLastIndex(hasDraft) + 1)) {
    if (!ledger.isIn(changeset.slot, "sent")) continue;
    const id = wireId(changeset);
    const isAnswered = await state.cache.watching(async (watch) => {
      const { answer, ...now } = await link.call<SubmitReply>("receipt", { id }).catch((): SubmitReply => ({}));
      if (!answer) return false;
      state.run((foreign) => {
        const unanswered = stillUnanswered(state, changeset);
        if (unanswered) accept(state, unanswered, { answer, ...now }, [watch, foreign]);
      });
      return true;
    });
    if (!isAnswered) return;
  }
}
