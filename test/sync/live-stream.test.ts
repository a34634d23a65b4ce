import { watchLoad } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { onCleanup } from "../support/cleanup.js";
import { stage } from "./stage.js";

const NEWS = { result: { data: { json: JSON.stringify({ v: 1, cursor: "0", sets: [] }) } } };

/** A client that only has a live load. `refuse` may answer each request for a stream. */
async function watching(refuse = () => undefined) {
  const { server, pass, running } = await stage();
  const desk = await running();
  desk.stopSync();
  server.requests.length = 0;
  server.proxy = (procedure) => (procedure === "news" ? Response.json(NEWS) : procedure === "changes" && refuse());
  async function watch(set) {
    onCleanup(watchLoad(set, {}, { live: true }).close);
    await pass();
  }
  await watch(desk.tickets);
  return { server, pass, desk, watch };
}

describe("a live load's stream", () => {
  it("is renewed at once when the server ends it", async () => {
    const { server, pass } = await watching();
    await pass(300_000);
    [...server.streams][0].end();
    await pass(60_000);
    expect(server.times("changes")).toEqual([0, 300_000]);
  });

  it("is asked for less and less often, down to every five seconds, with a poll each time", async () => {
    const { server, pass } = await watching(() => new Response("", { status: 502 }));
    await pass(20_000);
    const attempts = [0, 500, 1500, 3500, 7500, 12_500, 17_500];
    expect([server.times("changes"), server.times("news")]).toEqual([attempts, attempts]);
  });

  it("waits for Retry-After, also when another load joins", async () => {
    const headers = { "retry-after": "60" };
    const { server, pass, desk, watch } = await watching(() => new Response("", { status: 503, headers }));
    await pass(1000);
    await watch(desk.events);
    await pass(70_000);
    expect(server.times("changes")).toEqual([0, 60_500]);
  });

  it("is given up while the page is hidden, and catches up when it is shown", async () => {
    const page = Object.assign(new EventTarget(), { visibilityState: "visible" });
    vi.stubGlobal("document", page);
    vi.stubGlobal("window", new EventTarget());
    const { server, pass } = await watching();
    async function show(visibilityState) {
      await pass(10_000);
      Object.assign(page, { visibilityState }).dispatchEvent(new Event("visibilitychange"));
      await pass();
      return server.streams.size;
    }
    expect([await show("hidden"), await show("visible")]).toEqual([0, 1]);
    await pass(1000);
    expect(server.times("news").filter((at) => at >= 10_000)).toEqual([20_300]);
  });

  it("ends with its client, and leaves no timer", async () => {
    const { server, pass, desk } = await watching();
    await pass(10_000);
    await desk.close();
    await pass();
    expect([server.streams.size, vi.getTimerCount()]).toEqual([0, 0]);
  });
});
