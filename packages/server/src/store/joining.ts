import type { CachedTables } from "../drizzle/cache.js";
import {
  type Cells,
  type Connection,
  type Driver,
  FailedStatement,
  type HandlerAccess,
  type Query,
  type Reply,
  type SqlText,
} from "./driver.js";
import { needsTransaction } from "./only-batches.js";
import { type Later, type Task, wait } from "./task.js";

/**
 * A statement that had been held back has failed. The code that sent the next one must not take that for its own
 * failure, so this hides `error` until it has left the transaction.
 */
export class EarlierFailure extends Error {
  constructor(readonly error: unknown) {
    super();
  }
}

/** A transaction was ended along with what seemed its last statements, and has another. It must run again. */
export class EndedTooSoon extends Error {}

interface Held extends SqlText {
  /** It counts only if it is committed with the rest of the transaction. */
  readonly isWrite?: boolean;
  /** The code that gave it is waiting for it, and is told of its failure. */
  isAwaited?: boolean;
  reply?: Reply | undefined;
  failure?: { readonly error: unknown } | undefined;
}

const opening = (begin: string, setUp: string | undefined): SqlText[] =>
  (setUp ? [begin, setUp] : [begin]).map((text) => ({ text, params: [] }));

/** What a task yields to `together` when it has given its first statement. */
const GATHERED: Promise<void> = Promise.resolve();

/**
 * Saves round trips. BEGIN, and each statement whose answer is not needed at once, is held back. They are still separate
 * statements that run in order, so under READ COMMITTED each has a snapshot of its own.
 *
 * | The driver                | A held read goes out     | A held write goes out    | A round trip is             |
 * | ------------------------- | ------------------------ | ------------------------ | --------------------------- |
 * | Sends statements together | With the next statement  | With the next statement  | A part of the transaction   |
 * | Has only batches          | With the next statement  | With the commit          | A transaction of its own    |
 * | Does neither              | At once                  | At once                  | One statement               |
 */
export class JoiningConnection implements Connection {
  #held: Held[] = [];
  #isJoining = false;
  /** Defined where each round trip is a transaction of its own: what it begins with. */
  #eachOpening: SqlText[] | undefined;
  /** In place of its first statement, for a round trip that is not the commit. */
  #beginRead: SqlText | undefined;
  #isGathering = false;
  #hasEnded = false;

  constructor(
    private readonly connection: Connection,
    private readonly driver: Driver,
  ) {}

  /** Whether statements are held back at all. */
  get isJoining(): boolean {
    return this.#isJoining;
  }

  get isInTransaction(): boolean {
    return this.#held.length > 0 || !!this.#eachOpening || this.connection.isInTransaction;
  }

  get tryEach(): Connection["tryEach"] {
    return this.connection.tryEach;
  }

  /** Without `mayJoin`, each statement goes by itself wherever the driver can send it so. */
  *begin(statement: string, setUp?: string, mayJoin: boolean = true): Task<void> {
    if (this.driver.onlyBatches) return this.beginEach(statement, setUp);
    this.#isJoining = mayJoin && !!this.connection.sendTogether;
    if (this.#isJoining) this.#held.push(...opening(statement, setUp));
    else yield* this.connection.begin(statement, setUp);
  }

  /** In place of `begin`. Gives each round trip a transaction of its own, where that costs no further one. */
  beginEach(statement: string, setUp?: string, forReads: string = statement): void {
    this.#beginRead = { text: forReads, params: [] };
    this.#isJoining = !!this.connection.sendTogether;
    if (this.#isJoining) this.#eachOpening = opening(statement, setUp);
  }

  /** For a statement that all later ones depend on, such as one that takes a role. */
  *setUp(text: string, params: readonly unknown[]): Task<void> {
    if (this.#eachOpening) this.#eachOpening.push({ text, params });
    else yield* this.queryLater(text, params);
  }

  /** Asking for the rows costs a round trip only if no other statement has been sent since. */
  queryLater(text: string, params: readonly unknown[] = []): Task<Later<Cells[]>> {
    return this.#later({ text, params });
  }

  /** As `queryLater`, for a write, or for a guard that must hold until the commit. */
  writeLater(text: string, params: readonly unknown[] = []): Task<Later<Cells[]>> {
    return this.#later({ text, params, isWrite: true });
  }

  *#later(held: Held): Task<Later<Cells[]>> {
    if (this.#isJoining) {
      this.#hold(held);
      return () => this.#rowsOf(held);
    }
    try {
      const rows = yield* this.connection.query(held.text, held.params);
      return () => wait(rows);
    } catch (error) {
      throw new EarlierFailure(error);
    }
  }

  #hold(held: Held): void {
    if (this.#hasEnded) throw new EndedTooSoon();
    this.#held.push(held);
  }

  *#rowsOf(held: Held): Task<Cells[]> {
    return (yield* this.#replyTo(held)).rows;
  }

  *#replyTo(held: Held): Task<Reply> {
    held.isAwaited = !held.isWrite;
    if (!held.reply && this.#isGathering) yield GATHERED;
    if (!held.reply && !held.failure) {
      if (held.isWrite && this.driver.onlyBatches) throw needsTransaction(this.driver, "Waiting for a write's result");
      yield* this.flush();
    }
    if (held.failure) throw held.failure.error;
    return held.reply as Reply;
  }

  #ask(text: string, params: readonly unknown[]): Task<Reply> {
    const held: Held = { text, params };
    this.#hold(held);
    return this.#replyTo(held);
  }

  get #goesAlone(): boolean {
    return this.#held.length === 0 && !this.#eachOpening && !this.#hasEnded && !this.#isGathering;
  }

