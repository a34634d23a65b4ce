import { once } from "node:events";
import { createServer } from "node:http";
import { Readable } from "node:stream";
import { setImmediate } from "node:timers/promises";
import { initTRPC } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { errorFormatter } from "ifmatch/server";
import superjson from "superjson";

/** Tests sign in by putting the user's JSON in this header. Rules find it as `ctx.user`. */
export const as = (user) => ({ "x-user": JSON.stringify(user) });
const userOf = (header) => (header ? JSON.parse(header) : undefined);

/**
 * Serves a host on loopback: its procedures under /trpc, and its resources under /api.
 * `trpc` overrides the options of `initTRPC.create`, and `procedure` makes the base procedure from `t`.
 */
export async function listen(name, host, { trpc = {}, procedure = (t) => t.procedure, port = 0 } = {}) {
  const t = initTRPC.context().create({ transformer: superjson, errorFormatter, ...trpc });
  const http = ({ req, res }) => ({
    requestHeaders: req.headers,
    setResponseHeader: (header, value) => res.setHeader(header, value),
  });
  const router = t.router({ [name]: host.router(procedure(t), { http }) });
  const procedures = createHTTPHandler({
    router,
    basePath: "/trpc/",
    createContext: ({ req, res }) => ({ req, res, user: userOf(req.headers["x-user"]) }),
  });
  const resources = host.httpHandler({
    basePath: "/api",
    procedure: procedure(t),
    createContext: ({ req }) => ({ user: userOf(req.headers.get("x-user")) }),
  });
  const server = createServer(async (req, res) => {
    if (!req.url.startsWith("/api")) return procedures(req, res);
    const body = ["GET", "HEAD"].includes(req.method) ? undefined : Readable.toWeb(req);
    const request = new Request(origin + req.url, { method: req.method, headers: req.headers, body, duplex: "half" });
    const response = await resources(request);
    res.writeHead(response.status, Object.fromEntries(response.headers)).end(Buffer.from(await response.arrayBuffer()));
  }).listen(port, "127.0.0.1");
  // After a long stall, as under PGlite, this timer would close a connection that has just been used again.
  server.keepAliveTimeout = 0;
  await once(server, "listening");
  const origin = `http://127.0.0.1:${server.address().port}`;
  async function close() {
    await new Promise((resolve) => server.close(resolve).closeAllConnections());
    // `fetch` must hear that its idle connections have ended, or it would use one for a new server on this port.
    for (let turn = 0; turn < 3; turn++) await setImmediate();
  }
  return { url: `${origin}/trpc`, api: `${origin}/api`, port: server.address().port, router, resources, close };
}
