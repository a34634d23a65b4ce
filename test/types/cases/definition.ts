import { initTRPC } from "@trpc/server";
import Database from "better-sqlite3";
import { drizzle } from "drizzle-orm/better-sqlite3";
import { drizzle as drizzlePostgres } from "drizzle-orm/node-postgres";
import { integer, pgTable } from "drizzle-orm/pg-core";
import { defineEntity, defineService, errorFormatter, hostService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { z } from "zod";
import { desk, tickets } from "./service.js";

// @ts-expect-error the table has no such column
defineEntity("Ticket", tickets, { fields: { version: { timestamp: true }, nope: { exclude: true } } });
// @ts-expect-error the service has no such set
desk.rules("nope", {});
// @ts-expect-error a SQLite transaction cannot await
desk.rules("tickets", { onDelete: async () => {} });
// @ts-expect-error nor can an action in one
desk.action("tickets", "late", z.void(), async () => ({ priority: 1 }));
// @ts-expect-error a query that is never run would do nothing
desk.rules("tickets", { onDelete: ({ tx }) => tx.delete(tickets) });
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
