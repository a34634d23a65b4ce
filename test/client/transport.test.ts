import { createTRPCUntypedClient, httpBatchLink, httpLink } from "@trpc/client";
import { TRPCError } from "@trpc/server";
import superjson from "superjson";
import { describe, expect, it, vi } from "vitest";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { deferred } from "../support/network.js";
import { edit, helpdesk, states } from "./desk.js";

const { start, synced, scoped } = helpdesk(sqlite);
const NOWHERE = "http://127.0.0.1/trpc";
const linked = (fetch, url = NOWHERE, link = httpLink) => ({ links: [link({ url, transformer: superjson, fetch })] });

describe("the client's own HTTP, beside tRPC's client", () => {
  const trpcError = (status, code, more = {}, headers = {}) => {
    const shape = { message: "No.", code: -32000, data: { code, httpStatus: status, ...more } };
    return Response.json({ error: superjson.serialize(shape) }, { status, headers });
  };
  const issue = { change: null, set: null, field: null, message: "No." };
  const packed = (more) => ({ ifmatch: { user: undefined, issues: [issue], limit: undefined, ...more } });
  const limit = { option: "maxPageSize", value: 1 };
  const bare = { error: { message: "A packed message must be a string.", code: -32600, data: {} } };

  it.each([
    ["the service's 401", () => trpcError(401, "UNAUTHORIZED", packed({ code: "UNAUTHORIZED" })), "UNAUTHORIZED"],
    [
      "the service's 413",
      () => trpcError(413, "PAYLOAD_TOO_LARGE", packed({ code: "PAYLOAD_TOO_LARGE", limit })),
      "PAYLOAD_TOO_LARGE",
    ],
    ["middleware's 403", () => trpcError(403, "FORBIDDEN", { stack: undefined }), "FORBIDDEN"],
    ["middleware's 500", () => trpcError(500, "INTERNAL_SERVER_ERROR"), "SERVICE_UNAVAILABLE"],
    ["middleware's 429", () => trpcError(429, "TOO_MANY_REQUESTS", {}, { "retry-after": "7" }), "SERVICE_UNAVAILABLE"],
    ["a gateway's JSON 400", () => Response.json({ message: "No" }, { status: 400 }), "BAD_REQUEST"],
    ["a gateway's JSON 403", () => Response.json({ error: "No" }, { status: 403 }), "FORBIDDEN"],
    ["a gateway's JSON 503", () => Response.json({ error: { code: 503 } }, { status: 503 }), "NETWORK"],
    ["a portal's JSON 200", () => Response.json({ signIn: true }), "NETWORK"],
    ["a JSON null", () => Response.json(null), "NETWORK"],
    ["a result that is no message", () => Response.json({ result: { data: { json: null } } }), "NETWORK"],
    ["a lost connection", () => Promise.reject(new TypeError("fetch failed")), "NETWORK"],
    ["a fetch that rejects with nothing", () => Promise.reject(), "NETWORK"],
  ])("reads %s alike", async (_, reply, code) => {
    const app = await start();
    const errors = [];
    for (const options of [{ fetch: reply }, linked(reply)]) {
      const error = await failureOf((await app.client(options)).tickets.load());
      errors.push({ code: error.code, issues: error.issues, limit: error.limit, retryAfter: error.retryAfter });
    }
    expect(errors[0]).toStrictEqual(errors[1]);
    expect(errors[0].code).toBe(code);
  });

  it("blames superjson only for tRPC's own bare error", async () => {
    const desk = await (await start()).client(linked(() => Response.json(bare, { status: 400 })));
    expect((await failureOf(desk.tickets.load())).message).toContain("the same transformer");
  });

  it("gives a real server's error data as tRPC's client does", async () => {
    const app = await start(scoped.identity(() => Promise.reject(new TRPCError({ code: "UNAUTHORIZED" }))));
    const theirs = createTRPCUntypedClient(linked(fetch, app.url));
    const expected = await failureOf(theirs.query("desk.$packed.load", '{"v":1}'));
    const { cause } = await failureOf((await app.client()).tickets.load());
    expect([cause.message, cause.data]).toStrictEqual([expected.message, expected.data]);
  });

  it("makes the same requests", async () => {
    const app = await start();
    const requests = [];
    const noting = (url, init) => {
      const text = JSON.stringify([init.method, decodeURIComponent(url), init.body, init.headers]);
      requests.at(-1).push(text.replace(/[0-9a-f]{32}|\d{13}/g, "varies"));
      return fetch(url, init);
    };
    const headers = new Map([["x-trace", "1"]]);
    const url = `${app.url}/?tenant=1`;
    const links = [httpLink({ url, transformer: superjson, fetch: noting, headers })];
    for (const options of [{ url, fetch: noting, headers }, { links }]) {
      requests.push([]);
      const desk = await app.client(options);
      await desk.tickets.load({ where: { title: "Ünï & #?" } });
      desk.events.add({ text: "Ünï" });
      await desk.submit();
    }
    expect(requests[0]).toEqual(requests[1]);
  });
});

