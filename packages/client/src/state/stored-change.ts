import type { Operation, Row, RowId } from "#protocol";
import { baseOn } from "./base.js";
import { type Change, type ChangeConflict, draftOf, type FieldError, makeChange, type QueuedAction } from "./change.js";
import { expectedRow } from "./expected-row.js";

/**
 * A change in storage format 1. Released clients have written it, so its fields and their meanings cannot change.
 *
 * | `op`          | `base` holds  | `draft` |
 * | ------------- | ------------- | ------- |
 * | insert        | `replacedRow` | `draft` |
 * | update, check | `base.row`    | absent  |
 * | delete        | `removedRow`  | absent  |
 */
export interface StoredChange {
  readonly slot: string;
  readonly set: string;
  readonly id: RowId;
  readonly order: number;
  readonly op: Operation;
  readonly base: Row | null;
  readonly draft?: Row | undefined;
  readonly values: Row;
  readonly actions: readonly QueuedAction[];
  readonly isGuarded?: boolean | undefined;
  readonly isTaken?: boolean | undefined;
  readonly errors?: readonly FieldError[] | undefined;
  readonly conflict?: ChangeConflict | undefined;
}

export function toStoredChange(change: Change): StoredChange {
  const { slot, set, id, order, op, values, actions, isGuarded, isTaken, errors, conflict } = change;
  const [base, draft] = [expectedRow(change), draftOf(change)];
  return { slot, set, id, order, op, base, draft, values, actions, isGuarded, isTaken, errors, conflict };
}

export function fromStoredChange(stored: StoredChange): Change {
  const { op, base, draft = {}, values, actions, isGuarded, isTaken, errors, conflict } = stored;
  const content = { values, actions, isGuarded, isTaken, errors, conflict };
  if (op === "insert") return makeChange(stored, { op, draft, replacedRow: base, ...content });
  if (op === "delete") return makeChange(stored, { op, removedRow: base, ...content });
  return makeChange(stored, { op, base: base && baseOn(base), ...content });
}
