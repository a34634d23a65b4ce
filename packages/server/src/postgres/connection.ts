import type { Logger } from "drizzle-orm";
import pg, { type Pool, type PoolClient, type QueryConfig, type QueryResult } from "pg";
import type { Query } from "../store/sql-session.js";
import { deadTransaction, setupError, unavailable } from "../store/store.js";
import { wait } from "../store/task.js";
import { databaseErrorIn } from "./errors.js";

/** Dates, times, intervals and arrays of those and of numerics stay text, as Drizzle's columns expect. */
const KEPT_AS_TEXT: ReadonlySet<number> = new Set([1082, 1114, 1184, 1186, 1115, 1182, 1185, 1187, 1231]);
const TYPES = {
  getTypeParser: (oid: number): unknown => (KEPT_AS_TEXT.has(oid) ? String : pg.types.getTypeParser(oid)),
};

/**
 * A pooled connection, for one transaction. It names no prepared statement and sets nothing that outlives the
 * transaction, so it works behind a transaction-mode pooler.
 */
export class Connection {
  #isOpen = true;
  #isBroken = false;
  // Without a listener, a connection that drops between two queries would take the process with it.
  readonly #onError = (): void => {
    this.#isBroken = true;
  };

  private constructor(
    private readonly client: PoolClient,
    private readonly logger: Logger | undefined,
  ) {
    client.on("error", this.#onError);
  }

  static open(pool: Pool, logger?: Logger): Promise<Connection> {
    // By callback: the packet that ends the handshake can hold a fatal error too, which would come before an await ends.
    return new Promise((resolve, reject) => {
      pool.connect((error, client) =>
        client
          ? resolve(new Connection(client, logger))
          : reject(unavailable("The database cannot be reached.", error)),
      );
    });
  }

  /** The one method of a client that Drizzle calls. */
  readonly send = async (config: QueryConfig | string, params?: readonly unknown[]): Promise<QueryResult> => {
    if (!this.#isOpen) throw deadTransaction();
    try {
      return await this.client.query(config, params as unknown[]);
    } catch (error) {
      const severity = databaseErrorIn(error)?.severity;
      this.#isBroken ||= severity === "FATAL" || (severity === undefined && !(error instanceof TypeError));
      throw this.#isBroken ? unavailable("The connection to the database was lost.", error) : error;
    }
  };

  readonly query: Query = (text, params = []) => {
    this.logger?.logQuery(text, params as unknown[]);
    return wait(
      this.send({ text, rowMode: "array", types: TYPES } as QueryConfig, params).then((result) => result.rows),
    );
  };

  async release(rollBack: boolean): Promise<void> {
    this.#isOpen = false;
    if (rollBack && !this.#isBroken) await this.client.query("rollback").catch(this.#onError);
    // A broken client keeps its listener, for the errors that it has yet to emit.
    if (!this.#isBroken) this.client.off("error", this.#onError);
    this.client.release(this.#isBroken);
  }
}

export function poolOf(db: unknown): Pool {
  const pool = (db as { $client?: Pool } | undefined)?.$client;
  if (typeof pool?.totalCount === "number") return pool;
  throw setupError(
    'postgresStore needs what drizzle() from "drizzle-orm/node-postgres" returns for a URL or a Pool. One Client cannot run transactions side by side.',
  );
}
