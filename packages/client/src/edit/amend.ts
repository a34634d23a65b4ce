import { type Row, sameValue } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import type { Base } from "../state/base.js";
import type { Change, QueuedAction } from "../state/change.js";
import { viewOf } from "../state/stack.js";
import type { State } from "../state/state.js";
import { idOf, rowAt, withRealKeys } from "../state/views.js";
import { nextBase } from "./base.js";
import { enteredBefore, noteEntered, withoutEarlierEdits } from "./count-once.js";
import { intentOf } from "./intent.js";
import { recordEdit } from "./record-edit.js";

interface Amendment {
  readonly values?: Row;
  readonly action?: QueuedAction;
  readonly isGuarded?: boolean;
}

const NONE: readonly never[] = [];

/**
 * Adds values, an action or a guard to the row's open change, which it makes if need be. Gives the row as it then is.
 */
export function amend(state: State, set: SetModel, seen: Row, edit: Amendment): Row {
  // Taken now: if another tab makes this run again, the caller's object may have changed.
  const row = Object.isFrozen(seen) ? seen : { ...seen };
  const entered = edit.values && enteredBefore(state, set, idOf(state, set, row), row, edit.values);
  return state.run((foreign) => {
    const given = withRealKeys(state, edit.values ?? {});
    const id = idOf(state, set, row);
    const changes = state.ledger.stack(set.name, id)?.changes ?? NONE;
    const asGiven = { base: nextBase(state, set, id, row, changes, intentOf(given)), values: given };
    const { base, values: patch } = withoutEarlierEdits(state, set, id, row, entered, changes, asGiven);
    const top = changes.at(-1);
    if (top?.op === "delete" || (set.parent && !rowAt(state, set, id) && (top || state.cache.get(set, id)))) {
      // Another tab removed it in the same instant, which is as if it had done so just after this edit.
      if (foreign) return row;
      throw misuse(`This row of ${set.name} has been removed. Call rejectChanges to bring it back.`);
    }
    const open = top?.slot === state.ledger.open?.slot ? top : undefined;
    const values: Record<string, unknown> = { ...open?.values };
    let isNews = !!edit.action || !!edit.isGuarded;
    for (const field in patch) {
      const had = values[field];
      if (open?.op !== "insert" && hasAnyway(base, changes, open, field, patch[field])) delete values[field];
      else values[field] = patch[field];
      isNews ||= !sameValue(had, values[field]);
    }
    if (isNews) {
      const action = edit.action && withRealKeys(state, edit.action);
      const actions = action ? [...(open?.actions ?? []), action] : (open?.actions ?? NONE);
      const isGuarded = open?.isGuarded || edit.isGuarded;
      const errors = open?.errors?.filter(({ field }) => field !== null && !(field in patch));
      if (open?.op === "insert") state.ledger.replace(open, { ...open, values, actions, isGuarded, errors });
      else recordEdit(state, set, id, { op: "update", base, values, actions, isGuarded, errors });
    }
    noteEntered(state, set, id, row, given);
    return rowAt(state, set, id) ?? viewOf(changes) ?? row;
  });
}

/** The row will have this value without the `open` change, by its base or by an earlier changeset. */
function hasAnyway(
  base: Base | null,
  changes: readonly Change[],
  open: Change | undefined,
  field: string,
  value: unknown,
): boolean {
  const last = changes.findLast((change) => change !== open && (change.op === "insert" || field in change.values));
  const beneath = last?.values ?? base?.row;
  return !!beneath && field in beneath && sameValue(value, beneath[field]);
}
