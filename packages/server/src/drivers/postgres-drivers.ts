import type { Drivers } from "./choose.js";
import { neonHttpDriver } from "./neon-http.js";
import { nodePostgresDriver } from "./node-postgres.js";
import { pgliteDriver } from "./pglite.js";
import { postgresJsDriver } from "./postgres-js.js";

/** None of these imports its client: each works on the one that the Drizzle instance has. */
export const POSTGRES_DRIVERS: Drivers = {
  NodePgSession: nodePostgresDriver,
  NeonSession: nodePostgresDriver,
  NeonHttpSession: neonHttpDriver,
  VercelPgSession: nodePostgresDriver,
  PostgresJsSession: postgresJsDriver,
  PgliteSession: pgliteDriver,
};
