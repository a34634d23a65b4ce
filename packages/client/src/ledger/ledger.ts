import { ensure, type RowId } from "#protocol";
import type { Address, Recorder } from "../model/records.js";
import type { Change, Place } from "./change.js";
import {
  type Changeset,
  type ChangesetState,
  type OpenChangeset,
  type SealedChangeset,
  type WriterId,
  writerOf,
} from "./changeset.js";
import { Queue } from "./queue.js";
import { type Filing, RowChanges } from "./row-changes.js";
import type { Stack } from "./stack.js";
import { type Standpoint, standsOn } from "./standpoint.js";

const NONE: ReadonlySet<Change> = new Set();

/**
 * The modifications: changesets and their changes. The sealed changesets form one queue, and each writer has an open one
 * of its own. Only the current user's can be seen.
 */
export class Ledger {
  /** Stands for the signed-in user, once a reply has told. */
  user: string | undefined;
  /** Grows with every change to the ledger. */
  revision: number = 0;
  /** Grows when what is in the queue changes, other than by a changeset that enters it, or changes its place or state. */
  sealedRevision: number = 0;
  /** It has had an editor's changeset. Until then, nothing needs to ask whose a change is. */
  hasEditors: boolean = false;
  readonly #changesets = new Map<string, Changeset>();
  readonly #queue = new Queue((changeset) => this.#isVisible(changeset));
  /** Each writer's open changesets, by slot. It has one for each user. */
  readonly #open = new Map<WriterId, Map<string, OpenChangeset>>();
  readonly #contents = new Map<string, Set<Change>>();
  readonly #rows = new Map<string, Map<RowId, RowChanges>>();
  #lastOrder = 0;
  /** While it is set, it is told of each change just before that is put. */
  tap: ((old: Change | undefined, change: Change | undefined) => void) | undefined;
  readonly #filing: Filing = {
    orderOf: (slot) => this.#queue.orderOf(slot),
    beneath: (open, sealed) => (this.hasEditors ? this.standingUnder(this.standpointOf(open), sealed) : sealed),
  };

  constructor(
    /** Told of each change whose row may now look different, and with no change when only the changesets are new. */
    private readonly onChange: (change?: Change) => void,
    private readonly record: Recorder | undefined,
  ) {}

  get lastOrder(): number {
    return this.#lastOrder;
  }

  nextOrder(): number {
    return ++this.#lastOrder;
  }

  /** The sealed changesets, in the order of sending. */
  get queue(): readonly SealedChangeset[] {
    return this.#queue.changesets;
  }

  get parked(): readonly SealedChangeset[] {
    return this.#queue.parked;
  }

  /** Some changeset is parked, or is a refusal that is being tried again. */
  get hasStopped(): boolean {
    return this.#queue.hasParked || this.#queue.hasRetries;
  }

  /** The queue, and then every writer's open changeset. */
  get changesets(): Changeset[] {
    const open = [...this.#open.values()].flatMap((each) => [...each.values()]);
    return [...this.queue, ...open.filter((each) => this.#isVisible(each))];
  }

  /** Those of every user. */
  get everyChangeset(): Changeset[] {
    return [...this.#changesets.values()];
  }

  get isEmpty(): boolean {
    return this.#changesets.size === 0;
  }

  /** Edits are waiting for a user who is not the current one. */
  get hasOtherUsers(): boolean {
    return this.everyChangeset.some((each) => !this.#isVisible(each));
  }

  #isVisible(changeset: Changeset | undefined): boolean {
    return !!changeset && (changeset.user === undefined || changeset.user === this.user);
  }

  /** The changeset that takes this writer's new edits, if it has made any. */
  openOf(writer: WriterId): OpenChangeset | undefined {
    let latest: OpenChangeset | undefined;
    for (const each of this.#open.get(writer)?.values() ?? []) if (this.#isVisible(each)) latest = each;
    return latest;
  }

  /** Those of every user. */
  openChangesetsOf(writer: WriterId): OpenChangeset[] {
    return [...(this.#open.get(writer)?.values() ?? [])];
  }

  changeset(slot: string): Changeset | undefined {
    return this.#changesets.get(slot);
  }

  writerOf({ slot }: Pick<Change, "slot">): WriterId {
    return writerOf(this.#changesets.get(slot) ?? {});
  }

  standpointOf(change: Change): Standpoint {
    return { writer: this.writerOf(change), builtOn: change.builtOn };
  }

  /** Of a row's changes, those that an edit stands on. */
  standingUnder(standpoint: Standpoint, changes: readonly Change[]): Change[] {
    return changes.filter(({ slot }) => standsOn(standpoint, { slot, writer: this.writerOf({ slot }) }));
  }

  isIn(slot: string, ...states: ChangesetState[]): boolean {
    const changeset = this.#changesets.get(slot);
    return !!changeset && states.includes(changeset.state);
  }

  contents(slot: string): ReadonlySet<Change> {
    return this.#contents.get(slot) ?? NONE;
  }

  /** In the order in which their rows were first edited, which is their order on the wire. */
  changesOf(slot: string): Change[] {
    return [...this.contents(slot)].sort((a, b) => a.order - b.order);
  }

  #row(set: string, id: RowId): RowChanges | undefined {
    return this.#rows.get(set)?.get(id);
  }

  changeAt(slot: string, set: string, id: RowId): Change | undefined {
    return this.#contents.has(slot) ? this.#row(set, id)?.find(slot) : undefined;
  }

  /** A row's changes as one writer sees them: the sealed ones, and its own open one. */
  stack(writer: WriterId, set: string, id: RowId): Stack | undefined {
    return this.#row(set, id)?.stack(this.openOf(writer)?.slot);
  }

  /** A row's sealed changes in order, and then every writer's open one. */
  changesTo(set: string, id: RowId): readonly Change[] {
    const row = this.#row(set, id);
    if (!row) return [];
    const open = row.openChanges.filter(({ slot }) => this.#isVisible(this.#changesets.get(slot)));
    return [...(row.stack(undefined)?.changes ?? []), ...open];
  }

  /** The rows of a set that anyone has changes to. */
  editedIds(set: string): RowId[] {
    return [...(this.#rows.get(set)?.keys() ?? [])];
  }

  /** The end of a stack, long enough to have every change that is open or parked. Edits need not read the rest. */
  amendableEnd(changes: readonly Change[]): readonly Change[] {
    return this.#queue.hasParked || changes.length < 2 ? changes : changes.slice(-1);
  }

  /** Some writer, of any user, has a change to the row. */
  isEdited(set: string, id: RowId): boolean {
    return !!this.#row(set, id);
  }

  isGone(set: string, id: RowId): boolean {
    return !!this.#row(set, id)?.isGone;
  }

  noteCached(set: string, id: RowId, isGone: boolean): void {
    const row = this.#row(set, id);
    if (row) row.isGone = isGone;
  }

  putChange(slot: string, set: string, id: RowId, change: Change | undefined): void {
    const old = this.changeAt(slot, set, id);
    if (old === change) return;
    this.tap?.(old, change);
    const rows = ensure(this.#rows, set, () => new Map());
    const row = ensure(rows, id, () => new RowChanges(this.#filing));
    const contents = ensure(this.#contents, slot, () => new Set());
    if (old) {
      contents.delete(old);
      row.replace(old, change);
    } else row.add(change as Change, this.#changesets.get(slot)?.state === "open");
    if (change) {
      contents.add(change);
      this.#lastOrder = Math.max(this.#lastOrder, change.order);
    }
    if (row.isEmpty) rows.delete(id);
    if (contents.size === 0) this.#contents.delete(slot);
    this.#recordChange({ slot, set, id }, old, change);
    if (this.#changesets.get(slot)?.state !== "open") this.sealedRevision++;
    this.revision++;
    this.onChange(change ?? old);
  }

  #recordChange(place: Omit<Place, "order">, old: Change | undefined, change: Change | undefined): void {
    const changeset = this.#changesets.get(place.slot);
    this.record?.(changeAddress(changeset, place), old, change, isVolatile(changeset));
  }

  /** Puts `next` in `change`'s place, or drops it. A changeset goes with its last change. */
  replace(change: Change, next: Change | undefined): void {
    if (next) this.putChange(next.slot, next.set, next.id, next);
    if (next?.slot === change.slot && next.id === change.id) return;
    this.putChange(change.slot, change.set, change.id, undefined);
    if (!this.#contents.has(change.slot)) this.putChangeset(change.slot, undefined);
  }

  putChangeset(slot: string, changeset: Changeset | undefined): void {
    const old = this.#changesets.get(slot);
    if (changeset) this.#changesets.set(slot, changeset);
    else this.#changesets.delete(slot);
    const isOpen = changeset?.state === "open";
    if (old?.state === "open" && !isOpen) this.#unlistOpen(old);
    if (old?.id && (!changeset?.id || old.user !== changeset.user)) this.sealedRevision++;
    if (isOpen) ensure(this.#open, writerOf(changeset), () => new Map()).set(slot, changeset);
    this.#queue.put(slot, isOpen ? undefined : changeset);
    this.#lastOrder = Math.max(this.#lastOrder, changeset?.order ?? 0);
    this.hasEditors ||= !!changeset?.writer;
    const either = changeset ?? old;
    if (either) this.record?.(changesetAddress(either), old, changeset, isVolatile(either));

    const isSealedLast = old?.state === "open" && !!changeset && this.queue.at(-1) === changeset;
    const staysInPlace = sameLocation(old, changeset);
    for (const change of this.contents(slot)) {
      const row = this.#row(change.set, change.id) as RowChanges;
      if (isSealedLast) row.sealOnTop(change);
      else if (!staysInPlace) row.refile(change, isOpen);
      // The storage has not had it so far.
      if (isVolatile(old) && !isOpen) this.#recordChange(change, change, change);
      this.onChange(change);
    }
    this.revision++;
    this.onChange();
  }

  #unlistOpen(changeset: OpenChangeset): void {
    const open = this.#open.get(writerOf(changeset));
    if (open?.delete(changeset.slot) && open.size === 0) this.#open.delete(writerOf(changeset));
  }

  putUser(user: string | undefined): void {
    this.record?.(["user"], this.user, user);
    this.user = user;
    this.#queue.sortAgain();
    this.sealedRevision++;
    for (const [slot, contents] of this.#contents) {
      for (const change of contents) {
        this.#row(change.set, change.id)?.refile(change, this.isIn(slot, "open"));
        this.onChange(change);
      }
    }
    this.revision++;
    this.onChange();
  }

  /** Every record that is stored, of every user. */
  *records(): Generator<[Address, unknown]> {
    yield [["user"], this.user];
    for (const changeset of this.#changesets.values())
      if (!isVolatile(changeset)) yield [changesetAddress(changeset), changeset];
    for (const [slot, contents] of this.#contents) {
      const changeset = this.#changesets.get(slot);
      if (!isVolatile(changeset)) for (const change of contents) yield [changeAddress(changeset, change), change];
    }
  }
}

const isVolatile = (changeset: Changeset | undefined): boolean => changeset?.state === "open" && !!changeset.isVolatile;

const changesetAddress = ({ writer, slot }: Changeset): Address => [writer ? "editor-changeset" : "changeset", slot];

function changeAddress(changeset: Changeset | undefined, { slot, set, id }: Omit<Place, "order">): Address {
  return [changeset?.writer ? "editor-change" : "change", slot, set, id];
}

/** The two states of a changeset give its changes the same place in their rows' stacks. */
function sameLocation(a: Changeset | undefined, b: Changeset | undefined): boolean {
  if (!a || !b || (a.state === "open") !== (b.state === "open")) return false;
  return a.state === "open" || (a.order === b.order && a.user === b.user && a.writer === b.writer);
}
