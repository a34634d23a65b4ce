import { setImmediate as afterMicrotasks } from "node:timers/promises";

/**
 * Runs the statements of a handler's `tx` one after another. A handler that was written for a synchronous driver calls
 * `.run()` and does not await it, so this also knows when such statements are done, and whether they failed.
 */
export class HandlerQueue {
  /** Resolves when the last statement has ended, also if it has failed. */
  #last: Promise<unknown> = Promise.resolve();
  /** Defined when the handler has ended, so that nobody waits for its statements. */
  #unawaitedErrors: unknown[] | undefined;

  add<T>(send: () => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.#last = this.#last.then(send).then(resolve, (error: unknown) => {
        // A rejection that nobody awaits would end the process. So the promise stays pending.
        if (this.#unawaitedErrors) this.#unawaitedErrors.push(error);
        else reject(error);
      });
    });
  }

  /**
   * Waits until no statement is under way, and throws the first failure. One may still be on its way here, through
   * Drizzle's promises or the `then` of another. However long such a chain is, it has run before the next macrotask.
   */
  async finish(): Promise<void> {
    const errors: unknown[] = [];
    this.#unawaitedErrors = errors;
    let awaited: Promise<unknown>;
    do {
      awaited = this.#last;
      await awaited;
      await afterMicrotasks();
    } while (awaited !== this.#last);
    this.#unawaitedErrors = undefined;
    if (errors.length > 0) throw errors[0];
  }

  /** The transaction is over. Statements that are still queued, as after a handler has thrown, fail without a word. */
  abandon(): void {
    this.#unawaitedErrors = [];
  }
}
