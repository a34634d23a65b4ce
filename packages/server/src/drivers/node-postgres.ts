import type { Client, DatabaseError as PgError, Pool, PoolClient, QueryConfig, QueryResult } from "pg";
import { IfmatchError, isError } from "#protocol";
import { clientOf, partsOf } from "../drizzle/instance.js";
import {
  COMMIT,
  type Connection,
  type DatabaseError,
  type Driver,
  endedEarly,
  FailedStatement,
  findCause,
  type HandlerAccess,
  type Patience,
  type Reply,
  type SqlText,
} from "../store/driver.js";
import { KEPT_AS_TEXT } from "../store/postgres-text.js";
import { setupError, unavailable } from "../store/store.js";
import { type Task, wait } from "../store/task.js";
import { Loan } from "./loan.js";
import { sendPipeline, takesPipelines } from "./node-postgres-pipeline.js";
import { Pillion } from "./pillion.js";
import { longRunning, READ_ONLY, silence, toBorrow, unlessSilent } from "./silence.js";

/** node-postgres's own, for a wrapper that does not show the pool's options. */
const DEFAULT_POOL_SIZE = 10;

/** For node-postgres, and for the pools of Neon and Vercel, which are built on it. */
export function nodePostgresDriver(db: object): Driver {
  const pool = clientOf<Pool>(db);
  // Vercel's `sql` stands for a pool, which it makes as soon as anything is read from it.
  if (typeof pool !== "function" && typeof pool.totalCount !== "number")
    throw setupError(
      "postgresStore needs drizzle() on a URL or a Pool. One Client cannot run transactions side by side.",
    );
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    pool: () => ({ client: pool, size: pool.options?.max ?? DEFAULT_POOL_SIZE }),
    async run(work, patience) {
      return (await borrow(db, pool, patience)).lendTo(work);
    },
    errorIn,
    attach: () => ignoreIdleErrors(pool),
  };
}

// Registered, because each hot reload brings a new copy of this module.
const HOSTS: unique symbol = Symbol.for("ifmatch.hosts");

type SharedListener = (() => void) & { [HOSTS]: number };

/** The pool reports an idle connection that drops, and replaces it. With no listener, that ends the process. One serves all hosts. */
function ignoreIdleErrors(pool: Pool): () => void {
  const found = pool.listeners("error").find((each): each is SharedListener => HOSTS in each);
  const listener = found ?? Object.assign(() => {}, { [HOSTS]: 0 });
  if (!found) pool.on("error", listener);
  listener[HOSTS]++;
  return () => {
    if (--listener[HOSTS] === 0) pool.off("error", listener);
  };
}

const errorIn = (thrown: unknown): (PgError & DatabaseError) | undefined =>
  findCause(thrown, (cause) => "severity" in cause);

type Parsers = Pick<PoolClient, "getTypeParser">;

const parsersByClass = new WeakMap<object, Parsers>();

/**
 * Drizzle reads with the parsers of the driver's package, and ignores a pool's or a client's own. A client that has no
 * options, and is never connected, has just those. A subclass may not allow one.
 */
function packageParsers(client: PoolClient): Parsers {
  const Client = client.constructor as new (options: object) => Parsers;
  if (!parsersByClass.has(Client)) {
    try {
      parsersByClass.set(Client, new Client({}));
    } catch {
      return client;
    }
  }
  return parsersByClass.get(Client) as Parsers;
}

const replyOf = ({ rows, rowCount }: QueryResult): Reply => ({ rows, count: rowCount ?? 0 });

function borrow(db: object, pool: Pool, patience: Patience | undefined): Promise<PoolLoan> {
  let isWanted = true;
  // By callback: the packet that ends the handshake can hold a fatal error too, which would come before an await ends.
  const loan = new Promise<PoolLoan>((resolve, reject) => {
    pool.connect((error, client) => {
      if (!client) reject(unavailable("The database cannot be reached.", error));
      else if (isWanted) resolve(new PoolLoan(db, pool, client, patience));
      else client.release();
    });
  });
  return unlessSilent(loan, toBorrow(patience), {
    giveUp() {
      isWanted = false;
    },
  });
}

const questions = new WeakMap<Pool, Promise<boolean>>();

/** Statements that are late together share one question. */
function mayBeAtWork(pool: Pool, client: PoolClient, ms: number): Promise<boolean> {
  const question = questions.get(pool) ?? askOutsidePool(pool, client, ms).finally(() => questions.delete(pool));
  questions.set(pool, question);
  return question;
}

/** Every connection of the pool may be waiting. A database that cannot be reached at all is taken to be gone. */
async function askOutsidePool(pool: Pool, like: PoolClient, ms: number): Promise<boolean> {
  let client: Client | undefined;
  const ask = async (): Promise<boolean> => {
    client = new (like.constructor as typeof Client)(pool.options).on("error", () => {});
    await client.connect();
    return (await client.query(longRunning(ms))).rows.length > 0;
  };
  // An error such as "too many connections" says nothing of the statement.
  const answer = ask().catch((error: NodeJS.ErrnoException) => !error.syscall);
  const result = await unlessSilent(answer, { ms, isGlance: true }, { giveUp() {} }).catch(() => false);
  client?.end().catch(() => {});
  return result;
}

