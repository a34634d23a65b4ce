import type { Database as Client, Statement as Prepared } from "better-sqlite3";
import { clientOf, partsOf } from "../drizzle/instance.js";
import { betterSqlite3Transaction } from "../drizzle/on-better-sqlite3.js";
import {
  type Cells,
  type Connection,
  type Driver,
  deadTransaction,
  endedEarly,
  findCause,
  type Query,
} from "../store/driver.js";
import { unavailable } from "../store/store.js";
import { runSync, type Task, wait } from "../store/task.js";

/** Undefined if `db` is Drizzle on some other client. This driver never waits, so a transaction spans no await. */
export function betterSqlite3Driver(db: object): Driver | undefined {
  const client = clientOf<Client>(db);
  if (typeof client?.pragma !== "function") return undefined;
  const statements = new StatementCache(client);
  return {
    drizzle: partsOf(db),
    async run(work) {
      if (!client.open) throw unavailable("The database is closed.", undefined);
      if (client.inTransaction) throw unavailable("Other code holds a transaction open on this connection.", undefined);
      const connection = new Loan(db, client, statements);
      try {
        return runSync(work(connection));
      } finally {
        connection.end();
      }
    },
    errorIn: (thrown) => findCause(thrown, (cause) => "code" in cause && String(cause.code).startsWith("SQLITE_")),
  };
}

/** The application's one connection, for the length of one `run`. */
class Loan implements Connection {
  #hasEnded = false;

  constructor(
    private readonly db: object,
    private readonly client: Client,
    private readonly statements: StatementCache,
  ) {}

  get isInTransaction(): boolean {
    return this.client.inTransaction;
  }

  #statement(text: string): Prepared {
    const statement = this.statements.get(text);
    // A handler can swallow an error that has rolled the transaction back. This write would then commit by itself.
    if (!statement.readonly && !this.client.inTransaction) throw endedEarly();
    return statement;
  }

  readonly query: Query = (text, params = []) => wait(rowsOf(this.#statement(text), params));

  execute(text: string, params: readonly unknown[]): Task<number> {
    return wait(this.#statement(text).run(params).changes);
  }

  scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void> {
    return wait(scan(this.#statement(text), params, take));
  }

  begin(statement: string): Task<void> {
    return wait(void this.statements.get(statement).run());
  }

  commit(): Task<void> {
    return wait(void this.statements.get("commit").run());
  }

  /** Drizzle's own `tx` goes on working, so a write after an `await` would commit by itself. This one refuses. */
  lease(isAllowed: () => boolean): unknown {
    return betterSqlite3Transaction(this.db, (text) => {
      const statement = this.client.prepare(text);
      // Checked when it runs, because a handler can keep a query that it prepared in time.
      for (const method of ["run", "get", "all"] as const) {
        const run: (...params: unknown[]) => unknown = statement[method];
        const value = (...params: unknown[]): unknown => {
          if (this.#hasEnded || !isAllowed() || !this.client.inTransaction) throw deadTransaction();
          return run.apply(statement, params);
        };
        Object.defineProperty(statement, method, { value });
      }
      return statement;
    });
  }

  end(): void {
    this.#hasEnded = true;
    if (this.client.inTransaction) this.statements.get("rollback").run();
  }
}

/** Changesets and filters come in endless shapes, so the cache is bounded in number and in size. */
const MAX_STATEMENTS = 500;
const MAX_CACHED_LENGTH = 20_000;

class StatementCache {
  readonly #cached = new Map<string, Prepared>();
  /** A statement that is too long to cache may still be run once for each row of a changeset. */
  #lastLong: { readonly text: string; readonly statement: Prepared } | undefined;

  constructor(private readonly client: Client) {}

  get(text: string): Prepared {
    const known = this.#lastLong?.text === text ? this.#lastLong.statement : this.#cached.get(text);
    if (known) return known;
    const statement = this.client.prepare(text);
    if (statement.reader) statement.raw(true).safeIntegers(!statement.readonly);
    if (text.length > MAX_CACHED_LENGTH) this.#lastLong = { text, statement };
    else this.#cached.set(text, statement);
    if (this.#cached.size > MAX_STATEMENTS) this.#cached.delete(this.#cached.keys().next().value as string);
    return statement;
  }
}

const isUnsafe = (cell: unknown): boolean =>
  typeof cell === "number" && (cell > Number.MAX_SAFE_INTEGER || cell < Number.MIN_SAFE_INTEGER);

const narrow = (cells: Cells): Cells =>
  cells.map((cell) => (typeof cell === "bigint" && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell));

function rowsOf(statement: Prepared, params: readonly unknown[]): Cells[] {
  if (!statement.reader) {
    statement.run(params);
    return [];
  }
  if (!statement.readonly) return (statement.all(params) as Cells[]).map(narrow);
  const rows = statement.all(params) as Cells[];
  if (!rows.some((cells) => cells.some(isUnsafe))) return rows;
  return exactly(statement, () => (statement.all(params) as Cells[]).map(narrow));
}

function scan(statement: Prepared, params: readonly unknown[], take: (cells: Cells) => boolean): void {
  const rows = (): IterableIterator<Cells> => statement.iterate(params) as IterableIterator<Cells>;
  let taken = 0;
  let hasLostDigits = false;
  for (const cells of rows()) {
    hasLostDigits = cells.some(isUnsafe);
    if (hasLostDigits || !take(cells)) break;
    taken++;
  }
  if (!hasLostDigits) return;
  exactly(statement, () => {
    for (const cells of rows()) if (taken-- <= 0 && !take(narrow(cells))) break;
  });
}

/** Reading every integer as a bigint is slow, so it is done only after a number may have lost digits. */
function exactly<T>(statement: Prepared, read: () => T): T {
  statement.safeIntegers(true);
  try {
    return read();
  } finally {
    statement.safeIntegers(false);
  }
}
