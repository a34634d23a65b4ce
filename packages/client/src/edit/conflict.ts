import { type ConflictKind, IfmatchError, type Resolution, type Row } from "#protocol";

/**
 * An edit of a row that someone else has changed meanwhile. It stays open, across restarts, until it is resolved or
 * rejected.
 */
export interface Conflict<Set extends string = string, R = Row, Key = Row, Patch = Row> {
  /** The name of the row's set. */
  readonly set: Set;
  /** The values of the key fields, which find the row. */
  readonly key: Key;
  /** What this client did to the row, and then what someone else had done to it. */
  readonly kind: ConflictKind;
  /** The row that the edit began from; null if the client adds the row. */
  readonly original: R | null;
  /** The client's row with its edits; null if the client deletes it. */
  readonly current: R | null;
  /** The row as the server had it when it refused the save. Null if `isDeleted`. */
  readonly store: R | null;
  /** The stored row is gone, or has left the user's scope. */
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
  /**
   * Ends the conflict, and moves the edit's base to the stored row. It sends nothing, so submit again. Only `"Merge"`
   * takes `values`, and it needs one for each field in `overlap`.
   *
   * @throws `IfmatchError` (`USAGE`) if the resolution is not in `options`, a value is missing, or the conflict is no
   * longer open.
   *
   * @example
   * for (const conflict of desk.conflicts) {
   *   if (conflict.set === "tickets" && conflict.overlap.join() === "title") {
   *     conflict.resolve("Merge", { title: `${conflict.store?.title} / ${conflict.current?.title}` });
   *   } else conflict.resolve("StoreWins");
   * }
   */
  resolve(resolution: Resolution, values?: Patch): void;
}

/**
 * The changeset was rolled back. Its edits are kept: resolve each conflict, and submit again.
 *
 * @example
 * try {
 *   await desk.submit();
 * } catch (error) {
 *   if (!(error instanceof ConflictError)) throw error;
 *   for (const conflict of error.conflicts) conflict.resolve("StoreWins");
 *   await desk.submit();
 * }
 */
export class ConflictError<C = Conflict> extends IfmatchError {
  /** The class's name, for logs. Its `code` is always `CONFLICT`. */
  override readonly name: string = "ConflictError";

  /** Makes the error that `submit` rejects with. The message counts the conflicts, and names their sets. */
  constructor(
    /** The conflicts that stopped this save. The client's own `conflicts` has all that are open, typed by set. */
    readonly conflicts: readonly C[],
  ) {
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
