import type { CachedTables } from "../drizzle/cache.js";
import { clientOf, partsOf, transactionOn } from "../drizzle/instance.js";
import {
  type Cells,
  COMMIT,
  type Connection,
  type DatabaseError,
  type Driver,
  deadTransaction,
  endedEarly,
  FailedStatement,
  findCause,
  type Query,
  type Reply,
  type SqlText,
} from "../store/driver.js";
import { KEPT_AS_TEXT, parseArray, toText } from "../store/postgres-text.js";
import { unavailable } from "../store/store.js";
import { runAsync, type Task, wait } from "../store/task.js";
import { type HeldTransaction, holdTransaction } from "./held-transaction.js";

/** As much of postgres.js as is used here. Versions 3 and 4 have it alike, but for `batch`. */
interface Sql {
  readonly options: { readonly parsers: Readonly<Record<number, Parser | undefined>> };
  unsafe(
    text: string,
    params?: readonly unknown[],
    options?: object,
  ): PromiseLike<unknown> & { raw(): Promise<RawResult> };
  typed(value: unknown, oid: number): unknown;
  begin(mode: string, body: (sql: Sql) => Promise<void>): Promise<unknown>;
  reserve(): Promise<Reserved>;
  /** Sends the queries with one Sync. A failure has the `index` of its query. */
  batch?(queries: readonly Promise<RawResult>[]): Promise<RawResult[]>;
}

/** One connection, taken out of the pool. If it is released inside a transaction, postgres.js closes it. */
type Reserved = Required<Sql> & { release(): void };

interface RawResult extends Array<(Uint8Array | null)[]> {
  readonly count: number | null;
  readonly command: string;
  readonly columns?: readonly { readonly type: number; readonly parser?: Parser }[];
}

type Parser = ((text: string) => unknown) & { readonly array?: boolean };

export function postgresJsDriver(db: object): Driver {
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    async run(work) {
      const connection = new Loan(db, clientOf<Sql>(db));
      try {
        return await runAsync(work(connection));
      } finally {
        await connection.end();
      }
    },
    errorIn,
  };
}

type PostgresError = Error & Record<"code" | "severity" | "table_name" | "column_name" | "constraint_name", string>;

const reportIn = (thrown: unknown): PostgresError | undefined => findCause(thrown, (cause) => "severity" in cause);

function errorIn(thrown: unknown): DatabaseError | undefined {
  const report = reportIn(thrown);
  return (
    report && {
      code: report.code,
      message: report.message,
      table: report.table_name,
      column: report.column_name,
      constraint: report.constraint_name,
    }
  );
}

/** Whatever the database has not itself reported on a live connection is taken for the loss of that connection. */
function asThrown(error: unknown): unknown {
  const severity = reportIn(error)?.severity;
  const isLost = severity === "FATAL" || (severity === undefined && !(error instanceof TypeError));
  return isLost ? unavailable("The database cannot be reached.", error) : error;
}

/** PostgreSQL infers such a parameter's type, and postgres.js sends its text as it is. */
const UNKNOWN_TYPE = 705;

/** By oid: the arrays of bool, bytea, int2, int4, text, varchar, int8, float4, float8, json and jsonb, and their items. */
const ITEM_TYPES: ReadonlyMap<number, number> = new Map([
  [1000, 16],
  [1001, 17],
  [1005, 21],
  [1007, 23],
  [1009, 25],
  [1015, 1043],
  [1016, 20],
  [1021, 700],
  [1022, 701],
  [199, 114],
  [3807, 3802],
]);

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** Parses as the client does, without its `transform`, which could rename the keys inside JSON values. */
function cellsOf(result: RawResult, { options }: Sql): Cells[] {
  const parsers = (result.columns ?? []).map(({ type, parser }): Parser => {
    if (KEPT_AS_TEXT.has(type)) return String;
    // The client's own parser for arrays cannot tell NULL from "NULL", and is missing with `fetch_types: false`.
    const item = ITEM_TYPES.get(type);
    if (item) return (text) => parseArray(text, options.parsers[item]);
    return parser?.array ? String : (parser ?? String);
  });
  return Array.from(result, (row) =>
    row.map((bytes, at) => (bytes ? (parsers[at] as Parser)(decoder.decode(bytes)) : null)),
  );
}

