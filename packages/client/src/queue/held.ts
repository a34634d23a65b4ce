import { type OpenChangeset, type SealedChangeset, type WriterId, writerOf } from "../ledger/changeset.js";
import type { State } from "../state/state.js";
import { Ancestry } from "./ancestors.js";
import { schedule } from "./dependencies.js";
import { isResolved } from "./enter-queue.js";
import { Footprint } from "./footprint.js";

/** A refusal that is only being tried again still counts as parked: a submit does not answer for it, and may correct it. */
export const isStopped = ({ state, isRetry }: SealedChangeset): boolean =>
  state === "parked" || (state === "queued" && !!isRetry);

/**
 * The changesets that are stopped, or wait for one that is. Finding them takes a pass over the whole queue, so one finding
 * serves any number of seals that only add to the queue.
 */
export class Held {
  /** In order. */
  readonly slots: Set<string> = new Set();
  readonly stopped: string[] = [];
  readonly #writers = new Set<WriterId>();
  readonly #ancestry: Ancestry;
  readonly #footprint: Footprint;
  readonly #hasResolved: boolean;
  readonly #revision: number;
  /** The queue that it is true of. */
  #queue: readonly SealedChangeset[] | undefined;

  constructor(private readonly state: State) {
    const { ledger } = state;
    this.#ancestry = new Ancestry(state);
    this.#footprint = new Footprint(this.#ancestry);
    this.#hasResolved = ledger.parked.some((each) => isResolved(state, each));
    this.#revision = state.bases.sealedRevision;
    this.#queue = ledger.queue;
    if (!ledger.hasStopped) return;
    for (const { changeset, isHeld } of schedule(state, isStopped)) if (isHeld) this.#add(changeset);
  }

  #add(changeset: SealedChangeset): void {
    this.slots.add(changeset.slot);
    if (isStopped(changeset)) this.stopped.push(changeset.slot);
    this.#writers.add(writerOf(changeset));
    this.#footprint.include(changeset.slot);
  }

  /** Itself, if it is still true. */
  get current(): Held {
    const { ledger, bases } = this.state;
    return this.#queue === ledger.queue && this.#revision === bases.sealedRevision ? this : new Held(this.state);
  }

  changesets(slots: Iterable<string> = this.slots): SealedChangeset[] {
    return [...slots].flatMap((slot) => (this.state.ledger.changeset(slot) as SealedChangeset | undefined) ?? []);
  }

  /**
   * | The open edits                                                               | Are       |
   * | ---------------------------------------------------------------------------- | --------- |
   * | may take in a held changeset, or change what lies above the rows of one      | `related` |
   * | wait for other writers' changesets                                           | `waiting` |
   * | have nothing to do with any                                                  | `free`    |
   */
  standingOf(open: OpenChangeset): "related" | "waiting" | "free" {
    if (this.slots.size === 0) return "free";
    const { state } = this;
    const movesRow = [...state.ledger.contents(open.slot)].some((change) => this.#ancestry.isOutdatedBy(change));
    const edits = new Footprint(new Ancestry(state)).include(open.slot);
    if (this.#hasResolved || movesRow || this.#footprint.buildsOn(edits)) return "related";
    if (!edits.dependsOn(this.#footprint)) return "free";
    return this.#writers.has(writerOf(open)) ? "related" : "waiting";
  }

  /** Edits that are not `related` have been sealed. No held changeset has changed its place among the others. */
  noteSealed(waiting: SealedChangeset | undefined): void {
    if (waiting) this.#add(waiting);
    this.#queue = this.state.ledger.queue;
  }
}
