import { randomUUID } from "node:crypto";
import type { Database, LogPosition } from "../store/store.js";
import { SharedChecks } from "./shared-checks.js";

/** Each move of the log costs some time for every stream. So after one, commits wait this long, or for the next look. */
const REST_MS_PER_STREAM = 0.2;
/** Keeps proxies from closing a quiet stream, and lets a client notice a dead one. */
export const HEARTBEAT_MS = 20_000;

export type LogWatcher = Pick<Watcher, keyof Watcher>;

/** Looks at the change log on behalf of all of this server's clients, so that their number costs the database nothing. */
export class Watcher {
  readonly checks: SharedChecks;
  readonly #id = randomUUID();
  readonly #wakers = new Set<() => void>();
  #moves = 0;
  #position: LogPosition = "";
  #looking: Promise<void> | undefined;
  #lookedAt = Number.NEGATIVE_INFINITY;
  #movedAt = Number.NEGATIVE_INFINITY;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    private readonly database: Database,
    /** How long another server's commit, or one in plain SQL, can go unnoticed. A look is one statement. */
    private readonly lookEveryMs: number,
  ) {
    this.checks = new SharedChecks(database);
  }

  /** Where the log stood when it last moved. Before any look has succeeded, this is a position that no log continues. */
  get position(): LogPosition {
    return this.#position;
  }

  /** For clients that poll: this server's name, and a number that grows when the log does. */
  async state(): Promise<{ server: string; moves: number }> {
    if (this.#looking || performance.now() - this.#lookedAt >= this.lookEveryMs) await this.#look();
    return { server: this.#id, moves: this.#moves };
  }

  /** Yields true at first and whenever the log has moved, and false as a heartbeat. */
  async *changes(signal: AbortSignal | undefined): AsyncGenerator<boolean> {
    let wake = (): void => {};
    const waker = (): void => wake();
    this.#wakers.add(waker);
    signal?.addEventListener("abort", waker);
    this.#timer ??= setInterval(() => void this.#look(), this.lookEveryMs).unref();
    try {
      await this.state();
      for (let told = -1; !this.#isClosed && !signal?.aborted; ) {
        const hasMoved = told !== this.#moves;
        told = this.#moves;
        yield hasMoved;
        if (told !== this.#moves || this.#isClosed || signal?.aborted) continue;
        await new Promise<void>((resolve) => {
          const heartbeat = setTimeout(resolve, HEARTBEAT_MS).unref();
          wake = () => {
            clearTimeout(heartbeat);
            resolve();
          };
        });
      }
    } finally {
      signal?.removeEventListener("abort", waker);
      this.#wakers.delete(waker);
      if (this.#wakers.size === 0) this.#stopLooking();
    }
  }

  /** This server has committed. */
  nudge(): void {
    this.#lookedAt = Number.NEGATIVE_INFINITY;
    if (this.#wakers.size === 0) return;
    // A look that is under way may have begun before the commit.
    void Promise.resolve(this.#looking).then(() => {
      if (performance.now() - this.#movedAt >= this.#wakers.size * REST_MS_PER_STREAM) return this.#look();
    });
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#stopLooking();
    for (const wake of this.#wakers) wake();
    await this.#looking;
  }

  #stopLooking(): void {
    clearInterval(this.#timer);
    this.#timer = undefined;
  }

  #look(): Promise<void> {
    if (this.#isClosed) return Promise.resolve();
    this.#looking ??= this.database
      .read(({ log }) => log.headIfMoved(this.#position), "one statement")
      .then((position) => {
        if (position === undefined) return;
        this.#position = position;
        this.#moves++;
        this.#movedAt = performance.now();
        for (const wake of this.#wakers) wake();
      })
      // The database is away. The next look starts from the same position, so nothing is missed.
      .catch(() => {})
      .finally(() => {
        this.#lookedAt = performance.now();
        this.#looking = undefined;
      });
    return this.#looking;
  }
}
