import type { RequestListener } from "node:http";
import { createTRPCClient, httpLink } from "@trpc/client";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import superjson from "superjson";
import { z } from "zod";
import type { Driver } from "../contender.js";
import { type DatabaseClient, openDrizzle } from "../database-client.js";
import type { Task } from "../tables.js";
import { preparedQueriesOn, type Queries, queriesOn, ruledQueriesOn } from "./hand-written-queries.js";

// tRPC, zod and superjson over hand-written queries. "hand-written" sends the saved rows back whole, and the lean
// variants send only their new versions.

const Updates = z.array(z.object({ id: z.int(), version: z.int(), title: z.string().min(1).max(200), due: z.date() }));

const t = initTRPC.context<{ tasks: Queries }>().create({ transformer: superjson });
const router = t.router({
  first: t.procedure.input(z.int()).query(({ ctx, input }) => ctx.tasks.first(input)),
  byIds: t.procedure.input(z.array(z.int())).mutation(({ ctx, input }) => ctx.tasks.byIds(input)),
  save: t.procedure.input(Updates).mutation(({ ctx, input }) => ctx.tasks.save(input)),
  saveLean: t.procedure.input(Updates).mutation(({ ctx, input }) => ctx.tasks.saveLean(input)),
});

const QUERIES: Readonly<Record<string, typeof queriesOn>> = {
  "lean, prepared": preparedQueriesOn,
  "hand-written with rules": ruledQueriesOn,
};

export async function serve(address: string, variant: string, client?: DatabaseClient): Promise<RequestListener> {
  const tasks = (QUERIES[variant] ?? queriesOn)(await openDrizzle(address, client));
  return createHTTPHandler({ router, createContext: () => ({ tasks }) });
}

export async function connect(url: string, _address: string, variant: string): Promise<Driver> {
  const trpc = createTRPCClient<typeof router>({ links: [httpLink({ url, transformer: superjson })] });
  const save = variant.startsWith("hand-written") ? trpc.save : trpc.saveLean;
  return {
    async prepare(edits) {
      const rows = new Map((await trpc.byIds.mutate(edits.map(({ id }) => id))).map((row) => [row.id, row]));
      return () => save.mutate(edits.map((edit) => ({ ...edit, version: (rows.get(edit.id) as Task).version })));
    },
    load: (take) => trpc.first.query(take),
  };
}
