import type { HandlerAccess, Reply } from "../store/driver.js";
import type { Task } from "../store/task.js";

/** A handler's statement that goes out behind the held ones, in their round trip. */
export interface Rider<Query, Result> {
  readonly query: Query;
  succeed(result: Result): void;
  /** Gives replies for the `count` statements before it. They have run, and are of no use in a transaction that has failed. */
  fail(error: unknown, count: number): Reply[];
}

/** The place for one `Rider`. Without it, BEGIN would take a round trip of its own before an `onTransaction`. */
export class Pillion<Query, Result> {
  #waiting: Rider<Query, Result> | undefined;

  /** Runs a handler's statement after those that are held back: with them if there is a `query`, and else `alone`. */
  async after(access: HandlerAccess, query: Query | undefined, alone: () => Promise<Result>): Promise<Result> {
    let outcome: (() => Promise<Result>) | undefined;
    const rider: Rider<Query, Result> | undefined = query && {
      query,
      succeed(result) {
        outcome = () => Promise.resolve(result);
      },
      fail(error, count) {
        outcome = () => Promise.reject(error);
        return new Array(count).fill({ rows: [], count: 0 });
      },
    };
    const caughtUp = access.beforeStatement((trip) => this.#carry(rider, trip));
    if (caughtUp) await caughtUp;
    return (outcome ?? alone)();
  }

  *#carry(rider: Rider<Query, Result> | undefined, trip: Task<void>): Task<void> {
    this.#waiting = rider;
    try {
      yield* trip;
    } finally {
      // With nothing held, there was no round trip to take it.
      this.#waiting = undefined;
    }
  }

  take(): Rider<Query, Result> | undefined {
    const rider = this.#waiting;
    this.#waiting = undefined;
    return rider;
  }
}