describe("a cache that keeps every GET", () => {
  it.each([
    ["its own HTTP", (fetch) => ({ fetch })],
    ["httpLink", linked],
    ["httpBatchLink", (fetch, url) => linked(fetch, url, httpBatchLink)],
  ])("never answers a load or a pull through %s", async (_, optionsFor) => {
    const app = await start(synced);
    const kept = new Map();
    const caching = async (url, init) => {
      if (init.method !== "GET") return fetch(url, init);
      if (!kept.has(url)) kept.set(url, await (await fetch(url, init)).text());
      return new Response(kept.get(url));
    };
    const desk = await app.client(optionsFor(caching, app.url));
    const seen = [];
    for (const read of [desk.tickets.load, desk.tickets.load, desk.sync, desk.sync, desk.sync, desk.sync]) {
      await read();
      await app.sql("update tickets set priority = priority + 1");
      seen.push(desk.tickets.get(1).priority);
      await desk.clearCache();
    }
    expect(seen).toEqual([1, 2, 3, 4, 5, 6]);
  });
});

describe("a client's headers", () => {
  const cause = new Error("The token could not be renewed.");

  it.each([
    ["throw", () => Promise.reject(cause), "The token could not be renewed."],
    ["are not legal", () => ({ authorization: "one\ntwo" }), "invalid header value"],
    ["never settle", () => new Promise(() => {}), "did not settle"],
  ])("that %s are named, and nothing counts as sent", async (kind, headers, words) => {
    const send = vi.fn(fetch);
    const desk = await (await start()).client({ headers, fetch: send, ...(kind === "never settle" && { timeout: 1 }) });
    desk.events.add({ text: "Kept" });
    const error = await failureOf(desk.submit());
    expect([error.code, error.message]).toEqual(["SETUP", expect.stringContaining(words)]);
    expect([states(desk), desk.status.isOnline, send.mock.calls]).toEqual([["queued"], true, []]);
  });

  it("that never settle do not keep it from closing", async () => {
    const asked = deferred();
    let count = 0;
    const headers = () => new Promise(() => ++count === 2 && asked.resolve());
    const desk = await (await start(synced)).client({ headers, timeout: Number.POSITIVE_INFINITY });
    desk.events.add({ text: "Kept" });
    await desk.enqueue();
    desk.startSync();
    await asked.promise;
    await desk.close();
    expect(states(desk)).toEqual(["queued"]);
  });
});

describe("a proxy that refuses a save", () => {
  const page = (status) => () => new Response("No", { status });

  it.each([400, 403, 404])("with one %i does not park it", async (status) => {
    const app = await start();
    const { desk, network } = await app.loaded();
    edit(desk.tickets, 1, { title: "Mine" });
    network.once("submit", page(status));
    expect((await desk.submit()).saved).toMatchObject([{ row: { title: "Mine" } }]);
  });

  it("each time parks it", async () => {
    const filter = (url, init) => (init.body?.includes("Rude") ? page(403)() : fetch(url, init));
    const desk = await (await start()).client({ fetch: filter });
    desk.events.add({ text: "Rude" });
    expect([(await failureOf(desk.submit())).code, states(desk)]).toEqual(["FORBIDDEN", ["parked"]]);
  });
});
