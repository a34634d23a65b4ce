import { describe, expect, it, vi } from "vitest";
import { FormObserver } from "../../dist/client/observers/form-observer.js";
import { ClientObserver } from "../../dist/client/observers/provider/client-observer.js";
import { compileService } from "../../dist/server/internal.js";
import { service, startDesk } from "../react/desk.js";
import { failureOf } from "../support/app.js";
import { deferred } from "../support/network.js";
import { bind, until } from "./bind.js";

async function start() {
  const observer = new ClientObserver(compileService(service).description);
  return { ...(await startDesk({ isEmpty: true })), observer, bound: bind(observer) };
}

const untilClosed = (desk) =>
  until(async () => expect((await failureOf(desk.tickets.load())).message).toContain("closed"));

describe("a provider's observer", () => {
  it("opens one client for a mount that is repeated, passes on the stand-in's calls, and closes it", async () => {
    const { desk, observer, bound } = await start();
    const loading = bound.now.client.tickets.load();
    const open = vi.fn(async () => desk);
    observer.mount(open)();
    const close = observer.mount(open);
    expect((await loading).rows).toHaveLength(3);
    expect(open).toHaveBeenCalledOnce();
    expect(bound.now.client).toBe(desk);
    close();
    expect(bound.shown.map(({ is }) => is)).toEqual(["waiting", "open", "waiting"]);
    await untilClosed(desk);
  });

  it("closes a client that opens too late, and never shows it", async () => {
    const { desk, observer, bound } = await start();
    const opening = deferred();
    const open = vi.fn(() => opening.promise);
    const close = observer.mount(open);
    await until(() => expect(open).toHaveBeenCalled());
    close();
    opening.resolve(desk);
    await untilClosed(desk);
    expect(bound.shown.map(({ is }) => is)).toEqual(["waiting"]);
  });

  it("shows a failure to open", async () => {
    const { observer, bound } = await start();
    const error = new Error("No storage");
    observer.mount(() => Promise.reject(error));
    await until(() => expect(bound.now).toEqual({ is: "failed", error }));
  });

  it("has a stand-in on which a form keeps what is entered", async () => {
    const { app, desk, bound } = await start();
    const [row] = (await app.plain("me").tickets.load.query()).rows;
    const early = FormObserver.for(bound.now.client.tickets, row);
    early.mount();
    early.getSnapshot().set("title", "Typed");
    const form = FormObserver.for(desk.tickets, row, early);
    form.mount();
    form.getSnapshot().apply();
    expect(desk.tickets.get(1).title).toBe("Typed");
  });
});
