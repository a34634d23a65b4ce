import { randomUUID } from "node:crypto";
import type { Database, LogPosition } from "../store/store.js";
import { SharedChecks } from "./shared-checks.js";
import { HEARTBEAT_MS, type LogWatcher } from "./watcher.js";

/** How often a stream asks, in memory, what the other requests have seen. */
const TICK_MS = 100;

/**
 * A watcher for a runtime whose requests may not share work. Each stream has its own timer, and whichever finds that a
 * look is due makes it. They share only what was seen, so a request that is cancelled costs the others one look at most.
 */
export class SolitaryWatcher implements LogWatcher {
  /** When its latest look that succeeded began, by `performance.now()`. */
  seenUpTo: number = 0;
  #id: string | undefined;
  #moves = 0;
  #position: LogPosition = "";
  /** When the last look began. */
  #lookedAt = Number.NEGATIVE_INFINITY;
  #isClosed = false;

  constructor(
    private readonly database: Database,
    private readonly lookEveryMs: number,
  ) {}

  get checks(): SharedChecks {
    return new SharedChecks(this.database);
  }

  get position(): LogPosition {
    return this.#position;
  }

  async state(): Promise<{ server: string; moves: number }> {
    await this.#lookIfDue().catch(() => {});
    this.#id ??= randomUUID();
    return { server: this.#id, moves: this.#moves };
  }

  /** It throws if a look fails. This request may have used up its queries, and the next will have new ones. */
  async *changes(signal: AbortSignal | undefined): AsyncGenerator<boolean> {
    for (let told = -1, toldAt = 0; !this.#isClosed && !signal?.aborted; ) {
      await this.#lookIfDue();
      const hasMoved = told !== this.#moves;
      if (hasMoved || performance.now() - toldAt >= HEARTBEAT_MS) {
        [told, toldAt] = [this.#moves, performance.now()];
        yield hasMoved;
      }
      await new Promise((resolve) => setTimeout(resolve, Math.min(TICK_MS, this.lookEveryMs)));
    }
  }

  nudge(): void {
    this.#lookedAt = Number.NEGATIVE_INFINITY;
  }

  async close(): Promise<void> {
    this.#isClosed = true;
  }

  /** Two looks may overlap, and the older position be kept. The next look then finds a move, which does no harm. */
  async #lookIfDue(): Promise<void> {
    if (this.#isClosed || performance.now() - this.#lookedAt < this.lookEveryMs) return;
    const began = performance.now();
    this.#lookedAt = began;
    const position = await this.database.read(({ log }) => log.headIfMoved(this.#position), "glance");
    this.seenUpTo = began;
    if (position === undefined) return;
    this.#position = position;
    this.#moves++;
  }
}
