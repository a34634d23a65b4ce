import { pick, type RowId } from "#protocol";
import type { EditedRow } from "../bases/bases.js";
import { type Change, trimmed } from "../ledger/change.js";
import { originOf } from "../ledger/origins.js";
import { editedFields } from "../ledger/stack.js";
import { without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";

// Edits can outlive the generated client that made them, and then name fields that the service has dropped or made read-only.

/** The lost fields that a row's edits name. None until it has been refused, so that the user is told first. */
export function lostFields({ ledger }: State, { set, changes }: EditedRow): string[] {
  if (!ledger.amendableEnd(changes).some(({ errors }) => errors)) return [];
  // An `upgrade` may know the field of another revision, unless the server has said that it does not.
  const mayUpgrade = (field: string): boolean =>
    changes.some((change) => originOf(change, field) && !change.errors?.some((error) => error.field === field));
  return [...editedFields(changes)].filter((field) => !set.roles.insertable.has(field) && !mayUpgrade(field));
}

/** Takes the `lost` fields, and their errors, out of the row's changes. */
export function dropFields(writer: Writer, set: SetModel, id: RowId, lost: readonly string[]): void {
  const { ledger } = writer.state;
  for (const change of writer.ownChanges(set.name, id)) {
    if (ledger.isIn(change.slot, "sent")) continue;
    const values = without(lost, change.values);
    const errors = change.errors?.filter(({ field }) => !lost.includes(field as string));
    const next: Change = { ...change, values, errors };
    ledger.replace(
      change,
      next.op === "insert" ? { ...next, draft: pick(set.roles.names, next.draft) } : trimmed(next),
    );
  }
}
