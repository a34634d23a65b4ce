import { fileURLToPath } from "node:url";
import Sqlite from "better-sqlite3";
import { and, count, eq, isNull, ne } from "drizzle-orm";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { migrate } from "drizzle-orm/better-sqlite3/migrator";
import { sqliteStore } from "ifmatch/server/sqlite";
import type { Database } from "./database.js";
import { comments, customers, steps, tickets } from "./sqlite-tables.js";

export async function open(file: string): Promise<Database> {
  const connection = new Sqlite(file);
  connection.pragma("journal_mode = WAL");
  const db = drizzle(connection);
  migrate(db, { migrationsFolder: fileURLToPath(new URL("../../migrations/sqlite/drizzle", import.meta.url)) });
  return {
    store: sqliteStore(db),
    seed: async (data) =>
      db.transaction(
        (tx) => {
          if (tx.select().from(customers).limit(1).get()) return;
          tx.insert(customers).values(data.customers).run();
          tx.insert(tickets).values(data.tickets).run();
          tx.insert(comments).values(data.comments).run();
          tx.insert(steps).values(data.steps).run();
        },
        { behavior: "immediate" },
      ),
    workload: (teamId) =>
      db
        .select({ assignee: tickets.assignee, tickets: count() })
        .from(tickets)
        .where(and(eq(tickets.teamId, teamId), ne(tickets.status, "closed"), isNull(tickets.deletedAt)))
        .groupBy(tickets.assignee),
    close: async () => void connection.close(),
  };
}
