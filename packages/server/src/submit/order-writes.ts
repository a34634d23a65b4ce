import { ensure, follow, type Row, type RowId, rowId } from "#protocol";
import type { SetLink } from "../define/model.js";
import { groupBySet, isReference } from "./change.js";
import type { Step, Steps } from "./steps.js";

interface Edge {
  readonly first: Step;
  readonly next: Step;
  /** The fields of `next` that refer to `first`; none when the order has another cause. */
  readonly fields: readonly string[];
  /** No deferring of constraints lets `next` go first. */
  readonly isFirm: boolean;
  isMet: boolean;
}

/**
 * Decides what may be written next. Parents are inserted before their children and deleted after them, also within one
 * table. Among the rest, updates go first, so that a row has moved before a cascade can reach it, and inserts go last,
 * so that they find the unique values that others free.
 */
export class WriteOrder {
  /** A key that other rows may refer to is deleted and inserted again. */
  readonly replacesKey: boolean;
  readonly #waitsFor = new Map<Step, Edge[]>();
  readonly #unmet = new Map<Step, number>();
  readonly #holdsUp = new Map<Step, Edge[]>();
  /** Inserts that an update waits for. */
  readonly #urgent = new Set<Step>();
  readonly #ready: Step[][] = [[], [], [], []];

  constructor({ all, byChange }: Steps) {
    let replacesKey = false;
    const [inserts, deletes] = (["insert", "delete"] as const).map((op) =>
      rowFinder(all.filter((step) => step.op === op)),
    );
    for (const step of inserts || deletes ? all : []) {
      const { set, op, values, store } = step;
      for (const [field, value] of Object.entries(values)) {
        const source = isReference(value) ? byChange[value.change] : undefined;
        if (source?.op === "insert") this.#link(source, step, [field], true);
      }
      for (const link of set.references) {
        if (op === "update" && !link.from.some((field) => field in values)) continue;
        const parent = op !== "delete" && inserts?.(link, { ...store, ...values });
        if (parent && parent !== step) this.#link(parent, step, link.from, false);
        const left = op !== "insert" && store && deletes?.(link, store);
        if (left && left !== step) this.#link(step, left, [], false);
      }
      const replaced = op === "insert" && store && deletes?.({ set, from: set.key, to: set.key }, store);
      if (replaced) this.#link(replaced, step, [], true);
      replacesKey ||= !!replaced;
    }
    this.replacesKey = replacesKey;
    const urgent = [...this.#waitsFor.keys()].filter(({ op }) => op === "update");
    for (const step of urgent) {
      for (const { first } of this.#waitsFor.get(step) ?? []) {
        if (first.op !== "insert" || this.#urgent.has(first)) continue;
        this.#urgent.add(first);
        urgent.push(first);
      }
    }
    for (const step of all) if (!this.#unmet.has(step)) this.offer(step);
  }

  #link(first: Step, next: Step, fields: readonly string[], isFirm: boolean): void {
    const edge: Edge = { first, next, fields, isFirm, isMet: false };
    ensure(this.#waitsFor, next, () => []).push(edge);
    ensure(this.#holdsUp, first, () => []).push(edge);
    this.#unmet.set(next, (this.#unmet.get(next) ?? 0) + 1);
  }

  #meet(edge: Edge): void {
    if (edge.isMet) return;
    edge.isMet = true;
    const unmet = (this.#unmet.get(edge.next) as number) - 1;
    if (unmet > 0) this.#unmet.set(edge.next, unmet);
    else if (this.#unmet.delete(edge.next)) this.offer(edge.next);
  }

  offer(step: Step): void {
    this.#ready[step.op === "update" ? 0 : step.op === "delete" ? 2 : this.#urgent.has(step) ? 1 : 3]?.push(step);
  }

  /** Steps with one operation that can all be written now; none when all the rest are waiting. */
  take(): Step[] {
    return this.#ready.find((steps) => steps.length > 0)?.splice(0) ?? [];
  }

  done(step: Step): void {
    for (const edge of this.#holdsUp.get(step) ?? []) this.#meet(edge);
  }

  get waiting(): Step[] {
    return [...this.#unmet.keys()];
  }

  /** Lets new rows that refer to each other go in with those fields null. Gives the fields to set afterwards. */
  postponeNullable(): Map<Step, Row> {
    const postponed = new Map<Step, Row>();
    for (const step of this.waiting) {
      const edges = (this.#waitsFor.get(step) as Edge[]).filter(({ isMet }) => !isMet);
      const isNullable = (field: string): boolean => !!step.set.entity.fields.get(field)?.description.nullable;
      const later = edges.flatMap(({ fields }) => fields.filter(isNullable));
      if (step.op !== "insert" || !edges.every(({ fields }) => fields.some(isNullable))) continue;
      postponed.set(step, Object.fromEntries(later.map((field) => [field, step.values[field]])));
      for (const field of later) step.values[field] = null;
      for (const edge of edges) this.#meet(edge);
    }
    return postponed;
  }

  /** Gives up every order that only a foreign key asks for. False if that frees nothing. */
  relax(): boolean {
    const before = this.#unmet.size;
    for (const step of this.waiting)
      for (const edge of this.#waitsFor.get(step) as Edge[]) if (!edge.isFirm) this.#meet(edge);
    return this.#unmet.size < before;
  }
}

/** Finds the step whose row a link points to. Undefined when there are no steps to find. */
function rowFinder(steps: readonly Step[]): ((link: SetLink, row: Row) => Step | undefined) | undefined {
  if (steps.length === 0) return undefined;
  const bySet = groupBySet(steps);
  const indexes = new Map<string, Map<RowId, Step>>();
  return ({ set, from, to }, row) => {
    const candidates = bySet.get(set);
    const target = candidates && follow(row, from, to);
    if (!target) return undefined;
    const entry = (step: Step): [RowId, Step] => [
      rowId(to, step.op === "insert" ? { ...step.values, ...step.key } : (step.store as Row)),
      step,
    ];
    return ensure(indexes, [set.name, ...to].join("\0"), () => new Map(candidates.map(entry))).get(rowId(to, target));
  };
}
