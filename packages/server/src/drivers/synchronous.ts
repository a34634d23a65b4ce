import type { CachedTables } from "../drizzle/cache.js";
import { partsOf, transactionOn } from "../drizzle/instance.js";
import {
  type Cells,
  type Connection,
  type Driver,
  deadTransaction,
  endedEarly,
  findCause,
  type HandlerAccess,
  type Query,
} from "../store/driver.js";
import { unavailable } from "../store/store.js";
import { runSync, type Task, wait } from "../store/task.js";
import { BusyFile, type BusyTimeout, type Findings } from "./busy-file.js";

/** What differs between the SQLite clients that never wait. */
export interface SynchronousClient {
  readonly client: { readonly inTransaction: boolean; prepare(text: string): object; exec(text: string): unknown };
  readonly buffersRows: boolean;
  isOpen(): boolean;
  isWrite(text: string): boolean;
  rows(text: string, params: readonly unknown[]): Cells[];
  changes(text: string, params: readonly unknown[]): number;
  scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): void;
}

/** A transaction on such a driver spans no await, and so has the application's one connection to itself. */
export function synchronousDriver(db: object, sqlite: SynchronousClient): Driver {
  const file = new BusyFile(busyTimeoutOf(sqlite), isBusy);
  const checkUsable = (): void => {
    if (!sqlite.isOpen()) throw unavailable("The database is closed.", undefined);
    if (sqlite.client.inTransaction)
      throw unavailable("Other code holds a transaction open on this connection.", undefined);
  };
  return {
    drizzle: partsOf(db),
    timing: "sync",
    buffersRows: sqlite.buffersRows,
    run: (work) =>
      file.run(checkUsable, (findings) => {
        const connection = new SynchronousConnection(db, sqlite, findings);
        try {
          return runSync(work(connection));
        } finally {
          connection.end();
        }
      }),
    errorIn,
  };
}

const errorIn: Driver["errorIn"] = (thrown) =>
  findCause(thrown, (cause) => "code" in cause && String(cause.code).startsWith("SQLITE_"));

const isBusy = (thrown: unknown): boolean => !!errorIn(thrown)?.code.startsWith("SQLITE_BUSY");

const busyTimeoutOf = ({ client, rows }: SynchronousClient): BusyTimeout => ({
  get: () => rows("pragma busy_timeout", [])[0]?.[0] as number,
  // The pragma acts when it is prepared, so a cached statement will not do.
  set: (milliseconds) => void client.exec(`pragma busy_timeout = ${milliseconds}`),
});

type Methods = Record<string, ((...params: unknown[]) => unknown) | undefined>;

/** The connection, for the length of one `run`. It is no `Loan`, because nothing here may wait, not even its end. */
class SynchronousConnection implements Connection {
  #hasEnded = false;

  constructor(
    private readonly db: object,
    private readonly sqlite: SynchronousClient,
    private readonly findings: Findings,
  ) {}

  get isInTransaction(): boolean {
    return this.sqlite.client.inTransaction;
  }

  /** A handler can swallow an error that has rolled the transaction back. A write would then commit by itself. */
  #checked(text: string): string {
    if (!this.isInTransaction && this.sqlite.isWrite(text)) throw endedEarly();
    return text;
  }

  readonly query: Query = (text, params = []) => wait(this.sqlite.rows(this.#checked(text), params));

  execute(text: string, params: readonly unknown[]): Task<number> {
    return wait(this.sqlite.changes(this.#checked(text), params));
  }

  scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    return wait(this.sqlite.scan(text, params, take));
  }

  begin(statement: string): Task<void> {
    const text = this.findings.hasMetReaders ? statement.replace("immediate", "exclusive") : statement;
    return wait(void this.sqlite.rows(text, []));
  }

  commit(): Task<void> {
    try {
      return wait(void this.sqlite.rows("commit", []));
    } catch (error) {
      // The transaction has kept other writers out since it began.
      if (isBusy(error)) this.findings.hasMetReaders = true;
      throw error;
    }
  }

  /** Drizzle's own `tx` goes on working, so a write after an `await` would commit by itself. This one refuses. */
  lease(access: HandlerAccess, writes: CachedTables): unknown {
    const prepare = (text: string): object => {
      const statement = this.sqlite.client.prepare(text) as Methods;
      // Checked when it runs, because a handler can keep a query that it prepared in time.
      for (const method of ["run", "get", "all", "values"]) {
        const run = statement[method];
        const value = (...params: unknown[]): unknown => {
          if (this.#hasEnded || !this.isInTransaction) throw deadTransaction();
          access.beforeStatement();
          return run?.apply(statement, params);
        };
        Object.defineProperty(statement, method, { value });
      }
      return statement;
    };
    // On Bun, Drizzle 1.0 calls `query`, which is `prepare` with a cache.
    return transactionOn(this.db, { prepare, query: prepare }, writes);
  }

  end(): void {
    this.#hasEnded = true;
    if (this.isInTransaction) this.sqlite.rows("rollback", []);
  }
}
