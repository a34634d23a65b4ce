import { describe, expect, it, vi } from "vitest";
import { edit, helpdesk, until } from "../client/desk.js";
import { serve } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { dialects, sqlite } from "../support/dialects.js";
import { clientFactory } from "../support/generated.js";
import { needsUsualDriver } from "../support/needs.js";

const NEVER = Number.POSITIVE_INFINITY;
const titleIs = (desk, title) => until(desk, () => desk.tickets.get(1)?.title === title);
const calls = (network, name) => network.log.filter(({ procedure }) => procedure === name).length;
const eventually = (test) => vi.waitUntil(test, { timeout: 60_000, interval: 10 });

describe.each(dialects)("background sync on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it("hears of another host's saves and of plain SQL, without polling", async () => {
    const app = await start(synced);
    const writer = await (await serve(synced, app.reopen().store)).client();
    const { desk, network } = await app.connect();
    desk.startSync({ pollInterval: NEVER });
    await until(desk, () => desk.status.isLive && desk.status.syncedAt);
    await writer.sync();
    edit(writer.tickets, 1, { title: "From afar" });
    await writer.submit();
    await titleIs(desk, "From afar");
    await app.sql("update tickets set title = 'Plain' where id = 1");
    await titleIs(desk, "Plain");
    expect(calls(network, "poll")).toBe(0);

    desk.stopSync();
    await until(desk, () => !desk.status.isLive && !desk.status.isRunning);
  });

  it("polls when the stream is blocked, and pulls only when there is news", async () => {
    const app = await start(synced);
    const { desk, network } = await app.connect();
    for (let at = 0; at < 200; at++) network.once("changes", () => new Response("No", { status: 403 }));
    desk.startSync({ pollInterval: 5 });
    await eventually(() => calls(network, "poll") >= 10);
    expect(calls(network, "pull")).toBeLessThanOrEqual(3);
    await app.sql("update tickets set title = 'Polled' where id = 1");
    await titleIs(desk, "Polled");
    expect(desk.status.isLive).toBe(false);
  });

  it("still pulls when it sends too often for a poll ever to be due", async () => {
    const app = await start(synced);
    const { desk } = await app.connect();
    desk.startSync({ live: false, pollInterval: NEVER });
    await until(desk, () => desk.status.syncedAt);
    await app.sql("update tickets set title = 'News' where id = 1");
    desk.events.add({ text: "Busy" });
    await desk.enqueue();
    await eventually(() => desk.tickets.get(1).title === "News");
  });

  it("sends what is queued or resolved, and never the open edits", async () => {
    const app = await start(synced);
    const { desk } = await app.loaded();
    desk.startSync();
    edit(desk.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set priority = 7 where id = 1");
    await desk.enqueue();
    desk.events.add({ text: "Still typing" });
    await until(desk, () => desk.conflicts.length > 0);
    desk.conflicts[0].resolve("Merge");
    await until(desk, () => desk.status.parked + desk.status.queued === 0);
    expect(await app.column("select title from tickets where priority = 7")).toEqual(["Mine"]);
    expect([await app.sql("select * from events"), desk.hasChanges]).toEqual([[], true]);
  });

  it("carries on when the server comes back", async () => {
    const app = await start(synced);
    let { url } = app;
    const desk = await app.client({ fetch: (address, init) => fetch(address.replace(app.url, url), init) });
    const restarted = await serve(synced, app.reopen().store);
    desk.startSync({ maxRetryDelay: 20, pollInterval: NEVER });
    await until(desk, () => desk.status.isLive && desk.status.syncedAt);
    url = "not a url";
    await app.close();
    desk.events.add({ text: "While away" });
    await desk.enqueue();
    await until(desk, () => !desk.status.isOnline && !desk.status.isLive && desk.status.error?.retryable);
    await app.sql("update tickets set title = 'Missed' where id = 1");

    url = restarted.url;
    await until(desk, () => desk.status.isLive && !desk.status.error && !desk.hasChanges);
    await titleIs(desk, "Missed");
    expect(await app.column("select text from events")).toEqual(["While away"]);
  });

  it("asks the database no more for twenty idle clients than for one", async () => {
    needsUsualDriver(d);
    const app = await start(synced);
    const { db, store } = app.reopen();
    const [owner, method] =
      d.name === "sqlite" ? [Object.getPrototypeOf(db.$client.prepare("select 1")), "all"] : [db.$client, "connect"];
    const spy = vi.spyOn(owner, method);
    onCleanup(() => spy.mockRestore());
    vi.useFakeTimers({ toFake: ["setInterval", "clearInterval", "performance"] });
    onCleanup(() => vi.useRealTimers());
    const server = await serve(synced, store);
    const poll = () => server.plain().$packed.poll.query('{"v":1}');

    const costWith = async (count) => {
      const stop = new AbortController();
      const input = encodeURIComponent(JSON.stringify({ json: '{"v":1}' }));
      const listen = async () => {
        const { body } = await fetch(`${server.url}/desk.$packed.changes?input=${input}`, { signal: stop.signal });
        const reader = body.pipeThrough(new TextDecoderStream()).getReader();
        while (!(await reader.read()).value.includes('"json":true'));
        return reader;
      };
      const readers = await Promise.all(Array.from({ length: count }, listen));
      spy.mockClear();
      for (let tick = 0; tick < 4; tick++) {
        vi.advanceTimersByTime(250);
        await Promise.all(readers.map(poll));
      }
      onCleanup(() => stop.abort());
      return spy.mock.calls.length;
    };
    const alone = await costWith(1);
    expect([alone > 0, await costWith(19)]).toEqual([true, alone]);
  });
});

describe("retries in the background", () => {
  /** The fake times at which a client with a queue asks a server that always gives this status. */
  async function attempts(status, random, then = () => {}) {
    const create = await clientFactory(helpdesk(sqlite).service);
    vi.useFakeTimers({ now: 0, toFake: ["setTimeout", "clearTimeout", "Date"] });
    const spy = vi.spyOn(Math, "random").mockReturnValue(random);
    try {
      const times = [];
      const fetch = async () => {
        times.push(Date.now());
        return { status, ok: false, headers: new Headers(), json: async () => null };
      };
      const desk = await create({ url: "http://127.0.0.1/trpc", fetch });
      desk.events.add({ text: "Queued" });
      await desk.enqueue();
      desk.startSync({ maxRetryDelay: 4000 });
      await vi.advanceTimersByTimeAsync(12_000);
      await then(desk);
      await desk.close();
      return times;
    } finally {
      spy.mockRestore();
      vi.useRealTimers();
    }
  }
  const gaps = (times) => times.slice(1).map((time, at) => time - times[at]);

  it("waits twice as long each time, up to the limit, less a random part", async () => {
    expect(gaps(await attempts(503, 1))).toEqual([500, 1000, 2000, 4000, 4000]);
    expect(gaps(await attempts(503, 0)).slice(0, 5)).toEqual([250, 500, 1000, 2000, 2000]);
  });

  it("retries slowly what retrying is unlikely to cure, and says why", async () => {
    const times = await attempts(401, 1, ({ status }) => {
      expect(status).toMatchObject({ queued: 1, error: { code: "UNAUTHORIZED", retryable: false } });
    });
    expect(times).toEqual([0, 4000, 8000, 12_000]);
  });
});
