import { startPostgres } from "./postgres-server.js";

/** Gives the suites a PostgreSQL server, unless DATABASE_URL names one. Each test works in a schema of its own. */
export default async function setup() {
  if (process.env.DATABASE_URL) return;
  const server = await startPostgres();
  process.env.DATABASE_URL = server.url;
  return server.remove;
}
