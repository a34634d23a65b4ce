import { type SealedChangeset, wireId } from "../ledger/changeset.js";
import type { State } from "../state/state.js";

/** The changesets that await an answer, in the order in which they were sent. */
export function sentChangesets({ ledger }: State): SealedChangeset[] {
  return ledger.queue.filter(({ state }) => state === "sent");
}

/** The changeset as the ledger has it now, if it still awaits the answer to this id. Another tab may have had that first. */
export function stillUnanswered({ ledger }: State, sent: SealedChangeset): SealedChangeset | undefined {
  const now = ledger.changeset(sent.slot);
  return now?.state === "sent" && wireId(now) === wireId(sent) ? now : undefined;
}

/** Those that went behind another in this one's batch, and still await their answers. */
export function followersOf(state: State, sent: SealedChangeset): SealedChangeset[] {
  const batch = sent.batch ?? wireId(sent);
  return sentChangesets(state).filter((each) => each.rejected && each.batch === batch);
}
