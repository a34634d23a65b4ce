import type { RowId } from "#protocol";
import { newId } from "../model/ids.js";
import type { SetModel } from "../model/sets.js";
import { type Change, type Effect, makeChange, trimmed } from "../state/change.js";
import type { State } from "../state/state.js";
import { fold } from "./fold.js";

const NONE: readonly Change[] = [];

/**
 * Adds an edit to the open changeset. Sealed ones are never edited, so each stays the unit that it was sealed as. An
 * insert or a delete is folded into the row's open change. An update takes its place, and so must include it.
 */
export function recordEdit({ ledger }: State, set: SetModel, id: RowId, effect: Effect): void {
  const changes = ledger.stack(set.name, id)?.changes ?? NONE;
  const slot = ledger.open?.slot ?? newId();
  const open = changes.at(-1)?.slot === slot ? changes.at(-1) : undefined;
  const sealed = open ? changes.slice(0, -1) : changes;
  const made = makeChange(
    { slot, set: set.name, id, order: open?.order ?? ledger.nextOrder() },
    open?.isTaken ? { ...effect, isTaken: true } : effect,
  );
  let next = open && (made.op === "insert" || made.op === "delete") ? fold(open, made) : trimmed(made);

  // An edit that undoes all that a parked changeset did to the row leaves nothing to send.
  const only = sealed.length === 1 ? sealed[0] : undefined;
  if (next && only && ledger.isIn(only.slot, "parked") && !fold(only, next)) {
    ledger.replace(only, undefined);
    next = undefined;
  }
  if (next && !ledger.open)
    ledger.putChangeset(slot, {
      slot,
      order: 0,
      state: "open",
      user: ledger.user,
      id: null,
      attempts: 0,
      replaces: [],
    });
  if (open) ledger.replace(open, next);
  else if (next) ledger.putChange(slot, set.name, id, next);
}
