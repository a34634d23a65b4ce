import { once } from "node:events";
import { Agent, createServer, type IncomingMessage, request as send } from "node:http";
import { json, text } from "node:stream/consumers";
import pg from "pg";

// Neon's HTTP protocol, in front of a PostgreSQL on loopback. A request is one statement or one transaction. Values go
// both ways as text, and nothing of a session outlives its request.

const LEVELS = { ReadCommitted: "read committed", RepeatableRead: "repeatable read", Serializable: "serializable" };
const ERROR_MEMBERS = [
  "message",
  "severity",
  "code",
  "detail",
  "hint",
  "schema",
  "table",
  "column",
  "constraint",
  "where",
  "routine",
];
const AS_TEXT = { getTypeParser: () => String };

const pools = new Map<string, pg.Pool>();

export const isOnLoopback = (address: string): boolean =>
  ["127.0.0.1", "localhost"].includes(new URL(address).hostname);

function poolFor(address: string): pg.Pool {
  const url = new URL(address);
  if (!isOnLoopback(address)) throw new Error("This proxy serves only loopback.");
  url.searchParams.delete("application_name");
  if (!pools.has(url.href)) {
    const pool = new pg.Pool({ connectionString: url.href, max: 16, allowExitOnIdle: true, idleTimeoutMillis: 0 });
    pool.on("error", () => {}).on("connect", (client) => client.on("error", () => {}));
    pools.set(url.href, pool);
  }
  return pools.get(url.href);
}

function beginFor({ headers }: IncomingMessage): string {
  const level = LEVELS[headers["neon-batch-isolation-level"]];
  return `begin${level ? ` isolation level ${level}` : ""}${headers["neon-batch-read-only"] === "true" ? " read only" : ""}`;
}

async function answer(request: IncomingMessage): Promise<unknown> {
  const body = await json(request);
  const client = await poolFor(request.headers["neon-connection-string"]).connect();
  async function run({ query, params }) {
    const config = { text: query, values: params, rowMode: "array", types: AS_TEXT, queryMode: "extended" };
    const { command, rowCount, rows, fields } = await client.query(config);
    return { command, rowCount, rows, fields, rowAsArray: true };
  }
  try {
    if (!body.queries) return await run(body);
    await client.query(beginFor(request));
    const results = [];
    for (const query of body.queries) results.push(await run(query));
    await client.query("commit");
    return { results };
  } catch (error) {
    await client.query("rollback").catch(() => {});
    throw error;
  } finally {
    client.query("discard all").then(
      () => client.release(),
      (error) => client.release(error),
    );
  }
}

/** Gives the address for `neonConfig.fetchEndpoint`. It does not keep the process alive. */
export async function startNeonProxy(): Promise<string> {
  const server = createServer(async (request, response) => {
    const [status, body] = await answer(request).then(
      (result) => [200, result],
      (error) => [400, Object.fromEntries(ERROR_MEMBERS.map((name) => [name, error[name] ?? null]))],
    );
    // A failure to connect has a code of Node's, and none of PostgreSQL's.
    if (status === 400 && !body.severity) body.code = "";
    response.writeHead(status, { "content-type": "application/json" }).end(JSON.stringify(body));
  });
  server.keepAliveTimeout = 0;
  server.on("connection", (socket) => socket.unref());
  await once(server.listen(0, "127.0.0.1").unref(), "listening");
  return `http://127.0.0.1:${server.address().port}/sql`;
}

const agent = new Agent({ keepAlive: true });

/** For `neonConfig.fetchFunction`. Node's own `fetch` times out by the global timers, which the simulation replaces. */
export async function post(url: string, { method, headers, body }): Promise<Response> {
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    send(url, { method, headers, agent }, resolve).on("error", reject).end(body);
  });
  return new Response(await text(reply), { status: reply.statusCode });
}

/** Closes the proxy's idle connections to a database, as its test ends. */
export async function endPoolFor(address: string): Promise<void> {
  const same = (href: string): boolean => String(new URL(href).searchParams) === String(new URL(address).searchParams);
  for (const [href, pool] of pools) {
    if (!same(href)) continue;
    pools.delete(href);
    await pool.end();
  }
}
