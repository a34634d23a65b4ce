import type { RowId } from "#protocol";
import { dropChangeset } from "../edit/drop-changeset.js";
import { dropNeedlessRemoval } from "../edit/needless-removal.js";
import { rejectRow } from "../edit/reject.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { fold } from "../ledger/fold.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { followersOf } from "./unanswered.js";

// While a changeset is sent, nothing in it may change. This is what waits for the news that it was not applied.

/** An attempt is known not to have arrived. If no earlier one may have either, the changeset is queued again. */
export function takeBackAttempt(state: State, sent: SealedChangeset): void {
  const attempts = sent.attempts - 1;
  state.ledger.putChangeset(sent.slot, { ...sent, attempts, state: attempts > 0 ? "sent" : "queued" });
  if (attempts === 0) afterNotApplied(state, sent);
}

/**
 * A changeset that was `sent` has been parked or queued again. The rest of its batch was not applied either, and is
 * queued again too. What the user rejected in any of them meanwhile can now go.
 */
export function afterNotApplied(state: State, sent: SealedChangeset): void {
  const { ledger } = state;
  const followers = followersOf(state, sent);
  for (const each of followers) ledger.putChangeset(each.slot, { ...each, state: "queued", attempts: 0 });
  for (const { slot } of [sent, ...followers]) {
    const writer = state.writerOf({ slot });
    dropRejected(writer, slot);
    for (const { set, id, isTaken } of [...ledger.contents(slot)]) if (isTaken) dropNeedlessRemoval(writer, set, id);
  }
}

function dropRejected(writer: Writer, slot: string): void {
  const { ledger, sets } = writer.state;
  const changeset = ledger.changeset(slot);
  if (!changeset?.rejected) return;
  if (changeset.state !== "open" && changeset.isDiscarded) {
    dropChangeset(writer.state, slot);
    return;
  }
  ledger.putChangeset(slot, { ...changeset, rejected: undefined, batch: undefined });
  for (const [name, id] of changeset.rejected) passInsertOn(writer, slot, name, id);
  for (const [name, id] of changeset.rejected) {
    const set = sets.get(name);
    if (set) rejectRow(writer, set, id, (change) => change.slot === slot);
  }
}

/** A rejected draft is shown until now. An edit that was made of it meanwhile must not go with it, and so takes over its insert. */
function passInsertOn(writer: Writer, slot: string, set: string, id: RowId): void {
  const { ledger } = writer.state;
  const [first, later] = writer.ownChanges(set, id);
  if (first?.slot !== slot || first.op !== "insert" || later?.op !== "update") return;
  ledger.replace(later, fold(first, later));
  ledger.replace(first, undefined);
}
