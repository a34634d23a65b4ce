import { initTRPC } from "@trpc/server";
import { sum } from "drizzle-orm";
import { createHost, errorFormatter } from "ifmatch/server";
import { sqliteStore } from "ifmatch/server/sqlite";
import { db } from "./db";
import { tasks } from "./schema";
import { board } from "./service";

const t = initTRPC.create({ errorFormatter });

export const router = t.router({
  board: createHost(board, sqliteStore(db)).router(t.procedure),
  // A procedure of the application's own, which ifmatch knows nothing of.
  totalHours: t.procedure.query(async () => {
    const [total] = await db.select({ hours: sum(tasks.hours) }).from(tasks);
    return Number(total?.hours ?? 0);
  }),
});

export type Router = typeof router;
