import type { RowId } from "#protocol";

/** A list that is further behind than this reads its set afresh. */
const KEPT = 10_000;

/** The ids of one set's rows that have lately changed, in the cache or the ledger. Each list keeps its own place in it. */
export class Trail {
  /** How many changes there have ever been. */
  end: number = 0;
  readonly #ids: RowId[] = [];

  add(id: RowId): void {
    this.end++;
    if (this.#ids.push(id) > 2 * KEPT) this.#ids.splice(0, KEPT);
  }

  /** The rows that have changed since `end` was `place`. Undefined after more than `limit` changes, or more than are kept. */
  since(place: number, limit: number): Set<RowId> | undefined {
    const start = this.#ids.length - (this.end - place);
    return start < 0 || this.end - place > limit ? undefined : new Set(this.#ids.slice(start));
  }
}
