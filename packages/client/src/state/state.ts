import {
  type Access,
  ensure,
  IfmatchError,
  type Merges,
  type Row,
  type RowId,
  type ServiceDescription,
} from "#protocol";
import { Bases } from "../bases/bases.js";
import { CACHED } from "../cache/admission.js";
import { Cache } from "../cache/cache.js";
import { type Cursor, Feed } from "../cache/feed.js";
import type { Earlier } from "../cache/unconfirmed.js";
import type { Watch } from "../cache/watch.js";
import { SealedDocuments } from "../compositions/documents.js";
import { EditedChildren } from "../compositions/edited-children.js";
import type { Change } from "../ledger/change.js";
import { type Changeset, CLIENT, type WriterId } from "../ledger/changeset.js";
import { Ledger } from "../ledger/ledger.js";
import { type Address, isChangeRecord, isChangesetRecord, type Recorder } from "../model/records.js";
import { noteOutside, readDescription, type SetModel, type Sets } from "../model/sets.js";
import { findId } from "./find-id.js";
import type { Notice, Settlement } from "./notice.js";
import { Trail } from "./trail.js";
import { Writer } from "./writer.js";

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
  readonly bases: Bases;
  /** The client itself, as a writer. */
  readonly client: Writer = new Writer(this, CLIENT);
  /** The editors that are open in this tab. */
  readonly editors: Map<WriterId, Writer> = new Map();
  /** Those that have changesets in the queue, and are open in another tab. */
  readonly editorsElsewhere: Set<WriterId> = new Set();
  readonly editedChildren: EditedChildren = new EditedChildren();
  readonly documents: SealedDocuments;
  readonly feed: Feed;
  /** `only` names an editor, if the change can concern no other editor. */
  readonly observers: Set<(only?: WriterId) => void> = new Set();
  readonly settlementObservers: Set<(settlement: Settlement) => void> = new Set();
  /** The calls of `submit` in progress that have an `onConflict`. Theirs goes before background sync's. */
  resolvingSubmits: number = 0;
  isClosed: boolean = false;
  /** How far this device's clock is behind the server's, once that has got a changeset refused as too old. */
  clockLag: number = 0;
  /** The seam for restricted and lazy fields, whose values a stored notice must not keep. */
  noticeToKeep: ((notice: Notice) => Notice) | undefined;
  readonly #trails = new Map<string, Trail>();
  /** The lineage's count before each settlement, by its id. */
  readonly #told = new Map<string, number>();
  #settlements: Settlement[] = [];
  #downloads: number | undefined;
  #depth = 0;
  #mustTell = false;

  constructor(
    readonly service: ServiceDescription,
    private readonly keeper: Keeper | undefined,
    merges?: Merges,
  ) {
    this.sets = readDescription(service, merges);
    this.ledger = new Ledger((change) => {
      this.#mustTell = true;
      if (!change) return;
      this.#changed(change.set, change.id);
      const set = this.sets.get(change.set);
      if (set && (set.parent || set.ends.length > 0))
        this.editedChildren.note(set, change, this.ledger.isEdited(change.set, change.id));
    }, keeper?.record);
    for (const set of this.sets.values()) {
      const { spellId, foldId } = set.description;
      if (spellId || foldId) set.findId = (id) => findId(this.cache, this.ledger, set, id);
    }
    this.feed = new Feed(keeper?.record);
    this.cache = new Cache(
      (set, id, row) => {
        this.ledger.noteCached(set.name, id, !row);
        noteOutside(set, id, row);
        this.#changed(set.name, id);
      },
      keeper?.record,
      this.feed,
    );
    this.bases = new Bases(this.cache, this.ledger);
    this.documents = new SealedDocuments(this.sets, this.bases);
  }

  /** The writer whose changeset this is, or whose changeset this change is in. */
  writerOf(change: Pick<Change, "slot">): Writer {
    const id = this.ledger.writerOf(change);
    return this.editors.get(id) ?? new Writer(this, id);
  }

  /** An editor has opened or closed, so its changesets may have passed to or from the client. */
  noteCustody(editor: WriterId): void {
    this.ledger.revision++;
    this.tell(editor);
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

  /** Observers see only the state in which `work` ends. `only` is asked then, for what they are told. */
  batch<T>(work: () => T, only?: () => WriterId | undefined): T {
    this.#depth++;
    try {
      return work();
    } finally {
      if (--this.#depth === 0) this.#noticeDownload();
      if (this.#depth === 0 && this.#mustTell) this.tell(only?.());
    }
  }

  /** A download, by this tab or another, may show that a restore has undone some of this client's saves. */
  #noticeDownload(): void {
    const downloads = this.feed.cursor?.downloads;
    if (downloads === this.#downloads) return;
    this.#downloads = downloads;
    for (const set of this.sets.values()) this.bases.lineage.forgetUndone(set, this.cache.rows(set));
  }

  tell(only?: WriterId): void {
    this.#mustTell = this.#depth > 0;
    if (this.#mustTell) return;
    const settlements = this.#settlements;
    if (settlements.length + this.observers.size === 0) return;
    this.#settlements = [];
    for (const observer of [...this.observers]) guarded(() => observer(only));
    for (const settlement of settlements)
      for (const observer of [...this.settlementObservers]) guarded(() => observer(settlement));
  }

  announce(notice: Notice): void {
    this.keeper?.onNotice(this.noticeToKeep?.(notice) ?? notice);
    this.learn(notice);
  }

  /** Takes in this tab's notice or another's. Two tabs can get the same answer, so each is heard once. Gives the lineage's count before it. */
  learn({ settlement, writes, aliases }: Notice): number {
    for (const [temporary, real] of aliases) this.bases.keys.learn(temporary, real);
    const told = this.#told.get(settlement.id);
    if (told !== undefined) return told;
    const { count } = this.bases.lineage;
    this.#told.set(settlement.id, count);
    if (this.#told.size > MAX_TOLD) this.#told.delete(this.#told.keys().next().value as string);
    for (const write of writes) {
      const set = this.sets.get(write.set);
      if (set) this.bases.lineage.add(set, write);
    }
    this.#settlements.push(settlement);
    this.#mustTell = true;
    return count;
  }

  /**
   * Empties sets, when the application asks for it, when another user signs in, or when a save has had too many side
   * effects to list. The feed goes too, since it would not bring back the rows that have not changed.
   */
  clearCache(sets: Iterable<SetModel> = this.sets.values(), isKept?: (set: SetModel, id: RowId) => boolean): void {
    this.feed.clear();
    this.cache.knownRegions = [];
    for (const set of sets) {
      for (const id of [...this.cache.rows(set).keys()]) {
        if (isKept?.(set, id)) continue;
        this.cache.admit(CACHED, set, id, undefined);
        // The row is not known to be deleted, so its edits are not stale.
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
      this.bases.forgetUser();
    }
    ledger.putUser(user);
  }

  /** Sets a record to what a storage has. Kinds and sets that this version does not know stay in the storage, unread. */
  restore(address: Address, value: unknown): void {
    if (address[0] === "row") {
      const [, name, id] = address;
      const set = this.sets.get(name);
      if (set) this.cache.admit(CACHED, set, id, value as Row | undefined);
    } else if (address[0] === "unconfirmed") {
      const set = this.sets.get(address[1]);
      if (set) this.feed.unconfirmed.put(set, address[2], value as Earlier | undefined);
    } else if (isChangeRecord(address)) {
      const [, slot, set, id] = address;
      this.ledger.putChange(slot, set, id, value as Change | undefined);
    } else if (isChangesetRecord(address)) this.ledger.putChangeset(address[1], value as Changeset | undefined);
    else if (address[0] === "user") this.ledger.putUser(value as string | undefined);
    else if (address[0] === "access") this.cache.putAccess(value as Access | undefined);
    else if (address[0] === "cursor") this.feed.putCursor(value as Cursor | undefined);
    else if (address[0] === "page") this.feed.putPage(address[1], value as string | undefined);
  }

  *records(): Generator<[Address, unknown]> {
    yield* this.ledger.records();
    yield* this.feed.records();
    if (this.cache.access) yield [["access"], this.cache.access];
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
