import { type Row, sameValue } from "#protocol";
import { baseOf } from "../bases/base-of.js";
import type { Change, FieldError } from "../ledger/change.js";
import { editedFields, isCheckOnly, latestExpectedRow, type Stack } from "../ledger/stack.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import type { Conflict } from "./conflict.js";
import { conflictOf } from "./open-conflicts.js";
import { openChangeOf } from "./record-edit.js";

/** How a row stands, at the moment of asking. `Field` is what its errors can name. */
export interface Entry<R = Row, C = Conflict, Field extends string = string> {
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
  readonly errors: readonly EntryError<Field>[];
}

interface EntryError<Field extends string> extends FieldError {
  /** One of the row's fields. Null when the row as a whole is at fault. */
  readonly field: Field | null;
}

const differs = (set: SetModel, base: Row, cached: Row): boolean =>
  set.roles.names.some((field) => field in base && field in cached && !sameValue(base[field], cached[field]));

/** `ofDocument` takes the place of the row's own conflict. */
export function entryOf(writer: Writer, set: SetModel, target: unknown, ofDocument?: Conflict): Entry {
  const { cache, ledger, bases } = writer.state;
  const id = bases.keys.idOf(set, target);
  const stack = writer.stack(set.name, id);
  const changes = stack?.changes ?? [];
  const [cached, row] = [cache.get(set, id), writer.rowAt(set, id)];
  const base = stack ? latestExpectedRow(changes) : baseOfTarget(writer, set, target, cached);
  const state = stateOf(stack, row, cached);
  const isEdited = !!stack && !isCheckOnly(stack);
  const original = state === "added" ? null : isEdited ? base : (cached ?? null);
  const isChanged = (field: string): boolean => !original || !sameValue(original[field], row?.[field]);
  return {
    state,
    original: Object.freeze(original),
    changedFields: row ? [...editedFields(changes)].filter(isChanged) : [],
    isStale: !!base && (cached ? differs(set, base, cached) : ledger.isGone(set.name, id)),
    isSaving: changes.some(({ slot }) => ledger.isIn(slot, "queued", "sent")),
    conflict:
      ofDocument ??
      conflictOf(
        writer.state,
        changes.find((change) => change.conflict && writer.answersFor(change)),
      ) ??
      null,
    errors: errorsOf(changes.filter(writer.answersFor), openChangeOf(writer, { set, id, changes })),
  };
}

function stateOf(stack: Stack | undefined, row: Row | undefined, cached: Row | undefined): Entry["state"] {
  const isEdited = !!stack && !isCheckOnly(stack);
  if (!row) return isEdited || cached ? "deleted" : "detached";
  if (!isEdited) return "unchanged";
  return stack.changes.some(({ op }) => op === "insert") ? "added" : "modified";
}

/** What an edit of `target` would be based on. Null if it is only a key, or if the cache has nothing to compare it with. */
function baseOfTarget(writer: Writer, set: SetModel, target: unknown, cached: Row | undefined): Row | null {
  if (!cached || target === cached) return null;
  const isWholeRow = typeof target === "object" && set.roles.inEveryRow.every((field) => field in (target as Row));
  const { bases } = writer.state;
  return (isWholeRow && baseOf(bases, bases.locate(writer.see(set, target as Row)))?.row) || null;
}

/** Only an open edit amends a refused changeset. A sealed one waits behind it, and must not hide why. */
function errorsOf(changes: readonly Change[], open: Change | undefined): FieldError[] {
  const isMended = ({ field }: FieldError): boolean => !!open && (field === null || field in open.values);
  return changes.flatMap((change) => (change.errors ?? []).filter((error) => change === open || !isMended(error)));
}
