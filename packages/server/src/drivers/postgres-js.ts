import { IfmatchError, isError } from "#protocol";
import { clientOf, partsOf } from "../drizzle/instance.js";
import {
  type Cells,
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
import { BYTEA, inHex, KEPT_AS_TEXT, parseArray, toText } from "../store/postgres-text.js";
import { unavailable } from "../store/store.js";
import { type Task, wait } from "../store/task.js";
import { type HeldTransaction, holdTransaction } from "./held-transaction.js";
import { Loan } from "./loan.js";
import { Pillion } from "./pillion.js";
import { longRunning, READ_ONLY, silence, toBorrow, unlessSilent } from "./silence.js";

/** As much of postgres.js as is used here. Versions 3 and 4 have it alike, but for `batch`. */
interface Sql {
  readonly options: { readonly max: number; readonly parsers: Readonly<Record<number, Parser | undefined>> };
  unsafe(
    text: string,
    params?: readonly unknown[],
    options?: object,
  ): PromiseLike<unknown> & { raw(): Promise<RawResult>; values(): PromiseLike<unknown> };
  typed(value: unknown, oid: number): unknown;
  begin(mode: string, body: (sql: Sql) => Promise<void>): Promise<unknown>;
  reserve(): Promise<Reserved>;
  /** Sends the queries with one Sync. A failure has the `index` of its query. */
  batch?(queries: readonly PromiseLike<unknown>[]): Promise<RawResult[]>;
}

/** One connection, taken out of the pool. If it is released inside a transaction, postgres.js closes it. */
type Reserved = Required<Sql> & { release(): void };

interface RawResult extends Array<(Uint8Array | null)[]> {
  readonly count: number | null;
  readonly command: string;
  readonly columns?: readonly { readonly type: number; readonly parser?: Parser | null }[];
}

type MakeQuery = (sql: Sql) => PromiseLike<unknown>;

type Parser = ((text: string) => unknown) & { readonly array?: boolean };

export function postgresJsDriver(db: object): Driver {
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    pool() {
      const client = clientOf<Sql>(db);
      return { client, size: client.options.max };
    },
    async run(work, patience) {
      return new PostgresJsLoan(db, clientOf<Sql>(db), patience).lendTo(work);
    },
    errorIn,
  };
}

type PostgresError = Error &
  Record<"code" | "severity" | "table_name" | "column_name" | "constraint_name" | "where" | "routine", string>;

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
      where: report.where,
      routine: report.routine,
    }
  );
}

