import { ensure, IfmatchError, type Merges, type Row, type RowId, type ServiceDescription } from "#protocol";
import { readDescription, type SetModel, type Sets } from "../model/sets.js";
import { Cache } from "./cache.js";
import type { Change } from "./change.js";
import type { Changeset } from "./changeset.js";
import { EnteredValues } from "./entered.js";
import { type Cursor, Feed } from "./feed.js";
import { Ledger } from "./ledger.js";
import { Lineage } from "./lineage.js";
import type { Notice, Settlement } from "./notice.js";
import type { Address, Recorder } from "./records.js";
import { Trail } from "./trail.js";
import type { Watch } from "./watch.js";

/**
 * One change of state. If another tab writes to the storage first, it is undone and run again on the newer state, and
 * then `foreign` has the cached rows that were written meanwhile. It must check before it alters anything.
 */
export type Operation<T> = (foreign?: Watch) => T;

/** More settlements than can be waiting to be written, which is a batch or two. */
const MAX_TOLD = 5000;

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
  readonly entered: EnteredValues = new EnteredValues();
  readonly feed: Feed;
  readonly observers: Set<() => void> = new Set();
  readonly settlementObservers: Set<(settlement: Settlement) => void> = new Set();
  /** The calls of `submit` in progress that have an `onConflict`. Theirs goes before background sync's. */
  resolvingSubmits: number = 0;
  isClosed: boolean = false;
  readonly #trails = new Map<string, Trail>();
  readonly #told = new Set<string>();
  #settlements: Settlement[] = [];
  #depth = 0;
  #mustTell = false;

  constructor(
    readonly service: ServiceDescription,
    private readonly keeper: Keeper | undefined,
    readonly merges: Merges = {},
  ) {
    this.sets = readDescription(service);
    this.ledger = new Ledger((change) => {
      this.#mustTell = true;
      if (change) this.#changed(change.set, change.id);
    }, keeper?.record);
    this.feed = new Feed(keeper?.record);
    this.cache = new Cache((set, id, row) => {
      this.ledger.noteCached(set.name, id, !row);
      this.#changed(set.name, id);
    }, keeper?.record);
  }

  #changed(set: string, id: RowId): void {
    this.trailOf(set).add(id);
    this.#mustTell = true;
  }

  trailOf(set: string): Trail {
    return this.#trails.get(set) ?? ensure(this.#trails, set, () => new Trail());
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
    if (this.#told.size > MAX_TOLD) this.#told.delete(this.#told.values().next().value as string);
    for (const step of steps) {
      const set = this.sets.get(step.set);
      if (set) this.lineage.add(set, step);
    }
    this.#settlements.push(settlement);
    this.#mustTell = true;
  }

  /** The feed goes too, since it would not bring back the rows that have not changed. */
  clearCache(sets: Iterable<SetModel> = this.sets.values()): void {
    this.feed.clear();
    for (const set of sets) {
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
  restore(address: Address, value: unknown): void {
    if (address[0] === "row") {
      const [, name, id] = address;
      const set = this.sets.get(name);
      if (set) this.cache.put(set, id, value as Row | undefined);
    } else if (address[0] === "change") {
      const [, slot, set, id] = address;
      this.ledger.putChange(slot, set, id, value as Change | undefined);
    } else if (address[0] === "changeset") this.ledger.putChangeset(address[1], value as Changeset | undefined);
    else if (address[0] === "user") this.ledger.putUser(value as string | undefined);
    else if (address[0] === "cursor") this.feed.putCursor(value as Cursor | undefined);
    else if (address[0] === "page") this.feed.putPage(address[1], value as string | undefined);
  }

  *records(): Generator<[Address, unknown]> {
    yield* this.ledger.records();
    yield* this.feed.records();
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
