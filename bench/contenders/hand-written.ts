import type { RequestListener } from "node:http";
import { createTRPCClient, httpLink } from "@trpc/client";
import { initTRPC, TRPCError } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { and, eq, inArray, sql } from "drizzle-orm";
import { drizzle as sqliteDrizzle } from "drizzle-orm/better-sqlite3";
import { drizzle as postgresDrizzle } from "drizzle-orm/node-postgres";
import superjson from "superjson";
import { z } from "zod";
import type { Driver } from "../contender.js";
import { isPostgres, openSqlite } from "../database.js";
import { postgresTasks, sqliteTasks, type Task } from "../tables.js";

// What a careful tRPC and Drizzle user writes: one guarded update for each row, in one transaction.

const Update = z.object({ id: z.int(), version: z.int(), title: z.string().min(1).max(200), due: z.date() });

interface Tasks {
  first(take: number): Promise<Task[]>;
  byIds(ids: number[]): Promise<Task[]>;
  save(updates: z.infer<typeof Update>[]): Promise<Task[]>;
}

function saved(row: Task | undefined): Task {
  if (!row) throw new TRPCError({ code: "CONFLICT" });
  return row;
}

function onSqlite(address: string): Tasks {
  const [db, tasks] = [sqliteDrizzle(openSqlite(address)), sqliteTasks];
  return {
    first: (take) => db.select().from(tasks).orderBy(tasks.id).limit(take),
    byIds: (ids) => db.select().from(tasks).where(inArray(tasks.id, ids)),
    save: async (updates) =>
      db.transaction(
        (tx) =>
          updates.map(({ id, version, ...values }) => {
            const update = tx.update(tasks).set({ ...values, version: sql`${tasks.version} + 1` });
            return saved(
              update
                .where(and(eq(tasks.id, id), eq(tasks.version, version)))
                .returning()
                .get(),
            );
          }),
        { behavior: "immediate" },
      ),
  };
}

function onPostgres(address: string): Tasks {
  const [db, tasks] = [postgresDrizzle(address), postgresTasks];
  return {
    first: (take) => db.select().from(tasks).orderBy(tasks.id).limit(take),
    byIds: (ids) => db.select().from(tasks).where(inArray(tasks.id, ids)),
    save: (updates) =>
      db.transaction(async (tx) => {
        const rows: Task[] = [];
        for (const { id, version, ...values } of updates) {
          const update = tx.update(tasks).set({ ...values, version: sql`${tasks.version} + 1` });
          rows.push(saved((await update.where(and(eq(tasks.id, id), eq(tasks.version, version))).returning())[0]));
        }
        return rows;
      }),
  };
}

const t = initTRPC.context<{ tasks: Tasks }>().create({ transformer: superjson });
const router = t.router({
  first: t.procedure.input(z.int()).query(({ ctx, input }) => ctx.tasks.first(input)),
  byIds: t.procedure.input(z.array(z.int())).mutation(({ ctx, input }) => ctx.tasks.byIds(input)),
  save: t.procedure.input(z.array(Update)).mutation(({ ctx, input }) => ctx.tasks.save(input)),
});

export async function serve(address: string): Promise<RequestListener> {
  const tasks = (isPostgres(address) ? onPostgres : onSqlite)(address);
  return createHTTPHandler({ router, createContext: () => ({ tasks }) });
}

export async function connect(url: string): Promise<Driver> {
  const trpc = createTRPCClient<typeof router>({ links: [httpLink({ url, transformer: superjson })] });
  return {
    async prepare(edits) {
      const rows = new Map((await trpc.byIds.mutate(edits.map(({ id }) => id))).map((row) => [row.id, row]));
      return () => trpc.save.mutate(edits.map((edit) => ({ ...edit, version: (rows.get(edit.id) as Task).version })));
    },
    load: (take) => trpc.first.query(take),
  };
}
