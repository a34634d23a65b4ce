import { sameItems } from "../model/same-items.js";
import type { Change } from "./change.js";
import { looksSame, type Stack, viewOf } from "./stack.js";

/** What the ledger knows of the changesets that a row's changes are in. */
export interface Filing {
  /** Undefined for a changeset that is not in the current user's queue. */
  orderOf(slot: string): number | undefined;
  /** Of some sealed changes, those that lie beneath an open one. */
  beneath(open: Change, sealed: readonly Change[]): readonly Change[];
}

/** One writer's open change, and what it last added up to. */
interface Top {
  change: Change;
  stack: Stack | undefined;
  /** The stack of sealed changes that `stack` was built on. */
  under: Stack | undefined;
}

const NONE: readonly never[] = [];

/** Most rows have one change. An array that is pushed to would reserve room for 16 more. */
const appended = <T>(items: readonly T[], item: T): T[] => (items.length > 0 ? items.concat([item]) : [item]);

/**
 * All the changes to one row. Every writer sees the sealed ones until it has an open change of its own, which hides
 * those that it was not made on. A stack is added up when it is read, and keeps its identity, or at least its view's, for as long as it can.
 */
export class RowChanges {
  /** The cache has been told that this row is gone. */
  isGone: boolean = false;
  /** Of every user, in no order. */
  #sealed: readonly Change[] = NONE;
  #tops: readonly Top[] = NONE;
  #stack: Stack | undefined;
  #isStackOutdated = false;

  constructor(private readonly filing: Filing) {}

  get isEmpty(): boolean {
    return this.#sealed.length + this.#tops.length === 0;
  }

  get openChanges(): Change[] {
    return this.#tops.map(({ change }) => change);
  }

  find(slot: string): Change | undefined {
    return this.#topIn(slot)?.change ?? this.#sealed.find((change) => change.slot === slot);
  }

  #topIn(slot: string | undefined): Top | undefined {
    return this.#tops.find(({ change }) => change.slot === slot);
  }

  add(change: Change, isOpen: boolean): void {
    if (isOpen) this.#tops = appended(this.#tops, { change, stack: undefined, under: undefined });
    else {
      this.#sealed = appended(this.#sealed, change);
      this.#isStackOutdated = true;
    }
  }

  /** Puts `next` in the place of `old`, or drops that. */
  replace(old: Change, next: Change | undefined): void {
    const top = this.#topIn(old.slot);
    if (top && next) top.change = next;
    else if (top) this.#tops = this.#tops.toSpliced(this.#tops.indexOf(top), 1);
    else {
      const at = this.#sealed.indexOf(old);
      this.#sealed = next ? this.#sealed.with(at, next) : this.#sealed.toSpliced(at, 1);
      this.#isStackOutdated = true;
    }
  }

  /** The change's changeset has a new place in the queue, has entered or left it, or has come into view or left it. */
  refile(change: Change, isOpen: boolean): void {
    this.replace(change, undefined);
    this.add(change, isOpen);
  }

  /** An open change joins the queue at its back. Its writer's stack becomes everyone's, and need not be added up again. */
  sealOnTop(change: Change): void {
    const stack = this.stack(change.slot);
    const hidesNone = stack?.changes.length === (this.#stack?.changes.length ?? 0) + 1;
    this.refile(change, false);
    if (!hidesNone) return;
    this.#stack = stack;
    this.#isStackOutdated = false;
  }

  /** The current user's sealed changes, and the one in the `open` changeset. */
  stack(open: string | undefined): Stack | undefined {
    const under = this.#sealedStack();
    const top = this.#topIn(open);
    if (!top) return under;
    const { change, stack: old } = top;
    const oldChange = old?.changes.at(-1);
    if (oldChange === change && top.under === under) return old;
    const beneath = under ? this.filing.beneath(change, under.changes) : NONE;
    const changes = appended(beneath, change);
    if (under && beneath.length < under.changes.length) top.stack = stackOf(changes, old);
    else {
      const isAlike = !!oldChange && looksSame(oldChange, change) && top.under?.view === under?.view;
      top.stack = { changes, view: isAlike ? old?.view : viewOf([change], under?.view) };
    }
    top.under = under;
    return top.stack;
  }

  #sealedStack(): Stack | undefined {
    if (!this.#isStackOutdated) return this.#stack;
    const orderOf = ({ slot }: Change): number | undefined => this.filing.orderOf(slot);
    const changes = this.#sealed.filter((change) => orderOf(change) !== undefined);
    changes.sort((a, b) => (orderOf(a) as number) - (orderOf(b) as number));
    this.#stack = stackOf(changes, this.#stack);
    this.#isStackOutdated = false;
    return this.#stack;
  }
}

/** An unchanged row keeps its identity when only its errors or its changeset are new. */
function stackOf(changes: readonly Change[], old: Stack | undefined): Stack | undefined {
  if (changes.length === 0) return undefined;
  if (old && sameItems(old.changes, changes)) return old;
  const isAlike =
    old?.changes.length === changes.length &&
    changes.every((change, at) => looksSame(change, old.changes[at] as Change));
  return { changes, view: isAlike ? old.view : viewOf(changes) };
}
