import { type ConflictKind, IfmatchError, type Resolution, type Row } from "#protocol";

/** A resolution, or `"Restore"` for a conflict that `canRestore`. */
export type ResolutionOrRestore = Resolution | "Restore";

/** A row below a document's root that either side has added, changed or removed. */
export interface ConflictChild {
  /** The name of the row's set. */
  readonly set: string;
  /** The values of the key fields. A new row's may be temporary. */
  readonly key: Row;
  /** What this editor did to the row, if anything. To change a row below it is to change it. */
  readonly mine: "added" | "changed" | "removed" | null;
  /**
   * What someone else did to it, if anything. `"unseen"` is a stored row that this client had not loaded, and that may
   * or may not be new. Every resolution leaves such a row alone.
   */
  readonly theirs: "added" | "changed" | "removed" | "unseen" | null;
  /** The row before either side's changes. Null if the client did not have it. */
  readonly original: Row | null;
  /** The row as the user has it. Null if it is removed, or only the store has it. */
  readonly current: Row | null;
  /** The row as it is stored. Null if there is none. */
  readonly store: Row | null;
  /** The fields that describe the row: all but its key, its versions and those that name its parent. */
  readonly contentFields: readonly string[];
  /** Where the store differs from the original, versions aside. */
  readonly fields: readonly string[];
  /** What both sides changed, to different values that do not merge. `"Merge"` needs a value for each. */
  readonly overlap: readonly string[];
  /** What both sides changed and a `merge` attribute combines, with the values that `"Merge"` gives. */
  readonly merged: Row;
  /** One side has removed the row, and the other has changed it. `"Merge"` needs to be told which to `keep`. */
  readonly isContested: boolean;
  /** The other side has soft-deleted it, and this user may bring it back: by `"Restore"`, or by keeping `"mine"`. */
  readonly canRestore: boolean;
}

/** What `"Merge"` is to do with one of a document's `children`. */
export interface ChildChoice {
  /** The child's `set`. */
  readonly set: string;
  /** The child's `key`. */
  readonly key: Row;
  /** A value for each field in the child's `overlap`. */
  readonly values?: Row | undefined;
  /** Whose change stands, if the child `isContested`. */
  readonly keep?: "mine" | "theirs" | undefined;
}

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
  /** The row, or one that it is part of, is soft-deleted, and this user may bring it back with `"Restore"`. */
  readonly canRestore: boolean;
  /**
   * Only in an editor, where a composition has one conflict, on its root: the rows below that either side has added,
   * changed or removed.
   */
  readonly children?: readonly ConflictChild[];
  /** The server did not send the whole document, so `children` may lack some of the other side's changes. */
  readonly isPartial?: boolean;
  /**
   * Only in the client's own list: the new row that could not be added to this parent. `"StoreWins"` discards that row,
   * and the other resolutions keep it.
   */
  readonly newChild?: ConflictChild;
  /**
   * Ends the conflict, and moves the edit's base to the stored row. It sends nothing, so submit again. Only `"Merge"`
   * takes `values`, and it needs one for each field in `overlap`. For a document it also needs a choice for each of the
   * `children` that has an `overlap` or `isContested`.
   *
   * `"Restore"` brings a soft-deleted row back as it is stored, with this user's edits merged in. If they overlap with
   * what was saved before the delete, the next submit conflicts over that, and the row stays deleted until it is merged.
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
  resolve(resolution: ResolutionOrRestore, values?: Patch, children?: readonly ChildChoice[]): void;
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
