import { Postponed } from "../net/failures.js";
import { MAX_DELAY } from "../net/transport.js";

/** The first wait after a failure that may pass. */
export const RETRY_MS = 500;
/** A wrong `Retry-After` must not end sync for good. */
const MAX_RETRY_AFTER_MS = 3_600_000;

/** The wait that the server asked for with this failure, or 0. */
export const retryAfterOf = (error: unknown): number =>
  error instanceof Postponed ? Math.min(error.retryAfter, MAX_RETRY_AFTER_MS) : 0;

/** Takes off up to half, so that clients which failed together do not return together. */
export const withJitter = (delay: number): number => delay * (0.5 + Math.random() / 2);

/** Doubles with each failure in a row. */
export const backOff = (first: number, failures: number, longest: number): number =>
  withJitter(Math.min(first * 2 ** (failures - 1), longest));

/** Node's timer has `unref`, and a browser's is a number. */
interface Timer {
  unref?(): void;
}

export function after(milliseconds: number, signal: AbortSignal, then: () => void): Timer {
  const timer = setTimeout(then, Math.min(milliseconds, MAX_DELAY));
  signal.addEventListener("abort", () => clearTimeout(timer));
  return timer as Timer;
}

/** Something that lasts while a machine is in some state: a lock, a timer, a task or a connection. */
export class Holding {
  #key: unknown = false;
  #end: AbortController | undefined;

  /** Ends what was held for another key, and begins anew. For the key `false`, nothing is held. */
  keep(key: unknown, begin: (signal: AbortSignal) => void): void {
    if (key === this.#key) return;
    this.#key = key;
    this.#end?.abort();
    this.#end = new AbortController();
    if (key !== false) begin(this.#end.signal);
  }
}
