import type { BaseSQLiteDatabase } from "drizzle-orm/sqlite-core";
import { sqliteOn } from "./dialects/sqlite/store.js";
import { betterSqlite3Driver } from "./drivers/better-sqlite3.js";
import { type Store, setupError } from "./store/store.js";

/** Hosts services on the application's own Drizzle instance for better-sqlite3, which stays the application's to close. */
export function sqliteStore(db: Pick<BaseSQLiteDatabase<"sync", unknown>, "run">): Store {
  const driver = betterSqlite3Driver(db);
  if (!driver) throw setupError('sqliteStore needs what drizzle() from "drizzle-orm/better-sqlite3" returns.');
  return sqliteOn(driver);
}