/** The pool would end it politely, and a silent one would then stay open. */
function discard(client: PoolClient): void {
  client.on("error", () => {}).release(true);
  (client as { connection?: { stream?: { destroy?(): void } } }).connection?.stream?.destroy?.();
}

function discardIdle(pool: Pool): void {
  for (let left = pool.idleCount; left > 0; left--) pool.connect((_, client) => client && discard(client));
}

/**
 * It names no prepared statement and sets nothing that outlives the transaction, so it works behind a transaction-mode
 * pooler.
 */
class PoolLoan extends Loan {
  isInTransaction: boolean = false;
  readonly sendTogether: Connection["sendTogether"];
  readonly #seat = new Pillion<QueryConfig, QueryResult>();
  #isBroken = false;
  /** It is silent or read-only. */
  #isStale = false;
  // Without a listener, a connection that drops between two queries would take the process with it.
  readonly #onError = (): void => {
    this.#isBroken = true;
  };

  constructor(
    db: object,
    private readonly pool: Pool,
    private readonly client: PoolClient,
    private readonly patience: Patience | undefined,
  ) {
    super(db);
    client.on("error", this.#onError);
    this.sendTogether = takesPipelines(client) ? this.#sendTogether : undefined;
  }

  readonly #types = {
    getTypeParser: (oid: number): unknown =>
      KEPT_AS_TEXT.has(oid) ? String : packageParsers(this.client).getTypeParser(oid),
  };

  #configOf({ text, params }: SqlText): QueryConfig {
    return { text, values: params as unknown[], rowMode: "array", types: this.#types } as QueryConfig;
  }

  /** What follows a statement that had no answer would only queue behind it. */
  #answerTo<T>(send: () => Promise<T>): Promise<T> {
    if (this.#isBroken && this.#isStale) return Promise.reject(silence());
    return unlessSilent(send(), this.patience, {
      mayBeAtWork: (ms) => mayBeAtWork(this.pool, this.client, ms),
      giveUp: () => {
        this.#isBroken = this.#isStale = true;
      },
    });
  }

  async #run(config: QueryConfig | string, params?: unknown[]): Promise<QueryResult> {
    try {
      return await this.#answerTo(() => this.client.query(config, params));
    } catch (error) {
      throw this.#asThrown(error);
    }
  }

  /** Whatever the database has not itself reported on a live connection is taken for the loss of that connection. */
  #asThrown(error: unknown): unknown {
    if (error instanceof IfmatchError) return error;
    const { severity, code } = errorIn(error) ?? {};
    this.#isStale ||= code === READ_ONLY;
    this.#isBroken ||= severity === "FATAL" || (severity === undefined && !isError(error, "TypeError"));
    return this.#isBroken ? unavailable("The connection to the database was lost.", error) : error;
  }

  *#sendTogether(statements: readonly SqlText[], thenCommit: boolean): Task<Reply[]> {
    this.checkNotEnded();
    this.isInTransaction = true;
    const rider = thenCommit ? undefined : this.#seat.take();
    const configs = [...statements, ...(thenCommit ? [COMMIT] : [])].map((each) => this.#configOf(each));
    let results: QueryResult[];
    try {
      results = yield* wait(
        this.#answerTo(() => sendPipeline(this.client, rider ? [...configs, rider.query] : configs)),
      );
    } catch (thrown) {
      if (!(thrown instanceof FailedStatement)) throw thrown;
      const error = this.#asThrown(thrown.error);
      if (rider && thrown.at === configs.length) return rider.fail(error, configs.length);
      throw new FailedStatement(thrown.at, error);
    }
    if (thenCommit) this.#noteCommit(results.pop() as QueryResult);
    rider?.succeed(results.pop() as QueryResult);
    return results.map(replyOf);
  }

  protected async send(text: string, params: readonly unknown[]): Promise<Reply> {
    return replyOf(await this.#run(this.#configOf({ text, params })));
  }

  *begin(statement: string, setUp?: string): Task<void> {
    this.isInTransaction = true;
    yield* wait(this.#run(setUp ? `${statement}; ${setUp}` : statement));
  }

  *commit(): Task<void> {
    this.#noteCommit(yield* wait(this.#run(COMMIT.text)));
  }

  #noteCommit({ command }: QueryResult): void {
    // PostgreSQL answers the commit of a failed transaction with a rollback, and with no error.
    if (command !== "COMMIT") throw endedEarly();
    this.isInTransaction = false;
  }

  protected clientForHandlers(access: HandlerAccess): object {
    return {
      query: async (given: QueryConfig | string, params?: unknown[]) => {
        const config = { ...(typeof given === "string" ? { text: given } : given), ...(params && { values: params }) };
        // A pipeline takes neither several statements in one text, nor one that the client prepares under a name.
        const mayRide = !config.name && !config.text.includes(";");
        return this.#seat.after(access, mayRide ? config : undefined, () => this.#run(config));
      },
    };
  }

  protected async giveBack(): Promise<void> {
    if (this.isInTransaction && !this.#isBroken)
      await this.#answerTo(() => this.client.query("rollback")).catch(this.#onError);
    if (this.#isStale) {
      discard(this.client);
      discardIdle(this.pool);
      return;
    }
    // A broken client keeps its listener, for the errors that it has yet to emit.
    if (!this.#isBroken) this.client.off("error", this.#onError);
    this.client.release(this.#isBroken);
  }
}
