import { memoryStorage } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { edit, helpdesk, states, until } from "../client/desk.js";
import { failureOf } from "../support/app.js";
import { dialects } from "../support/dialects.js";

/** Another origin's 413 has no CORS headers, so all that the page learns is that `fetch` threw. */
const limited = (url, init) =>
  init.body?.includes("Huge") ? Promise.reject(new TypeError("Failed to fetch")) : fetch(url, init);

describe.each(dialects)("rejecting a changeset that was sent, on $name", (d) => {
  const { start, synced } = helpdesk(d);

  it("withdraws it, and the rest of the queue goes on", async () => {
    const app = await start(synced);
    const desk = await app.client({ fetch: limited });
    const huge = desk.events.add({ text: "Huge" });
    await desk.enqueue();
    desk.events.add({ text: "Behind it" });
    await desk.enqueue();
    desk.startSync();
    await until(desk, () => desk.status.error);
    expect(desk.events.rejectChanges(huge)).toBe(false);
    await until(desk, () => !desk.hasChanges && !desk.status.error);
    expect(await app.column("select text from events")).toEqual(["Behind it"]);
  });

  it("drops only the rejected row and its children, and no edit that came afterwards", async () => {
    const app = await start();
    const desk = await app.client({ fetch: limited });
    await desk.tickets.load({ include: ["steps"] });
    edit(desk.steps, 1, { label: "Huge" });
    edit(desk.tickets, 2, { title: "Beside it" });
    await failureOf(desk.submit());
    desk.tickets.rejectChanges(1);
    edit(desk.steps, 1, { label: "Small" });
    await desk.submit();
    const stored = await app.column("select title from tickets where id = 2 union all select min(label) from steps");
    expect(stored).toEqual(["Beside it", "Small"]);
  });

  it("keeps a new row that was edited again after it was rejected", async () => {
    const app = await start();
    const desk = await app.client({ fetch: limited });
    const draft = desk.tickets.add({ title: "Huge" });
    await failureOf(desk.submit());
    desk.tickets.rejectChanges(draft);
    desk.tickets.update(draft, { title: "Small" });
    await desk.sync();
    await desk.submit();
    expect(await app.column("select title from tickets where id > 3")).toEqual(["Small"]);
  });

  it("remembers that through a restart, and a copy that arrives late is not applied", async () => {
    const [app, storage] = [await start(), memoryStorage()];
    const { desk, network } = await app.connect({ storage });
    let arrive = () => {};
    network.once("submit", (send) => {
      arrive = send;
      network.isOffline = true;
      throw new TypeError("fetch failed");
    });
    desk.events.add({ text: "Late" });
    await failureOf(desk.submit());
    desk.rejectChanges();
    await desk.close();
    const next = await app.client({ storage });
    expect(states(next)).toEqual(["sent"]);
    await next.sync();
    await arrive();
    expect([states(next), await app.column("select text from events")]).toEqual([[], []]);
  });

  it("reports it as saved if it was", async () => {
    const { desk, network } = await (await start()).connect();
    const settled = vi.fn();
    desk.onSettled(settled);
    desk.events.add({ text: "Applied" });
    network.dropReply("submit");
    await failureOf(desk.submit());
    desk.rejectChanges();
    await until(desk, () => !desk.hasChanges);
    expect([settled.mock.calls, desk.events.list()]).toMatchObject([[[{ outcome: "saved" }]], [{ text: "Applied" }]]);
  });
});
