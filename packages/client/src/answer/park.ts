import { type ConflictReport, ensure, type IfmatchError, rowId } from "#protocol";
import type { Source, Watches } from "../cache/admission.js";
import type { Change, ChangeConflict, FieldError } from "../ledger/change.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { expectedRow } from "../ledger/expected-row.js";
import { outgoing } from "../queue/outgoing.js";
import { namesOf } from "../state/notice.js";
import type { State } from "../state/state.js";

interface Mark {
  conflict?: ChangeConflict;
  errors?: FieldError[];
}

/** Takes in a refusal. The edits stay, with their conflicts and errors on them, and the cache learns what the store has. */
export function park(
  state: State,
  changeset: SealedChangeset,
  error: IfmatchError,
  conflicts: readonly ConflictReport[],
  watches: Watches,
): void {
  const { ledger, cache } = state;
  const sent = outgoing(state, changeset.slot);
  const marks = new Map<Change, Mark>();
  const markOf = (change: Change): Mark => ensure(marks, change, (): Mark => ({}));
  for (const { change: at, fields: _, ...conflict } of conflicts) {
    const change = sent[at]?.change;
    if (change) markOf(change).conflict ??= conflict;
    const set = state.sets.get(conflict.set);
    if (!set) continue;
    const source: Source = { kind: "conflict", watches, base: (change && expectedRow(change)) ?? undefined };
    cache.admit(source, set, rowId(set.key, conflict.store ?? conflict.key), conflict.store ?? undefined);
  }
  const { code, message, issues, limit } = error;
  const addError = (change: Change, fieldError: FieldError): void => {
    const mark = markOf(change);
    mark.errors = [...(mark.errors ?? []), fieldError];
  };
  for (const { change: at, field, message: text } of issues) {
    const change = sent[at ?? -1]?.change;
    if (change) addError(change, { field, message: text });
  }
  // A refusal that names no change is shown on every one, so that each form can say why it is not saved.
  if (marks.size === 0)
    for (const change of ledger.contents(changeset.slot)) addError(change, { field: null, message });
  for (const [change, mark] of marks) ledger.replace(change, { ...change, ...mark });
  ledger.putChangeset(changeset.slot, { ...changeset, state: "parked", error: { code, message } });
  state.announce({
    settlement: { ...namesOf(changeset), error: { code, message, issues, limit } },
    writes: [],
    aliases: [],
  });
}
