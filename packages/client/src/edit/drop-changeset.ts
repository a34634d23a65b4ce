import type { Change } from "../ledger/change.js";
import type { Ledger } from "../ledger/ledger.js";
import { viewOf } from "../ledger/stack.js";
import { takeOutOfLater } from "../merges/take-out.js";
import type { State } from "../state/state.js";
import { dropUnsent } from "./reject.js";

/** Drops all of a changeset that is not sent. Later changes of its rows stay, without what it added to their sums. */
export function dropChangeset(state: State, slot: string): void {
  const { ledger, sets } = state;
  const writer = state.writerOf({ slot });
  for (const change of [...ledger.contents(slot)]) {
    const set = sets.get(change.set);
    if (change.op === "insert") leaveDraftBehind(ledger, change);
    if (set) takeOutOfLater(ledger, set, change);
  }
  dropUnsent(state, [...ledger.contents(slot)], { areAmountsOut: true });
  // As after a resolution, an editor cannot undo its way back to what is gone.
  writer.onResolved();
}

/** Later edits of a new row will be refused, and are kept. They must still show as a whole row, by whose key they can be rejected. */
function leaveDraftBehind(ledger: Ledger, insert: Change): void {
  for (const later of ledger.changesTo(insert.set, insert.id)) {
    const isOnDraft = (later.op === "update" || later.op === "check") && !later.base && !later.shownDraft;
    if (isOnDraft) ledger.replace(later, { ...later, shownDraft: viewOf([insert]) });
  }
}
