import { once } from "node:events";
import { connect as dial } from "node:net";
import { leaveOutIf } from "./leave-out.js";
import { until } from "./until.js";

// The suites run on better-sqlite3 and node-postgres. DRIVER names another, which then hosts the services of its dialect.

const options = (url) =>
  new URL(url).searchParams
    .get("options")
    ?.split(/ ?-c /)
    .filter(Boolean)
    .map((each) => each.split("=")) ?? [];

let proxy: Promise<string> | undefined;

/** Neon's clients speak PostgreSQL's protocol through a WebSocket. This ends that on loopback, as Neon's proxy does. */
async function throughWebSocket(neonConfig) {
  const { WebSocket, WebSocketServer } = await import("ws");
  proxy ??= (async () => {
    const server = new WebSocketServer({ host: "127.0.0.1", port: 0 });
    server.on("connection", (client, { url, socket }) => {
      const database = dial(Number(url.slice(1)), "127.0.0.1")
        .setNoDelay()
        .unref();
      socket.unref();
      client
        .on("message", (data) => database.write(data))
        .on("close", () => database.destroy())
        .on("error", () => {});
      database
        .on("data", (data) => client.send(data))
        .on("close", () => client.close())
        .on("error", () => {});
    });
    await once(server, "listening");
    server._server.unref();
    return `127.0.0.1:${server.address().port}`;
  })();
  const address = await proxy;
  const wsProxy = (_, port) => `${address}/${port}`;
  Object.assign(neonConfig, {
    webSocketConstructor: WebSocket,
    wsProxy,
    useSecureWebSocket: false,
    pipelineConnect: false,
    // It would send from a timer, and the simulation has a clock of its own.
    coalesceWrites: false,
  });
}

/** A libSQL file that behaves as a server does: with no temporary objects, and only the primary code of an error. */
function asServer(client) {
  const send = async (target, method, statements) => {
    const texts = JSON.stringify(statements, (_, value) => (typeof value === "bigint" ? String(value) : value));
    if (/\bcreate temp|sqlite_temp_master/i.test(texts))
      throw Object.assign(new Error("unsupported statement"), { code: "SQL_PARSE_ERROR" });
    return target[method](statements).catch((error) => {
      if (!error.code?.startsWith("SQLITE_")) throw error;
      throw Object.assign(new Error(error.message.replace(": ", ": SQLite error: ")), { code: error.code });
    });
  };
  const over = (target) => ({
    execute: (statement) => send(target, "execute", statement),
    batch: (statements) => send(target, "batch", statements),
    close: () => target.close(),
  });
  const beginIfFree = async (mode) => {
    const transaction = await client.transaction("deferred");
    try {
      if (mode === "write") await transaction.executeMultiple("rollback; begin immediate");
      return transaction;
    } catch (error) {
      transaction.close();
      if (error.code !== "SQLITE_BUSY") throw error;
    }
  };
  // A server makes a writer wait for its turn.
  const begin = (mode) => until(() => beginIfFree(mode), "the file is free");
  return {
    ...over(client),
    async batch(statements, mode = "deferred") {
      const transaction = await begin(mode);
      return send(transaction, "batch", [...statements, "commit"])
        .then((results) => results.slice(0, -1))
        .finally(() => transaction.close());
    },
    protocol: "http",
    transaction: async (mode) => ({ ...over(await begin(mode)), closed: false }),
  };
}

const libsql = (wrap) => async () => {
  const [{ createClient }, { drizzle }] = await Promise.all([import("@libsql/client"), import("drizzle-orm/libsql")]);
  return (file, config) => {
    const client = createClient({ url: `file:${file}`, intMode: "bigint" });
    return { db: drizzle({ client: wrap(client), ...config }), close: () => client.close() };
  };
};