const typed = (sql: Sql, params: readonly unknown[]): unknown[] =>
  params.map((value) => sql.typed(toText(value), UNKNOWN_TYPE));

/**
 * One transaction, or without one single statements on the pool. Like Drizzle, it prepares no named statement. A
 * client that has `batch` runs the transaction on a reserved connection, since its own `begin` is a round trip by itself.
 */
class Loan implements Connection {
  readonly sendTogether: Connection["sendTogether"];
  #held: HeldTransaction<Sql> | undefined;
  #reserved: Reserved | undefined;
  #hasEnded = false;

  constructor(
    private readonly db: object,
    private readonly pool: Sql,
  ) {
    this.sendTogether = pool.batch && this.#sendTogether;
  }

  get isInTransaction(): boolean {
    return !!this.#held || !!this.#reserved;
  }

  get #sql(): Sql {
    if (this.#hasEnded) throw deadTransaction();
    if (this.#held?.failure) throw asThrown(this.#held.failure.error);
    return this.#reserved ?? this.#held?.tx ?? this.pool;
  }

  async #send(text: string, params: readonly unknown[] = []): Promise<RawResult> {
    const sql = this.#sql;
    return sql
      .unsafe(text, typed(sql, params))
      .raw()
      .catch((error: unknown) => {
        throw asThrown(error);
      });
  }

  *#sendTogether(statements: readonly SqlText[], thenCommit: boolean): Task<Reply[]> {
    if (this.#hasEnded) throw deadTransaction();
    this.#reserved ??= yield* wait(this.pool.reserve().catch((error: unknown) => Promise.reject(asThrown(error))));
    const sql = this.#reserved as Reserved;
    const queries = [...statements, ...(thenCommit ? [COMMIT] : [])].map(({ text, params }) =>
      sql.unsafe(text, typed(sql, params)).raw(),
    );
    let results: RawResult[];
    try {
      results = yield* wait(sql.batch(queries));
    } catch (error) {
      const at = (error as { index?: number }).index ?? 0;
      // A commit that fails has ended the transaction too.
      if (at === statements.length) this.#release();
      throw new FailedStatement(at, asThrown(error));
    }
    if (thenCommit) {
      this.#release();
      // PostgreSQL answers the commit of a failed transaction with a rollback, and with no error.
      if (results.pop()?.command !== "COMMIT") throw endedEarly();
    }
    return results.map((result) => ({ rows: cellsOf(result, this.pool), count: result.count ?? 0 }));
  }

  #release(): void {
    this.#reserved?.release();
    this.#reserved = undefined;
  }

  readonly query: Query = (text, params) => wait(this.#send(text, params).then((result) => cellsOf(result, this.pool)));

  *execute(text: string, params: readonly unknown[]): Task<number> {
    return (yield* wait(this.#send(text, params))).count ?? 0;
  }

  *scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    (yield* this.query(text, params)).every(take);
  }

  *begin(statement: string): Task<void> {
    const held = holdTransaction<Sql>((body) => this.pool.begin(statement.replace("begin ", ""), body));
    this.#held = yield* wait(held.catch((error: unknown) => Promise.reject(asThrown(error))));
  }

  *commit(): Task<void> {
    // The client's own commit will not do. It rolls back after any error, also one that a savepoint has undone. And in
    // version 3 it is a named statement: where a pooler has lost that, the transaction fails and no error is thrown.
    // The client is left an empty transaction to end.
    if ((yield* wait(this.#send("commit and chain"))).command !== "COMMIT") throw endedEarly();
  }

  lease(isAllowed: () => boolean, writes: CachedTables): unknown {
    const unsafe: Sql["unsafe"] = (...call) => {
      if (!isAllowed()) throw deadTransaction();
      const query = this.#sql.unsafe(...call);
      // A query that nobody awaits must not end the process by failing. This goes through Promise's own `then`, since
      // the query's would start it before Drizzle has said what form its rows take.
      Promise.prototype.then.call(query, undefined, () => {});
      return query;
    };
    return transactionOn(this.db, Object.create(this.pool, { unsafe: { value: unsafe } }), writes);
  }

  async end(): Promise<void> {
    this.#hasEnded = true;
    await this.#held?.rollBack();
    await this.#reserved?.unsafe("rollback").then(undefined, () => {});
    this.#release();
  }
}
