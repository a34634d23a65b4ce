import { useMemo, useState } from "react";
import { type IfmatchError, PARENT_VERSION, type Resolution, type Row, sameValue } from "#protocol";
import type { Conflict } from "../edit/conflict.js";
import { combined, type Difference, differenceOf } from "./resolver-differences.js";

/** A conflict of any set. */
export type AnyConflict = Omit<Conflict<string, object, object, never>, "fields" | "overlap" | "merged"> & {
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

/** A conflict, ready to be shown and resolved. */
export interface ConflictResolverState<C extends AnyConflict = Conflict> {
  /** Every field of the row, in its order. */
  readonly fields: readonly ConflictField<FieldName<C>>[];
  /** The overlaps that have no choice yet. */
  readonly undecided: readonly FieldName<C>[];
  /** Why the last call of `resolve` failed. */
  readonly error: IfmatchError | null;
  /** Picks a value for an overlap; `"own"` takes it as `own`. The choice lapses if either side's value changes. */
  choose(field: FieldName<C>, choice: Choice, own?: unknown): void;
  /** As the conflict's own `resolve`, but `"Merge"` takes the choices, under `values`, and a failure gives false. */
  resolve(resolution: Resolution, values?: Parameters<C["resolve"]>[1]): boolean;
}

interface Decision {
  readonly choice: Choice;
  readonly own: unknown;
  /** What the user was looking at. */
  readonly seen: unknown;
}

function changedBy({ original, current, fields, overlap }: Conflict, name: string): ConflictField["changedBy"] {
  const isTheirs = fields.includes(name);
  // With no original both sides added the row, and only a field that the client set can differ.
  const isMine = original ? !!current && !sameValue(original[name], current[name]) : isTheirs;
  if (overlap.includes(name) || (isMine && isTheirs)) return "both";
  return isMine ? "mine" : isTheirs ? "theirs" : null;
}

type ComparedField = Omit<ConflictField, "choice" | "own">;

function compareFields(conflict: Conflict): ComparedField[] {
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

/** Undefined while the field has no choice, or one with no value. */
const chosenValue = (field: ConflictField): unknown => (field.choice ? field[field.choice] : undefined);

/**
 * The state behind a conflict resolver, for an application that draws its own.
 *
 * @example
 * function KeepMyTitle({ conflict }: { conflict: Conflict }) {
 *   const { undecided, choose, resolve } = useConflictResolver(conflict);
 *   if (undecided.includes("title")) return <button onClick={() => choose("title", "mine")}>Keep my title</button>;
 *   return <button onClick={() => resolve("Merge")}>Merge</button>;
 * }
 */
export function useConflictResolver<C extends AnyConflict>(given: C): ConflictResolverState<C> {
  const conflict = given as unknown as Conflict;
  const { set, key, current, store } = conflict;
  const [decisions, setDecisions] = useState<ReadonlyMap<string, Decision>>(new Map());
  const [failure, setFailure] = useState<{ readonly conflict: Conflict; readonly error: IfmatchError }>();
  const seenOf = (name: string): unknown => [set, key, current?.[name], store?.[name]];

  const compared = useMemo(() => compareFields(conflict), [conflict]);
  const fields = compared.map((field): ConflictField => {
    const last = decisions.get(field.name);
    const decision = field.isOverlap && last && sameValue(last.seen, seenOf(field.name)) ? last : undefined;
    return { ...field, choice: decision?.choice ?? null, own: decision?.own };
  });

  return {
    fields,
    undecided: fields.flatMap((field) => (field.isOverlap && chosenValue(field) === undefined ? field.name : [])),
    error: failure?.conflict === conflict ? failure.error : null,
    choose: (name, choice, own) =>
      setDecisions((last) =>
        new Map(last).set(name, { choice, own: choice === "own" ? own : undefined, seen: seenOf(name) }),
      ),
    resolve(resolution, values) {
      const chosen = fields.flatMap((field) =>
        chosenValue(field) === undefined ? [] : [[field.name, chosenValue(field)]],
      );
      const own = values as Row | undefined;
      try {
        conflict.resolve(resolution, resolution === "Merge" ? { ...Object.fromEntries(chosen), ...own } : own);
      } catch (error) {
        setFailure({ conflict, error: error as IfmatchError });
        return false;
      }
      setFailure(undefined);
      return true;
    },
  };
}
