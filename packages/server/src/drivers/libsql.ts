import { setTimeout as sleep } from "node:timers/promises";
import { clientOf, partsOf } from "../drizzle/instance.js";
import {
  type Connection,
  type Driver,
  endedEarly,
  FailedStatement,
  type HandlerAccess,
  type Outcome,
  type Reply,
  type SqlText,
} from "../store/driver.js";
import { Lazy } from "../store/lazy.js";
import { setupError, unavailable } from "../store/store.js";
import { type Task, wait } from "../store/task.js";
import { HandlerQueue } from "./handler-queue.js";
import { asThrown, errorIn, isBusy, isTooLarge } from "./libsql-errors.js";
import { readInParts } from "./libsql-parts.js";
import { replicaWeakness } from "./libsql-replica.js";
import { Loan } from "./loan.js";
import { narrow } from "./sqlite-cells.js";
import { takeTurn } from "./turns.js";

type Statement = string | { readonly sql: string; readonly args: readonly unknown[] };

interface Result {
  readonly columns: readonly string[];
  readonly rows: readonly ArrayLike<unknown>[];
  readonly rowsAffected: number;
}

/** As much of @libsql/client as is used here. */
interface Client {
  readonly protocol: string;
  execute(statement: Statement): Promise<Result>;
  batch(statements: readonly Statement[], mode: Mode): Promise<Result[]>;
  transaction(mode: Mode): Promise<Transaction>;
}

type Mode = "write" | "deferred";

interface Transaction {
  readonly closed: boolean;
  execute(statement: Statement): Promise<Result>;
  batch(statements: readonly Statement[]): Promise<Result[]>;
  executeMultiple(script: string): Promise<void>;
  close(): void;
}

/** Well within a server's default of 10 MB, in any encoding. */
const MAX_BATCH_REPLY_BYTES = 2_000_000;

export function libsqlDriver(db: object): Driver {
  const client = clientOf<Client>(db);
  const isRemote = client.protocol !== "file";
  const name = new Lazy(() => identify(client, isRemote).catch((error) => Promise.reject(asThrown(error, isRemote))));
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    isRemote,
    maxBatchReplyBytes: MAX_BATCH_REPLY_BYTES,
    run: async (work) => new LibsqlLoan(db, client, isRemote, await name.get()).lendTo(work),
    errorIn,
    async weakness() {
      if (isRemote) return undefined;
      const file = await name.get();
      const endTurn = await takeTurn(file);
      return whenFree(() => replicaWeakness((statement) => client.execute(statement), file)).finally(endTurn);
    },
  };
}

/** What the database's transactions queue under: its file, which other clients of this process may have open too. */
async function identify(client: Client, isRemote: boolean): Promise<unknown> {
  const text = isRemote ? "select 1" : "select 1, file from pragma_database_list where name = 'main'";
  const [row] = (await whenFree(() => client.execute(text))).rows;
  if (typeof row?.[0] === "string")
    throw setupError(
      'With intMode: "string", a number cannot be told from a text. Give the libSQL client "number" or "bigint".',
    );
  return row?.[1] || client;
}

const BUSY_PATIENCE_MS = 5000;

/** Another process has the file. The client's own wait for that would stop this whole process, and is off by default. */
async function whenFree<T>(attempt: () => Promise<T>): Promise<T> {
  for (let waited = 0, pause = 1; ; waited += pause, pause = Math.min(pause * 2, 50)) {
    try {
      return await attempt();
    } catch (error) {
      if (!isBusy(error) || waited >= BUSY_PATIENCE_MS) throw error;
    }
    await sleep(pause);
  }
}

/**
 * Fails at once if another writer has the file, even on a client with a `timeout`: SQLite never waits to turn a read into
 * a write. The pragma is a write that needs no table, and it is rolled back.
 */
const PROBE = "select 1 from sqlite_master limit 1; pragma incremental_vacuum(1)";

/** A prepared write that finds the file locked stays in progress, and its connection can never commit again. A script does not. */
async function lockFile(client: Client): Promise<Transaction> {
  const transaction = await client.transaction("deferred");
  await transaction.executeMultiple(`${PROBE}; rollback; begin immediate`).catch((error: unknown) => {
    transaction.close();
    throw error;
  });
  return transaction;
}

