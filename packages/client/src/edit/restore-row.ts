import { type Row, rowId } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { openChangeOf, recordEdit } from "./record-edit.js";
import { restoreOf } from "./restore.js";

/**
 * Records, as an open edit, the restore of a row that this writer has soft-deleted, be that save queued or applied.
 * `row` is the stored row that the delete removed. The save conflicts if someone has changed its values since.
 */
export function restoreRow(writer: Writer, set: SetModel, row: Row): void {
  const { state } = writer;
  const { ledger, bases } = state;
  if (!set.description.softDelete) throw misuse(`A delete in ${set.name} is for good, so its rows cannot be restored.`);
  state.run(() => {
    const stored = bases.keys.within(row);
    const id = rowId(set.key, stored);
    const stacked = { set, id, changes: writer.stack(set.name, id)?.changes ?? [] };
    const open = openChangeOf(writer, stacked);
    // A delete that has not been sealed is simply taken back.
    if (open?.op === "delete") ledger.replace(open, undefined);
    else if (!open)
      recordEdit(writer, stacked, restoreOf(bases.lineage.catchUpParent({ writer: writer.id }, set, stored, 0)));
  });
}
