import { expectedRow, expecting } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { type Step, stoodAt } from "../state/step.js";

/**
 * The client's own save has removed a row, in `step`, and the user has removed it too. If the user saw it as it last
 * was, that removal has nothing left to do, and neither have the edits before it. Edits with no removal after them
 * stay, and conflict: only the user can give them up.
 */
export function dropNeedlessRemoval(state: State, step: Step): void {
  const { ledger } = state;
  const all = ledger.stack(step.set, step.id)?.changes ?? [];
  const changes = all.slice(0, all.findIndex(({ op }) => op === "delete" || op === "insert") + 1);
  const removal = changes.at(-1);
  const removed = removal && expectedRow(removal);
  if (!removed || !stoodAt(removed, step.before) || changes.some(({ slot }) => ledger.isIn(slot, "sent"))) return;
  for (const change of changes) {
    const { slot } = change;
    const { id, replaces = [] } = ledger.changeset(slot) ?? {};
    ledger.replace(change, change.op === "insert" ? expecting(change, null) : undefined);
    // A submit may be waiting for a changeset that had nothing else in it.
    if (id && !ledger.changeset(slot)) state.announce({ settlement: { id, slot, replaces }, steps: [], aliases: [] });
  }
}
