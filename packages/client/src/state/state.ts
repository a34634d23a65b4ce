import { IfmatchError, type Row, type RowId, type ServiceDescription } from "#protocol";
import { readDescription, type SetModel, type Sets } from "../model/sets.js";
import { Cache, type Watch } from "./cache.js";
import type { Change, Changeset } from "./change.js";
import { Ledger } from "./ledger.js";
import { Lineage, type Step } from "./lineage.js";
import type { Address, Recorder } from "./records.js";

/** How a changeset ended, in a form that can be stored for other tabs to read. */
export interface Settlement {
  readonly id: string;
  readonly replaces: readonly string[];
  readonly slot: string;
  readonly saved?: readonly { readonly set: string; readonly key: Row; readonly row: Row | null }[];
  readonly resolved?: readonly object[];
  readonly error?: Pick<IfmatchError, "code" | "message" | "issues" | "limit">;
}

/** What follows from an answer, apart from the records that it changes. */
export interface Notice {
  readonly settlement: Settlement;
  readonly steps: readonly Step[];
  readonly aliases: readonly (readonly [temporary: unknown, real: unknown])[];
}

/**
 * One change of state. If another tab writes to the storage first, it is undone and run again on the newer state, and
 * then `foreign` has the cached rows that were written meanwhile. It must check before it alters anything.
 */
export type Operation<T> = (foreign?: Watch) => T;

/** Keeps the records in a storage. */
export interface Keeper {
  readonly record: Recorder;
  onOperation(operation: Operation<unknown>): void;
  onNotice(notice: Notice): void;
}

/** Everything that a client knows. It does no I/O, and tells its observers once after each operation. */
export class State {
  readonly sets: Sets;
  readonly cache: Cache;
  readonly ledger: Ledger;
  readonly lineage: Lineage = new Lineage();
  /** The feed's cursor, and the batches that are held back until they add up to a true state. */
  readonly feed: Map<string | number, unknown> = new Map();
  readonly observers: Set<() => void> = new Set();
  readonly settlementObservers: Set<(settlement: Settlement) => void> = new Set();
  isClosed: boolean = false;
  readonly #revisions = new Map<string | undefined, number>();
  readonly #told = new Set<string>();
  #settlements: Settlement[] = [];
  #revision = 0;
  #depth = 0;
  #mustTell = false;

  constructor(
    readonly service: ServiceDescription,
    private readonly keeper: Keeper | undefined,
  ) {
    this.sets = readDescription(service);
    this.ledger = new Ledger((set) => this.#changed(set), keeper?.record);
    this.cache = new Cache((set, id, row) => {
      this.ledger.noteCached(set.name, id, !row);
      this.#changed(set.name);
    }, keeper?.record);
  }

  #changed(set: string | undefined): void {
    this.#revisions.set(set, ++this.#revision);
    this.#mustTell = true;
  }

  /** Grows whenever a row of the set may look different. */
  revisionOf(set: SetModel): number {
    return Math.max(
      this.#revisions.get(set.name) ?? 0,
      set.parent ? this.revisionOf(set.parent.set) : (this.#revisions.get(undefined) ?? 0),
    );
  }

  mustBeOpen(): void {
    if (this.isClosed) throw new IfmatchError("USAGE", "This client is closed. Create another.");
  }

  run<T>(operation: Operation<T>): T {
    this.mustBeOpen();
    return this.batch(() => {
      const result = operation();
      this.keeper?.onOperation(operation);
      return result;
    });
  }

  /** Observers see only the state in which `work` ends. */
  batch<T>(work: () => T): T {
    this.#depth++;
    try {
      return work();
    } finally {
      if (--this.#depth === 0 && this.#mustTell) this.tell();
    }
  }

  tell(): void {
    this.#mustTell = this.#depth > 0;
    if (this.#mustTell) return;
    const settlements = this.#settlements;
    if (settlements.length + this.observers.size === 0) return;
    this.#settlements = [];
    for (const observer of [...this.observers]) guarded(observer);
    for (const settlement of settlements)
      for (const observer of [...this.settlementObservers]) guarded(() => observer(settlement));
  }

  announce(notice: Notice): void {
    this.keeper?.onNotice(notice);
    this.learn(notice);
  }

  /** Takes in this tab's notice or another's. Two tabs can get the same answer, so each is heard once. */
  learn({ settlement, steps, aliases }: Notice): void {
    for (const [temporary, real] of aliases) this.lineage.alias(temporary, real);
    if (this.#told.has(settlement.id)) return;
    this.#told.add(settlement.id);
    if (this.#told.size > 1000) this.#told.delete(this.#told.values().next().value as string);
    for (const step of steps) this.lineage.add(step);
    this.#settlements.push(settlement);
    this.#mustTell = true;
  }

  putFeed(place: "cursor" | number, value: unknown): void {
    this.keeper?.record(place === "cursor" ? [place] : ["page", place], this.feed.get(place), value);
    if (value === undefined) this.feed.delete(place);
    else this.feed.set(place, value);
  }

  clearCache(): void {
    for (const place of [...this.feed.keys()]) this.putFeed(place as "cursor" | number, undefined);
    for (const set of this.sets.values()) {
      for (const id of [...this.cache.rows(set).keys()]) {
        this.cache.put(set, id, undefined);
        this.ledger.noteCached(set.name, id, false);
      }
    }
  }

  /** The first user adopts what was edited before anyone was known. Another user starts with nothing of the last one's. */
  switchUser(user: string): void {
    const { ledger } = this;
    if (ledger.user === user) return;
    if (ledger.user === undefined)
      for (const each of ledger.changesets) ledger.putChangeset(each.slot, { ...each, user });
    else {
      this.clearCache();
      this.lineage.clear();
    }
    ledger.putUser(user);
  }

  /** Sets a record to what a storage has. Kinds and sets that this version does not know stay in the storage, unread. */
  restore([kind, first, second, third]: Address, value: unknown): void {
    const set = kind === "row" && this.sets.get(first as string);
    if (set) this.cache.put(set, second as RowId, value as Row | undefined);
    else if (kind === "change")
      this.ledger.putChange(first as string, second as string, third as RowId, value as Change | undefined);
    else if (kind === "changeset") this.ledger.putChangeset(first as string, value as Changeset | undefined);
    else if (kind === "user") this.ledger.putUser(value as string | undefined);
    else if (kind === "cursor" || kind === "page") this.putFeed((first ?? kind) as "cursor" | number, value);
  }

  *records(): Generator<[Address, unknown]> {
    yield* this.ledger.records();
    for (const [place, value] of this.feed) yield [place === "cursor" ? [place] : ["page", place], value];
    for (const set of this.sets.values())
      for (const [id, row] of this.cache.rows(set)) yield [["row", set.name, id], row];
  }
}

/** An observer's fault is reported, and must not pass for a failed save or starve the other observers. */
function guarded(observer: () => void): void {
  try {
    observer();
  } catch (error) {
    console.error("[ifmatch] A listener threw:", error);
  }
}
