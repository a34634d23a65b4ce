import { postgresOn } from "./dialects/postgres/store.js";
import { chooseDriver } from "./drivers/choose.js";
import { POSTGRES_DRIVERS } from "./drivers/postgres-drivers.js";
import type { Store } from "./store/store.js";

/**
 * Hosts services on the application's own Drizzle instance, for node-postgres, postgres.js, PGlite, Neon over HTTP, or the
 * pool of Neon or Vercel. It does no I/O, and the pool stays the application's to end.
 *
 * @throws `IfmatchError` (`SETUP`) for any other driver.
 *
 * @example
 * import { drizzle } from "drizzle-orm/node-postgres";
 *
 * const clinicHost = createHost(postgresService, postgresStore(drizzle("postgres://localhost/clinic")));
 */
export function postgresStore(db: {
  /** Marks Drizzle's PostgreSQL database, so that the compiler refuses a SQLite one. */
  execute(query: never): unknown;
}): Store<"async"> {
  return postgresOn(chooseDriver("postgres", POSTGRES_DRIVERS, db));
}
