import type { FieldDescription } from "./description.js";
import type { Encoded } from "./values.js";
import type { Operation, Reply } from "./wire.js";

/** A service starts at this revision, and whatever has no mark is of it. */
export const FIRST_REVISION = 1;

/** The mark of a revision, in a message or a record. The first needs none. */
export const markOf = (revision: number): number | undefined => (revision === FIRST_REVISION ? undefined : revision);

/**
 * What a field's values mean, as far as its description tells: its kind, and then the sort of column, as in
 * `"number/integer"`. A wider integer or a longer text is the same type.
 */
export function fieldType({ kind, checks, converted, order, opaque, comparedAs }: FieldDescription): string {
  if (kind === "number" && !converted)
    return checks?.some(({ is }) => is === "integer") ? "number/integer" : "number/fraction";
  if (kind !== "string") return kind;
  if (order === "decimal") return "string/decimal";
  if (!opaque) return "string/text";
  return comparedAs ? `string/${comparedAs}` : kind;
}

/** A kind alone fits each of its sorts, since an older generator says less. An unknown type fits all. */
export const fitsType = (a: string | null | undefined, b: string): boolean => !a || a.startsWith(b) || b.startsWith(a);

/** The revisions of a change's parts. Edits of one row may have been made before and after an upgrade of the client. */
export interface ShapeRevisions {
  /** For each of the shape's `values`. */
  readonly values: readonly number[];
  /** For each of the change's actions. */
  readonly actions?: readonly number[];
  /** Of the key and the originals, which is that of the row that the edit began from. */
  readonly original: number;
  /** Of the change itself, if it has no values and no actions. */
  readonly change?: number;
}

/** Values of one revision: those of an edit, or with `isOriginal` a row that it began from. */
export interface RevisedValues {
  readonly set: string;
  readonly op: Operation;
  readonly revision: number;
  readonly isOriginal?: boolean;
  readonly values: Encoded;
}

/** Asks what older values are under the client's own `revision`. It writes nothing. */
export interface UpgradeRequest {
  readonly revision: number;
  readonly parts: readonly RevisedValues[];
}

export interface UpgradeReply extends Reply {
  /** For each part, its replacement, or null if there is none. Absent if the server is of another revision. */
  readonly parts?: readonly Encoded[];
}
