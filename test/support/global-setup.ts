import { hasPostgresBinaries } from "./postgres-binaries.js";
import { providePostgres } from "./provide-postgres.js";

const FALLBACK = `There is no PostgreSQL on this machine, so PGlite stood in for it.
To run every test, install PostgreSQL or set DATABASE_URL. See "PostgreSQL" in CONTRIBUTING.md.`;

/**
 * Gives the suites their PostgreSQL, in which each test has a schema of its own. That is a server if one can be had,
 * and otherwise PGlite. In CI, and for another driver, it is a server or a failure.
 */
export default async function setup(): Promise<(() => unknown) | undefined> {
  const { CI, DATABASE_URL, DIALECT, DRIVER } = process.env;
  if (DIALECT === "sqlite" || DRIVER === "pglite") return undefined;
  if (CI || DRIVER || DATABASE_URL || hasPostgresBinaries()) return providePostgres();
  process.env.DRIVER = "pglite";
  return () => console.log(FALLBACK);
}
