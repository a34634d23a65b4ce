import type { RequestListener } from "node:http";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { drizzle as sqliteDrizzle } from "drizzle-orm/better-sqlite3";
import { drizzle as postgresDrizzle } from "drizzle-orm/node-postgres";
import { errorFormatter, hostService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { type BenchClient, createBenchClient, type Task } from "../bench.gen.js";
import type { Driver } from "../contender.js";
import { isPostgres, openSqlite } from "../database.js";
import { onPostgres, onSqlite } from "../service.js";
import type { Edit } from "../tables.js";

export async function serve(address: string, variant: string): Promise<RequestListener> {
  const service = (isPostgres(address) ? onPostgres : onSqlite) as typeof onSqlite;
  const store = isPostgres(address)
    ? postgresStore(postgresDrizzle(address))
    : sqliteStore(sqliteDrizzle(openSqlite(address)));
  const host = await hostService(variant.endsWith("sync") ? service.sync() : service, store);
  const t = initTRPC.create({ transformer: superjson, errorFormatter });
  return createHTTPHandler({ router: t.router({ bench: host.router(t.procedure) }) });
}

export function applyEdits({ tasks }: BenchClient, edits: readonly Edit[]): void {
  for (const { id, title, due } of edits) tasks.update(tasks.get(id) as Task, { title, due });
}

export async function connect(url: string): Promise<Driver> {
  const client = await createBenchClient({ url });
  return {
    async prepare(edits) {
      await client.tasks.load({ where: { id: { in: edits.map(({ id }) => id) } } });
      return () => {
        applyEdits(client, edits);
        return client.submit();
      };
    },
    load: async (take) => (await (await createBenchClient({ url })).tasks.load({ take })).rows,
  };
}
