import type { Operation, Row, RowId } from "#protocol";
import { without } from "../model/rows.js";
import { type Base, baseOn, type StandIns } from "./base.js";
import {
  type Change,
  type ChangeConflict,
  draftOf,
  type FieldError,
  makeChange,
  type QueuedAction,
  shownDraftOf,
} from "./change.js";
import { expectedBase } from "./expected-row.js";
import type { Origins } from "./origins.js";

/**
 * A change in storage format 1. Its fields and their meanings cannot change.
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
  readonly shownDraft?: Row | undefined;
  readonly mayExist?: boolean | undefined;
  readonly values: Row;
  readonly seen?: Row | undefined;
  /** `stored-origins.ts` turns this into the next two, and into tags on the names of `values` and `actions`. */
  readonly origins?: Origins | undefined;
  /** The `fieldType` of each of `values`. */
  readonly types?: Readonly<Record<string, string | undefined>>;
  /** That of a change with no values and no actions. Default 1. */
  readonly revision?: number | undefined;
  readonly actions: readonly QueuedAction[];
  readonly isGuarded?: boolean | undefined;
  /** A tab that knows no restores sends this as an edit of a deleted row, which conflicts. */
  readonly isRestore?: boolean | undefined;
  readonly isTaken?: boolean | undefined;
  readonly builtOn?: readonly string[] | undefined;
  readonly errors?: readonly FieldError[] | undefined;
  readonly conflict?: ChangeConflict | undefined;
}

/** The format lists a row's stand-ins inside the row, under this name. */
const STAND_INS = "$standIns";

export const toStoredRow = (row: Row, standIns: StandIns): Row => (standIns ? { ...row, [STAND_INS]: standIns } : row);

export const fromStoredRow = (row: Row): Base =>
  STAND_INS in row ? baseOn(without([STAND_INS], row), row[STAND_INS] as StandIns) : baseOn(row);

export function toStoredChange(change: Change): StoredChange {
  const { slot, set, id, order, op, values, actions, isGuarded, isRestore, isTaken, builtOn, errors, conflict } =
    change;
  const expected = expectedBase(change);
  const base = expected && toStoredRow(expected.row, expected.standIns);
  const draft = draftOf(change);
  return {
    slot,
    set,
    id,
    order,
    op,
    base,
    draft,
    ...(!base && { shownDraft: shownDraftOf(change) }),
    ...(op === "insert" && change.mayExist && { mayExist: true }),
    values,
    ...(change.seen && { seen: change.seen }),
    ...(change.origins && { origins: change.origins }),
    actions,
    isGuarded,
    isRestore,
    isTaken,
    builtOn,
    errors,
    conflict,
  };
}

export function fromStoredChange(stored: StoredChange): Change {
  const { op, draft = {}, values, actions, isGuarded, isRestore, isTaken, builtOn, errors, conflict } = stored;
  const { seen, origins } = stored;
  const base = stored.base && fromStoredRow(stored.base);
  const row = base?.row ?? null;
  const content = { values, seen, origins, actions, isGuarded, isRestore, isTaken, builtOn, errors, conflict };
  if (op === "insert")
    return makeChange(stored, { op, draft, replacedRow: row, mayExist: stored.mayExist, ...content });
  if (op === "delete") return makeChange(stored, { op, removedRow: row, ...content });
  return makeChange(stored, { op, base, shownDraft: stored.shownDraft, ...content });
}
