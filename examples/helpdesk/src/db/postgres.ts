import { fileURLToPath } from "node:url";
import { and, count, eq, isNull, ne, sql } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { migrate } from "drizzle-orm/node-postgres/migrator";
import { postgresStore } from "ifmatch/server/postgres";
import pg from "pg";
import type { Database } from "./database.js";
import { comments, customers, steps, tickets } from "./postgres-tables.js";

export async function open(url: string): Promise<Database> {
  const pool = new pg.Pool({ connectionString: url });
  // Without a listener, an idle connection that breaks would end the process.
  pool.on("error", (error) => console.error(`A database connection was lost: ${error.message}`));
  const db = drizzle(pool);
  await migrate(db, {
    migrationsFolder: fileURLToPath(new URL("../../migrations/postgres/drizzle", import.meta.url)),
    // The database may hold another application's migrations too.
    migrationsTable: "helpdesk_migrations",
  }).catch(async (error: unknown) => {
    await pool.end();
    throw error;
  });
  return {
    store: postgresStore(db),
    seed: (data) =>
      db.transaction(async (tx) => {
        await tx.execute(sql`lock table ${customers} in exclusive mode`);
        if ((await tx.$count(customers)) > 0) return;
        await tx.insert(customers).values(data.customers);
        await tx.insert(tickets).values(data.tickets);
        await tx.insert(comments).values(data.comments);
        await tx.insert(steps).values(data.steps);
        // The sample rows bring their own keys, which the sequences must not give out again.
        await tx.execute(sql`select setval(pg_get_serial_sequence('customers', 'id'), max(id)) from customers`);
        await tx.execute(sql`select setval(pg_get_serial_sequence('tickets', 'id'), max(id)) from tickets`);
      }),
    workload: (teamId) =>
      db
        .select({ assignee: tickets.assignee, tickets: count() })
        .from(tickets)
        .where(and(eq(tickets.teamId, teamId), ne(tickets.status, "closed"), isNull(tickets.deletedAt)))
        .groupBy(tickets.assignee),
    close: () => pool.end(),
  };
}
