import { sqliteOn } from "./dialects/sqlite/store.js";
import { chooseDriver } from "./drivers/choose.js";
import { SQLITE_DRIVERS } from "./drivers/sqlite-drivers.js";
import type { Store } from "./store/store.js";

/**
 * Hosts services on the application's own Drizzle instance, for better-sqlite3, bun:sqlite, libSQL or Cloudflare D1. It
 * does no I/O, and the database stays the application's to close.
 *
 * @throws `IfmatchError` (`SETUP`) for any other driver.
 *
 * @example
 * const deskHost = createHost(service, sqliteStore(db));
 */
export function sqliteStore<Result>(db: {
  /** Marks Drizzle's SQLite database. Its result tells the compiler whether handlers may be async. */
  run(query: never): Result;
}): Store<Result extends PromiseLike<unknown> ? "async" : "sync"> {
  const store: Store = sqliteOn(chooseDriver("sqlite", SQLITE_DRIVERS, db));
  return store as ReturnType<typeof sqliteStore<Result>>;
}
