import { env } from "cloudflare:workers";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { drizzle } from "drizzle-orm/d1";
import { createHost, errorFormatter } from "ifmatch/server";
import { sqliteStore } from "ifmatch/server/sqlite";
import superjson from "superjson";
import { desk } from "./desk.js";

// All at global scope, where workerd refuses I/O, timers and random values.
const errors: string[] = [];
const host = createHost(desk, sqliteStore(drizzle(env.DB)), {
  logPollMs: env.LOG_POLL_MS,
  onError: (error) => errors.push(String(error)),
});
const t = initTRPC.context().create({ transformer: superjson, errorFormatter });
const router = t.router({ desk: host.router(t.procedure) });

export default {
  async fetch(req: Request): Promise<Response> {
    switch (new URL(req.url).pathname) {
      case "/errors":
        return Response.json(errors);
      case "/prune":
        return Response.json(await host.prune({ before: new Date(Date.now() + 1000) }));
      case "/abandon":
        // This request ends at once, and workerd drops its I/O: the promise never settles.
        void host.ready();
        return new Response();
      default: {
        const createContext = () => ({ user: JSON.parse(req.headers.get("x-user")) });
        return fetchRequestHandler({ endpoint: "/trpc", req, router, createContext });
      }
    }
  },
};
