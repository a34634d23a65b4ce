import { type Merge, pick, type Row, sameFields, sameValue } from "#protocol";
import { baseOf } from "../bases/base-of.js";
import type { Bases, EditedRow } from "../bases/bases.js";
import { noteEntered, standingValues } from "../bases/entered.js";
import type { SavedWrite } from "../bases/saved-write.js";
import { type Base, baseOn } from "../ledger/base.js";
import { expectedRow } from "../ledger/expected-row.js";
import type { SetModel } from "../model/sets.js";
import { lastSetters, refuseIfMadeFromOthers, withoutOwn } from "./across-writers.js";

// What a sum adds. A merge applies the difference between an edit's value and its original: with a stock of 10, the
// value 8 takes 2 off whatever is stored. So it is the original that decides the amount, and these rules keep it right
// when one edit is made from another. They hold for texts, sets and JSON too. `across-writers.ts` has what editors add.
//
// Say that a form sets the 10 to 8, and the save is merged with someone's sale of 3, which stores 5. The form still shows
// 8, and its user now enters 7. That means one more, and not three: the 2 have been counted.

/** An edit, before it is recorded. */
export interface NewEdit {
  readonly base: Base | null;
  readonly values: Row;
}

/** A field that merges, in which the form showed one of its writer's own values, and not the server's. */
interface OwnValue {
  readonly field: string;
  readonly merge: Merge;
  readonly shown: unknown;
}

/**
 * The fields of a patch whose new values were made from an earlier edit. A form shows that edit if it was handed a row
 * that had it, or if it keeps its first row and has entered the edit itself.
 */
export function ownValuesShown(bases: Bases, row: EditedRow, patch: Row): OwnValue[] {
  const { seen, set } = row;
  const fromServer = seen.origin?.beneath ?? seen.row;
  // What lies beneath another writer's change need not be the server's.
  const top = seen.origin?.changes.at(-1);
  const showsOther = !!top && !!row.builtOn && bases.ledger.writerOf(top) !== seen.writer;
  const shown = { ...seen.row, ...standingValues(bases, row) };
  return [...set.merges]
    .filter(([field]) => field in patch && (showsOther || !sameValue(fromServer[field], shown[field])))
    .map(([field, merge]) => ({ field, merge, shown: shown[field] }));
}

/** Corrects an edit, so that it leaves out the earlier edits that it was made from. */
export function countOnce(bases: Bases, row: EditedRow, ownValues: readonly OwnValue[], edit: NewEdit): NewEdit {
  const seenBase = ownValues.length > 0 && baseOf(bases, row);
  if (!seenBase || !edit.base) return edit;
  const values: Record<string, unknown> = { ...edit.values };
  const originals: Record<string, unknown> = {};
  for (const own of ownValues) {
    const corrected = correction(bases, row, seenBase.row, own, values[own.field]);
    if (corrected?.value === undefined || corrected.original === undefined) continue;
    values[own.field] = corrected.value;
    originals[own.field] = corrected.original;
  }
  if (Object.keys(originals).length === 0) return edit;
  return { values, base: { ...edit.base, row: { ...edit.base.row, ...originals } } };
}

/**
 * | The earlier edit                          | The new one                                     | In the example  |
 * | ----------------------------------------- | ----------------------------------------------- | --------------- |
 * | is pending or saved, as the form shows it | needs no correction                             | from 10 to 7    |
 * | is pending, and has been merged           | is made on the merged value                     | from 7 to 4     |
 * | is saved, and the row has moved on, or is another writer's | takes the value that was shown as its original  | from 8 to 7     |
 */
function correction(
  { ledger }: Bases,
  row: EditedRow,
  seenBase: Row,
  { field, merge, shown }: OwnValue,
  value: unknown,
): { original: unknown; value: unknown } | undefined {
  const { set, cached, builtOn } = row;
  const [last, pending] = lastSetters(ledger, row, field);
  if (builtOn && !pending) return { original: shown, value };
  if (pending && last !== pending) return { original: withoutOwn(set, field, shown, pending), value };
  const latestBase = pending ? expectedRow(pending) : cached;
  if (!builtOn && latestBase && sameFields([field, ...set.roles.always], seenBase, latestBase)) return undefined;
  if (!pending) return { original: shown, value };
  const pendingValue = pending.values[field];
  const merged = sameValue(shown, pendingValue) ? value : merge(shown, value, pendingValue);
  if (merged === undefined) refuseIfMadeFromOthers(ledger, row, field, shown);
  return { original: latestBase?.[field], value: merged };
}

/** Notes what a form has entered, which its next patch will be made from. `row` is as the edit has left it. */
export function noteMergingValues(bases: Bases, row: EditedRow, patch: Row): void {
  for (const field of row.set.merges.keys()) if (field in patch) noteEntered(bases, row, field, patch[field]);
}

/**
 * A later change's base, after a save of its row. One that names an older version stays there, so that it conflicts.
 * Its originals for the saved fields that merge move all the same, or the merge would count the saved edit again.
 */
export function pastSavedEdits(set: SetModel, base: Base, { before, after, edited = [] }: SavedWrite): Base {
  const saved = edited.filter(
    (field) => set.merges.has(field) && field in after && sameValue(base.row[field], before[field]),
  );
  return saved.length > 0 ? baseOn({ ...base.row, ...pick(saved, after) }, base.standIns) : base;
}
