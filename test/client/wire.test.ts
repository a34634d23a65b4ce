import { httpBatchLink, httpLink } from "@trpc/client";
import { initTRPC, TRPCError } from "@trpc/server";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { errorFormatter } from "ifmatch/server";
import superjson from "superjson";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";
import { Network } from "../support/network.js";
import { edit, helpdesk, states } from "./desk.js";

const page = (status) => () => new Response("<h1>No</h1>", { status, headers: { "content-type": "text/html" } });

describe.each(dialects)("the wire on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it("carries the key, the changed values and the marked originals, and nothing else", async () => {
    const { desk, network } = await (await start()).loaded();
    const { version } = desk.tickets.get(1);
    edit(desk.tickets, 1, { title: "Plotter" });
    edit(desk.comments, 1, { stars: 5 });
    desk.tags.update(desk.tags.list()[0], { weight: 2 });
    desk.tickets.remove(desk.tickets.get(2));
    const removed = desk.tickets.entry(2).original;
    await desk.submit();
    const [{ shapes, changes }] = network.messages("submit");
    expect(shapes.map(({ values, original }) => [values, original])).toEqual([
      [["title"], ["status", "version"]],
      [["stars"], ["ticketId", "body", "stars"]],
      [["weight"], ["weight"]],
      [[], ["status", "version"]],
    ]);
    expect(changes).toEqual([
      [0, 1, "Plotter", "open", version],
      [1, 1, 5, 1, "Jammed", null],
      [2, 1, "urgent", 2, 0],
      [3, 2, "open", removed.version],
    ]);
    expect(JSON.stringify(network.log)).not.toMatch(/secret|classified/);
  });

  it("refers to a new row by a tagged reference, and sends none of a draft's stand-ins", async () => {
    const { desk, network } = await (await start()).loaded();
    desk.comments.add({ ticketId: desk.tickets.add({ title: "Modem" }).id, body: "Slow" });
    await desk.submit();
    expect(network.messages("submit")[0].changes).toEqual([
      [0, "Modem"],
      [1, ["r", 0, "id"], "Slow"],
    ]);
  });

  it("loads by 5,000 keys", async () => {
    const { desk } = await (await start()).connect();
    const where = { id: { in: Array.from({ length: 5000 }, (_, at) => at + 2) } };
    expect(await desk.tickets.load({ where, count: true, take: 1 })).toMatchObject({ rows: [{ id: 2 }], total: 2 });
  });

  it("says so when the server lacks errorFormatter, and keeps the edits", async () => {
    const app = await start(undefined, { trpc: { errorFormatter: undefined } });
    const { desk } = await app.loaded();
    edit(desk.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set priority = 2");
    const error = await failureOf(desk.submit());
    expect([error.code, error.message]).toEqual(["SETUP", expect.stringContaining("Pass { errorFormatter }")]);
    expect(desk.tickets.get(1).title).toBe("Mine");
  });

  it("saves, conflicts and hears of changes on a router that has no transformer", async () => {
    const app = await start(synced, { trpc: { transformer: undefined } });
    const listener = await app.client();
    listener.startSync({ pollInterval: 1e9 });
    await expect.poll(() => listener.status.isLive).toBe(true);
    for (const [at, options] of [{}, { links: [httpLink({ url: app.url })] }].entries()) {
      const desk = await app.client(options);
      const [ticket] = (await desk.tickets.load()).rows;
      await app.sql("update tickets set priority = priority + 1");
      desk.tickets.update(ticket, { title: `Mine ${at}` });
      expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ fields: ["priority"] }]);
      await desk.submit({ onConflict: "Merge" });
      await expect.poll(() => listener.tickets.get(ticket)?.title).toBe(`Mine ${at}`);
    }
  });

  it("says so when its links have a transformer that the router lacks", async () => {
    const app = await start(undefined, { trpc: { transformer: undefined } });
    const desk = await app.client({ links: [httpLink({ url: app.url, transformer: superjson })] });
    desk.events.add({ text: "Kept" });
    for (const error of [await failureOf(desk.tickets.load()), await failureOf(desk.submit())])
      expect(error.message).toContain("transformer");
    expect(desk.hasChanges).toBe(true);
  });

  it("works through the application's links, conflicts included", async () => {
    const app = await start();
    const desk = await app.client({ links: [httpBatchLink({ url: app.url, transformer: superjson })] });
    await Promise.all([desk.tickets.load(), desk.comments.load()]);
    edit(desk.tickets, 1, { title: "Mine" });
    await app.sql("update tickets set priority = 2");
    expect((await desk.submit({ onConflict: "Merge" })).saved).toMatchObject([{ row: { title: "Mine", priority: 2 } }]);
  });

  it("does not blame superjson for a gateway's JSON error behind the application's links", async () => {
    const app = await start();
    const network = new Network();
    const desk = await app.client({
      links: [httpLink({ url: app.url, transformer: superjson, fetch: network.fetch })],
    });
    desk.events.add({ text: "Kept" });
    network.once("submit", () => Response.json({ message: "Bad gateway" }, { status: 502 }));
    expect(await failureOf(desk.submit())).toMatchObject({ code: "NETWORK", retryable: true });
    await desk.sync();
    expect(await app.column("select text from events")).toEqual(["Kept"]);
  });

  it("finds a service under its path, and says when it is not there", async () => {
    const app = await start();
    const t = initTRPC.create({ transformer: superjson, errorFormatter });
    const router = t.router({ v2: { help: app.host.router(t.procedure) } });
    const fetch = (url, init) => fetchRequestHandler({ endpoint: "/trpc", router, req: new Request(url, init) });
    expect((await (await app.client({ fetch, path: "v2.help" })).tickets.load()).rows).toHaveLength(3);
    const error = await failureOf((await app.client({ fetch })).tickets.load());
    expect([error.code, error.message]).toEqual(["SETUP", expect.stringContaining('"path"')]);
    expect((await failureOf(app.client({ storge: 1 }))).message).toMatch(/no option "storge"/);
  });

  it("stops waiting after the timeout, and never if it is infinite", async () => {
    const app = await start();
    const hasty = await app.client({ timeout: 20, fetch: () => new Promise(() => {}) });
    hasty.events.add({ text: "Kept" });
    const error = await failureOf(hasty.submit());
    expect([error.code, error.message, states(hasty)]).toEqual(["NETWORK", expect.stringMatching(/20 ms/), ["sent"]]);

    // Each request outlasts one that the hasty client gives up on.
    const slow = (url, init) => failureOf(hasty.tickets.load()).then(() => fetch(url, init));
    const patient = await app.client({ timeout: Number.POSITIVE_INFINITY, fetch: slow });
    expect((await patient.tickets.load()).rows).toHaveLength(3);
  });

  it("explains a proxy's page, keeps the edits, and parks only what can never pass", async () => {
    const app = await start();
    for (const [status, code, state] of [
      [502, "NETWORK", "sent"],
      [200, "NETWORK", "sent"],
      [401, "UNAUTHORIZED", "queued"],
      [413, "PAYLOAD_TOO_LARGE", "parked"],
    ]) {
      const { desk, network } = await app.connect();
      desk.events.add({ text: `After ${status}` });
      network.once("submit", page(status));
      const error = await failureOf(desk.submit());
      expect([error.code, states(desk)]).toEqual([code, [state]]);
      expect(error.message).toContain(`HTTP ${status} (text/html)`);
      await desk.sync();
      expect(desk.hasChanges).toBe(state === "parked");
      await desk.submit();
    }
    expect(await app.column("select text from events")).toHaveLength(4);
  });

  it("learns that a lost attempt got through when a proxy refuses the retry", async () => {
    const app = await start();
    const { desk, network } = await app.connect();
    desk.events.add({ text: "Once" });
    network.dropReply("submit");
    await failureOf(desk.submit());
    network.once("submit", page(413));
    expect((await desk.submit()).saved).toHaveLength(1);
    expect(await app.column("select text from events")).toEqual(["Once"]);
  });

  it("asks for fresh headers each time, and keeps the queue while middleware turns it away", async () => {
    const guard = ({ ctx, next }) => (ctx.user ? next() : Promise.reject(new TRPCError({ code: "UNAUTHORIZED" })));
    const app = await start(undefined, { procedure: (t) => t.procedure.use(guard) });
    let user = "";
    const desk = await app.client({ headers: async () => ({ "x-user": user }) });
    desk.events.add({ text: "Kept" });
    expect([(await failureOf(desk.submit())).code, states(desk)]).toEqual(["UNAUTHORIZED", ["queued"]]);
    user = "{}";
    expect((await desk.submit()).saved).toHaveLength(1);
  });
});
