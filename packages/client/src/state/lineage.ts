import { ensure, PARENT_VERSION, type Row, type RowId, sameValue, valueId } from "#protocol";
import { parentId, type SetModel, versionField } from "../model/sets.js";
import type { Base } from "./base.js";

/** One of this client's own accepted writes, as it bears on a row that was seen before it. Notices store it. */
export interface Step {
  readonly set: string;
  readonly id: RowId;
  readonly before: Row;
  /** The fields that the write is known to have set. With `isWhole`, the row that follows from `before`. */
  readonly after: Row;
  readonly isWhole: boolean;
  readonly isInsert: boolean;
}

/** What a row that this client handed out stands on. */
interface HandedOut {
  /** Null for a draft. */
  readonly base: Base | null;
  /** The number of the last step that `base` had been moved over. */
  readonly at: number;
}

/** Past these, the oldest writes are forgotten. A row from before them then conflicts, which is the safe way to err. */
const MAX_ROWS = 100_000;
const MAX_STEPS = 64;

/** Moves a row over a write. A field that was not as the write found it stays: its editor has missed something else. */
export function advance({ roles: { timestamp } }: SetModel, row: Row, { before, after, isWhole }: Step): Row {
  if (timestamp && !sameValue(row[timestamp], before[timestamp])) return row;
  // The parent's version moves by the parent's own steps, since its other children bear on it too.
  if (isWhole) return PARENT_VERSION in row ? { ...after, [PARENT_VERSION]: row[PARENT_VERSION] } : after;
  const moved: Record<string, unknown> = { ...row };
  for (const field in after)
    if (field !== PARENT_VERSION && sameValue(row[field], before[field])) moved[field] = after[field];
  return moved;
}

export function advanceParentVersion(parent: SetModel, row: Row, { before, after }: Step): Row {
  const field = versionField(parent);
  return field in after && sameValue(row[PARENT_VERSION], before[field])
    ? { ...row, [PARENT_VERSION]: after[field] }
    : row;
}

/** This client's accepted writes, so that a row from before one of them can be edited without a conflict with oneself. */
export class Lineage {
  readonly #steps = new Map<string, Map<RowId, [number, Step][]>>();
  /** The real value of each temporary key. */
  readonly #aliases = new Map<RowId, unknown>();
  readonly #bases = new WeakMap<Row, HandedOut>();
  #count = 0;

  add(step: Step): void {
    const rows = ensure(this.#steps, step.set, () => new Map());
    const steps: [number, Step][] = rows.get(step.id) ?? [];
    if (steps.push([++this.#count, step]) > MAX_STEPS) steps.shift();
    rows.set(step.id, steps);
    // In bulk, because a Map is slow to give its first key after many deletions from the front.
    if (rows.size > MAX_ROWS) for (const id of [...rows.keys()].slice(0, MAX_ROWS / 4)) rows.delete(id);
  }

  alias(temporary: unknown, real: unknown): void {
    this.#aliases.set(valueId(temporary), real);
  }

  get hasAliases(): boolean {
    return this.#aliases.size > 0;
  }

  realValue(temporary: unknown): unknown {
    return this.#aliases.get(valueId(temporary)) ?? temporary;
  }

  remember(row: Row, base: Base | null): void {
    if (row !== base?.row) this.#bases.set(row, { base, at: this.#count });
  }

  /** The row's base as it was handed out; undefined for a copy, or a row straight from the cache. */
  recall(row: Row): HandedOut | undefined {
    return this.#bases.get(row);
  }

  /** Moves `row` over the writes after step `since`. A null row is a draft, which stays null until it is inserted. */
  catchUp(set: SetModel, id: RowId, row: Row | null, since: number): Row | null {
    let current = row;
    for (const [at, step] of this.#steps.get(set.name)?.get(id) ?? []) {
      if (at <= since) continue;
      const isDraft = step.isInsert && (!current || sameValue(current[PARENT_VERSION], step.before[PARENT_VERSION]));
      const next = current ? advance(set, current, step) : step.isInsert ? step.after : null;
      current = next && isDraft && set.parent ? { ...next, [PARENT_VERSION]: step.after[PARENT_VERSION] } : next;
    }
    return current && this.catchUpParent(set, current, since);
  }

  catchUpParent(set: SetModel, row: Row, since: number = 0): Row {
    const parent = set.parent?.set;
    if (!parent) return row;
    const steps = this.#steps.get(parent.name)?.get(parentId(set, row) as RowId) ?? [];
    return steps.reduce(
      (current, [at, step]) => (at > since ? advanceParentVersion(parent, current, step) : current),
      row,
    );
  }

  clear(): void {
    this.#steps.clear();
  }
}
