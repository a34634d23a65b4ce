import { join } from "node:path";
import { build } from "esbuild";
import { beforeAll, describe, expect, it } from "vitest";
import { conflictsOf, range } from "../server/changes.js";
import { failureOf } from "../support/app.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { ddlOf } from "../support/database.js";
import { sqlite } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { as } from "../support/listen.js";
import { Network } from "../support/network.js";
import { startWorkerd } from "../support/workerd.js";
import { desk, history, tickets } from "./worker/service.js";

const NEVER = 86_400_000;
let script: string;

beforeAll(async () => {
  const { outputFiles } = await build({
    entryPoints: [join(ROOT, "test/runtimes/worker/main.ts")],
    bundle: true,
    write: false,
    format: "esm",
    conditions: ["workerd", "worker"],
    external: ["node:*", "cloudflare:*"],
  });
  script = outputFiles[0].text;
});

async function startWorker(logPollMs = 50) {
  const workerd = startWorkerd({
    // Given as a module, since miniflare would look for the imports of a script.
    modules: [{ type: "ESModule", path: "main.mjs", contents: script }],
    compatibilityFlags: ["nodejs_compat"],
    d1Databases: ["DB"],
    bindings: { LOG_POLL_MS: logPollMs },
  });
  onCleanup(() => workerd.dispose());
  const { origin } = await workerd.ready;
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
