import { setTimeout as sleep } from "node:timers/promises";
import { clientOf, partsOf } from "../drizzle/instance.js";
import { type Driver, endedEarly, type Reply } from "../store/driver.js";
import { setupError } from "../store/store.js";
import { type Task, wait } from "../store/task.js";
import { HandlerQueue } from "./handler-queue.js";
import { asThrown, errorIn, isBusy } from "./libsql-errors.js";
import { Loan } from "./loan.js";
import { narrow } from "./sqlite-cells.js";
import { takeTurn } from "./turns.js";

type Statement = string | { readonly sql: string; readonly args: readonly unknown[] };

interface Result {
  readonly rows: readonly ArrayLike<unknown>[];
  readonly rowsAffected: number;
}

/** As much of @libsql/client as is used here. */
interface Client {
  readonly protocol: string;
  execute(statement: Statement): Promise<Result>;
  transaction(mode: "write" | "deferred"): Promise<Transaction>;
}

interface Transaction {
  readonly closed: boolean;
  execute(statement: Statement): Promise<Result>;
  batch(statements: readonly Statement[]): Promise<Result[]>;
  executeMultiple(script: string): Promise<void>;
  close(): void;
}

export function libsqlDriver(db: object): Driver {
  const client = clientOf<Client>(db);
  const isRemote = client.protocol !== "file";
  let name: Promise<unknown> | undefined;
  return {
    drizzle: partsOf(db),
    timing: "async",
    buffersRows: true,
    isRemote,
    async run(work) {
      name ??= identify(client, isRemote).catch((error: unknown) => {
        name = undefined;
        throw asThrown(error, isRemote);
      });
      return new LibsqlLoan(db, client, isRemote, await name).lendTo(work);
    },
    errorIn,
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

class LibsqlLoan extends Loan {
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
      return await (this.isRemote ? use(transaction) : whenFree(() => use(transaction)));
    } catch (error) {
      // A server does not say if the failure has ended the transaction. If it has, another can begin, or the client
      // refuses to send that.
      if (this.isRemote && errorIn(error))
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
    const { rows, rowsAffected } = await this.#execute(statementOf(sql, args));
    return { rows: rows.map(narrow), count: rowsAffected };
  }

  *script(statements: readonly string[]): Task<void> {
    if (statements.length > 0) yield* wait(this.#run((transaction) => transaction.batch(statements)));
  }

  /** On a file, reads take turns too: unless it is in WAL mode, an open read would keep a write from committing. */
  *begin(statement: string): Task<void> {
    const mode = statement.endsWith("immediate") ? "write" : "deferred";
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

  protected clientForHandlers(checkAllowed: () => void): Pick<Transaction, "execute" | "batch"> {
    const enqueue = async <T>(use: (transaction: Transaction) => Promise<T>): Promise<T> => {
      checkAllowed();
      return this.#handlerQueue.add(() => this.#run(use));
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
