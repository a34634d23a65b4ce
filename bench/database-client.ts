import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { LibSQLDatabase } from "drizzle-orm/libsql";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import type { PostgresJsDatabase } from "drizzle-orm/postgres-js";
import { isPostgres, openSqlite } from "./database.js";

/** A Drizzle instance, tagged with the package through which it reaches its database. */
export type Opened =
  | { readonly client: "better-sqlite3"; readonly db: BetterSQLite3Database }
  | { readonly client: "libSQL"; readonly db: LibSQLDatabase }
  | { readonly client: "node-postgres"; readonly db: NodePgDatabase }
  | { readonly client: "postgres.js"; readonly db: PostgresJsDatabase };

export type DatabaseClient = Opened["client"];

export const usualClient = (address: string): DatabaseClient =>
  isPostgres(address) ? "node-postgres" : "better-sqlite3";

/** ifmatch and the hand-written code both open their databases here, so that neither has better settings. */
export async function openDrizzle(address: string, client: DatabaseClient = usualClient(address)): Promise<Opened> {
  switch (client) {
    case "better-sqlite3":
      return { client, db: (await import("drizzle-orm/better-sqlite3")).drizzle(openSqlite(address)) };
    case "libSQL": {
      // The pragma holds for one connection, so the client must not open another. WAL is a setting of the file.
      const db = (await import("drizzle-orm/libsql")).drizzle({
        connection: { url: `file:${address}`, concurrency: 1 },
      });
      await db.run("pragma synchronous = NORMAL");
      return { client, db };
    }
    case "node-postgres":
      return { client, db: (await import("drizzle-orm/node-postgres")).drizzle(address) };
    case "postgres.js":
      return { client, db: (await import("drizzle-orm/postgres-js")).drizzle(address) };
  }
}
