import { initTRPC, TRPCError } from "@trpc/server";
import { errorFormatter } from "ifmatch/server";
import superjson from "superjson";
import { AGENT_HEADER, AGENTS, findAgent } from "../agents.js";
import type { Database } from "../db/database.js";

export interface RequestContext {
  readonly database: Database;
  readonly req: Request;
  readonly resHeaders: Headers;
}

export const t = initTRPC.context<RequestContext>().create({ transformer: superjson, errorFormatter, isDev: false });

/** A stand-in for a sign-in: it believes whatever the request says. */
export const signedIn = t.procedure.use(({ ctx, next }) => {
  const user = findAgent(ctx.req.headers.get(AGENT_HEADER));
  if (user) return next({ ctx: { user } });
  const ids = AGENTS.map(({ id }) => id).join(", ");
  throw new TRPCError({ code: "UNAUTHORIZED", message: `Send the header ${AGENT_HEADER} with one of: ${ids}.` });
});
