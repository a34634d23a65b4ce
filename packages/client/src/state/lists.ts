import {
  decodeValue,
  encodeValue,
  isBytes,
  isDate,
  type ListOptions,
  mapLeaves,
  quoted,
  type Row,
  type RowId,
} from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { List } from "./list.js";
import type { Writer } from "./writer.js";

/** So many of a set's newest lists are kept for callers that read them again without holding on to their rows. */
const NEWEST = 8;

/** Gives the same array for as long as it has the same rows. */
export interface Query {
  read(candidates?: () => RowId[]): readonly Row[];
}

/** Local queries over one set. A screen may show any number, so a list lasts only while someone holds its rows. */
export class Lists {
  /** By name. A list's is its options, as text. */
  readonly #lists = new Map<string, WeakRef<Query>>();
  /** These two only keep lists from the garbage collector. */
  readonly #byRows = new WeakMap<readonly Row[], Query>();
  readonly #newest: Query[] = [];
  #sweepAt = 64;

  constructor(
    private readonly writer: Writer,
    private readonly set: SetModel,
  ) {}

  /** `candidates` narrows the cached rows that are looked at. */
  list(given: ListOptions<Row> = {}, candidates?: () => RowId[]): readonly Row[] {
    const unknown = Object.keys(given).find((name) => !["where", "orderBy", "take", "skip"].includes(name));
    if (unknown) throw misuse(`list has no option ${quoted(unknown)}. It takes where, orderBy, take and skip.`);
    const options = this.writer.state.bases.keys.within(given);
    return this.read(JSON.stringify(encodeValue(options)), () => this.#listFor(options), candidates);
  }

  /** Reads the query of this name, which `open` makes unless it is still there. */
  read(name: string, open: () => Query, candidates?: () => RowId[]): readonly Row[] {
    const list = this.#lists.get(name)?.deref() ?? this.#keep(name, open());
    const rows = list.read(candidates);
    this.#byRows.set(rows, list);
    return rows;
  }

  #listFor(options: ListOptions<Row>): List {
    // The list outlasts this call, and the caller may go on to alter a date or bytes that it gave.
    const copy = mapLeaves(options, (leaf) => (isDate(leaf) || isBytes(leaf) ? decodeValue(encodeValue(leaf)) : leaf));
    return new List(this.writer, this.set, copy as ListOptions<Row>);
  }

  #keep(name: string, list: Query): Query {
    if (this.#newest.push(list) > NEWEST) this.#newest.shift();
    if (this.#lists.set(name, new WeakRef(list)).size > this.#sweepAt) this.#sweep();
    return list;
  }

  #sweep(): void {
    for (const [name, list] of this.#lists) if (!list.deref()) this.#lists.delete(name);
    this.#sweepAt = 64 + 2 * this.#lists.size;
  }
}
