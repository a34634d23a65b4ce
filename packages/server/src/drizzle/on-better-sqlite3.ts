import type { Database } from "better-sqlite3";
import { BetterSQLiteSession, BetterSQLiteTransaction } from "drizzle-orm/better-sqlite3/session";
import type { SQLiteSyncDialect } from "drizzle-orm/sqlite-core";
import { partsOf } from "./instance.js";

/** A `tx` with the options of `db`, whose statements are made by `prepare`. */
export function betterSqlite3Transaction(db: object, prepare: (text: string) => unknown): unknown {
  const { dialect, schema, logger } = partsOf<SQLiteSyncDialect>(db);
  const session = new BetterSQLiteSession({ prepare } as Database, dialect, schema, { logger });
  return new BetterSQLiteTransaction("sync", dialect, session, schema);
}
