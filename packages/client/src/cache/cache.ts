import { type Access, ensure, type Row, type RowId, rowId } from "#protocol";
import type { Recorder } from "../model/records.js";
import { sameRow, sameState } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import { type Arrival, isAdmitted, type Source, type Verdict, verdictOn, type Weight, weightOf } from "./admission.js";
import type { Feed } from "./feed.js";
import { Table } from "./table.js";
import { Watch } from "./watch.js";

/** A part of a child set or a link table, of which the cache was told every row. One that turns up in it later has been added since. */
export interface KnownRegion {
  /** Counts all that were ever noted, from 0. */
  readonly number: number;
  readonly set: SetModel;
  readonly test: (row: Row) => boolean;
}

const MAX_KNOWN_REGIONS = 200;

/** The seam for editors, which show what a document was before someone else's save. */
export interface CacheHistory {
  /** `old` is about to give way to `row`. */
  note(set: SetModel, id: RowId, old: Row | undefined, row: Row | undefined): void;
}

/** The seam for restricted and lazy fields, which a row may lack. */
export interface CacheFields {
  /** What the cache is to hold of a row that is offered to it. */
  toHold(source: Source, set: SetModel, row: Row, cached: Row | undefined): Row;
  onAccess(): void;
}

/** Rows as the server sent them. Nothing else enters it, and it can be thrown away at any time. */
export class Cache {
  readonly watches: Set<Watch> = new Set();
  history: CacheHistory | undefined;
  fields: CacheFields | undefined;
  /** What the server last said of this user's access to restricted fields. */
  access: Access | undefined;
  /** The latest ones. */
  knownRegions: readonly KnownRegion[] = [];
  regionCount: number = 0;
  /** Grows with every change of a row. */
  revision: number = 0;
  readonly #tables = new Map<SetModel, Table>();

  constructor(
    private readonly onChange: (set: SetModel, id: RowId, row: Row | undefined) => void,
    private readonly record: Recorder | undefined,
    private readonly feed: Feed,
  ) {}

  #table(set: SetModel): Table {
    return this.#tables.get(set) ?? ensure(this.#tables, set, () => new Table(set.description));
  }

  rows(set: SetModel): ReadonlyMap<RowId, Row> {
    return this.#table(set).rows;
  }

  get(set: SetModel, id: RowId): Row | undefined {
    return this.#table(set).rows.get(id);
  }

  /** The ids of the rows whose `fields` have the values that `value` stands for. */
  find(set: SetModel, fields: readonly string[], value: RowId): RowId[] {
    return this.#table(set).find(fields, value);
  }

  /** The ids of the rows of `child` that belong to one parent in a composition. */
  childrenOf(child: SetModel, parent: RowId): RowId[] {
    return this.find(child, child.parent?.from ?? [], parent);
  }

  hasDeparted(set: SetModel, id: RowId): boolean {
    return this.#table(set).departed.has(id);
  }

  /** The one way in, for a row or for the word that there is none. False if `admission.ts` turns it away. */
  admit(source: Source, set: SetModel, id: RowId, row: Row | undefined): boolean {
    const cached = this.get(set, id);
    const arrival = { set, id, row, cached };
    if (!isAdmitted(source, arrival)) return false;
    this.#tellFeed(source, arrival);
    const held = row && this.fields ? this.fields.toHold(source, set, row, cached) : row;
    this.#put(set, id, held, weightOf(source, row));
    return true;
  }

  #tellFeed({ kind }: Source, arrival: Arrival): void {
    const { cursor, hasAsked, unconfirmed } = this.feed;
    const { set, id, row, cached } = arrival;
    if (kind === "pull") unconfirmed.put(set, id, undefined);
    else if (kind === "cached") unconfirmed.renew(set, id);
    else if ((cursor || hasAsked) && !sameState(set, cached, row))
      unconfirmed.note(arrival, (owner, key) => this.get(owner, key));
  }

  /** A row that was read earlier, less the fields that are hidden since, and with those that were loaded at its version. */
  inLine(set: SetModel, row: Row): Row {
    return this.fields?.toHold({ kind: "load", watches: [] }, set, row, this.get(set, rowId(set.key, row))) ?? row;
  }

  putAccess(access: Access | undefined): void {
    this.record?.(["access"], this.access, access);
    this.access = access;
    this.fields?.onAccess();
  }

  /** For a load or a pull, which would rather ask again than be in doubt. */
  judge(watch: Watch | undefined, set: SetModel, id: RowId, row: Row | undefined): Verdict {
    return verdictOn({ set, id, row, cached: this.get(set, id) }, watch);
  }

  #put(set: SetModel, id: RowId, row: Row | undefined, weight: Weight): void {
    if (weight.dropsChildren) {
      for (const child of set.children) {
        for (const each of this.childrenOf(child, id)) this.#put(child, each, undefined, weight);
      }
    }
    if (weight.isCertain) for (const watch of this.watches) watch.touch(set, id);
    const table = this.#table(set);
    const old = table.rows.get(id);
    // An equal row leaves the old object in place.
    if (row && sameRow(old, row)) return;
    this.history?.note(set, id, old, row);
    table.set(id, row);
    this.revision++;
    // Also for a row that was never here: another tab's slower reply may be about to bring it.
    this.record?.(["row", set.name, id], old, row);
    this.onChange(set, id, row);
  }

  /** Tells the replies on their way that the cache has heard of every row that passes `test`, and so of which do not exist. */
  cover(set: SetModel, test: (row: Row) => boolean = () => true): void {
    for (const watch of this.watches) watch.cover(set, test);
  }

  /** The cache has every row that passes `test`, which no edit of a row can pass or fail. */
  noteKnown(set: SetModel, test: (row: Row) => boolean): void {
    if (!set.parent && set.ends.length === 0) return;
    this.knownRegions = [...this.knownRegions.slice(1 - MAX_KNOWN_REGIONS), { number: this.regionCount++, set, test }];
  }

  /** Runs a request under a watch. */
  async watching<T>(request: (watch: Watch) => Promise<T>): Promise<T> {
    const watch = new Watch();
    this.watches.add(watch);
    try {
      return await request(watch);
    } finally {
      this.watches.delete(watch);
    }
  }
}
