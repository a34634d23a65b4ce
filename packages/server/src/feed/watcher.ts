import { randomUUID } from "node:crypto";
import { type Database, glancePatience, type LogPosition } from "../store/store.js";
import { SharedChecks } from "./shared-checks.js";

/** Each move of the log costs some time for every stream. So after one, commits wait this long, or for the next look. */
const REST_MS_PER_STREAM = 0.2;
/** Keeps proxies from closing a quiet stream, and lets a client notice a dead one. */
export const HEARTBEAT_MS = 20_000;

export type LogWatcher = Pick<Watcher, keyof Watcher>;

/** Looks at the change log on behalf of all of this server's clients, so that their number costs the database nothing. */
export class Watcher {
  readonly checks: SharedChecks;
  /** When its latest look that succeeded began, by `performance.now()`. */
  seenUpTo: number = 0;
  readonly #id = randomUUID();
  readonly #wakers = new Set<() => void>();
  #moves = 0;
  #position: LogPosition = "";
  #looking: Promise<void> | undefined;
  #lookedAt = Number.NEGATIVE_INFINITY;
  #movedAt = Number.NEGATIVE_INFINITY;
  /** When the first began of the looks that have failed since one succeeded. */
  #failingSince: number | undefined;
  /** Looks have failed for so long that a stream must not pass for live. */
  #isBlind = false;
  #timer: NodeJS.Timeout | undefined;
  #isClosed = false;

  constructor(
    private readonly database: Database,
    /** How long another server's commit, or one in plain SQL, can go unnoticed. A look is one statement. */
    private readonly lookEveryMs: number,
    private readonly databaseTimeoutMs: number,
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

  /** Yields true at first and whenever the log has moved, and false as a heartbeat. It ends if the log cannot be read. */
  async *changes(signal: AbortSignal | undefined): AsyncGenerator<boolean> {
    let wake = (): void => {};
    const waker = (): void => wake();
    this.#wakers.add(waker);
    signal?.addEventListener("abort", waker);
    this.#timer ??= setInterval(() => void this.#look(), this.lookEveryMs).unref();
    try {
      await this.state();
      for (let told = -1; !this.#isClosed && !this.#isBlind && !signal?.aborted; ) {
        const hasMoved = told !== this.#moves;
        told = this.#moves;
        yield hasMoved;
        if (told !== this.#moves || this.#isClosed || this.#isBlind || signal?.aborted) continue;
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
    const began = performance.now();
    this.#looking ??= this.database
      .read(({ log }) => log.headIfMoved(this.#position), "glance")
      .then((position) => {
        this.seenUpTo = began;
        // After a failover, the log can seem to stand where it stood, and yet lack a commit.
        const isBack = this.#failingSince !== undefined;
        [this.#failingSince, this.#isBlind] = [undefined, false];
        if (position === undefined && !isBack) return;
        this.#position = position ?? this.#position;
        this.#moves++;
        this.#movedAt = performance.now();
        for (const wake of this.#wakers) wake();
      })
      .catch(() => this.#noteFailure(began))
      .finally(() => {
        this.#lookedAt = performance.now();
        this.#looking = undefined;
      });
    return this.#looking;
  }

  /** The next look starts from the same position, so nothing is missed. One silent connection ends no stream. */
  #noteFailure(began: number): void {
    this.#failingSince ??= began;
    this.#isBlind = performance.now() - this.#failingSince > 1.5 * glancePatience(this.databaseTimeoutMs);
    if (this.#isBlind) for (const wake of this.#wakers) wake();
  }
}
