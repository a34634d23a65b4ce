import type { CachedTables } from "../drizzle/cache.js";
import { transactionOn } from "../drizzle/instance.js";
import {
  type Cells,
  type Connection,
  deadTransaction,
  type HandlerAccess,
  type Query,
  type Reply,
} from "../store/driver.js";
import { runAsync, type Task, wait } from "../store/task.js";

/**
 * An asynchronous client's connection, for the length of one `Driver.run`. Afterwards the connection may be someone
 * else's, so nothing must reach it through this. A driver fills in what differs between clients.
 */
export abstract class Loan implements Connection {
  #hasEnded = false;

  /** `db` is the application's Drizzle instance. */
  constructor(private readonly db: object) {}

  abstract readonly isInTransaction: boolean;
  abstract begin(statement: string): Task<void>;
  abstract commit(): Task<void>;

  /** Runs one of the dialect's statements. */
  protected abstract send(text: string, params: readonly unknown[]): Promise<Reply>;

  /** The client behind a handler's `tx`. */
  protected abstract clientForHandlers(access: HandlerAccess): object;

  /** Rolls back a transaction that is still open, and returns the connection to its client. */
  protected abstract giveBack(): Promise<void> | void;

  /** Runs `work`, and ends the loan whatever comes of that. */
  async lendTo<T>(work: (connection: Connection) => Task<T>): Promise<T> {
    try {
      return await runAsync(work(this));
    } finally {
      this.#hasEnded = true;
      await this.giveBack();
    }
  }

  /** For a driver's own ways to the connection, such as a pipeline or a queue. */
  protected checkNotEnded(): void {
    if (this.#hasEnded) throw deadTransaction();
  }

  *#reply(text: string, params: readonly unknown[]): Task<Reply> {
    this.checkNotEnded();
    return yield* wait(this.send(text, params));
  }

  readonly query: Query = (text, params = []) => this.#rows(text, params);

  *#rows(text: string, params: readonly unknown[]): Task<Cells[]> {
    return (yield* this.#reply(text, params)).rows;
  }

  *execute(text: string, params: readonly unknown[]): Task<number> {
    return (yield* this.#reply(text, params)).count;
  }

  /** These clients fetch all the rows whether they are wanted or not. Their drivers say so with `buffersRows`. */
  *scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    (yield* this.#rows(text, params)).every(take);
  }

  lease(access: HandlerAccess, writes: CachedTables): unknown {
    const checkNotEnded = (): void => this.checkNotEnded();
    const client = this.clientForHandlers({
      beforeStatement(around) {
        checkNotEnded();
        return access.beforeStatement(around)?.then(checkNotEnded);
      },
    });
    return transactionOn(this.db, client, writes);
  }
}
