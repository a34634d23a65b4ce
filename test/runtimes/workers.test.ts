import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, it } from "vitest";
import { conflictsOf, range } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { createDatabase, ddlOf } from "../support/database.js";
import { postgres, sqlite } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { leaveOutIf } from "../support/leave-out.js";
import { as } from "../support/listen.js";
import { serverUrl } from "../support/needs.js";
import { endPoolFor, isOnLoopback, startNeonProxy } from "../support/neon-proxy.js";
import { Network } from "../support/network.js";
import { startWorkerd } from "../support/workerd.js";
import { desk, history, tickets } from "./worker/desk.js";
import { notes, pad } from "./worker/pad.js";

const NEVER = 86_400_000;

/** Bundles a worker, and runs it until the test ends. */
async function deploy(entry, options) {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "test/runtimes/worker", entry)],
    bundle: true,
    write: false,
    format: "esm",
    conditions: ["workerd", "worker"],
    external: ["node:*", "cloudflare:*"],
  });
  const workerd = startWorkerd({
    // Given as a module, since miniflare would look for the imports of a script.
    modules: [{ type: "ESModule", path: "main.mjs", contents: outputFiles[0].text }],
    compatibilityFlags: ["nodejs_compat"],
    ...options,
  });
  onCleanup(() => workerd.dispose());
  return { workerd, origin: (await workerd.ready).origin };
}

async function startWorker(logPollMs = 50) {
  const { workerd, origin } = await deploy("on-d1.ts", { d1Databases: ["DB"], bindings: { LOG_POLL_MS: logPollMs } });
  const d1 = await workerd.getD1Database("DB");
  const sql = async (text) => (await d1.prepare(text).all()).results;
  await sql(await ddlOf(sqlite, { tickets, history }));
  await sql("insert into tickets (team, title) values (1, 'Printer'), (2, 'Modem')");
  const create = await clientFactory(desk);
  async function client(team = 1, options = {}) {
    const made = await create({ url: `${origin}/trpc`, headers: as({ team }), ...options });
    onCleanup(() => made.close().catch(() => {}));
    await made.tickets.load();
    return made;
  }
  async function listener(team) {
    const made = await client(team);
    made.startSync({ pollInterval: NEVER });
    await expect.poll(() => made.status.isLive && !!made.status.syncedAt).toBe(true);
    return made;
  }
  const get = (path) => fetch(origin + path);
  return { sql, client, listener, get, errors: async () => (await get("/errors")).json() };
}

const titlesOf = (client) => client.tickets.list().map(({ title }) => title);
const rename = (client, title) => client.tickets.update(client.tickets.list()[0], { title });

describe("a worker on D1", () => {
  it("loads, saves, and reports a conflict", async () => {
    const { client, sql, errors } = await startWorker();
    const [ana, ben] = await Promise.all([client(), client()]);
    expect(titlesOf(ana)).toEqual(["Printer"]);
    rename(ana, "Printer on fire");
    ana.tickets.add({ team: 1, title: "Toner" });
    await ana.submit();
    expect(ana.tickets.get(3)).toEqual({ id: 3, team: 1, title: "Toner", version: 1 });
    rename(ben, "Printer jammed");
    expect(await conflictsOf(ben)).toEqual(["update-update"]);
    expect(await sql("select title, version from tickets where id = 1")).toEqual([
      { title: "Printer on fire", version: 2 },
    ]);
    expect(await errors()).toEqual([]);
  });

  it("applies a changeset once when its reply is lost, also after a prune", async () => {
    const { client, sql, get } = await startWorker();
    const network = new Network();
    const ana = await client(1, { fetch: network.fetch });
    ana.tickets.add({ team: 1, title: "Toner" });
    network.dropReply("submit");
    expect(await failureOf(ana.submit())).toMatchObject({ retryable: true });
    expect(await (await get("/prune")).json()).toMatchObject({ receipts: 1 });
    await ana.submit();
    expect(await sql("select title from history")).toEqual([{ title: "Toner" }]);
    expect(titlesOf(ana)).toEqual(["Printer", "Toner"]);
  });

  it("starts although the request that began to was dropped", async () => {
    const { client, get, errors } = await startWorker();
    await get("/abandon");
    const clients = await Promise.all(range(4).map(() => client()));
    expect(clients.map(titlesOf)).toEqual(range(4).map(() => ["Printer"]));
    expect(await errors()).toEqual([]);
  });

  it("tells several streams of its own commit, without waiting for a look at the log", async () => {
    const { client, listener } = await startWorker(NEVER);
    const listeners = await Promise.all([1, 1, 1].map(listener));
    const ana = await client();
    rename(ana, "Printer on fire");
    await ana.submit();
    await expect.poll(() => listeners.flatMap(titlesOf)).toEqual(range(3).map(() => "Printer on fire"));
  });

  it("tells each stream of plain SQL in its scope, also once the first has gone", async () => {
    const { sql, listener, errors } = await startWorker();
    const first = await listener(1);
    const others = await Promise.all([1, 1, 2].map(listener));
    await sql("update tickets set title = 'Plotter' where id = 1");
    await expect.poll(() => [first, ...others].flatMap(titlesOf)).toEqual(["Plotter", "Plotter", "Plotter", "Modem"]);
    await first.close();
    await sql("update tickets set team = 2 where id = 1");
    await expect.poll(() => others.map((each) => titlesOf(each).sort())).toEqual([[], [], ["Modem", "Plotter"]]);
    expect(others.map(({ status }) => status.isLive)).toEqual([true, true, true]);
    expect(await errors()).toEqual([]);
  });
});

describe("a worker on Neon over HTTP", () => {
  it("saves, reports a conflict, and tells a stream of plain SQL", async () => {
    leaveOutIf(!isOnLoopback(serverUrl()), "Neon's proxy serves only a PostgreSQL on this machine.");
    const { address, sql } = await createDatabase(postgres, { notes });
    onCleanup(() => endPoolFor(address));
    const { origin } = await deploy("on-neon.ts", {
      bindings: { DATABASE_URL: address, PROXY: await startNeonProxy() },
    });
    const create = await clientFactory(pad);
    const [ana, ben] = await Promise.all([1, 2].map(() => create({ url: `${origin}/trpc` })));
    onCleanup(() => Promise.all([ana.close(), ben.close()]));
    ana.notes.add({ body: "first" });
    await ana.submit();
    ben.startSync({ pollInterval: NEVER });
    await expect.poll(() => ben.status.isLive && ben.notes.get(1)?.body).toBe("first");
    await sql("update notes set body = 'plain'");
    await expect.poll(() => ben.notes.get(1).body).toBe("plain");
    ana.notes.update(ana.notes.get(1), { body: "stale" });
    expect(await conflictsOf(ana)).toEqual(["update-update"]);
  });
});
