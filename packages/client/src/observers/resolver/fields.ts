import { PARENT_VERSION, sameValue } from "#protocol";
import type { Conflict } from "../../edit/conflict.js";
import { combined, type Difference, differenceOf } from "./differences.js";

/** A conflict of any set. */
export type AnyConflict = Omit<
  Conflict<string, object, object, never>,
  "fields" | "overlap" | "merged" | "canRestore"
> & {
  readonly canRestore?: boolean;
  readonly merged?: object;
  readonly fields: readonly string[];
  readonly overlap: readonly string[];
};

export type FieldName<C extends AnyConflict> = C["fields"][number];
export type Side = "mine" | "theirs";
/** Each names the member of a `ConflictField` that has its value. */
export type Choice = Side | "both" | "own";

/** One field of a conflict, three ways. A value is undefined where that side has no row. */
export interface ConflictField<Name extends string = string> {
  /** The field's name in the row, which `choose` takes. */
  readonly name: Name;
  /** The value that the edit began from. Undefined if this client adds the row. */
  readonly original: unknown;
  /** This client's value. Undefined if it deletes the row. */
  readonly mine: unknown;
  /** The stored value. Undefined if the stored row is gone. */
  readonly theirs: unknown;
  /** `"both"` does not make it an overlap: the two may have made the same change. */
  readonly changedBy: Side | "both" | null;
  /** Both sides changed it, to different values, so a merge needs a choice. */
  readonly isOverlap: boolean;
  /** What `choose` was told for an overlap. */
  readonly choice: Choice | null;
  /** Both sides changed it, and its `merge` attribute has combined them, in `both`. */
  readonly isMerged: boolean;
  /** The value with both edits: a merged field's, or that of an overlap in a text or an object whose edits combine. */
  readonly both: unknown;
  /** The value that `choose` was given with `"own"`. */
  readonly own: unknown;
  /** How each value differs from the original, for texts and objects. Null if it does not, or does in too many places. */
  readonly differences: { readonly [Value in Side | "both"]: Difference | null };
}

/** A row three ways: a conflict's own, or one of its children. */
export type Sides = Pick<Conflict, "set" | "key" | "original" | "current" | "store" | "fields" | "overlap" | "merged">;

function changedBy({ original, current, fields, overlap }: Sides, name: string): ConflictField["changedBy"] {
  const isTheirs = fields.includes(name);
  // With no original both sides added the row, and only a field that the client set can differ.
  const isMine = original ? !!current && !sameValue(original[name], current[name]) : isTheirs;
  if (overlap.includes(name) || (isMine && isTheirs)) return "both";
  return isMine ? "mine" : isTheirs ? "theirs" : null;
}

/** A field, apart from what the user has chosen for it. */
export type ComparedField = Omit<ConflictField, "choice" | "own">;

export function compareFields(conflict: Sides): ComparedField[] {
  const { original: before, current, store, overlap, merged = {} } = conflict;
  const names = Object.keys({ ...before, ...current, ...store }).filter((name) => name !== PARENT_VERSION);
  return names.map((name) => {
    const [original, mine, theirs] = [before?.[name], current?.[name], store?.[name]];
    const [isOverlap, isMerged] = [overlap.includes(name), Object.hasOwn(merged, name)];
    const both = isOverlap ? combined(original, mine, theirs) : isMerged ? merged[name] : undefined;
    const differences = {
      mine: differenceOf(original, mine),
      theirs: differenceOf(original, theirs),
      both: differenceOf(original, both),
    };
    return {
      name,
      original,
      mine,
      theirs,
      changedBy: changedBy(conflict, name),
      isOverlap,
      isMerged,
      both,
      differences,
    };
  });
}
