import { type FieldDescription, type Row, sameValue } from "#protocol";
import type { EditedRow } from "../bases/bases.js";
import type { Change } from "../ledger/change.js";
import { storedDefaultOf } from "../model/draft.js";
import type { SetModel } from "../model/sets.js";

// A field's schema may convert what a user enters: 5 becomes 500. A change may also write a stored value again, and that
// 500 must not become 50000. So a change notes the stored values that its own were made from, and the server is told.

export function isConverted({ description }: SetModel, field: string): boolean {
  const rules = description.fields[field];
  return !!(rules?.converted || rules?.partlyConverted);
}

/** For a change that writes values of the `stored` row, or those of these changes. Undefined if no field converts. */
export function seenWith(
  set: SetModel,
  stored: Row | null | undefined,
  ...changes: readonly Change[]
): Row | undefined {
  const all: Row = Object.assign({}, stored, ...changes.map(({ seen }) => seen));
  const entries = Object.entries(all).filter(([field]) => isConverted(set, field));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** For the open change, once a form has entered `values`. */
export function seenByEdit(
  { seen: form, set, changes, cached }: EditedRow,
  open: Change | undefined,
  values: Row,
): Row | undefined {
  let seen = open?.seen;
  for (const field in values) {
    if (!isConverted(set, field)) continue;
    // A copy may have been altered, so its values are not known to be stored.
    const stored = (form.origin ? form.origin.beneath : form.isCopy ? cached : form.row)?.[field];
    // A column's default, which a new row shows until the field is set, is in its stored form too.
    const applied = form.origin?.changes ?? changes;
    const showsDefault =
      stored === undefined &&
      applied.some(({ op }) => op === "insert") &&
      !applied.some((change) => field in change.values);
    const shown = showsDefault ? storedDefaultOf(set.description.fields[field] as FieldDescription) : stored;
    // The form shows an earlier change's value, if there is one, and that may be older than the row beneath it.
    const inherited = changes.findLast((change) => field in change.values)?.seen?.[field];
    seen = { ...seen, [field]: sameValue(values[field], shown) ? shown : (inherited ?? shown) };
  }
  return seen;
}
