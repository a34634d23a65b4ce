import { requestsMayShareWork } from "./shared-work.js";

/** Gives back what was taken from a gate. Call it once. */
export type Leave = () => void;

interface Waiter {
  readonly weight: number;
  admit(leave: Leave): void;
}

/**
 * Lets work in while its weights add up to no more than a capacity. Those who wait go in by turn, as each one fits. Where
 * requests may not share work it lets all in, since one that was cancelled inside would never leave.
 */
export class Gate {
  #inside = 0;
  readonly #waiters = new Set<Waiter>();

  constructor(readonly capacity: number) {}

  get waitingWeight(): number {
    return [...this.#waiters].reduce((sum, { weight }) => sum + weight, 0);
  }

  /** Undefined if there is no room now. */
  tryEnter(weight: number = 1): Leave | undefined {
    if (!requestsMayShareWork) return () => {};
    if (this.#inside + weight > this.capacity) return undefined;
    this.#inside += weight;
    return () => {
      this.#inside -= weight;
      this.#admitWaiters();
    };
  }

  /** Undefined if there was no room for `patience` milliseconds, or until `signal` was aborted. */
  async enter(patience: number, weight: number = 1, signal?: AbortSignal): Promise<Leave | undefined> {
    if (signal?.aborted) return undefined;
    return this.tryEnter(weight) ?? this.#wait(patience, weight, signal);
  }

  #wait(patience: number, weight: number, signal: AbortSignal | undefined): Promise<Leave | undefined> {
    return new Promise((resolve) => {
      const end = (leave?: Leave): void => {
        clearTimeout(timer);
        signal?.removeEventListener("abort", giveUp);
        this.#waiters.delete(waiter);
        resolve(leave);
      };
      const giveUp = (): void => end();
      const waiter: Waiter = { weight, admit: end };
      const timer = setTimeout(giveUp, Math.max(patience, 0));
      signal?.addEventListener("abort", giveUp);
      this.#waiters.add(waiter);
    });
  }

  #admitWaiters(): void {
    for (const waiter of this.#waiters) {
      if (this.#inside === this.capacity) return;
      const leave = this.tryEnter(waiter.weight);
      if (leave) waiter.admit(leave);
    }
  }
}
