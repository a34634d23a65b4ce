import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import { postgresOn } from "./dialects/postgres/store.js";
import { nodePostgresDriver } from "./drivers/node-postgres.js";
import { type Store, setupError } from "./store/store.js";

/** Hosts services on the application's own Drizzle instance for node-postgres, whose pool stays the application's to end. */
export function postgresStore(db: Pick<NodePgDatabase, "execute">): Store {
  const driver = nodePostgresDriver(db);
  if (driver) return postgresOn(driver);
  throw setupError(
    'postgresStore needs what drizzle() from "drizzle-orm/node-postgres" returns for a URL or a Pool. One Client cannot run transactions side by side.',
  );
}