/** The client refuses to send an infinity. As text, a numeric column turns it into one. */
const bindable = (value: unknown): unknown =>
  typeof value === "number" && Math.abs(value) === Number.POSITIVE_INFINITY ? `${Math.sign(value)}e999` : value;

/** The client reads a text only up to its first NUL, so such a text is refused, as on PostgreSQL. */
function statementOf(sql: string, args: readonly unknown[]): Statement {
  if (/^(insert|update)/.test(sql) && args.some((value) => typeof value === "string" && value.includes("\0")))
    throw Object.assign(new Error("A text holds a NUL."), { code: "SQLITE_MISMATCH" });
  return { sql, args: args.map(bindable) };
}

const modeOf = (begin: string): Mode => (begin.endsWith("immediate") ? "write" : "deferred");

const replyOf = ({ rows, rowsAffected }: Result): Reply => ({ rows: rows.map(narrow), count: rowsAffected });

const [SAVEPOINT, RELEASE] = ["savepoint _ifmatch_each", "release _ifmatch_each"];
/** The most statements of `tryEach` in one request. */
const MAX_PIPELINED = 1000;

class LibsqlLoan extends Loan {
  readonly tryEach: Connection["tryEach"];
  readonly sendTogether: Connection["sendTogether"];
  #mode: Mode = "deferred";
  /** The server has answered a statement of this transaction. */
  #hasBegun = false;
  #transaction: Transaction | undefined;
  #endTurn: (() => void) | undefined;
  #wasRolledBack = false;
  readonly #handlerQueue = new HandlerQueue();

