import { once } from "node:events";
import { createServer, type IncomingMessage, type ServerResponse } from "node:http";
import type { AddressInfo } from "node:net";
import { Readable } from "node:stream";
import { pipeline } from "node:stream/promises";

export type Handler = (request: Request) => Promise<Response>;

export interface Listener {
  /** Such as `http://127.0.0.1:3000`. */
  readonly origin: string;
  close(): Promise<void>;
}

const LOOPBACK = "127.0.0.1";

async function answer(handle: Handler, req: IncomingMessage, res: ServerResponse): Promise<void> {
  const gone = new AbortController();
  res.on("close", () => gone.abort());
  const init = {
    method: req.method,
    headers: req.headers as Record<string, string>,
    body: req.method === "GET" || req.method === "HEAD" ? null : (Readable.toWeb(req) as ReadableStream),
    duplex: "half",
    signal: gone.signal,
  };
  const response = await handle(new Request(`http://${LOOPBACK}:${req.socket.localPort}${req.url}`, init));
  res.writeHead(response.status, Object.fromEntries(response.headers));
  // A browser that leaves in the middle of a reply, as it does with every live stream, is no fault.
  await pipeline(response.body ?? [], res).catch(() => {});
}

/** Serves a `Request => Response` function on loopback. Port 0 takes any free port. */
export async function listen(handle: Handler, port: number): Promise<Listener> {
  const server = createServer((req, res) => {
    answer(handle, req, res).catch((error: unknown) => {
      console.error(error);
      res.writeHead(500).end();
    });
  }).listen(port, LOOPBACK);
  await once(server, "listening");
  return {
    origin: `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`,
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
}
