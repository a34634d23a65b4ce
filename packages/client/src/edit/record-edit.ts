import type { EditedRow } from "../bases/bases.js";
import { type Change, type Effect, makeChange, trimmed } from "../ledger/change.js";
import { fold } from "../ledger/fold.js";
import { newId } from "../model/ids.js";
import type { Writer } from "../state/writer.js";

/** A row, with its changes as the writer sees them. */
export type Stacked = Pick<EditedRow, "set" | "id" | "changes">;

export function openChangeOf({ state }: Writer, { changes }: Stacked): Change | undefined {
  const top = changes.at(-1);
  return top && state.ledger.isIn(top.slot, "open") ? top : undefined;
}

/** A changeset that new edits are joined with, so that its changes can still be altered or dropped. */
export const isAmendable = (writer: Writer, change: Change): boolean =>
  writer.state.ledger.isIn(change.slot, "open", "parked") && writer.owns(change);

/**
 * Adds an edit to the writer's open changeset. Sealed ones are never edited, so each stays the unit that it was sealed as.
 * An insert or a delete is folded into the row's open change. An update takes its place, and so must include it.
 */
export function recordEdit(writer: Writer, row: Stacked, effect: Effect): void {
  const { ledger } = writer.state;
  const { set, id, changes } = row;
  const open = openChangeOf(writer, row);
  const slot = writer.open?.slot ?? newId();
  const made = makeChange(
    { slot, set: set.name, id, order: open?.order ?? ledger.nextOrder() },
    open?.isTaken ? { ...effect, isTaken: true } : effect,
  );
  let next = open && (made.op === "insert" || made.op === "delete") ? fold(open, made) : trimmed(made);

  // An edit that undoes all that a parked changeset did to the row leaves nothing to send.
  const onlySealed = changes.length === (open ? 2 : 1) ? changes[0] : undefined;
  if (
    next &&
    onlySealed &&
    ledger.isIn(onlySealed.slot, "parked") &&
    writer.owns(onlySealed) &&
    !fold(onlySealed, next)
  ) {
    ledger.replace(onlySealed, undefined);
    next = undefined;
  }
  if (next && !ledger.changeset(slot)) writer.openIn(slot);
  if (open) ledger.replace(open, next);
  else if (next) ledger.putChange(slot, set.name, id, next);
}
