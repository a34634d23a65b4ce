import { ensure, type Row, type RowId } from "#protocol";
import type { SetModel } from "../model/sets.js";

/** What the cache has learnt while one request was on its way, and which that request's reply may therefore predate. */
export class Watch {
  readonly #touched = new Map<SetModel, Set<RowId>>();
  readonly #covered: [SetModel, (row: Row) => boolean][] = [];
  readonly #included: Watch[] = [];

  touch(set: SetModel, id: RowId): void {
    ensure(this.#touched, set, () => new Set()).add(id);
  }

  /** The cache was told of every row that passes `test`, so it has also learnt which do not exist. */
  cover(set: SetModel, test: (row: Row) => boolean): void {
    this.#covered.push([set, test]);
  }

  include(other: Watch): void {
    this.#included.push(other);
  }

  has(set: SetModel, id: RowId, row?: Row): boolean {
    if (this.#included.some((other) => other.has(set, id, row))) return true;
    return (
      !!this.#touched.get(set)?.has(id) ||
      (!!row && this.#covered.some(([covered, test]) => covered === set && test(row)))
    );
  }
}