/** Whatever the database has not itself reported on a live connection is taken for the loss of that connection. */
function asThrown(error: unknown): unknown {
  if (error instanceof IfmatchError) return error;
  const severity = reportIn(error)?.severity;
  const isLost = severity === "FATAL" || (severity === undefined && !isError(error, "TypeError"));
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

function forType(type: number, parser: Parser | null | undefined): Parser {
  if (!parser) return String;
  return type === BYTEA ? (text) => parser(inHex(text)) : parser;
}

/** Parses as the client does, without its `transform`, which could rename the keys inside JSON values. */
function cellsOf(result: RawResult, { options }: Sql): Cells[] {
  const parsers = (result.columns ?? []).map(({ type, parser }): Parser => {
    if (KEPT_AS_TEXT.has(type)) return String;
    // The client's own parser for arrays cannot tell NULL from "NULL", and is missing with `fetch_types: false`.
    const item = ITEM_TYPES.get(type);
    if (item) return (text) => parseArray(text, forType(item, options.parsers[item]));
    return parser?.array ? String : forType(type, parser);
  });
  return Array.from(result, (row) =>
    row.map((bytes, at) => (bytes ? (parsers[at] as Parser)(decoder.decode(bytes)) : null)),
  );
}

const replyOf = (result: RawResult, sql: Sql): Reply => ({ rows: cellsOf(result, sql), count: result.count ?? 0 });

const typed = (sql: Sql, params: readonly unknown[]): unknown[] =>
  params.map((value) => sql.typed(toText(value), UNKNOWN_TYPE));

/** Version 4 closes the connection if that has no answer either, after its `cancel_timeout`. */
function cancel(query: PromiseLike<unknown>): void {
  Promise.resolve((query as { cancel?(): unknown }).cancel?.()).catch(() => {});
}

/** postgres.js has no way to close one connection, so a read-only one is made to end itself. */
const PROBE = "select pg_terminate_backend(pg_backend_pid()) where current_setting('transaction_read_only') = 'on'";
const PROBE_PATIENCE: Patience = { ms: 1000, isGlance: true };

const beingSwept = new WeakSet<Sql>();

/** Tries as many connections at once as the pool can have, which rids it of the idle ones that are stale. */
async function sweep(pool: Sql): Promise<void> {
  if (beingSwept.has(pool)) return;
  beingSwept.add(pool);
  const probe = async (): Promise<void> => {
    // In version 3, a reserved connection that has closed would be handed out again.
    const reserved = pool.batch && (await pool.reserve());
    const query = (reserved ?? pool).unsafe(PROBE);
    await unlessSilent(query, PROBE_PATIENCE, { giveUp: () => cancel(query) }).finally(() => reserved?.release());
  };
  await Promise.allSettled(Array.from({ length: pool.options.max }, probe));
  beingSwept.delete(pool);
}

/** Only the pool can make a connection. If it has none to spare, nothing is known. */
async function mayBeAtWork(pool: Sql, ms: number): Promise<boolean> {
  const query = pool.unsafe(longRunning(ms)).raw();
  const giveUp = (): void => {
    cancel(query);
    void sweep(pool);
  };
  return unlessSilent(query, { ms, isGlance: true }, { giveUp }).then(
    (rows) => rows.length > 0,
    () => true,
  );
}

/**
 * One transaction, or without one single statements on the pool. Like Drizzle, it prepares no named statement. A
 * client that has `batch` runs the transaction on a reserved connection, since its own `begin` is a round trip by itself.
 */
class PostgresJsLoan extends Loan {
  readonly sendTogether: Connection["sendTogether"];
  #held: HeldTransaction<Sql> | undefined;
  #reserved: Reserved | undefined;
  readonly #seat = new Pillion<MakeQuery, unknown>();
  #staleness: "silent" | "read-only" | undefined;

  constructor(
    db: object,
    private readonly pool: Sql,
    private readonly patience: Patience | undefined,
  ) {
    super(db);
    this.sendTogether = pool.batch && this.#sendTogether;
  }

  get isInTransaction(): boolean {
    return !!this.#held || !!this.#reserved;
  }

  get #sql(): Sql {
    if (this.#staleness === "silent") throw silence();
    if (this.#held?.failure) throw asThrown(this.#held.failure.error);
    return this.#reserved ?? this.#held?.tx ?? this.pool;
  }

  async #answerTo<T>(query: PromiseLike<T>): Promise<T> {
    const giveUp = (): void => {
      this.#staleness = "silent";
      cancel(query);
    };
    return unlessSilent(query, this.patience, { giveUp, mayBeAtWork: (ms) => mayBeAtWork(this.pool, ms) }).catch(
      (error: unknown) => {
        if (reportIn(error)?.code === READ_ONLY) this.#staleness = "read-only";
        throw error;
      },
    );
  }

  /** Waits for a connection. One that comes too late is given to `putBack`. */
  #borrow<T>(coming: Promise<T>, putBack: (late: T) => unknown): Promise<T> {
    const giveUp = (): void => void coming.then(putBack, () => {});
    return unlessSilent(coming, toBorrow(this.patience), { giveUp }).catch((error: unknown) =>
      Promise.reject(asThrown(error)),
    );
  }

  async #run(text: string, params: readonly unknown[] = []): Promise<RawResult> {
    const sql = this.#sql;
    return this.#answerTo(sql.unsafe(text, typed(sql, params)).raw()).catch((error: unknown) => {
      throw asThrown(error);
    });
  }

  *#sendTogether(statements: readonly SqlText[], thenCommit: boolean): Task<Reply[]> {
    this.checkNotEnded();
    const rider = thenCommit ? undefined : this.#seat.take();
    this.#reserved ??= yield* wait(this.#borrow(this.pool.reserve(), (late) => late.release()));
    const sql = this.#sql as Reserved;
    const queries = [...statements, ...(thenCommit ? [COMMIT] : [])].map(({ text, params }) =>
      sql.unsafe(text, typed(sql, params)).raw(),
    );
    let results: RawResult[];
    try {
      results = yield* wait(this.#answerTo(sql.batch(rider ? [...queries, rider.query(sql)] : queries)));
    } catch (error) {
      const at = (error as { index?: number }).index ?? 0;
      if (rider && at === queries.length) return rider.fail(error, at);
      // A commit that fails has ended the transaction too.
      if (at === statements.length) this.#release();
      throw new FailedStatement(at, asThrown(error));
    }
    if (thenCommit) {
      this.#release();
      // PostgreSQL answers the commit of a failed transaction with a rollback, and with no error.
      if (results.pop()?.command !== "COMMIT") throw endedEarly();
    }
    rider?.succeed(results.pop());
    return results.map((result) => replyOf(result, this.pool));
  }

  #release(): void {
    this.#reserved?.release();
    this.#reserved = undefined;
  }

  protected async send(text: string, params: readonly unknown[]): Promise<Reply> {
    return replyOf(await this.#run(text, params), this.pool);
  }

  *begin(statement: string, setUp?: string): Task<void> {
    const held = holdTransaction<Sql>((body) => this.pool.begin(statement.replace("begin ", ""), body));
    this.#held = yield* wait(this.#borrow(held, (late) => late.rollBack()));
    // Not awaited, so the client sends the next statement right behind it. If this one fails, so does that.
    if (setUp) this.#run(setUp).catch(() => {});
  }

  *commit(): Task<void> {
    // The client's own commit will not do. It rolls back after any error, also one that a savepoint has undone. And in
    // version 3 it is a named statement: where a pooler has lost that, the transaction fails and no error is thrown.
    // The client is left an empty transaction to end.
    if ((yield* wait(this.#run("commit and chain"))).command !== "COMMIT") throw endedEarly();
  }

  protected clientForHandlers(access: HandlerAccess): object {
    // Like the client's own query, this starts at its first `then`, when Drizzle has said what form its rows take.
    const unsafe = (...call: Parameters<Sql["unsafe"]>): object => {
      let form: "values" | "raw" | undefined;
      let started: Promise<unknown> | undefined;
      const make: MakeQuery = (sql) => (form ? sql.unsafe(...call)[form]() : sql.unsafe(...call));
      // A batch takes only one statement in each text.
      const start = (): Promise<unknown> =>
        this.#seat.after(access, call[0].includes(";") ? undefined : make, async () => this.#answerTo(make(this.#sql)));
      return {
        values() {
          form = "values";
          return this;
        },
        raw() {
          form = "raw";
          return this;
        },
        // biome-ignore lint/suspicious/noThenProperty: Drizzle awaits the query
        then(...callbacks: Parameters<Promise<unknown>["then"]>) {
          started ??= start();
          return started.then(...callbacks);
        },
      };
    };
    return Object.create(this.pool, { unsafe: { value: unsafe } });
  }

  protected async giveBack(): Promise<void> {
    const rollback =
      this.#held?.rollBack() ?? (this.#staleness === "silent" ? undefined : this.#reserved?.unsafe("rollback"));
    if (rollback && this.#staleness !== "silent") await this.#answerTo<unknown>(rollback).catch(() => {});
    this.#release();
    if (this.#staleness) void sweep(this.pool);
  }
}
