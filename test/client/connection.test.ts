import { httpLink } from "@trpc/client";
import superjson from "superjson";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { helpdesk } from "./desk.js";

const { start } = helpdesk(sqlite);

describe("a client's connection options", () => {
  it("keeps the query of its url on every request", async () => {
    const app = await start();
    const queries = [];
    const noting = (url, init) => queries.push(new URL(url).searchParams.get("tenant")) && fetch(url, init);
    const desk = await app.client({ url: `${app.url}/?tenant=1?2/`, fetch: noting });
    desk.tickets.update((await desk.tickets.load()).rows[0], { title: "New" });
    await desk.submit();
    expect(queries).toEqual(["1?2/", "1?2/"]);
  });

  it.each(["/trpc", "127.0.0.1:1/trpc"])("says that %s is no address in Node, and does not retry", async (url) => {
    const desk = await (await start()).client({ url });
    expect(await failureOf(desk.tickets.load())).toMatchObject({
      code: "SETUP",
      message: expect.stringContaining("http://"),
    });
  });

  it("refuses headers beside links, which would not send them", async () => {
    const app = await start();
    const links = [httpLink({ url: app.url, transformer: superjson })];
    await expect(app.client({ links, headers: { a: "1" } })).rejects.toThrow("to the links themselves");
  });

  it("passes each call through its links in order", async () => {
    const app = await start();
    const paths = [];
    const noting =
      () =>
      ({ op, next }) =>
        paths.push(`${op.type} ${op.path}`) && next(op);
    const desk = await app.client({ links: [noting, httpLink({ url: app.url, transformer: superjson })] });
    expect((await desk.tickets.load()).rows).toHaveLength(3);
    expect(paths).toEqual(["query desk.$packed.load"]);
    await expect((await app.client({ links: [noting] })).tickets.load()).rejects.toThrow("must send the call");
  });

  it.each([
    [401, "UNAUTHORIZED"],
    [413, "PAYLOAD_TOO_LARGE"],
  ])("does not take a gateway's JSON %i for tRPC's, nor for a passing fault", async (status, code) => {
    const gateway = async () => Response.json({ error: { code: status, message: "No" } }, { status });
    const desk = await (await start()).client({ fetch: gateway });
    desk.events.add({ text: "Kept" });
    expect(await failureOf(desk.submit())).toMatchObject({ code, retryable: false });
    expect([desk.hasChanges, desk.rejectChanges()]).toEqual([true, true]);
  });
});
