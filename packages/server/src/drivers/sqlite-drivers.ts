import { betterSqlite3Driver } from "./better-sqlite3.js";
import { bunSqliteDriver } from "./bun-sqlite.js";
import type { Drivers } from "./choose.js";
import { d1Driver } from "./d1.js";
import { libsqlDriver } from "./libsql.js";

/** None of these imports its client: each works on the one that the Drizzle instance has. */
export const SQLITE_DRIVERS: Drivers = {
  BetterSQLiteSession: betterSqlite3Driver,
  SQLiteBunSession: bunSqliteDriver,
  LibSQLSession: libsqlDriver,
  SQLiteD1Session: d1Driver,
};
