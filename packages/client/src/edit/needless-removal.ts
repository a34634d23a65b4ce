import type { RowId } from "#protocol";
import type { SavedWrite } from "../bases/saved-write.js";
import { expectedRow, expecting } from "../ledger/expected-row.js";
import { stoodAt } from "../model/rows.js";
import { namesOf } from "../state/notice.js";
import type { Writer } from "../state/writer.js";

/** The client's own save has removed a row, in this write. If the row's changes began from it as it last was, note that on them. */
export function noteTaken(writer: Writer, { set, id, before }: SavedWrite): void {
  const { ledger } = writer.state;
  const changes = writer.ownChanges(set, id);
  const [first] = changes;
  // A removal's base was merged from those of the edits before it, and so speaks for them all.
  const judged = changes.find(({ op }) => op === "delete" || op === "insert") ?? first;
  const expected = judged && expectedRow(judged);
  // Another writer has added the row again. With no tokens, as in a link table, nothing else tells it from the old one.
  const isOfNewRow = judged?.builtOn?.some((slot) => ledger.changeAt(slot, set, id)?.op === "insert");
  if (first && expected && !isOfNewRow && stoodAt(expected, before)) ledger.replace(first, { ...first, isTaken: true });
  dropNeedlessRemoval(writer, set, id);
}

/**
 * A row that the client's own save has taken is removed by the user too. That removal has nothing left to do, and neither
 * have the edits before it. Edits with no removal after them stay, and conflict: only the user can give them up.
 */
export function dropNeedlessRemoval(writer: Writer, set: string, row: RowId): void {
  const { state } = writer;
  const { ledger } = state;
  const all = writer.ownChanges(set, row);
  const changes = all.slice(0, all.findIndex(({ op }) => op === "delete" || op === "insert") + 1);
  if (!changes[0]?.isTaken || changes.some(({ slot }) => ledger.isIn(slot, "sent"))) return;
  for (const change of changes) {
    const { slot } = change;
    const changeset = ledger.changeset(slot);
    ledger.replace(change, change.op === "insert" ? { ...expecting(change, null), isTaken: undefined } : undefined);
    // A submit may be waiting for a changeset that had nothing else in it.
    if (changeset?.id && !ledger.changeset(slot))
      state.announce({ settlement: namesOf(changeset), writes: [], aliases: [] });
  }
}
