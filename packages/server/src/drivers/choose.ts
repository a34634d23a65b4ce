import { sessionKindOf } from "../drizzle/instance.js";
import type { Dialect } from "../drizzle/tables.js";
import type { Driver } from "../store/driver.js";
import { setupError } from "../store/store.js";

/** By the name of Drizzle's session class. */
export type Drivers = Readonly<Record<string, (db: object) => Driver>>;

const TAKES: Readonly<Record<Dialect, string>> = {
  postgres: "node-postgres, postgres.js, PGlite, Neon over HTTP, or the pool of Neon or Vercel",
  sqlite: "better-sqlite3, bun:sqlite, libSQL or Cloudflare D1",
};

const REASONS: readonly (readonly [session: RegExp, reason: string])[] = [
  [
    /^Xata|Remote/,
    "This driver has no interactive transactions, so tokens could not be compared and written in one step.",
  ],
  [/MySql|Planetscale|TiDB|SingleStore|MsSql|Cockroach|Gel/i, "ifmatch works only on SQLite and PostgreSQL."],
  [/^(NodePg|Neon|NeonHttp|VercelPg|PostgresJs|Pglite)Session/, "This is a PostgreSQL database: use postgresStore."],
  [/^(BetterSQLite|SQLiteBun|LibSQL|SQLiteD1)Session/, "This is a SQLite database: use sqliteStore."],
];

/** The driver for a Drizzle instance. It does no I/O. */
export function chooseDriver(dialect: Dialect, drivers: Drivers, db: unknown): Driver {
  const session = sessionKindOf(db);
  const make = session && drivers[session];
  if (make) return make(db as object);
  const reason = session && (REASONS.find(([pattern]) => pattern.test(session))?.[1] ?? `It was given a ${session}.`);
  throw setupError(`${dialect}Store needs what drizzle() returns for ${TAKES[dialect]}.${reason ? ` ${reason}` : ""}`);
}
