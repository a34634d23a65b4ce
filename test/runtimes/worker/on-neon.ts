import { env } from "cloudflare:workers";
import { neonConfig } from "@neondatabase/serverless";
import { initTRPC } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { drizzle } from "drizzle-orm/neon-http";
import { createHost, errorFormatter } from "ifmatch/server";
import { postgresStore } from "ifmatch/server/postgres";
import superjson from "superjson";
import { pad } from "./pad.js";

neonConfig.fetchEndpoint = env.PROXY;
const host = createHost(pad, postgresStore(drizzle(env.DATABASE_URL)), { logPollMs: 50 });
const t = initTRPC.create({ transformer: superjson, errorFormatter });
const router = t.router({ pad: host.router(t.procedure) });

export default { fetch: (req: Request) => fetchRequestHandler({ endpoint: "/trpc", req, router }) };
