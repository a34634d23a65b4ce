import { initTRPC } from "@trpc/server";
import Database from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { drizzle as drizzleLibsql } from "drizzle-orm/libsql";
import { drizzle as drizzlePostgres } from "drizzle-orm/node-postgres";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { createHost, defineEntity, defineService, errorFormatter, hostService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { z } from "zod";
import { desk, tickets } from "./service.js";

// @ts-expect-error the table has no such column
defineEntity("Ticket", tickets, { fields: { version: { timestamp: true }, nope: { exclude: true } } });
// @ts-expect-error the service has no such set
desk.rules("nope", {});
const [direct, waiting] = [sqliteStore(drizzle(new Database())), sqliteStore(drizzleLibsql("file:a"))];
const awaiting = desk.rules("tickets", { onDelete: async ({ tx }) => void (await tx.delete(tickets)) });
createHost(awaiting, waiting);
// @ts-expect-error a transaction of better-sqlite3 cannot await
createHost(awaiting, direct);
const late = desk.action("tickets", "late", z.void(), async () => ({ priority: 1 }));
// @ts-expect-error nor can an action in one
createHost(late, direct);
const hooked = desk.onTransaction(async () => {});
// @ts-expect-error nor can onTransaction
createHost(hooked, direct);
const unrun = desk.rules("tickets", { onDelete: ({ tx }) => tx.delete(tickets) });
createHost(unrun, waiting);
// @ts-expect-error there, a query that is never run would do nothing
createHost(unrun, direct);
const turso = drizzleLibsql("file:a", { schema: { tickets } });
desk.database<typeof turso>().rules("tickets", {
  async onDelete({ tx }) {
    (await tx.delete(tickets)).rowsAffected satisfies number;
    (await tx.query.tickets.findMany())[0]?.id satisfies number | undefined;
  },
});
// @ts-expect-error a priority is a number
desk.rules("tickets", { onInsert: async () => ({ priority: "high" }) });
// @ts-expect-error this original does not travel
desk.rules("tickets", { onDelete: ({ original }) => void original.title });
// @ts-expect-error the context has no team
desk.identity(({ ctx }) => ({ id: ctx.team }));

// A literal keeps its type, although the service has other sets.
desk
  .action("tickets", "close", z.void(), () => ({ status: "closed" }))
  .query("tickets", "open", z.void(), () => ({ status: "open" }));
desk.rules("tickets", {
  onInsert: () => ({ status: "open" }),
  onConflict: () => ({ resolution: "Merge", merged: { status: "open" } }),
});
// @ts-expect-error the enum has no such value
desk.action("tickets", "lose", z.void(), () => ({ status: "lost" }));

const counters = pgTable("counters", { id: integer().primaryKey(), count: integer() });
const counting = defineService("counting", { counters: defineEntity("Counter", counters) }).rules("counters", {
  onInsert: async ({ tx }) => ({ count: (await tx.select().from(counters)).length }),
});
await hostService(counting, postgresStore(drizzlePostgres("", { schema: { counters } })));

const host = await hostService(desk, sqliteStore(drizzle(new Database(), { schema: { tickets } })));
const t = initTRPC.context<{ user?: { id: number } }>().create({ transformer: superjson, errorFormatter });
const signedIn = t.procedure.use(({ next }) => next({ ctx: { user: { id: 1 } } }));
// @ts-expect-error this procedure may have no user
host.router(t.procedure);
host.httpHandler({ procedure: signedIn, createContext: () => ({}) });

export const router = t.router({ desk: host.router(signedIn) });
