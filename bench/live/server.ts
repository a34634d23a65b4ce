import type { RequestListener } from "node:http";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { eq } from "drizzle-orm";
import { drizzle } from "drizzle-orm/node-postgres";
import { errorFormatter, hostService } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import pg from "pg";
import superjson from "superjson";
import { onPostgres } from "../service.js";
import { postgresTasks } from "../tables.js";

interface Context {
  readonly owner: string;
  readonly user: string;
}

/** What a server has spent since it started. */
export interface Usage {
  readonly pulls: number;
  /** With each `begin` and `commit`. */
  readonly statements: number;
  readonly cpuMs: number;
}

const service = onPostgres
  .identity(({ ctx }) => ({ id: (ctx as Context).user }))
  .rules("tasks", { scope: ({ ctx }) => eq(postgresTasks.owner, (ctx as Context).owner) })
  .sync();

/** The tasks, with each owner as a tenant. `/usage` gives the server's `Usage`. */
export async function serve(address: string): Promise<RequestListener> {
  let [pulls, statements] = [0, 0];
  const pool = new pg.Pool({ connectionString: address }).on("connect", (client) => {
    client.query = new Proxy(client.query, {
      apply(query, self, parts) {
        statements++;
        return Reflect.apply(query, self, parts);
      },
    });
  });
  const host = await hostService(service, postgresStore(drizzle(pool)));
  const t = initTRPC.context<Context>().create({ transformer: superjson, errorFormatter });
  const procedures = createHTTPHandler({
    router: t.router({ bench: host.router(t.procedure) }),
    createContext: ({ req }) => ({ owner: String(req.headers["x-owner"]), user: String(req.headers["x-user"]) }),
  });
  return (request, response) => {
    if (request.url?.includes(".pull")) pulls++;
    if (request.url !== "/usage") return procedures(request, response);
    const { user, system } = process.cpuUsage();
    response.end(JSON.stringify({ pulls, statements, cpuMs: (user + system) / 1000 } satisfies Usage));
  };
}
