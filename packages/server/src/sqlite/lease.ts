import type { Database as Client, Statement as Prepared } from "better-sqlite3";
import { BetterSQLiteSession, BetterSQLiteTransaction } from "drizzle-orm/better-sqlite3/session";
import type { SQLiteSyncDialect } from "drizzle-orm/sqlite-core";
import type { DrizzleParts } from "../store/drizzle.js";
import { deadTransaction } from "../store/store.js";

/**
 * Drizzle's `tx` for one transaction. Its own goes on working afterwards, so a write after an `await` would be
 * committed by itself; this one refuses, also through queries that were prepared in time.
 */
export function leaseTransaction(
  client: Client,
  { dialect, schema, logger }: DrizzleParts<SQLiteSyncDialect>,
  isOpen: () => boolean,
): unknown {
  const guard = (statement: Prepared): Prepared => {
    for (const method of ["run", "get", "all"] as const) {
      const run: (...params: unknown[]) => unknown = statement[method];
      const value = (...params: unknown[]): unknown => {
        if (!isOpen() || !client.inTransaction) throw deadTransaction();
        return run.apply(statement, params);
      };
      Object.defineProperty(statement, method, { value });
    }
    return statement;
  };
  const guarded = { prepare: (text: string): Prepared => guard(client.prepare(text)) } as Client;
  return new BetterSQLiteTransaction(
    "sync",
    dialect,
    new BetterSQLiteSession(guarded, dialect, schema, { logger }),
    schema,
  );
}
