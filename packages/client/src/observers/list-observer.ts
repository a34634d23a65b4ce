import { isBytes, isDate, isPlainObject, type ListOptions, type Row, sameValue } from "#protocol";
import { sameItems } from "../model/same-items.js";
import { NONE } from "./empty.js";
import type { Observer, Source } from "./observer.js";

export interface ListableSet extends Source {
  list(options?: ListOptions<object>): readonly object[];
}

export interface ListRequest {
  readonly options?: ListOptions<object> | undefined;
  /** What to take from each row. Without it, the rows themselves. */
  readonly select?: ((row: object) => unknown) | undefined;
}

/** What a snapshot was made from. Holding `rows` also makes the client keep their list. */
interface Reading {
  readonly request: ListRequest;
  readonly rows: readonly object[];
  readonly changes: number;
}

/** Deeper than this, a value is taken for new. It may be circular. */
const MAX_DEPTH = 50;

/**
 * A local list. `select` may make new functions or elements at each call, and a snapshot must stay the same. So it
 * runs once for each request object and each change.
 */
export class ListObserver implements Observer<readonly unknown[], ListRequest> {
  /** `select` may read other rows, so any change to the client counts. */
  #changes = 0;
  #reading: Reading | undefined;
  #snapshot: readonly unknown[] = NONE;

  constructor(private readonly set: ListableSet) {}

  readonly subscribe = (listener: () => void): (() => void) => {
    // The client may have changed between the first read and now.
    this.#changes++;
    return this.set.subscribe(() => {
      this.#changes++;
      listener();
    });
  };

  readonly getSnapshot = (request: ListRequest): readonly unknown[] => {
    const { options, select } = request;
    const rows = this.set.list(options);
    const last = this.#reading;
    if (last?.request === request && last.rows === rows && last.changes === this.#changes) return this.#snapshot;
    const selected = select ? rows.map((row) => select(row)) : rows;
    const isSame = select ? sameData : sameItems;
    if (!isSame(this.#snapshot, selected)) this.#snapshot = selected;
    this.#reading = { request, rows, changes: this.#changes };
    return this.#snapshot;
  };

  readonly getServerSnapshot = (): readonly unknown[] => NONE;
}

/** Plain data is compared by its contents. Anything else may have parts that cannot be seen, and must be identical. */
function sameData(a: unknown, b: unknown, depth: number = 0): boolean {
  if (Object.is(a, b)) return true;
  if ((isDate(a) && isDate(b)) || (isBytes(a) && isBytes(b))) return sameValue(a, b);
  const areAlike = Array.isArray(a) ? Array.isArray(b) : isPlainObject(a) && isPlainObject(b);
  if (!areAlike || depth > MAX_DEPTH) return false;
  const [left, right] = [a as Row, b as Row];
  const names = Object.keys(left);
  return (
    names.length === Object.keys(right).length &&
    names.every((name) => Object.hasOwn(right, name) && sameData(left[name], right[name], depth + 1))
  );
}
