import { type Row, sameValue } from "#protocol";
import { nextBase } from "../bases/base-of.js";
import type { EditedRow } from "../bases/bases.js";
import { intentOf } from "../bases/intent.js";
import { draftShown } from "../bases/shown.js";
import { type Change, type QueuedAction, shownDraftOf } from "../ledger/change.js";
import { type Origins, originOf } from "../ledger/origins.js";
import { addsNothing, footingOf } from "../merges/across-writers.js";
import { countOnce, type NewEdit, noteMergingValues, ownValuesShown } from "../merges/count-once.js";
import { misuse } from "../model/misuse.js";
import { without } from "../model/rows.js";
import type { Writer } from "../state/writer.js";
import { builtOnOf, isRemovedBeneathOthers, refuseOthersDrafts } from "./other-writers.js";
import { openChangeOf, recordEdit } from "./record-edit.js";
import { seenByEdit } from "./seen-values.js";

/** What an edit adds to a row's open change. */
export type Amendment =
  | { readonly kind: "values"; readonly values: Row }
  | { readonly kind: "action"; readonly action: QueuedAction }
  | { readonly kind: "guard" };

const NONE: readonly never[] = [];

/** Amends the row's open change, which it makes if need be. Gives the row as it then is. */
export function amend(writer: Writer, target: EditedRow, amendment: Amendment): Row {
  const { state } = writer;
  const { bases } = state;
  const { seen, set } = target;
  const patch = amendment.kind === "values" ? amendment.values : {};
  refuseOthersDrafts(
    writer,
    set,
    amendment.kind === "action" ? { [amendment.action.name]: amendment.action.input } : patch,
  );
  const hasMerges = set.merges.size > 0;
  // Taken now: if another tab makes this run again, the form will have entered this very patch.
  const ownValues = hasMerges ? ownValuesShown(bases, target, patch) : NONE;
  return state.run((foreign) => {
    const located = foreign ? bases.locate(seen) : target;
    const row = hasMerges ? footingOf(state.ledger, located, ownValues) : located;
    const values = bases.keys.within(patch);
    const asGiven = { base: nextBase(bases, row, intentOf(values)), values };
    if (isRemoved(writer, row)) {
      // Another tab removed it in the same instant, which is as if it had done so just after this edit.
      if (foreign) return seen.row;
      throw misuse(`This row of ${set.name} has been removed. Call rejectChanges to bring it back.`);
    }
    record(writer, row, hasMerges ? countOnce(bases, row, ownValues, asGiven) : asGiven, amendment);
    if (hasMerges) noteMergingValues(bases, bases.locate(seen), values);
    return writer.rowAt(set, row.id) ?? row.view ?? seen.row;
  });
}

/** The user has removed the row, or its parent in a composition. */
export function isRemoved(writer: Writer, { set, id, changes, cached }: EditedRow): boolean {
  if (changes.at(-1)?.op === "delete") return true;
  if (isRemovedBeneathOthers(writer, set, id)) return true;
  return !!set.parent && (changes.length > 0 || !!cached) && !writer.rowAt(set, id);
}

function record(writer: Writer, row: EditedRow, edit: NewEdit, amendment: Amendment): void {
  const { ledger, bases } = writer.state;
  const open = openChangeOf(writer, row);
  const values: Record<string, unknown> = { ...open?.values };
  let isNews = amendment.kind !== "values";
  for (const field in edit.values) {
    const had = values[field];
    const isNeedless =
      row.builtOn && edit.base && row.set.merges.has(field)
        ? addsNothing(ledger, row, field, edit.base.row[field], edit.values[field])
        : hasAnyway(edit, row.changes, open, field);
    if (open?.op !== "insert" && isNeedless) delete values[field];
    else values[field] = edit.values[field];
    isNews ||= !sameValue(had, values[field]) || !!(open && originOf(open, field));
  }
  if (!isNews) return;
  const earlier = open?.actions ?? NONE;
  const actions = amendment.kind === "action" ? [...earlier, bases.keys.within(amendment.action)] : earlier;
  const isGuarded = amendment.kind === "guard" || open?.isGuarded;
  const errors = open?.errors?.filter(({ field }) => field !== null && !(field in edit.values));
  const seen = seenByEdit(row, open, edit.values);
  const origins = open?.origins && (without(Object.keys(edit.values), open.origins) as Origins);
  if (open?.op === "insert") ledger.replace(open, { ...open, values, seen, origins, actions, isGuarded, errors });
  else {
    const builtOn = builtOnOf(writer, row, row.seen.row, row.builtOn);
    recordEdit(writer, row, {
      op: "update",
      base: edit.base,
      shownDraft: edit.base ? undefined : ((open && shownDraftOf(open)) ?? draftShown(bases, row)),
      values,
      seen,
      origins,
      actions,
      isGuarded,
      isRestore: open?.isRestore,
      builtOn,
      errors,
    });
  }
}

/** The row will have the edit's value without the `open` change, by its base or by an earlier changeset. */
function hasAnyway(edit: NewEdit, changes: readonly Change[], open: Change | undefined, field: string): boolean {
  const last = changes.findLast((change) => change !== open && (change.op === "insert" || field in change.values));
  // Under another schema, the same figure may mean something else.
  if (last && originOf(last, field)) return false;
  const beneath = last?.values ?? edit.base?.row;
  return !!beneath && field in beneath && sameValue(edit.values[field], beneath[field]);
}
