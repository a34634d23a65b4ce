import type { IfmatchError } from "#protocol";
import { isStuck, stuckError } from "../queue/faults.js";
import type { State } from "../state/state.js";

/** How a client's sending and pulling go. It is a snapshot: read the client's `status` again after a change. */
export interface SyncStatus {
  /** False from a request that could not reach the server until one that does. */
  readonly isOnline: boolean;
  /** Whether it is sending the queue, pulling changes, or doing neither. */
  readonly activity: "idle" | "sending" | "pulling";
  /** Between `startSync` and `stopSync`. */
  readonly isRunning: boolean;
  /** The server is pushing word of changes. While it is not, a running client polls. */
  readonly isLive: boolean;
  /** The server's revision is newer than this client's. Its edits are still saved if the service can upgrade them. */
  readonly isOutdated: boolean;
  /** Changesets that wait to be sent, or for their answer. */
  readonly queued: number;
  /** Changesets that a conflict or a refusal has stopped. */
  readonly parked: number;
  /** During a pull of several pages. `total` is known for a whole download. */
  readonly progress: {
    /** How many rows have arrived so far. */
    readonly received: number;
    /** How many rows a whole download will bring. Null for a pull of changes. */
    readonly total: number | null;
  } | null;
  /**
   * Why the last attempt to send or pull failed. If it is not `retryable`, background sync tries again more slowly.
   * Otherwise it tells of a save that has failed on all of its retries, for as long as that is parked.
   */
  readonly error: IfmatchError | null;
  /** Why the latest edits are not on disk. They are still in memory. */
  readonly storageError: IfmatchError | null;
  /** When this client last had sent and pulled all that it could. */
  readonly syncedAt: Date | null;
}

export const NOT_STARTED: SyncStatus = Object.freeze({
  isOnline: true,
  activity: "idle",
  isRunning: false,
  isLive: false,
  isOutdated: false,
  queued: 0,
  parked: 0,
  progress: null,
  error: null,
  storageError: null,
  syncedAt: null,
});

type Reported = Omit<SyncStatus, "queued" | "parked">;

/** Gives the same status object until something in it changes. */
export class StatusBoard {
  onChange: ((changes: Partial<Reported>) => void) | undefined;
  /** This tab is the one that syncs in the background. */
  isLeading: boolean = false;
  /** The server's rows do not fit this client. It is shown while there is no other error, and slows nothing. */
  mismatch: IfmatchError | null = null;
  /** Why the last attempt to send or pull failed. Of all that `error` shows, only this makes background sync wait. */
  failure: IfmatchError | null = null;
  /** The first changeset that has had its retries. Being read from the ledger, it is the same in all tabs, and after a reload. */
  #stuck: { readonly id: string; readonly error: IfmatchError } | undefined;
  #status: SyncStatus = NOT_STARTED;

  constructor(private readonly state: State) {}

  get current(): SyncStatus {
    const { queue, parked } = this.state.ledger;
    this.#merge({ parked: parked.length, queued: queue.length - parked.length, error: this.#error });
    return this.#status;
  }

  get #error(): IfmatchError | null {
    const stuck = this.state.ledger.parked.find(isStuck);
    if (stuck?.id !== this.#stuck?.id) this.#stuck = stuck && { id: stuck.id, error: stuckError(stuck) };
    return this.failure ?? this.#stuck?.error ?? this.mismatch;
  }

  set(changes: Partial<Reported>, isOwn: boolean = true): void {
    const { failure } = this;
    if (changes.error !== undefined) this.failure = changes.error;
    const isNews = this.#merge({ ...changes, error: this.#error });
    if (!isNews && failure === this.failure) return;
    if (isOwn) this.onChange?.(changes);
    this.state.tell();
  }

  #merge(changes: Partial<SyncStatus>): boolean {
    const isNews = Object.entries(changes).some(([name, value]) => this.#status[name as keyof SyncStatus] !== value);
    if (isNews) this.#status = Object.freeze({ ...this.#status, ...changes });
    return isNews;
  }
}
