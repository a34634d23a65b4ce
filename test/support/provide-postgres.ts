import { startPostgres } from "./postgres-server.js";

/** Starts a PostgreSQL server and names it in DATABASE_URL, unless that names one. The result removes it. */
export async function providePostgres(): Promise<(() => Promise<void>) | undefined> {
  if (process.env.DATABASE_URL) return undefined;
  const server = await startPostgres();
  process.env.DATABASE_URL = server.url;
  return server.remove;
}
