import { memoryStorage } from "ifmatch/client";
import superjson from "superjson";
import { describe, expect, it } from "vitest";
import { edit, helpdesk } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { deferred } from "../support/network.js";
import { stage } from "./stage.js";

const refuse = (status, headers) => new Response("No", { status, headers });
const WELL = { isRunning: true, isLive: true, isOnline: true, error: null };

describe("background sync that is turned away", () => {
  it.each([400, 401, 403, 404])("by a passing %i says so, and goes on by itself, slowly", async (status) => {
    const { server, pass, running } = await stage();
    server.proxy = (procedure) => procedure === "pull" && refuse(status);
    const desk = await running();
    await pass(59_000);
    expect(server.times("pull")).toEqual([0, 4000, 12_000, 28_000, 58_000]);
    expect([desk.status, server.streams.size]).toMatchObject([{ isLive: false, error: { retryable: false } }, 0]);
    server.proxy = () => undefined;
    await pass(30_000);
    expect(desk.status).toMatchObject(WELL);
  });

  it("goes on at once when any request succeeds", async () => {
    const { server, pass, running } = await stage();
    server.proxy = () => refuse(401);
    const desk = await running();
    server.proxy = () => undefined;
    await desk.tickets.load();
    await pass();
    expect(desk.status).toMatchObject(WELL);
  });

  it("leaves the lead to a tab that has signed in, and then shows that tab's status", async () => {
    const { server, pass, running } = await stage();
    const storage = memoryStorage();
    server.proxy = (_, { headers }) => !headers.authorization && refuse(401);
    const old = await running({ storage });
    expect(old.status.error.code).toBe("UNAUTHORIZED");
    const fresh = await running({ storage, headers: { authorization: "fresh" } });
    expect([old.status, fresh.status]).toMatchObject([WELL, WELL]);
    await pass(120_000);
    expect([old.status, fresh.status, server.streams.size]).toMatchObject([WELL, WELL, 1]);
  });

  it("tells a new tab of the leader's failure", async () => {
    const { server, running } = await stage();
    const storage = memoryStorage();
    server.proxy = () => refuse(502);
    await running({ storage });
    expect((await running({ storage })).status).toMatchObject({ isOnline: false, error: { code: "NETWORK" } });
  });

  it.each([
    ["seconds", { "retry-after": "30" }],
    ["a date", { "retry-after": "Fri, 01 Jan 2100 00:00:30 GMT", date: "Fri, 01 Jan 2100 00:00:00 GMT" }],
  ])("asks nothing until a Retry-After in %s is over", async (_, headers) => {
    const { server, pass, running } = await stage();
    server.proxy = () => refuse(429, headers);
    const desk = await running();
    server.proxy = () => undefined;
    await pass(29_999);
    expect(server.requests.filter(({ at }) => at > 0)).toEqual([]);
    await pass(1000);
    expect(desk.status).toMatchObject(WELL);
  });

  it("takes over a sync() that has failed, and its Retry-After", async () => {
    const { server, pass, running } = await stage();
    const desk = await running();
    server.proxy = () => refuse(503, { "retry-after": "30" });
    await failureOf(desk.sync());
    server.proxy = () => undefined;
    await pass(29_999);
    expect(desk.status.error.code).toBe("NETWORK");
    await pass(1000);
    expect(desk.status).toMatchObject(WELL);
  });
});

describe("a stream that the server ends", () => {
  async function live() {
    const given = await stage();
    const storage = memoryStorage();
    const tabs = [await given.running({ storage }), await given.running({ storage })];
    const shown = new Set();
    for (const desk of tabs) desk.subscribe(() => shown.add(`${desk.status.isLive} ${desk.status.error}`));
    const end = (text) => [...given.server.streams][0].end(text);
    return { ...given, desk: tabs[0], shown, end };
  }

  it("is renewed at once, and no tab sees a break", async () => {
    const { server, pass, shown, end } = await live();
    for (let round = 0; round < 2; round++) {
      await pass(300_000);
      end();
    }
    await pass(60_000);
    expect([server.times("changes"), [...shown]]).toEqual([[0, 300_000, 600_000], ["true null"]]);
  });

  it("does not pass for live if its renewal says nothing", async () => {
    const { server, pass, desk, end } = await live();
    await pass(300_000);
    server.proxy = (procedure) => procedure === "changes" && new Promise(() => {});
    end();
    await pass(10_000);
    expect(desk.status.isLive).toBe(false);
  });

  it("with an error is not live, and the pull that follows says why", async () => {
    const { server, pass, desk, end } = await live();
    await pass(300_000);
    server.proxy = (procedure) => procedure === "pull" && refuse(401);
    const error = { message: "No", code: -32001, data: { code: "UNAUTHORIZED" } };
    end(`event: serialized-error\r\ndata: ${superjson.stringify(error)}\r\n\r\n`);
    await pass();
    expect(desk.status).toMatchObject({ isLive: false, error: { code: "UNAUTHORIZED" } });
  });

  it("as soon as it begins is asked for less and less often", async () => {
    const { server, pass, running } = await stage();
    const headers = { "content-type": "text/event-stream" };
    server.proxy = (procedure) => procedure === "changes" && new Response('data: {"json":true}\n\n', { headers });
    await running();
    await pass(10_000);
    expect(server.times("changes")).toEqual([0, 500, 1500, 3500, 7500]);
  });
});

describe("a live client whose cache is emptied", () => {
  it("by another tab downloads afresh", async () => {
    const { server, pass, running } = await stage();
    const storage = memoryStorage();
    const [, follower] = [await running({ storage }), await running({ storage })];
    await pass(1000);
    await follower.clearCache();
    await pass();
    expect(server.times("pull")).toContain(1000);
  });

  it("by another user's sign-in downloads afresh, and listens as that user", async () => {
    const { server, pass, running } = await stage();
    server.user = "ann";
    const desk = await running();
    await pass(1000);
    server.user = "bob";
    await desk.tickets.load();
    await pass();
    expect([server.times("pull").includes(1000), server.times("changes"), server.streams.size]).toEqual([
      true,
      [0, 1000],
      1,
    ]);
  });
});

describe("a tab that stops in the middle of its turn", () => {
  it("holds the others up for five seconds at most", async () => {
    const { server, pass, running } = await stage();
    const storage = memoryStorage();
    await running({ storage, fetch: () => new Promise(() => {}), timeout: Number.POSITIVE_INFINITY });
    const other = await running({ storage });
    other.sync();
    await pass(5000);
    expect(server.times("pull")).toEqual([5000]);
  });
});

describe("a save during a long download", () => {
  const { start, synced } = helpdesk(sqlite);

  it.each(["submit", "enqueue"])("goes between two batches, after %s", async (method) => {
    const app = await start(synced, { host: { limits: { maxPageSize: 1 } } });
    const { desk, network } = await app.connect();
    await desk.tickets.load();
    const [first, progress] = [network.holdReply("pull"), deferred()];
    const syncing = desk.sync();
    await first.answered;
    edit(desk.tickets, 1, { title: "Mine" });
    desk.onSettled(() => progress.resolve(desk.status.progress));
    const saving = desk[method]();
    first.release();
    await Promise.all([saving, syncing]);
    const calls = network.log.map(({ procedure }) => procedure.replace("ByPost", ""));
    expect(calls.slice(0, 4)).toEqual(["load", "pull", "submit", "pull"]);
    expect([await progress.promise, desk.tickets.get(1).title]).toMatchObject([{ received: 3 }, "Mine"]);
  });
});