/** Each `load` gives a function that opens an address, as `{ db, close }`. */
export const DRIVERS = {
  "postgres.js": {
    dialect: "postgres",
    async load() {
      const [{ default: postgres }, { drizzle }] = await Promise.all([
        import("postgres"),
        import("drizzle-orm/postgres-js"),
      ]);
      return (url, config) => {
        const client = postgres(url.split("?")[0], {
          max: 8,
          onnotice() {},
          connection: Object.fromEntries(options(url)),
        });
        return { db: drizzle({ client, ...config }), close: () => client.end({ timeout: 1 }) };
      };
    },
  },
  neon: {
    dialect: "postgres",
    async load() {
      const [{ Pool, neonConfig }, { drizzle }] = await Promise.all([
        import("@neondatabase/serverless"),
        import("drizzle-orm/neon-serverless"),
      ]);
      await throughWebSocket(neonConfig);
      return (url, config) => {
        const client = new Pool({ connectionString: url, max: 8 }).on("error", () => {});
        return { db: drizzle({ client, ...config }), close: () => client.end() };
      };
    },
  },
  vercel: {
    dialect: "postgres",
    async load() {
      const [{ createPool, createClient }, { drizzle }] = await Promise.all([
        import("@vercel/postgres"),
        import("drizzle-orm/vercel-postgres"),
      ]);
      // It has its own copy of Neon's client, whose settings only a connection shows.
      await throughWebSocket(createClient({ connectionString: "postgres://localhost" }).neonConfig.constructor);
      return (url, config) => {
        const client = createPool({ connectionString: url.replace("127.0.0.1", "localhost"), max: 8 }).on(
          "error",
          () => {},
        );
        return { db: drizzle({ client, ...config }), close: () => client.end() };
      };
    },
  },
  "neon-http": {
    dialect: "postgres",
    onlyBatches: true,
    async load() {
      const [{ neon, neonConfig }, { drizzle }, { endPoolFor, post, startNeonProxy }] = await Promise.all([
        import("@neondatabase/serverless"),
        import("drizzle-orm/neon-http"),
        import("./neon-proxy.js"),
      ]);
      Object.assign(neonConfig, { fetchEndpoint: await startNeonProxy(), fetchFunction: post });
      return (url, config) => ({ db: drizzle({ client: neon(url), ...config }), close: () => endPoolFor(url) });
    },
  },
  pglite: {
    dialect: "postgres",
    async load() {
      const [{ SharedPglite }, { drizzle }] = await Promise.all([import("./pglite.js"), import("drizzle-orm/pglite")]);
      const shared = new SharedPglite();
      // Plain SQL has to use its one connection too. It gives bytes as node-postgres does.
      const plain = { parsers: { 17: (text) => Buffer.from(text.slice(2), "hex") } };
      return (url, config) => {
        const client = shared.borrow();
        for (const [name, value] of options(url)) client.query("select set_config($1, $2, false)", [name, value]);
        const run = async (text, parameters) =>
          parameters.length > 0 ? await client.query(text, parameters, plain) : (await client.exec(text, plain)).at(-1);
        return { db: drizzle({ client, ...config }), run, close: () => shared.giveBack() };
      };
    },
  },
  libsql: { dialect: "sqlite", awaits: true, load: libsql((client) => client) },
  "libsql-server": { dialect: "sqlite", awaits: true, load: libsql(asServer) },
  d1: {
    dialect: "sqlite",
    awaits: true,
    onlyBatches: true,
    newAddress: async () => (await import("./d1.js")).newD1(),
    stop: async () => (await import("./d1.js")).stopD1(),
    async load() {
      const [{ bindingAt }, { drizzle }] = await Promise.all([import("./d1.js"), import("drizzle-orm/d1")]);
      return (file, config) => {
        leaveOutIf(!bindingAt(file), "They open a file of their own, which D1 cannot.");
        return { db: drizzle(bindingAt(file), config), alone: bindingAt(file).alone, close() {} };
      };
    },
  },
  // Bun cannot load better-sqlite3, so `connect` uses bun:sqlite for everything there.
  bun: { dialect: "sqlite", load: async () => undefined },
};

const name = process.env.DRIVER;
if (name && !DRIVERS[name]) throw new Error(`DRIVER must be one of: ${Object.keys(DRIVERS).join(", ")}.`);

export const driver = name ? { name, ...DRIVERS[name], open: await DRIVERS[name].load() } : undefined;

/** Whether this run tries one of these drivers. Nothing else may decide that a test is left out for a driver. */
export const runsOn = (...names) => names.includes(name);

/** The names of a dialect's drivers, apart from its usual one. */
export const otherDrivers = (dialect) => Object.keys(DRIVERS).filter((each) => DRIVERS[each].dialect === dialect);
