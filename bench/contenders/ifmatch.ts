import type { RequestListener } from "node:http";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { errorFormatter, hostService, type Store } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { type BenchClient, createBenchClient, type Task } from "../bench.gen.js";
import type { Driver } from "../contender.js";
import { isPostgres } from "../database.js";
import { type DatabaseClient, type Opened, openDrizzle } from "../database-client.js";
import { onPostgres, onSqlite, ruled, scoped } from "../service.js";
import type { Edit } from "../tables.js";

export function storeOn({ client, db }: Opened): Store {
  switch (client) {
    case "better-sqlite3":
      return sqliteStore(db);
    case "libSQL":
      return sqliteStore(db);
    case "node-postgres":
    case "postgres.js":
      return postgresStore(db);
  }
}

export async function serve(address: string, variant: string, client?: DatabaseClient): Promise<RequestListener> {
  const services = variant.includes("scope") ? scoped : { onSqlite, onPostgres };
  const onItsDatabase = isPostgres(address) ? services.onPostgres : services.onSqlite;
  const service = (variant.endsWith("rules") ? ruled : onItsDatabase) as typeof onSqlite;
  const store = storeOn(await openDrizzle(address, client));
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
