import type { CachedTables } from "../drizzle/cache.js";
import { clientOf, partsOf, transactionOn } from "../drizzle/instance.js";
import { type Cells, type Connection, type Driver, deadTransaction, findCause, type Query } from "../store/driver.js";
import { KEPT_AS_TEXT, parseArray, toText } from "../store/postgres-text.js";
import { unavailable } from "../store/store.js";
import { runAsync, type Task, wait } from "../store/task.js";
import { type HeldTransaction, holdTransaction } from "./held-transaction.js";

interface Queryable {
  query(text: string, params: readonly unknown[], options?: object): Promise<{ rows: Cells[]; affectedRows?: number }>;
}

/** As much of PGlite as is used here. */
interface PGlite extends Queryable {
  readonly closed: boolean;
  transaction(body: (tx: Queryable) => Promise<void>): Promise<unknown>;
}

/** PGlite has one connection, and makes every other statement wait while a transaction is open. */
export function pgliteDriver(db: object): Driver {
  const client = clientOf<PGlite>(db);
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    async run(work) {
      if (client.closed) throw unavailable("The database is closed.", undefined);
      const connection = new Loan(db, client);
      try {
        return await runAsync(work(connection));
      } finally {
        await connection.end();
      }
    },
    errorIn: (thrown) => findCause(thrown, (cause) => "severity" in cause),
  };
}

const [BYTEA, BYTEA_ARRAY] = [17, 1001];

const toBuffer = (text: string): Buffer => Buffer.from(text.slice(2), "hex");

const OPTIONS = {
  rowMode: "array",
  parsers: {
    ...Object.fromEntries([...KEPT_AS_TEXT].map((oid) => [oid, String])),
    // Custom types for bytea are written for the Buffer that other drivers give.
    [BYTEA]: toBuffer,
    [BYTEA_ARRAY]: (text: string) => parseArray(text, toBuffer),
  },
  // Every parameter is text already, whatever its type.
  serializers: new Proxy({}, { get: () => String }),
};

class Loan implements Connection {
  #held: HeldTransaction<Queryable> | undefined;
  #hasEnded = false;
  #hasMetError = false;

  constructor(
    private readonly db: object,
    private readonly client: PGlite,
  ) {}

  get isInTransaction(): boolean {
    return !!this.#held;
  }

  readonly #send: Queryable["query"] = async (...call) => {
    if (this.#hasEnded) throw deadTransaction();
    return (this.#held?.tx ?? this.client).query(...call).catch((error: unknown) => {
      this.#hasMetError = true;
      throw error;
    });
  };

  readonly query: Query = (text, params = []) =>
    wait(this.#send(text, params.map(toText), OPTIONS).then(({ rows }) => rows));

  *execute(text: string, params: readonly unknown[]): Task<number> {
    return (yield* wait(this.#send(text, params.map(toText), OPTIONS))).affectedRows ?? 0;
  }

  *scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    (yield* this.query(text, params)).every(take);
  }

  *begin(statement: string): Task<void> {
    this.#held = yield* wait(holdTransaction<Queryable>((body) => this.client.transaction(body)));
    yield* this.query(statement.replace("begin", "set transaction"));
  }

  *commit(): Task<void> {
    // The commit of a failed transaction rolls back without a word. Any other statement says so.
    if (this.#hasMetError) yield* this.query("select");
    const held = this.#held as HeldTransaction<Queryable>;
    this.#held = undefined;
    yield* wait(held.commit());
  }

  lease(isAllowed: () => boolean, writes: CachedTables): unknown {
    const query: Queryable["query"] = (...call) =>
      isAllowed() ? this.#send(...call) : Promise.reject(deadTransaction());
    return transactionOn(this.db, { query }, writes);
  }

  async end(): Promise<void> {
    this.#hasEnded = true;
    await this.#held?.rollBack();
  }
}
