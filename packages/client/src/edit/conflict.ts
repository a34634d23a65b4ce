import { type ConflictKind, IfmatchError, type Resolution, type Row } from "#protocol";

/** An edit that the store has moved away from. It stays open, across restarts, until it is resolved or rejected. */
export interface Conflict<Set extends string = string, R = Row, Key = Row, Patch = Row> {
  readonly set: Set;
  readonly key: Key;
  readonly kind: ConflictKind;
  /** The row that the edit began from; null if the client adds the row. */
  readonly original: R | null;
  /** The client's row with its edits; null if the client deletes it. */
  readonly current: R | null;
  /** Null if `isDeleted`. */
  readonly store: R | null;
  readonly isDeleted: boolean;
  /** The row was only read, and passed to `ensureUnchanged`. */
  readonly isDependency: boolean;
  /** Where the store differs from the original, timestamps aside. */
  readonly fields: readonly (keyof R & string)[];
  /** What both sides changed, to different values that do not merge. */
  readonly overlap: readonly (keyof R & string)[];
  /** What both sides changed and a `merge` attribute combines, with the values that `"Merge"` gives. */
  readonly merged: Partial<R>;
  /** The resolutions that can succeed. */
  readonly options: readonly Resolution[];
  /** Moves the base to the store's row, and sends nothing. `"Merge"` needs a value for each field in `overlap`. */
  resolve(resolution: Resolution, values?: Patch): void;
}

/** The changeset was rolled back. Its edits are kept: resolve each conflict, and submit again. */
export class ConflictError<C = Conflict> extends IfmatchError {
  override readonly name: string = "ConflictError";

  constructor(readonly conflicts: readonly C[]) {
    const sets = [...new Set((conflicts as readonly Conflict[]).map(({ set }) => set))].join(", ");
    super(
      "CONFLICT",
      `${conflicts.length} ${conflicts.length === 1 ? "edit conflicts" : "edits conflict"} with what is stored in ${sets}. Nothing was saved.`,
    );
  }

  /** Makes `instanceof` narrow to conflicts on plain rows, where it would otherwise give `any`. */
  static override [Symbol.hasInstance](value: unknown): value is ConflictError {
    return Object.prototype.isPrototypeOf.call(ConflictError.prototype, value as object);
  }
}