  constructor(
    db: object,
    private readonly client: Client,
    private readonly isRemote: boolean,
    private readonly name: unknown,
  ) {
    super(db);
    this.tryEach = isRemote ? (statements) => wait(this.#tryEach(statements)) : undefined;
    this.sendTogether = isRemote ? this.#sendTogether : undefined;
  }

  get isInTransaction(): boolean {
    return this.#transaction?.closed === false && !this.#wasRolledBack;
  }

  async #run<T>(use: (transaction: Transaction) => Promise<T>): Promise<T> {
    const transaction = this.#transaction as Transaction;
    // A statement may have waited in the queue.
    this.checkNotEnded();
    if (!this.isInTransaction) throw endedEarly();
    try {
      const result = await (this.isRemote ? use(transaction) : whenFree(() => use(transaction)));
      this.#hasBegun = true;
      return result;
    } catch (error) {
      // BEGIN travels with the first statement. If their reply is too large, the client gives the transaction up.
      if (isTooLarge(error) && !this.#hasBegun && transaction.closed) {
        this.#transaction = await this.client.transaction(this.#mode);
        throw error;
      }
      // A server does not say if the failure has ended the transaction. If it has, another can begin, or the client
      // refuses to send that.
      if (this.isRemote && (errorIn(error) || isTooLarge(error)))
        this.#wasRolledBack = await transaction.execute("begin").then(
          () => true,
          (refusal: { code?: string }) => refusal.code === "TRANSACTION_CLOSED",
        );
      throw asThrown(error, this.isRemote);
    }
  }

  #execute(statement: Statement): Promise<Result> {
    return this.#run((transaction) => transaction.execute(statement));
  }

  protected async send(sql: string, args: readonly unknown[]): Promise<Reply> {
    const run = (text: string): Promise<Result> => this.#execute(statementOf(text, args));
    try {
      return replyOf(await run(sql));
    } catch (error) {
      if (!isTooLarge(error) || !/^\s*(select|with)\b/.test(sql)) throw error;
      return { rows: (await readInParts(run, sql)).map(narrow), count: 0 };
    }
  }

  /**
   * The client puts the batches that it is given at once into one request, and each fails by itself. One may roll the
   * transaction back, and those after it would then be committed. So each begins by releasing a savepoint, which fails
   * once the transaction is gone.
   */
  async #tryEach(statements: readonly SqlText[]): Promise<Outcome[]> {
    const outcomes: Outcome[] = [];
    for (let at = 0; at < statements.length && this.isInTransaction; at += MAX_PIPELINED) {
      await this.#run(async (transaction) => {
        const tryOne = async ({ text, params }: SqlText): Promise<Reply> =>
          replyOf((await transaction.batch([RELEASE, SAVEPOINT, statementOf(text, params)]))[2] as Result);
        const [opened, tried, [released]] = await Promise.all([
          Promise.allSettled([transaction.execute(SAVEPOINT)]),
          Promise.allSettled(statements.slice(at, at + MAX_PIPELINED).map(tryOne)),
          Promise.allSettled([transaction.execute(RELEASE)]),
        ]);
        const failures = [...opened, ...tried, released].flatMap((each) =>
          each.status === "rejected" ? [each.reason] : [],
        );
        const lost = failures.find((error) => !errorIn(error) && error.code !== "TRANSACTION_CLOSED");
        if (lost) throw lost;
        this.#wasRolledBack = released.status === "rejected";
        outcomes.push(...tried);
      });
    }
    return outcomes;
  }

  /** A whole transaction is one request. Whatever fails, the caller rolls back and goes statement by statement. */
  *#sendTogether(statements: readonly SqlText[], thenCommit: boolean): Task<Reply[]> {
    this.checkNotEnded();
    const begin = this.#transaction ? undefined : statements[0]?.text;
    if (begin && !thenCommit) yield* this.begin(begin);
    try {
      const own = statements.slice(begin ? 1 : 0).map(({ text, params }) => statementOf(text, params));
      const results = yield* wait(
        begin && thenCommit
          ? this.client.batch(own, modeOf(begin))
          : this.#run((transaction) => transaction.batch(thenCommit ? [...own, "commit"] : own)),
      );
      return [...(begin ? [{ rows: [], count: 0 }] : []), ...results.map(replyOf)];
    } catch (error) {
      // The server weighs its reply after the batch has run.
      if (thenCommit && isTooLarge(error) && (!begin || modeOf(begin) === "write"))
        throw unavailable("The libSQL server's reply to a commit was too large.", error);
      throw new FailedStatement(0, asThrown(error, true));
    }
  }

  *script(statements: readonly string[]): Task<void> {
    if (statements.length > 0) yield* wait(this.#run((transaction) => transaction.batch(statements)));
  }

  /** On a file, reads take turns too: unless it is in WAL mode, an open read would keep a write from committing. */
  *begin(statement: string): Task<void> {
    const mode = modeOf(statement);
    this.#mode = mode;
    if (mode === "write" || !this.isRemote) this.#endTurn = yield* wait(takeTurn(this.name));
    const begun =
      this.isRemote || mode === "deferred" ? this.client.transaction(mode) : whenFree(() => lockFile(this.client));
    this.#transaction = yield* wait(begun.catch((error: unknown) => Promise.reject(asThrown(error, this.isRemote))));
  }

  /** The client's own `commit` would roll back at once if it failed, and leave no way to look for the cause. */
  *commit(): Task<void> {
    yield* wait<unknown>(
      this.isRemote ? this.#execute("commit") : this.#run((transaction) => transaction.executeMultiple("commit")),
    );
  }

  protected clientForHandlers(access: HandlerAccess): Pick<Transaction, "execute" | "batch"> {
    const enqueue = async <T>(use: (transaction: Transaction) => Promise<T>): Promise<T> => {
      const caughtUp = access.beforeStatement();
      // Its failure is met when the statement's turn comes.
      caughtUp?.catch(() => {});
      return this.#handlerQueue.add(async () => {
        await caughtUp;
        return this.#run(use);
      });
    };
    return {
      execute: (statement) => enqueue((transaction) => transaction.execute(statement)),
      batch: (statements) => enqueue((transaction) => transaction.batch(statements)),
    };
  }

  finishUnawaited(): Task<void> {
    return wait(this.#handlerQueue.finish());
  }

  protected giveBack(): void {
    this.#handlerQueue.abandon();
    try {
      this.#transaction?.close();
    } finally {
      this.#endTurn?.();
    }
  }
}
