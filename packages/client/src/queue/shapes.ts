import { type ChangeShape, ensure } from "#protocol";
import { sameItems } from "../model/same-items.js";

/** Numbers the distinct shapes of a request's changes. */
export class Shapes {
  readonly all: ChangeShape[] = [];
  readonly #numbers = new Map<string, number>();
  #lastNumber = 0;

  /** `types` is asked only for a shape that is not the last one again. */
  numberOf(given: ChangeShape, types: () => ChangeShape["types"]): number {
    // The changes of a bulk edit all have the same, which then need not be turned into text.
    const last = this.all[this.#lastNumber];
    if (last && sameShape(last, given)) return this.#lastNumber;
    const shape = { ...given, types: types() };
    this.#lastNumber = ensure(this.#numbers, JSON.stringify(shape), () => this.all.push(shape) - 1);
    return this.#lastNumber;
  }
}

function sameShape(a: ChangeShape, b: ChangeShape): boolean {
  if (a.set !== b.set || a.op !== b.op || a.ensureUnchanged !== b.ensureUnchanged || a.restore !== b.restore)
    return false;
  if (a.revisions || b.revisions) return false;
  return sameItems(a.values, b.values) && sameItems(a.original, b.original);
}