  readonly query: Query = (text, params = []) =>
    this.#goesAlone ? this.connection.query(text, params) : this.#rowsAfterHeld(text, params);

  *#rowsAfterHeld(text: string, params: readonly unknown[]): Task<Cells[]> {
    return (yield* this.#ask(text, params)).rows;
  }

  execute(text: string, params: readonly unknown[]): Task<number> {
    return this.#goesAlone ? this.connection.execute(text, params) : this.#countAfterHeld(text, params);
  }

  *#countAfterHeld(text: string, params: readonly unknown[]): Task<number> {
    return (yield* this.#ask(text, params)).count;
  }

  scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    return this.#goesAlone ? this.connection.scan(text, params, take) : this.#scanAfterHeld(text, params, take);
  }

  /** Every driver that sends statements together holds all the rows of a result anyway. */
  *#scanAfterHeld(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    (yield* this.#ask(text, params)).rows.every(take);
  }

  *script(statements: readonly string[]): Task<void> {
    if (this.#isJoining) for (const text of statements) yield* this.writeLater(text);
    else if (this.connection.script) yield* this.connection.script(statements);
    else for (const text of statements) yield* this.connection.query(text);
  }

  /**
   * Runs tasks that do not depend on each other, so that the first statement of each shares one round trip. With
   * `thenCommit` the commit goes along too, and any further statement throws `EndedTooSoon`.
   */
  *together<T>(tasks: readonly Task<T>[], thenCommit: boolean): Task<T[]> {
    const results: T[] = [];
    if (!this.#isJoining) {
      for (const task of tasks) results.push(yield* task);
      return results;
    }
    try {
      const steps = this.#gather(tasks);
      // Inside another such call, the round trip is that one's.
      if (this.#isGathering) yield GATHERED;
      else yield* this.#send(thenCommit);
      for (const [at, step] of steps.entries()) results.push(step.done ? step.value : yield* tasks[at] as Task<T>);
      return results;
    } finally {
      // Those that a failure has left waiting may hold something.
      for (const task of tasks) task.return(undefined as T);
    }
  }

  #gather<T>(tasks: readonly Task<T>[]): IteratorResult<unknown, T>[] {
    const wasGathering = this.#isGathering;
    this.#isGathering = true;
    try {
      return tasks.map((task) => task.next());
    } finally {
      this.#isGathering = wasGathering;
    }
  }

  /** Sends what is held, as far as it can go before the commit. */
  flush(): Task<void> {
    return this.#send(false);
  }

  /** For a driver with only batches, where nothing that is held has had any effect. */
  dropHeld(): void {
    this.#held = [];
  }

  *commit(): Task<void> {
    if (!this.#hasEnded) yield* this.#isJoining ? this.#send(true) : this.connection.commit();
    this.#hasEnded ||= !this.#eachOpening;
  }

  lease(access: HandlerAccess, writes: CachedTables): unknown {
    return this.connection.lease(access, writes);
  }

  *finishUnawaited(): Task<void> {
    if (this.connection.finishUnawaited) yield* this.connection.finishUnawaited();
  }

  *#send(thenCommit: boolean): Task<void> {
    const each = this.#eachOpening;
    const waitsForCommit = ({ isWrite }: Held): boolean => !!each && !thenCommit && !!isWrite;
    const sent = this.#held.filter((held) => !waitsForCommit(held));
    this.#held = this.#held.filter(waitsForCommit);
    if (sent.length === 0 && (each || !thenCommit)) return;
    const first = each && !thenCommit ? each.with(0, this.#beginRead as SqlText) : each;
    const statements: Held[] = first ? [...first.map((statement) => ({ ...statement })), ...sent] : sent;
    this.#hasEnded = thenCommit && !each;
    try {
      const replies = yield* (this.connection as Required<Connection>).sendTogether(statements, thenCommit || !!each);
      // Whoever waits for a reply keeps its statement, whose parameters can take megabytes.
      for (const [at, held] of statements.entries()) Object.assign(held, { reply: replies[at], params: [] });
    } catch (thrown) {
      if (!(thrown instanceof FailedStatement)) throw thrown;
      if (thrown.at === statements.length) throw thrown.error;
      // A driver that cannot tell which one has failed leaves the blame with any that is awaited.
      const isOwnFailure =
        thrown.at === undefined ? sent.some((held) => held.isAwaited) : statements[thrown.at]?.isAwaited;
      if (!isOwnFailure) throw new EarlierFailure(thrown.error);
      for (const held of statements) held.failure = { error: thrown.error };
    }
  }
}
