import { ensure, type Row, type RowId } from "#protocol";
import type { Change } from "./change.js";
import type { Changeset, ChangesetState, OpenChangeset } from "./changeset.js";
import type { Address, Recorder } from "./records.js";
import { looksSame, type Stack, viewOf } from "./stack.js";

/** A row's changes by all users, and the current user's stack as of some arrangement of the changesets. */
interface Entry {
  /** By slot. */
  readonly all: Map<string, Change>;
  stack: Stack | undefined;
  /** What the stack adds up to without its last change. */
  beneath: Row | undefined;
  arrangement: number;
  /** The cache has been told that this row is gone. */
  isGone: boolean;
}

const NONE: ReadonlySet<Change> = new Set();

const rank = ({ state, order }: Changeset): number => (state === "open" ? Number.MAX_SAFE_INTEGER : order);

/** The modifications: changesets and their changes. Only the current user's can be seen. */
export class Ledger {
  /** Stands for the signed-in user, once a reply has told. */
  user: string | undefined;
  /** Grows with every change to the ledger. */
  revision: number = 0;
  readonly #changesets = new Map<string, Changeset>();
  readonly #contents = new Map<string, Set<Change>>();
  readonly #rows = new Map<string, Map<RowId, Entry>>();
  #arrangement = 0;
  #queue: readonly Changeset[] | undefined;
  readonly #parked = new Set<string>();
  #lastOrder = 0;

  constructor(
    /** Told of each change whose row may now look different, and with no change when only the changesets are new. */
    private readonly onChange: (change?: Change) => void,
    private readonly record: Recorder | undefined,
  ) {}

  nextOrder(): number {
    return ++this.#lastOrder;
  }

  /** The current user's changesets in the order of sending. The open one, if any, is last. */
  get changesets(): readonly Changeset[] {
    this.#queue ??= [...this.#changesets.values()]
      .filter((each) => this.#isActive(each))
      .sort((a, b) => rank(a) - rank(b));
    return this.#queue;
  }

  /** Those of them that are parked. */
  get parked(): readonly Changeset[] {
    return this.#parked.size > 0 ? this.changesets.filter(({ slot }) => this.#parked.has(slot)) : [];
  }

  get open(): OpenChangeset | undefined {
    const last = this.changesets.at(-1);
    return last?.state === "open" ? last : undefined;
  }

  /** Edits are waiting for a user who is not the current one. */
  get hasOtherUsers(): boolean {
    return this.#changesets.size > this.changesets.length;
  }

  #isActive(changeset: Changeset | undefined): boolean {
    return !!changeset && (changeset.user === undefined || changeset.user === this.user);
  }

