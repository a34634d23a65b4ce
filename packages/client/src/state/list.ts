import { type ListOptions, parseCount, parseFilter, type Row, type RowId } from "#protocol";
import { keptIfSame } from "../model/same-items.js";
import type { SetModel } from "../model/sets.js";
import { LiveFilter } from "./live-filter.js";
import { type Item, RowOrder } from "./row-order.js";
import type { Writer } from "./writer.js";

/** A list keeps one spare match for this many rows of its set, so each row that leaves pays for reading that many. */
const ROWS_PER_SPARE = 32;
/** To read a row afresh costs about as much as to shift this many items in an array. */
const SHIFTS_PER_READ = 200;

/**
 * One local query, which catches up with the rows that have changed whenever it is read.
 *
 * It keeps the first matches in order: those that it skips, those that it shows, and some spare ones that move up when
 * a row leaves. It reads the whole set only at first, when the spare ones run out, and after very many changes.
 */
export class List {
  /** Every match up to `#last`, in order. */
  #items: Item[] = [];
  #byId = new Map<RowId, Item>();
  /** The matches that sort after this are not kept. Undefined if all are. */
  #last: Item | undefined;
  /** How many items stay when there are too many. */
  #capacity = 0;
  /** After more changes than this, it is cheaper to read the set afresh. */
  #maxChanges = 0;
  #rows: readonly Row[] = Object.freeze([]);
  readonly #filter: LiveFilter;
  readonly #order: RowOrder;
  readonly #compare: (a: Item, b: Item) => number;
  readonly #skip: number;
  readonly #end: number;

  constructor(
    private readonly writer: Writer,
    private readonly set: SetModel,
    options: ListOptions<Row>,
  ) {
    const condition = parseFilter(writer.state.service, set.description, options.where);
    this.#order = new RowOrder(writer, set, options.orderBy);
    this.#filter = new LiveFilter(writer, set, condition, this.#order.paths);
    this.#skip = parseCount("skip", options.skip) ?? 0;
    this.#end = this.#skip + (parseCount("take", options.take) ?? Number.POSITIVE_INFINITY);
    this.#compare = this.#order.compare;
  }

  /** The same array for as long as it has the same rows. `candidates` gives the only cached rows that can match. */
  read(candidates?: () => RowId[]): readonly Row[] {
    const changed = this.#filter.takeChanges(this.#maxChanges);
    if (changed?.size === 0) return this.#rows;
    for (const id of changed ?? []) this.#update(id);
    if (!changed || (this.#last && this.#items.length < this.#end)) this.#readAfresh(candidates?.());

    const rows = this.#items.slice(this.#skip, this.#end).map(({ row }) => row);
    this.#rows = keptIfSame(this.#rows, rows);
    return this.#rows;
  }

  #readAfresh(candidates: RowId[] | undefined): void {
    const { writer, set } = this;
    this.#items = [];
    this.#last = undefined;
    this.#capacity = this.#end + Math.ceil((writer.state.cache.rows(set).size + 1) / ROWS_PER_SPARE);
    const keep = (row: Row, id: RowId): void => {
      const item = this.#itemFor(id, row);
      if (item && this.#items.push(item) > 2 * this.#capacity) this.#sortAndTrim();
    };
    const count = writer.visitRows(set, keep, candidates);
    this.#sortAndTrim();
    this.#byId = new Map();
    for (const item of this.#items) this.#byId.set(item.id, item);
    this.#maxChanges = count * Math.min(1, SHIFTS_PER_READ / (this.#items.length + 1));
  }

  /** Gives the items that it let go. */
  #sortAndTrim(): Item[] {
    const dropped = this.#items.sort(this.#compare).splice(this.#capacity);
    if (dropped.length > 0) this.#last = this.#items.at(-1);
    return dropped;
  }

  /** Undefined unless the row is among those to keep. */
  #itemFor(id: RowId, row: Row | undefined): Item | undefined {
    if (!row || !this.#filter.matches(row)) return undefined;
    const item = this.#order.itemFor(id, row);
    return this.#last && this.#compare(item, this.#last) > 0 ? undefined : item;
  }

  #update(id: RowId): void {
    const items = this.#items;
    const old = this.#byId.get(id);
    const item = this.#itemFor(id, this.writer.rowAt(this.set, id));
    if (item) this.#byId.set(id, item);
    else this.#byId.delete(id);
    if (old && item && this.#compare(old, item) === 0) {
      items[items.indexOf(old)] = item;
      return;
    }
    if (old) items.splice(items.indexOf(old), 1);
    if (item) items.splice(this.#placeOf(item), 0, item);
    if (items.length > 2 * this.#capacity) for (const dropped of this.#sortAndTrim()) this.#byId.delete(dropped.id);
  }

  /** By binary search. */
  #placeOf(item: Item): number {
    let [low, high] = [0, this.#items.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.#compare(this.#items[middle] as Item, item) < 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
