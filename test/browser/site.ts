import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { initTRPC, TRPCError } from "@trpc/server";
import { createHTTPHandler } from "@trpc/server/adapters/standalone";
import { build } from "esbuild";
import { errorFormatter } from "ifmatch/server";
import superjson from "superjson";
import { helpdesk } from "../client/desk.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { clientFile } from "../support/generated.js";
import { plainChromium } from "./chromium.js";

const { start, synced } = helpdesk(sqlite);

/** Opens a client as `window.desk`. The page's query says how: `stored`, `synced`, `loaded`, and a `token`. */
const SCRIPT = `
  import { indexedDbStorage } from "ifmatch/client/indexeddb";
  import { createDeskClient } from ${JSON.stringify(fileURLToPath(clientFile(synced)))};
  const query = new URLSearchParams(location.search);
  window.desk = await createDeskClient({
    url: "/trpc",
    headers: { authorization: query.get("token") ?? "good" },
    ...(query.has("stored") && { storage: indexedDbStorage("desk") }),
  });
  if (query.has("synced")) desk.startSync({ pollInterval: Infinity });
  if (query.has("loaded")) await desk.tickets.load();
  addEventListener("pageshow", ({ persisted }) => { window.wasCached = persisted; });
  window.isReady = true;`;

/** A site on HTTP/1.1 whose every page has a client and nothing else, and a browser to visit it with. */
export async function site({ flags = [], queryHeaders = {} } = {}) {
  const app = await start(synced);
  const stdin = { contents: SCRIPT, resolveDir: ROOT };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", write: false });
  const t = initTRPC.context().create({ transformer: superjson, errorFormatter });
  const signedIn = t.procedure.use(({ ctx, next }) => {
    if (ctx.token !== "good") throw new TRPCError({ code: "UNAUTHORIZED" });
    return next();
  });
  const procedures = createHTTPHandler({
    router: t.router({ desk: app.host.router(signedIn) }),
    basePath: "/trpc/",
    createContext: ({ req }) => ({ token: req.headers.authorization }),
    responseMeta: ({ type }) => (type === "query" ? { headers: new Headers(queryHeaders) } : {}),
  });
  const streams = new Set();
  const server = createServer((req, res) => {
    if (req.url.includes(".changes")) streams.add(res.on("close", () => streams.delete(res)));
    if (req.url.startsWith("/trpc/")) return procedures(req, res);
    if (req.url === "/page.js") return res.setHeader("content-type", "text/javascript").end(outputFiles[0].text);
    res.setHeader("content-type", "text/html").end('<!doctype html><script type="module" src="/page.js"></script>');
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onCleanup(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  const origin = `http://127.0.0.1:${server.address().port}`;
  const { openTab } = await plainChromium(flags);
  return { ...app, origin, streams, openTab: (path) => openTab(origin + path) };
}
