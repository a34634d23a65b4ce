import { IfmatchError, isPromise } from "#protocol";
import type { Defer } from "../define/rules.js";
import type { CachedTables } from "../drizzle/cache.js";
import { type DeferredStatement, deferredStatement } from "../drizzle/deferred.js";
import { type Driver, deadTransaction, type HandlerAccess } from "./driver.js";
import type { JoiningConnection } from "./joining.js";
import { awaitsStatement } from "./only-batches.js";
import { runAsync, runSync, type Task, wait } from "./task.js";

/** What is to be done with the statements of one call of the application's code. */
export interface Terms {
  /** Comes before each statement that the code runs itself. */
  beforeOwn(): Task<void>;
  runDeferred(statement: DeferredStatement): Task<void>;
}

type Around = (lastTrip: Task<void>) => Task<void>;

/** One call of the application's code. */
interface Loaned {
  readonly terms: Terms;
  readonly deferred: DeferredStatement[];
  /** The last `catchUp`, which each later one waits for. It stays rejected once it is. */
  caughtUp: Promise<void> | undefined;
  /** The code may swallow this, and the transaction must fail all the same. */
  failure: { readonly error: unknown } | undefined;
}

/** Lends a transaction to the application's code: `tx`, to run statements on, and `defer`, to add some without waiting. */
export class Lender implements HandlerAccess {
  #current: Loaned | undefined;
  #tx: unknown;

  constructor(
    private readonly connection: JoiningConnection,
    private readonly driver: Driver,
    private readonly written: CachedTables,
    private readonly placeholder: (n: number) => string,
  ) {}

  get tx(): unknown {
    this.#tx ??= this.connection.lease(this, this.written);
    return this.#tx;
  }

  /** `tx` and `defer` work only meanwhile: a query that is left behind could land after the commit. */
  *run(code: (defer: Defer) => unknown, terms: Terms): Task<unknown> {
    const loaned: Loaned = { terms, deferred: [], caughtUp: undefined, failure: undefined };
    this.#current = loaned;
    let result: unknown;
    try {
      const returned = code((query) => this.#defer(loaned, query));
      if (this.#tx && !isPromise(returned)) yield* this.connection.finishUnawaited();
      result = yield* wait(returned);
    } catch (error) {
      throw loaned.failure ? loaned.failure.error : error;
    } finally {
      this.#current = undefined;
    }
    if (loaned.caughtUp) yield loaned.caughtUp;
    if (loaned.failure) throw loaned.failure.error;
    for (const statement of loaned.deferred) yield* terms.runDeferred(statement);
    return result;
  }

  #defer(loaned: Loaned, query: unknown): void {
    if (this.#current !== loaned)
      throw new IfmatchError("USAGE", "This defer belongs to a handler that has returned. Call it before that.");
    const statement = deferredStatement(query, this.driver.drizzle.casing, this.placeholder);
    if (statement.table) this.written.add(statement.table);
    loaned.deferred.push(statement);
  }

  beforeStatement(around: Around = (trip) => trip): Promise<void> | undefined {
    const loaned = this.#current;
    if (!loaned) throw deadTransaction();
    if (this.driver.onlyBatches) loaned.failure = { error: awaitsStatement(this.driver) };
    if (loaned.failure) throw loaned.failure.error;
    const task = this.#catchUp(loaned, around);
    if (this.driver.timing === "sync") return void runSync(task);
    if (loaned.caughtUp) loaned.caughtUp = loaned.caughtUp.then(() => runAsync(task));
    else {
      const first = task.next();
      if (!first.done) loaned.caughtUp = runAsync(task, first);
    }
    // The handler may have thrown by then, so that nobody waits for it.
    loaned.caughtUp?.catch(() => {});
    return loaned.caughtUp;
  }

  /** The code's own statement must see all that came before it. */
  *#catchUp(loaned: Loaned, around: Around): Task<void> {
    try {
      yield* loaned.terms.beforeOwn();
      for (const statement of loaned.deferred.splice(0)) yield* loaned.terms.runDeferred(statement);
      yield* around(this.connection.flush());
    } catch (error) {
      loaned.failure = { error };
      throw error;
    }
  }
}
