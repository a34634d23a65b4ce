import type { CachedTables } from "../../drizzle/cache.js";
import {
  type Cells,
  type Connection,
  FailedStatement,
  type Query,
  type Reply,
  type SqlText,
} from "../../store/driver.js";
import { type Later, type Task, wait } from "../../store/task.js";

/**
 * A statement that had been held back has failed. The code that sent the next one must not take that for its own
 * failure, so this hides `error` until it has left the transaction.
 */
export class EarlierFailure extends Error {
  constructor(readonly error: unknown) {
    super();
  }
}

interface Held extends SqlText {
  reply?: Reply | undefined;
}

const opening = (begin: string, setUp: string | undefined): SqlText[] =>
  (setUp ? [begin, setUp] : [begin]).map((text) => ({ text, params: [] }));

/**
 * Saves round trips. BEGIN, and each statement whose answer is not needed at once, is held back and goes out in front
 * of the next one, or of the commit. They are still separate statements that run in order, so under READ COMMITTED
 * each has a snapshot of its own. Where the driver cannot send statements together, nothing is held back.
 */
export class JoiningConnection implements Connection {
  #held: Held[] = [];
  #isJoining = false;
  #eachOpening: readonly SqlText[] | undefined;

  constructor(private readonly connection: Connection) {}

  get isInTransaction(): boolean {
    return this.#held.length > 0 || this.connection.isInTransaction;
  }

  *begin(statement: string, setUp?: string): Task<void> {
    this.#isJoining = !!this.connection.sendTogether;
    if (this.#isJoining) this.#held.push(...opening(statement, setUp));
    else yield* this.connection.begin(statement, setUp);
  }

  /** In place of `begin`. Gives each query a transaction of its own for `setUp` to act in, where that costs no round trip. */
  setUpEachQuery(setUp: string): void {
    if (this.connection.sendTogether) this.#eachOpening = opening("begin", setUp);
  }

  /** Asking for the rows costs a round trip only if no other statement has been sent since. */
  *queryLater(text: string, params: readonly unknown[] = []): Task<Later<Cells[]>> {
    if (!this.#isJoining) {
      const rows = yield* this.connection.query(text, params);
      return () => wait(rows);
    }
    const held: Held = { text, params };
    this.#held.push(held);
    return () => this.#rowsOf(held);
  }

  *#rowsOf(held: Held): Task<Cells[]> {
    if (!held.reply) yield* this.flush();
    return (held.reply as Reply).rows;
  }

  /** Sends what is held. Call it before the application uses `tx`, whose queries do not pass through here. */
  *flush(): Task<void> {
    if (this.#held.length > 0) yield* this.#send([], false);
  }

  readonly query: Query = (text, params = []) => {
    if (this.#eachOpening) this.#held.push(...this.#eachOpening);
    return this.#held.length === 0 ? this.connection.query(text, params) : this.#queryAfterHeld(text, params);
  };

  *#queryAfterHeld(text: string, params: readonly unknown[]): Task<Cells[]> {
    return ((yield* this.#send([{ text, params }], !!this.#eachOpening)) as Reply).rows;
  }

  *execute(text: string, params: readonly unknown[]): Task<number> {
    if (this.#held.length === 0) return yield* this.connection.execute(text, params);
    return ((yield* this.#send([{ text, params }], false)) as Reply).count;
  }

  /** Every PostgreSQL driver holds all the rows of a result anyway. */
  *scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    (yield* this.query(text, params)).every(take);
  }

  *commit(): Task<void> {
    yield* this.#isJoining ? this.#send([], true) : this.connection.commit();
  }

  lease(isAllowed: () => boolean, writes: CachedTables): unknown {
    return this.connection.lease(isAllowed, writes);
  }

  /** Gives the reply to the caller's `own` statement, if it has one. */
  *#send(own: readonly [SqlText] | readonly [], thenCommit: boolean): Task<Reply | undefined> {
    const held = this.#held;
    this.#held = [];
    try {
      const replies = yield* (this.connection as Required<Connection>).sendTogether([...held, ...own], thenCommit);
      for (const [at, statement] of held.entries()) statement.reply = replies[at];
      return replies[held.length];
    } catch (thrown) {
      if (!(thrown instanceof FailedStatement)) throw thrown;
      throw thrown.at < held.length ? new EarlierFailure(thrown.error) : thrown.error;
    }
  }
}