  changeset(slot: string): Changeset | undefined {
    return this.#changesets.get(slot);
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

  stack(set: string, id: RowId): Stack | undefined {
    const entry = this.#rows.get(set)?.get(id);
    if (!entry || entry.arrangement === this.#arrangement) return entry?.stack;
    return this.#restack(entry);
  }

  /** The end of a row's stack, long enough to have every change that is open or parked. Edits need not read the rest. */
  amendableEnd(set: string, id: RowId): readonly Change[] {
    return this.stack(set, id)?.changes.slice(this.#parked.size > 0 ? 0 : -1) ?? [];
  }

  #restack(entry: Entry): Stack | undefined {
    const changes = [...entry.all.values()].filter(({ slot }) => this.#isActive(this.#changesets.get(slot)));
    const place = ({ slot }: Change): number => rank(this.#changesets.get(slot) as Changeset);
    if (changes.length > 1) changes.sort((a, b) => place(a) - place(b));
    const old = entry.stack;
    const isLike = (same: (a: Change, b: Change) => boolean): boolean =>
      old?.changes.length === changes.length && changes.every((change, at) => same(change, old.changes[at] as Change));
    if (changes.length === 0) entry.stack = undefined;
    else if (!isLike((a, b) => a === b)) {
      entry.beneath = changes.length > 1 ? viewOf(changes.slice(0, -1)) : undefined;
      // An unchanged row keeps its identity when only its errors or its changeset are new.
      entry.stack = { changes, view: isLike(looksSame) ? old?.view : viewOf(changes.slice(-1), entry.beneath) };
    }
    entry.arrangement = this.#arrangement;
    return entry.stack;
  }

  *stacks(set: string): Generator<[RowId, Stack]> {
    for (const id of [...(this.#rows.get(set)?.keys() ?? [])]) {
      const stack = this.stack(set, id);
      if (stack) yield [id, stack];
    }
  }

  isGone(set: string, id: RowId): boolean {
    return !!this.#rows.get(set)?.get(id)?.isGone;
  }

  noteCached(set: string, id: RowId, isGone: boolean): void {
    const entry = this.#rows.get(set)?.get(id);
    if (entry) entry.isGone = isGone;
  }

  putChange(slot: string, set: string, id: RowId, change: Change | undefined): void {
    const rows = ensure(this.#rows, set, () => new Map());
    const entry: Entry = rows.get(id) ?? {
      all: new Map(),
      stack: undefined,
      beneath: undefined,
      arrangement: -1,
      isGone: false,
    };
    const old = entry.all.get(slot);
    if (old === change) return;
    const contents = ensure(this.#contents, slot, () => new Set());
    if (old) contents.delete(old);
    if (!change || !this.#putOnTop(entry, old, change)) entry.arrangement = -1;
    if (change) {
      contents.add(change);
      entry.all.set(slot, change);
      this.#lastOrder = Math.max(this.#lastOrder, change.order);
    } else entry.all.delete(slot);
    if (entry.all.size > 0) rows.set(id, entry);
    else rows.delete(id);
    if (contents.size === 0) this.#contents.delete(slot);
    this.record?.(["change", slot, set, id], old, change);
    this.revision++;
    this.onChange(change ?? old);
  }

  /** A row's first change, or an edit, goes on top of its stack, which need not then be added up again. False for any other. */
  #putOnTop(entry: Entry, old: Change | undefined, change: Change): boolean {
    const { stack } = entry;
    if (entry.all.size === 0 && this.#isActive(this.#changesets.get(change.slot))) {
      entry.stack = { changes: [change], view: viewOf([change]) };
      entry.arrangement = this.#arrangement;
      return true;
    }
    if (!stack || entry.arrangement !== this.#arrangement || change.slot !== this.open?.slot) return false;
    if (!old) entry.beneath = stack.view;
    entry.stack = {
      changes: old ? stack.changes.with(-1, change) : stack.changes.concat(change),
      view: old && looksSame(old, change) ? stack.view : viewOf([change], entry.beneath),
    };
    return true;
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
    if (changeset?.state === "parked") this.#parked.add(slot);
    else this.#parked.delete(slot);
    this.#requeue(slot, old, changeset);
    this.#lastOrder = Math.max(this.#lastOrder, changeset?.order ?? 0);
    this.record?.(["changeset", slot], old, changeset);
    this.#rearrange([slot]);
  }

  /** Most changesets join the queue at its back and keep their place. It is then not sorted again, nor is any stack. */
  #requeue(slot: string, old: Changeset | undefined, changeset: Changeset | undefined): void {
    const queue = this.#queue;
    const at = old ? (queue?.at(-1) === old ? queue.length - 1 : queue?.indexOf(old)) : queue?.length;
    if (queue && at !== undefined && at >= 0) {
      const [before, after] = [queue[at - 1], queue[at + 1]];
      const staysInOrder =
        !changeset ||
        (this.#isActive(changeset) &&
          (!before || rank(before) < rank(changeset)) &&
          (!after || rank(changeset) < rank(after)));
      // One that comes or goes with its changes in it alters their stacks.
      if (staysInOrder && ((old && changeset) || !this.#contents.has(slot))) {
        this.#queue = changeset ? queue.toSpliced(at, 1, changeset) : queue.toSpliced(at, 1);
        return;
      }
    }
    this.#sortAgain();
  }

  #sortAgain(): void {
    this.#arrangement++;
    this.#queue = undefined;
  }

  putUser(user: string | undefined): void {
    this.record?.(["user"], this.user, user);
    this.user = user;
    this.#sortAgain();
    this.#rearrange(this.#contents.keys());
  }

  /** Every record, of every user. */
  *records(): Generator<[Address, unknown]> {
    yield [["user"], this.user];
    for (const [slot, changeset] of this.#changesets) yield [["changeset", slot], changeset];
    for (const contents of this.#contents.values())
      for (const change of contents) yield [["change", change.slot, change.set, change.id], change];
  }

  /** The changesets in `slots` may have a new place in the queue, or have come into view or left it. */
  #rearrange(slots: Iterable<string>): void {
    this.revision++;
    this.onChange();
    for (const slot of slots) for (const change of this.contents(slot)) this.onChange(change);
  }
}
