import { createHash } from "node:crypto";

/** Choices that follow from a seed alone. */
export class Random {
  #pool = Buffer.alloc(0);
  #blocks = 0;

  constructor(private readonly seed) {}

  below(bound) {
    if (this.#pool.length === 0)
      this.#pool = createHash("sha512")
        .update(`${this.seed}:${this.#blocks++}`)
        .digest();
    const value = this.#pool.readUInt32LE();
    this.#pool = this.#pool.subarray(4);
    return value % bound;
  }

  chance(percent) {
    return this.below(100) < percent;
  }

  /** Undefined if there is nothing to pick from. */
  pick(items) {
    return items[this.below(items.length || 1)];
  }

  /** One of the names in `weights`, in proportion. */
  weighted(weights) {
    let left = this.below(Object.values(weights).reduce((sum, weight) => sum + weight));
    for (const name in weights) {
      left -= weights[name];
      if (left < 0) return name;
    }
  }
}
