import pg, { type DatabaseError as PgError, type Pool, type PoolClient, type QueryConfig } from "pg";
import type { CachedTables } from "../drizzle/cache.js";
import { clientOf, partsOf } from "../drizzle/instance.js";
import { nodePostgresTransaction, type Send } from "../drizzle/on-node-postgres.js";
import {
  type Cells,
  type Connection,
  type DatabaseError,
  type Driver,
  deadTransaction,
  endedEarly,
  findCause,
  type Query,
} from "../store/driver.js";
import { unavailable } from "../store/store.js";
import { runAsync, type Task, wait } from "../store/task.js";

/** Undefined if `db` is Drizzle on some other client, or on one `Client` in place of a pool. */
export function nodePostgresDriver(db: object): Driver | undefined {
  const pool = clientOf<Pool>(db);
  if (typeof pool?.totalCount !== "number") return undefined;
  return {
    drizzle: partsOf(db),
    async run(work) {
      const connection = await borrow(db, pool);
      try {
        return await runAsync(work(connection));
      } finally {
        await connection.end();
      }
    },
    errorIn,
    attach() {
      // The pool reports an idle connection that drops, and replaces it. With no listener, that ends the process.
      const ignore = (): void => {};
      pool.on("error", ignore);
      return () => void pool.off("error", ignore);
    },
  };
}

const errorIn = (thrown: unknown): (PgError & DatabaseError) | undefined =>
  findCause(thrown, (cause) => "severity" in cause);

function borrow(db: object, pool: Pool): Promise<Loan> {
  // By callback: the packet that ends the handshake can hold a fatal error too, which would come before an await ends.
  return new Promise((resolve, reject) => {
    pool.connect((error, client) =>
      client ? resolve(new Loan(db, client)) : reject(unavailable("The database cannot be reached.", error)),
    );
  });
}

/** Dates, times, intervals and arrays of those and of numerics stay text, as Drizzle's columns expect. */
const KEPT_AS_TEXT: ReadonlySet<number> = new Set([1082, 1114, 1184, 1186, 1115, 1182, 1185, 1187, 1231]);
const TYPES = {
  getTypeParser: (oid: number): unknown => (KEPT_AS_TEXT.has(oid) ? String : pg.types.getTypeParser(oid)),
};

/**
 * A pooled connection, for the length of one `run`. It names no prepared statement and sets nothing that outlives the
 * transaction, so it works behind a transaction-mode pooler.
 */
class Loan implements Connection {
  isInTransaction: boolean = false;
  #hasEnded = false;
  #isBroken = false;
  // Without a listener, a connection that drops between two queries would take the process with it.
  readonly #onError = (): void => {
    this.#isBroken = true;
  };

  constructor(
    private readonly db: object,
    private readonly client: PoolClient,
  ) {
    client.on("error", this.#onError);
  }

  readonly #send: Send = async (config, params) => {
    if (this.#hasEnded) throw deadTransaction();
    try {
      return await this.client.query(config, params as unknown[]);
    } catch (error) {
      const severity = errorIn(error)?.severity;
      this.#isBroken ||= severity === "FATAL" || (severity === undefined && !(error instanceof TypeError));
      throw this.#isBroken ? unavailable("The connection to the database was lost.", error) : error;
    }
  };

  readonly query: Query = (text, params = []) =>
    wait(this.#send({ text, rowMode: "array", types: TYPES } as QueryConfig, params).then((result) => result.rows));

  *execute(text: string, params: readonly unknown[]): Task<number> {
    return (yield* wait(this.#send(text, params))).rowCount ?? 0;
  }

  /** The server sends all the rows whether they are wanted or not, so the dialect bounds them in its SQL. */
  *scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    (yield* this.query(text, params)).every(take);
  }

  *begin(statement: string): Task<void> {
    this.isInTransaction = true;
    yield* wait(this.#send(statement));
  }

  *commit(): Task<void> {
    // PostgreSQL answers the commit of a failed transaction with a rollback, and with no error.
    if ((yield* wait(this.#send("commit"))).command !== "COMMIT") throw endedEarly();
    this.isInTransaction = false;
  }

  lease(isAllowed: () => boolean, writes: CachedTables): unknown {
    return nodePostgresTransaction(
      this.db,
      (...call) => (isAllowed() ? this.#send(...call) : Promise.reject(deadTransaction())),
      writes,
    );
  }

  async end(): Promise<void> {
    this.#hasEnded = true;
    if (this.isInTransaction && !this.#isBroken) await this.client.query("rollback").catch(this.#onError);
    // A broken client keeps its listener, for the errors that it has yet to emit.
    if (!this.#isBroken) this.client.off("error", this.#onError);
    this.client.release(this.#isBroken);
  }
}
