import { dialects, postgres } from "./dialects.js";
import { otherDrivers, runsOn } from "./drivers.js";
import { leaveOutIf } from "./leave-out.js";
import { hasPostgresBinaries } from "./postgres-binaries.js";

// What a test may need that some runs lack. Each function leaves the test out of those runs. The helpers that make a
// database or a connection call them, so most tests do not have to.

interface Dialect {
  readonly name: string;
}

export function needsDialect(d: Dialect): void {
  const isInRun = dialects.some(({ name }) => name === d.name);
  leaveOutIf(!isInRun, `This run has no ${d.name} database.`);
}

/** For a test with a second connection, a role, a socket or another process. A SQLite file can always be shared. */
export function needsServer(d: Dialect = postgres): void {
  needsDialect(d);
  leaveOutIf(
    d.name === "postgres" && runsOn("pglite"),
    "They need a PostgreSQL server. PGlite lives in the test's process, with one connection and no sign-in.",
  );
}

/** For a test that starts and stops a server of its own, which DATABASE_URL does not give. */
export function needsPostgresPrograms(): void {
  needsServer();
  leaveOutIf(!hasPostgresBinaries(), "They start a PostgreSQL server of their own, and its programs are missing.");
}

/** For a test that names better-sqlite3 or node-postgres itself, or in which no driver takes part. */
export function needsUsualDriver(d: Dialect): void {
  needsServer(d);
  leaveOutIf(runsOn(...otherDrivers(d.name)), "They do not use the driver that this run tries.");
}

/** The address of the run's PostgreSQL server. */
export function serverUrl(): string {
  needsServer();
  const url = process.env.DATABASE_URL;
  if (!url) throw new Error("No PostgreSQL server has been started. Call providePostgres first.");
  return url;
}
