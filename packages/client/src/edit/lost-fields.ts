import { pick, type RowId } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { type Change, trimmed } from "../state/change.js";
import { editedFields } from "../state/stack.js";
import type { State } from "../state/state.js";
import { without } from "./values.js";

// Edits can outlive the release that made them, and then name fields that the service has dropped or made read-only.

/** The lost fields that a row's edits name. None until it has been refused, so that the user is told first. */
export function lostFields({ ledger }: State, set: SetModel, id: RowId): string[] {
  if (!ledger.amendableEnd(set.name, id).some(({ errors }) => errors)) return [];
  const changes = ledger.stack(set.name, id)?.changes ?? [];
  return [...editedFields(changes)].filter((field) => !set.roles.insertable.has(field));
}

/** Takes the `lost` fields, and their errors, out of the row's changes. */
export function dropFields({ ledger }: State, set: SetModel, id: RowId, lost: readonly string[]): void {
  for (const change of ledger.stack(set.name, id)?.changes ?? []) {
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
