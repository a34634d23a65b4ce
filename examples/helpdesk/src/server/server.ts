import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { hostService } from "ifmatch/server";
import { openDatabase } from "../db/database.js";
import { sampleData } from "../db/sample-data.js";
import { helpdesk } from "../service.js";
import { type Listener, listen } from "./node-http.js";
import { type RequestContext, signedIn, t } from "./trpc.js";
import { webFile } from "./web-files.js";

/** Migrates and seeds a database, then serves tRPC under /trpc, plain JSON under /api, and the web application. */
export async function startServer(address: string, port: number): Promise<Listener> {
  const database = await openDatabase(address);
  await database.seed(sampleData());
  const host = await hostService(helpdesk, database.store);

  const createContext = ({ req, resHeaders }: Omit<RequestContext, "database">): RequestContext => ({
    database,
    req,
    resHeaders,
  });
  const router = t.router({
    helpdesk: host.router(signedIn, {
      http: ({ req, resHeaders }) => ({
        requestHeaders: req.headers,
        setResponseHeader: (name, value) => resHeaders.set(name, value),
      }),
    }),
  });
  const resources = host.httpHandler({ basePath: "/api", procedure: signedIn, createContext });

  const route = (req: Request): Promise<Response> => {
    const { pathname } = new URL(req.url);
    if (pathname.startsWith("/trpc/")) return fetchRequestHandler({ endpoint: "/trpc", req, router, createContext });
    return pathname.startsWith("/api/") ? resources(req) : webFile(pathname);
  };
  const release = async (): Promise<void> => {
    await host.close();
    await database.close();
  };
  const listener = await listen(route, port).catch(async (error: unknown) => {
    await release();
    throw error;
  });
  return { origin: listener.origin, close: () => listener.close().then(release) };
}
