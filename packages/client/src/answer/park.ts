import { type ConflictReport, ensure, type IfmatchError, rowId } from "#protocol";
import { outgoing } from "../queue/pack.js";
import { sameRow } from "../state/cache.js";
import type { Change, ChangeConflict, FieldError } from "../state/change.js";
import type { SealedChangeset } from "../state/changeset.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import type { Watch } from "../state/watch.js";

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
  watches: readonly (Watch | undefined)[],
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
    const [id, store] = [rowId(set.key, conflict.store ?? conflict.key), conflict.store ?? undefined];
    // The conflict shows that the store has left the base, so a cache that still has the base is the older of the two.
    const isBehind = sameRow(cache.get(set, id), (change && expectedRow(change)) ?? undefined);
    if (!isBehind && watches.some((watch) => cache.judge(watch, set, id, store) !== "take")) continue;
    if (store) cache.put(set, id, store);
    else cache.drop(set, id);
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
  const { id, slot, replaces } = changeset;
  state.announce({
    settlement: { id, slot, replaces, error: { code, message, issues, limit } },
    steps: [],
    aliases: [],
  });
}
