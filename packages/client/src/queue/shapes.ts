import { type ChangeShape, ensure } from "#protocol";
import { sameItems } from "../model/same-items.js";

/** Numbers the distinct shapes of a request's changes. */
export class Shapes {
  readonly all: ChangeShape[] = [];
  readonly #numbers = new Map<string, number>();
  #lastNumber = 0;

  numberOf(shape: ChangeShape): number {
    // The changes of a bulk edit all have the same, which then need not be turned into text.
    const last = this.all[this.#lastNumber];
    if (!last || !sameShape(last, shape))
      this.#lastNumber = ensure(this.#numbers, JSON.stringify(shape), () => this.all.push(shape) - 1);
    return this.#lastNumber;
  }
}

function sameShape(a: ChangeShape, b: ChangeShape): boolean {
  if (a.set !== b.set || a.op !== b.op || a.ensureUnchanged !== b.ensureUnchanged || a.restore !== b.restore)
    return false;
  return sameItems(a.values, b.values) && sameItems(a.original, b.original);
}
