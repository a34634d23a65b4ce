import type { Database as Client, Statement as Prepared } from "better-sqlite3";
import type { Logger } from "drizzle-orm";
import type { Cells } from "../store/sql-session.js";
import { endedEarly } from "../store/store.js";

/** Changesets and filters come in endless shapes, so the cache is bounded in number and in size. */
const MAX_STATEMENTS = 500;
const MAX_CACHED_LENGTH = 20_000;

const isUnsafe = (cell: unknown): boolean =>
  typeof cell === "number" && (cell > Number.MAX_SAFE_INTEGER || cell < Number.MIN_SAFE_INTEGER);

const narrow = (cells: Cells): Cells =>
  cells.map((cell) => (typeof cell === "bigint" && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell));

/** The application's better-sqlite3 connection, with a statement cache and exact integers. */
export class Connection {
  readonly #statements = new Map<string, Prepared>();

  constructor(
    readonly client: Client,
    private readonly logger?: Logger,
  ) {}

  prepare(text: string): Prepared {
    let statement = this.#statements.get(text);
    if (statement) return statement;
    statement = this.client.prepare(text);
    if (statement.reader) statement.raw(true).safeIntegers(!statement.readonly);
    if (text.length > MAX_CACHED_LENGTH) return statement;
    if (this.#statements.size >= MAX_STATEMENTS)
      this.#statements.delete(this.#statements.keys().next().value as string);
    this.#statements.set(text, statement);
    return statement;
  }

  /** Runs a statement and gives the rows that it returns. */
  all(statement: Prepared, params: readonly unknown[] = []): Cells[] {
    // A handler can swallow an error that has rolled the transaction back. This write would then commit by itself.
    if (!statement.readonly && !this.client.inTransaction) throw endedEarly();
    this.logger?.logQuery(statement.source, params as unknown[]);
    if (!statement.reader) {
      statement.run(params);
      return [];
    }
    const rows = statement.all(params) as Cells[];
    if (!statement.readonly) return rows.map(narrow);
    if (!rows.some((cells) => cells.some(isUnsafe))) return rows;
    // Reading every integer as a bigint is slow, so it is done only after a number may have lost digits.
    try {
      return (statement.safeIntegers(true).all(params) as Cells[]).map(narrow);
    } finally {
      statement.safeIntegers(false);
    }
  }

  query(text: string, params?: readonly unknown[]): Cells[] {
    return this.all(this.prepare(text), params);
  }

  /** Immediate, for a write: a deferred transaction fails when another connection writes between its read and write. */
  transaction<T>(mode: "deferred" | "immediate", work: () => T, onCommitFailure?: (error: unknown) => unknown): T {
    this.prepare(`begin ${mode}`).run();
    try {
      const result = work();
      try {
        this.prepare("commit").run();
      } catch (error) {
        throw onCommitFailure?.(error) ?? error;
      }
      return result;
    } finally {
      if (this.client.inTransaction) this.prepare("rollback").run();
    }
  }
}
