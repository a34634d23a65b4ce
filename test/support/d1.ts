import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import { Agent, request } from "node:http";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { onCleanup, ROOT } from "./cleanup.js";
import { startWorkerd } from "./workerd.js";

// The suites run in Node, and their D1 databases in workerd. A worker passes each call to its real binding, which is
// several times as fast as miniflare's own proxy. A database's address is its file, which plain SQL opens directly.

const RELAY = `export default {
  async fetch(request, env) {
    const { name, method, statements } = await request.json();
    const db = env[name];
    try {
      const prepared = statements.map(({ text, params }) => db.prepare(text).bind(...params));
      return Response.json({ result: await (method === "batch" ? db.batch(prepared) : prepared[0][method]()) });
    } catch (error) {
      return Response.json({ error: error.message });
    }
  },
};`;

const DATABASES_EACH = 100;
// workerd closes an idle connection, and a busy test could miss that and use it again.
const agent = new Agent({ keepAlive: false });

/** One workerd, which gives out each of its databases once, and stops when the last has been given back. */
class Server {
  readonly #folder: string;
  readonly #miniflare;
  readonly #files = new Set<string>();
  #inUse = 0;
  given = 0;

  constructor() {
    mkdirSync(join(ROOT, ".tmp"), { recursive: true });
    this.#folder = mkdtempSync(join(ROOT, ".tmp", "d1-"));
    this.#miniflare = startWorkerd({
      script: RELAY,
      d1Databases: Array.from({ length: DATABASES_EACH }, (_, at) => `DB${at}`),
      d1Persist: this.#folder,
      unsafeDirectSockets: [{ host: "127.0.0.1" }],
    });
  }

  async newDatabase(): Promise<string> {
    this.#inUse++;
    const name = `DB${this.given++}`;
    const binding = bindingOf(await this.#miniflare.unsafeGetDirectURL(), name);
    await binding.prepare("select 1").all();
    const folder = join(this.#folder, "miniflare-D1DatabaseObject");
    const file = readdirSync(folder).find((each) => /^[\da-f]+\.sqlite$/.test(each) && !this.#files.has(each));
    this.#files.add(file);
    bindings.set(join(folder, file), binding);
    onCleanup(() => --this.#inUse === 0 && this.given === DATABASES_EACH && this.stop());
    return join(folder, file);
  }

  async stop(): Promise<void> {
    await this.#miniflare.dispose();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}

/** The part of a D1 binding that Drizzle and ifmatch use. */
function bindingOf(url: URL, name: string) {
  const calls = new Set<Promise<unknown>>();
  let plainSql: Promise<unknown> | undefined;
  async function call(method, statements) {
    const body = JSON.stringify({ name, method, statements });
    while (plainSql) await plainSql;
    const reply = new Promise((resolve, reject) =>
      request(url, { method: "POST", agent }, resolve).on("error", reject).end(body),
    ).then(json);
    calls.add(reply);
    const { result, error } = await reply.finally(() => calls.delete(reply));
    if (error) throw new Error(error);
    return result;
  }
  const statement = (text, params) => ({
    text,
    params,
    bind: (...values) => statement(text, values.map(bindable)),
    ...Object.fromEntries(["all", "raw", "run"].map((method) => [method, () => call(method, [{ text, params }])])),
  });
  return {
    prepare: (text) => statement(text, []),
    batch: (statements) => call("batch", statements),
    /** Runs plain SQL while workerd has no call under way. It expects to have the file to itself, and waits for no lock. */
    async alone(run) {
      if (calls.size === 0) return run();
      plainSql ??= Promise.allSettled(calls);
      await plainSql;
      plainSql = undefined;
      return run();
    },
  };
}

/** As the binding's own `bind` has it. */
function bindable(value) {
  if (ArrayBuffer.isView(value)) return Array.from(value);
  if (value === null || ["number", "string", "boolean"].includes(typeof value)) return value;
  throw new Error(`D1_TYPE_ERROR: Type '${typeof value}' not supported for value '${value}'`);
}

const bindings = new Map();
let server: Server | undefined;
let creating: Promise<unknown> = Promise.resolve();

/** The address of a new, empty database. One is made at a time, so that each new file is known for its own. */
export function newD1(): Promise<string> {
  const created = creating.then(() => {
    if (!server || server.given === DATABASES_EACH) server = new Server();
    return server.newDatabase();
  });
  creating = created.catch(() => {});
  return created;
}

/** Undefined for a file that is no D1 database. */
export const bindingAt = (address: string) => bindings.get(address);

export async function stopD1(): Promise<void> {
  if (server && server.given < DATABASES_EACH) await server.stop();
  server = undefined;
}
