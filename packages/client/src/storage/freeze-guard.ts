import type { IDBPTransaction } from "idb";

type Transaction = Pick<IDBPTransaction, "abort">;

/**
 * A frozen page runs no callbacks, so a transaction that waits for one would keep every other tab out of the database.
 * This aborts such transactions as the page freezes, and runs their work again when it wakes.
 */
export class FreezeGuard {
  readonly #open = new Set<Transaction>();
  readonly #listening = new AbortController();
  #freezes = 0;
  #thaw: Promise<void> | undefined;

  constructor() {
    let wake = (): void => {};
    const onFreeze = (): void => {
      this.#freezes++;
      this.#thaw = new Promise((resolve) => {
        wake = resolve;
      });
      for (const transaction of this.#open) abortIfUncommitted(transaction);
    };
    const { signal } = this.#listening;
    for (const [name, listener] of Object.entries({ freeze: onFreeze, resume: () => wake() })) {
      globalThis.document?.addEventListener(name, listener);
      signal.addEventListener("abort", () => globalThis.document?.removeEventListener(name, listener));
    }
  }

  async run<T extends Transaction, R>(begin: () => T, work: (transaction: T) => Promise<R>): Promise<R> {
    for (;;) {
      await this.#thaw;
      const freezes = this.#freezes;
      const transaction = begin();
      this.#open.add(transaction);
      try {
        return await work(transaction);
      } catch (error) {
        if (freezes === this.#freezes) throw error;
      } finally {
        this.#open.delete(transaction);
      }
    }
  }

  close(): void {
    this.#listening.abort();
  }
}

function abortIfUncommitted(transaction: Transaction): void {
  try {
    transaction.abort();
  } catch {
    // It is committing, which needs no more of this page.
  }
}
