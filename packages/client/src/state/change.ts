import type { ConflictReport, ErrorCode, Operation, Row, RowId } from "#protocol";

export interface QueuedAction {
  readonly name: string;
  readonly input: unknown;
}

export interface FieldError {
  /** Null when the row as a whole is at fault. */
  readonly field: string | null;
  readonly message: string;
}

/** What one changeset does to one row. It is stored as it is, so its shape is part of the storage format. */
export interface Change {
  /** The changeset that it is in. */
  readonly slot: string;
  readonly set: string;
  readonly id: RowId;
  readonly order: number;
  readonly op: Operation;
  /**
   * The server's row that the edit began from, never mixed with pending values. Null while an earlier changeset has
   * yet to insert the row, except that a delete then has the draft. An insert has one if it replaces a row, which is then deleted first.
   */
  readonly base: Row | null;
  /** For an insert: the temporary key, and stand-ins for the fields that the server will fill in. */
  readonly draft?: Row | undefined;
  readonly values: Row;
  readonly actions: readonly QueuedAction[];
  /** Every token is checked, because other edits depend on this row as it was read. */
  readonly isGuarded?: boolean | undefined;
  readonly conflict?: Omit<ConflictReport, "change" | "fields"> | undefined;
  readonly errors?: readonly FieldError[] | undefined;
}

/**
 * `open` takes new edits, and each user has at most one. `queued` has not reached the server. `sent` may have, so it
 * cannot change until its answer is known. `parked` met a conflict or a refusal.
 */
export type ChangesetState = "open" | "queued" | "sent" | "parked";

export interface Changeset {
  /** Names it for life, while its id changes each time that it is sealed. */
  readonly slot: string;
  readonly order: number;
  readonly state: ChangesetState;
  readonly user?: string | undefined;
  readonly id: string | null;
  /** The id on the wire, if the server has spent `id` on a refusal whose reply was lost. */
  readonly retryId?: string | undefined;
  readonly attempts: number;
  /** Ids under which its edits were sealed before. */
  readonly replaces: readonly string[];
  readonly error?: { readonly code: ErrorCode; readonly message: string } | undefined;
}

/** A row's changes in the order of their changesets, and the row that they add up to. */
export interface Stack {
  readonly changes: readonly Change[];
  /** Undefined if the row is deleted. */
  readonly view: Row | undefined;
}

export function viewOf(changes: readonly Change[]): Row | undefined {
  let row: Row | undefined;
  for (const { op, base, draft, values } of changes) {
    if (op === "delete") row = undefined;
    else
      row = op === "check" ? (row ?? base ?? undefined) : { ...(op === "insert" ? draft : (row ?? base)), ...values };
  }
  return row && Object.freeze(row);
}

/** The first change and the edits that follow it, up to the row's removal. What comes after that is another row. */
export function untilRemoved(changes: readonly Change[]): readonly Change[] {
  const end = changes.findIndex(({ op }, at) => at > 0 && (op === "delete" || op === "insert"));
  return end < 0 ? changes : changes.slice(0, end);
}

/** A check or an action concerns every token of its row, and not only those of the fields that are edited. */
export const dependsOnWholeRow = ({ isGuarded, actions }: Change): boolean => !!isGuarded || actions.length > 0;

export const isCheckOnly = ({ changes }: Stack): boolean => changes.every(({ op }) => op === "check");

/** The fields that a stack's changes have set, in any of its changesets. */
export function editedFields(changes: readonly Change[]): Set<string> {
  const fields = new Set<string>();
  for (const { values } of changes) for (const field in values) fields.add(field);
  return fields;
}

/** A change with nothing left to write is dropped, unless it is still needed as a check. */
export function trimmed(change: Change): Change | undefined {
  if (change.op !== "update" || change.actions.length > 0) return change;
  for (const _ in change.values) return change;
  return change.isGuarded ? { ...change, op: "check" } : undefined;
}
