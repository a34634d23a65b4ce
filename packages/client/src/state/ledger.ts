import { ensure, type RowId } from "#protocol";
import type { Change } from "./change.js";
import type { Changeset, ChangesetState, OpenChangeset } from "./changeset.js";
import type { Address, Recorder } from "./records.js";
import { looksSame, type Stack, viewOf } from "./stack.js";

/** A row's changes by all users, and the current user's stack as of some arrangement of the changesets. */
interface Entry {
  all: readonly Change[];
  stack: Stack | undefined;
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
  #queue: Changeset[] | undefined;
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

  #restack(entry: Entry): Stack | undefined {
    const changes = entry.all.filter(({ slot }) => this.#isActive(this.#changesets.get(slot)));
    const place = ({ slot }: Change): number => rank(this.#changesets.get(slot) as Changeset);
    if (changes.length > 1) changes.sort((a, b) => place(a) - place(b));
    const old = entry.stack;
    const isLike = (same: (a: Change, b: Change) => boolean): boolean =>
      old?.changes.length === changes.length && changes.every((change, at) => same(change, old.changes[at] as Change));
    if (changes.length === 0) entry.stack = undefined;
    else if (!isLike((a, b) => a === b)) {
      // An unchanged row keeps its identity when only its errors or its changeset are new.
      entry.stack = { changes, view: isLike(looksSame) ? old?.view : viewOf(changes) };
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
    const entry: Entry = rows.get(id) ?? { all: [], stack: undefined, arrangement: -1, isGone: false };
    const old = entry.all.find((each) => each.slot === slot);
    if (old === change) return;
    const contents = ensure(this.#contents, slot, () => new Set());
    if (old) {
      contents.delete(old);
      entry.all = entry.all.toSpliced(entry.all.indexOf(old), 1);
    }
    entry.arrangement = -1;
    if (change) {
      contents.add(change);
      entry.all = entry.all.length > 0 ? [...entry.all, change] : [change];
      this.#lastOrder = Math.max(this.#lastOrder, change.order);
    }
    if (entry.all.length > 0) rows.set(id, entry);
    else rows.delete(id);
    if (contents.size === 0) this.#contents.delete(slot);
    this.record?.(["change", slot, set, id], old, change);
    this.revision++;
    this.onChange(change ?? old);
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
    this.#lastOrder = Math.max(this.#lastOrder, changeset?.order ?? 0);
    this.record?.(["changeset", slot], old, changeset);
    this.#rearrange([slot]);
  }

  putUser(user: string | undefined): void {
    this.record?.(["user"], this.user, user);
    this.user = user;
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
    this.#arrangement++;
    this.#queue = undefined;
    this.revision++;
    this.onChange();
    for (const slot of slots) for (const change of this.contents(slot)) this.onChange(change);
  }
}
