import { type Row, type RowId, sameValue } from "#protocol";
import type { SetModel } from "../model/sets.js";
import type { FieldError } from "../state/change.js";
import { editedFields, isCheckOnly, latestExpectedRow } from "../state/stack.js";
import type { State } from "../state/state.js";
import { idOf, rowAt } from "../state/views.js";
import { baseOf } from "./base.js";
import type { Conflict } from "./conflict.js";
import { conflictOf } from "./open-conflicts.js";

/** How a row stands, at the moment of asking. */
export interface Entry<R = Row, C = Conflict> {
  /** What the unsaved edits do to the row. It is `"detached"` if the client does not have it. */
  readonly state: "unchanged" | "added" | "modified" | "deleted" | "detached";
  /** The row that its edits began from; null if it is added or detached. */
  readonly original: R | null;
  /** The edited fields whose values differ from `original`. */
  readonly changedFields: readonly (keyof R & string)[];
  /** The cache has moved on from the base, or from the row that was passed, by someone else's write. */
  readonly isStale: boolean;
  /** It is in a changeset that is queued or on its way. */
  readonly isSaving: boolean;
  /** Its open conflict, or null. */
  readonly conflict: C | null;
  /** Why it was refused. An edit of a field clears that field's errors. */
  readonly errors: readonly FieldError[];
}

const differs = (set: SetModel, base: Row, cached: Row): boolean =>
  set.roles.names.some((field) => field in base && !sameValue(base[field], cached[field]));

export function entryOf(state: State, set: SetModel, target: unknown): Entry {
  const { cache, ledger } = state;
  const id: RowId = idOf(state, set, target);
  const stack = ledger.stack(set.name, id);
  const changes = stack?.changes ?? [];
  const [cached, row] = [cache.get(set, id), rowAt(state, set, id)];
  const isEdited = !!stack && !isCheckOnly(stack);
  const isAdded = changes.some(({ op }) => op === "insert");
  const isWholeRow = typeof target === "object" && set.roles.names.every((field) => field in (target as Row));
  const base = stack
    ? latestExpectedRow(changes)
    : cached && isWholeRow
      ? (baseOf(state, set, id, target as Row)?.row ?? null)
      : null;
  const open = changes.find(({ slot }) => slot === ledger.open?.slot);
  const original = isEdited ? (row && isAdded ? null : base) : (cached ?? null);
  return {
    state: !row
      ? isEdited || cached
        ? "deleted"
        : "detached"
      : isAdded
        ? "added"
        : isEdited
          ? "modified"
          : "unchanged",
    original: Object.freeze(original),
    changedFields: row
      ? [...editedFields(changes)].filter((field) => !original || !sameValue(original[field], row[field]))
      : [],
    isStale: !!base && (cached ? differs(set, base, cached) : ledger.isGone(set.name, id)),
    isSaving: changes.some(({ slot }) => ledger.isIn(slot, "queued", "sent")),
    conflict: conflictOf(state, stack) ?? null,
    // Only an open edit amends a refused changeset. A sealed one waits behind it, and must not hide why.
    errors: changes.flatMap((change) =>
      (change.errors ?? []).filter(
        ({ field }) => !open || open === change || (field !== null && !(field in open.values)),
      ),
    ),
  };
}
