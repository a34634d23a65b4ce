import { pick, type Row, type RowId, sameFields, sameValue } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { Base } from "../state/base.js";
import type { Change } from "../state/change.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import type { Step } from "../state/step.js";
import { baseOf } from "./base.js";
import { mergeOf } from "./merge-fields.js";

// A merge applies the difference between an edit's value and its original. A value that was made from one of this
// client's earlier edits includes that edit. Once the earlier edit has gone its own way, the difference must leave it out.

export interface NewEdit {
  readonly base: Base | null;
  readonly values: Row;
}

/**
 * A form may keep one row through many saves. It then shows that row with what it has entered, and its next patch is made
 * from those values. This gives them, for the fields of `patch`. One that is neither pending nor saved since has been
 * discarded by another tab.
 */
export function enteredBefore(state: State, set: SetModel, id: RowId, seen: Row, patch: Row): Row | undefined {
  let entered: Row | undefined;
  for (const { field, value, step } of state.entered.keptBy(seen, set.name, id)) {
    if (!(field in patch)) continue;
    if (holderOf(state, set, id, field) || step < state.lineage.lastSaveOf(set, id, field))
      entered = { ...entered, [field]: value };
  }
  return entered;
}

/** Notes a patch that has been taken, for `enteredBefore`. */
export function noteEntered(state: State, set: SetModel, id: RowId, seen: Row, patch: Row): void {
  for (const field in patch) {
    if (!mergeOf(state, set, field)) continue;
    const order = holderOf(state, set, id, field)?.order ?? 0;
    state.entered.note(seen, { id, field, value: patch[field], order, step: state.lineage.lastStep });
  }
}

/** Notes that the user gives up these changes, which are still in the ledger. */
export function noteDiscarded(state: State, changes: readonly Change[]): void {
  const { ledger, sets, entered } = state;
  for (const { set, id, order } of changes) {
    const model = sets.get(set);
    if (!model?.roles.names.some((field) => mergeOf(state, model, field))) continue;
    const next = ledger.stack(set, id)?.changes.find((each) => each.order > order);
    entered.discard(set, id, [order, next?.order ?? ledger.nextOrder()]);
  }
}

const holderOf = ({ ledger }: State, set: SetModel, id: RowId, field: string): Change | undefined =>
  ledger.stack(set.name, id)?.changes.findLast(({ values }) => field in values);

/**
 * Corrects an edit of a row that showed this client's own unsaved value, as a form's does while its last save is
 * merged. For each field that merges, the first case that fits decides:
 *
 * | The field                                            | The edit                                     |
 * | ---------------------------------------------------- | -------------------------------------------- |
 * | showed the server's value                            | stays as it is                               |
 * | has a pending value, on the base that `seen` has     | stays as it is: it replaces that value       |
 * | has a pending value, which a resolution has moved on | is made on that value                        |
 * | has none, and the base of `seen` is current          | stays as it is                               |
 * | has none                                             | takes the value that was shown as its original |
 */
export function withoutEarlierEdits(
  state: State,
  set: SetModel,
  id: RowId,
  seen: Row,
  entered: Row | undefined,
  changes: readonly Change[],
  edit: NewEdit,
): NewEdit {
  const beneath = state.lineage.recall(seen)?.beneath ?? (entered && seen);
  if (!beneath) return edit;
  const shown = { ...seen, ...entered };
  let { base, values } = edit;
  for (const field in edit.values) {
    const merge = mergeOf(state, set, field);
    const offered = merge && !sameValue(beneath[field], shown[field]) && baseOf(state, set, id, seen)?.row;
    if (!merge || !offered || !base) continue;
    const pending = changes.findLast((change) => field in change.values);
    const latest = pending ? expectedRow(pending) : state.cache.get(set, id);
    if (latest && sameFields([field, ...set.roles.always], offered, latest)) continue;
    const value = pending ? merge(shown[field], values[field], pending.values[field]) : values[field];
    const original = (pending ? latest : shown)?.[field];
    if (value === undefined || original === undefined) continue;
    values = { ...values, [field]: value };
    base = { ...base, row: { ...base.row, [field]: original } };
  }
  return { base, values };
}

/**
 * A later change's base, after a save of its row. One that names an older version stays there, so that it conflicts.
 * Its originals for the saved fields that merge move all the same.
 */
export function pastSavedEdits(set: SetModel, base: Row, { before, after, edited = [] }: Step): Row {
  const saved = edited.filter(
    (field) => set.description.fields[field]?.merge && field in after && sameValue(base[field], before[field]),
  );
  return saved.length > 0 ? { ...base, ...pick(saved, after) } : base;
}
