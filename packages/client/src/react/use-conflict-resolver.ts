import { useState } from "react";
import { type IfmatchError, PARENT_VERSION, type Resolution, type Row, sameValue } from "#protocol";
import type { Conflict } from "../edit/conflict.js";

/** A conflict of any set. */
export type AnyConflict = Omit<Conflict<string, object, object, never>, "fields" | "overlap" | "merged"> & {
  readonly merged?: object;
  readonly fields: readonly string[];
  readonly overlap: readonly string[];
};

export type FieldName<C extends AnyConflict> = C["fields"][number];
export type Side = "mine" | "theirs";

/** One field of a conflict, three ways. A value is undefined where that side has no row. */
export interface ConflictField<Name extends string = string> {
  readonly name: Name;
  readonly original: unknown;
  readonly mine: unknown;
  readonly theirs: unknown;
  /** `"both"` does not make it an overlap: the two may have made the same change. */
  readonly changedBy: Side | "both" | null;
  /** Both sides changed it, to different values, so a merge needs a choice. */
  readonly isOverlap: boolean;
  /** What `choose` was told for an overlap. */
  readonly choice: Side | null;
}

/** A conflict, ready to be shown and resolved. */
export interface ConflictResolverState<C extends AnyConflict = Conflict> {
  /** Every field of the row, in its order. */
  readonly fields: readonly ConflictField<FieldName<C>>[];
  /** The overlaps that have no choice yet. */
  readonly undecided: readonly FieldName<C>[];
  /** Why the last call of `resolve` failed. */
  readonly error: IfmatchError | null;
  /** Picks a side for an overlap. The choice lapses if either side's value changes. */
  choose(field: FieldName<C>, side: Side): void;
  /** As the conflict's own `resolve`, but `"Merge"` takes the choices, under `values`, and a failure gives false. */
  resolve(resolution: Resolution, values?: Parameters<C["resolve"]>[1]): boolean;
}

interface Choice {
  readonly side: Side;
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

/** The state behind a conflict resolver, for an application that draws its own. */
export function useConflictResolver<C extends AnyConflict>(given: C): ConflictResolverState<C> {
  const conflict = given as unknown as Conflict;
  const { set, key, original, current, store } = conflict;
  const [choices, setChoices] = useState<ReadonlyMap<string, Choice>>(new Map());
  const [failure, setFailure] = useState<{ readonly conflict: Conflict; readonly error: IfmatchError }>();
  const seenOf = (name: string): unknown => [set, key, current?.[name], store?.[name]];

  const names = Object.keys({ ...original, ...current, ...store }).filter((name) => name !== PARENT_VERSION);
  const fields = names.map((name): ConflictField => {
    const isOverlap = conflict.overlap.includes(name);
    const choice = choices.get(name);
    return {
      name,
      original: original?.[name],
      mine: current?.[name],
      theirs: store?.[name],
      changedBy: changedBy(conflict, name),
      isOverlap,
      choice: isOverlap && choice && sameValue(choice.seen, seenOf(name)) ? choice.side : null,
    };
  });

  return {
    fields,
    undecided: fields.flatMap(({ name, isOverlap, choice }) => (isOverlap && !choice ? name : [])),
    error: failure?.conflict === conflict ? failure.error : null,
    choose: (name, side) => setChoices((last) => new Map(last).set(name, { side, seen: seenOf(name) })),
    resolve(resolution, values) {
      const chosen = fields.flatMap((field) => (field.choice ? [[field.name, field[field.choice]]] : []));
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
