import { ensure, PARENT_VERSION, type Row, type RowId, sameValue, valueId } from "#protocol";
import { parentId, type SetModel } from "../model/sets.js";
import type { Base } from "./base.js";
import { toText } from "./records.js";
import { advance, advanceParentVersion, isContinued, type Step, slimmed } from "./step.js";

/** What a row that this client handed out stands on. */
interface HandedOut {
  /** Null for a draft. */
  readonly base: Base | null;
  /** The number of the last step that `base` had been moved over. */
  readonly at: number;
  /** If it was handed out with edits applied, the server's row that was beneath them. */
  readonly beneath: Row | undefined;
}

/** Past this, the rows that were written longest ago are forgotten. They then conflict, which is the safe way to err. */
const MAX_ROWS = 100_000;
/** How many of a row's steps stay when its older ones are let go. */
const KEPT_STEPS = 64;
/** In characters, for one row. Only tokens that are compared by value can fill it, since each old value is kept. */
const MAX_HISTORY = 2 ** 24;

type NumberedStep = [at: number, step: Step];

/** A row from before someone else's write conflicts anyway, so the steps before that write are not needed. */
function mayLetGo(set: SetModel, steps: readonly NumberedStep[], last: Step, next: Step): boolean {
  if (set.roles.timestamp) return next.isWhole && last.isWhole && !isContinued(set, last, next);
  return steps.length % KEPT_STEPS === 0 && toText(steps).length > MAX_HISTORY;
}

/** This client's accepted writes, so that a row from before one of them can be edited without a conflict with oneself. */
export class Lineage {
  readonly #steps = new Map<string, Map<RowId, NumberedStep[]>>();
  /** The real value of each temporary key. */
  readonly #aliases = new Map<RowId, unknown>();
  readonly #bases = new WeakMap<Row, HandedOut>();
  readonly #changedThrough = new WeakMap<Row, Set<string>>();
  #count = 0;

  add(set: SetModel, step: Step): void {
    const rows = ensure(this.#steps, step.set, () => new Map());
    const steps = rows.get(step.id);
    const last = steps?.at(-1);
    const next: NumberedStep = [++this.#count, step];
    if (steps && last) {
      // The first step stays: if it is the insert, a draft finds its row by it.
      if (mayLetGo(set, steps, last[1], step)) steps.splice(1, steps.length - KEPT_STEPS);
      last[1] = slimmed(set, last[1], step);
      steps.push(next);
      rows.delete(step.id);
    }
    rows.set(step.id, steps ?? [next]);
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

  remember(row: Row, base: Base | null, beneath: Row | undefined): void {
    if (row !== base?.row) this.#bases.set(row, { base, at: this.#count, beneath });
  }

  /** The row's base as it was handed out; undefined for a copy, or a row straight from the cache. */
  recall(row: Row): HandedOut | undefined {
    return this.#bases.get(row);
  }

  /** The fields that patches have changed which handed this row back whole. The caller adds to them. */
  changedThrough(row: Row): Set<string> {
    const fields = this.#changedThrough.get(row) ?? new Set();
    this.#changedThrough.set(row, fields);
    return fields;
  }

  /** The number of the last step, of any row. */
  get lastStep(): number {
    return this.#count;
  }

  /** The number of the last step in which the user set this field of the row, or 0. */
  lastSaveOf(set: SetModel, id: RowId, field: string): number {
    return this.#stepsOf(set, id).findLast(([, { edited }]) => edited?.includes(field))?.[0] ?? 0;
  }

  #stepsOf(set: SetModel, id: RowId): readonly NumberedStep[] {
    return this.#steps.get(set.name)?.get(id) ?? [];
  }

  /** The step that removed the row, if that is the last that this client did to it. */
  removalOf(set: SetModel, id: RowId): Step | undefined {
    const step = this.#stepsOf(set, id).at(-1)?.[1];
    return step?.isGone ? step : undefined;
  }

  /** Whether a save since `seen` found the value that it has in `field`, and the user has not set that field since. */
  wasReplaced(set: SetModel, id: RowId, seen: Row, field: string): boolean {
    const { timestamp } = set.roles;
    for (const [, { before, after, edited }] of this.#stepsOf(set, id).toReversed()) {
      const isSeen = timestamp && sameValue(seen[timestamp], after[timestamp]);
      if (isSeen || !edited || edited.includes(field)) return false;
      if (sameValue(before[field], seen[field])) return true;
    }
    return false;
  }

  /** Moves `row` over the writes after step `since`. A null row is a draft, which stays null until it is inserted. */
  catchUp(set: SetModel, id: RowId, row: Row | null, since: number): Row | null {
    let current = row;
    for (const [at, step] of this.#stepsOf(set, id)) {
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
    const steps = this.#stepsOf(parent, parentId(set, row) as RowId);
    return steps.reduce(
      (current, [at, step]) => (at > since ? advanceParentVersion(parent, current, step) : current),
      row,
    );
  }

  clear(): void {
    this.#steps.clear();
  }
}
