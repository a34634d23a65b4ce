import type { Changeset, SealedChangeset } from "./changeset.js";

/** The sealed changesets of every user, of which only the current user's can be seen. */
export class Queue {
  readonly #all = new Map<string, SealedChangeset>();
  readonly #parked = new Set<string>();
  readonly #retries = new Set<string>();
  /** Undefined when it has to be sorted again. */
  #sorted: readonly SealedChangeset[] | undefined;

  constructor(private readonly isVisible: (changeset: Changeset) => boolean) {}

  /** In the order of sending. */
  get changesets(): readonly SealedChangeset[] {
    this.#sorted ??= this.#inOrder([...this.#all.values()]);
    return this.#sorted;
  }

  #inOrder(changesets: readonly SealedChangeset[]): SealedChangeset[] {
    return changesets.filter(this.isVisible).sort((a, b) => a.order - b.order);
  }

  get parked(): readonly SealedChangeset[] {
    return this.#inOrder([...this.#parked].map((slot) => this.#all.get(slot) as SealedChangeset));
  }

  get hasParked(): boolean {
    return this.#parked.size > 0;
  }

  get hasRetries(): boolean {
    return this.#retries.size > 0;
  }

  /** Undefined for a changeset that is not in the current user's queue. */
  orderOf(slot: string): number | undefined {
    const changeset = this.#all.get(slot);
    return changeset && this.isVisible(changeset) ? changeset.order : undefined;
  }

  put(slot: string, changeset: SealedChangeset | undefined): void {
    const old = this.#all.get(slot);
    if (!old && !changeset) return;
    if (changeset) this.#all.set(slot, changeset);
    else this.#all.delete(slot);
    if (changeset?.state === "parked") this.#parked.add(slot);
    else this.#parked.delete(slot);
    if (changeset?.isRetry) this.#retries.add(slot);
    else this.#retries.delete(slot);
    this.#sorted &&= this.#spliced(this.#sorted, old, changeset);
  }

  sortAgain(): void {
    this.#sorted = undefined;
  }

  /** Most changesets join at the back, and keep their place or move to the back, which needs no sorting. Undefined for any other. */
  #spliced(
    queue: readonly SealedChangeset[],
    old: SealedChangeset | undefined,
    changeset: SealedChangeset | undefined,
  ): SealedChangeset[] | undefined {
    const at = old ? queue.indexOf(old) : queue.length;
    if (at < 0) return undefined;
    if (!changeset) return queue.toSpliced(at, 1);
    const [before, after] = [queue[at - 1], queue[at + 1]];
    const isInOrder = (!before || before.order < changeset.order) && (!after || changeset.order < after.order);
    if (!this.isVisible(changeset)) return undefined;
    if (isInOrder) return queue.toSpliced(at, 1, changeset);
    return old && this.#spliced(queue.toSpliced(at, 1), undefined, changeset);
  }
}
