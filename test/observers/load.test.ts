import { describe, expect, it } from "vitest";
import { LoadObserver } from "../../dist/client/observers/load/load-observer.js";
import { startDesk } from "../react/desk.js";
import { onCleanup } from "../support/cleanup.js";
import { bind, until } from "./bind.js";

const titles = ({ rows }) => rows.map(({ title }) => title).join();

function mount(load, isLive = false) {
  const bound = bind(load);
  onCleanup(load.mount(isLive));
  return bound;
}

describe("a load's observer", () => {
  it("asks once it is mounted, also if that is twice, and shows each step once", async () => {
    const { desk, network, edit } = await startDesk({ isEmpty: true });
    const load = LoadObserver.for(desk.tickets, { take: 2 });
    load.mount(false)();
    const bound = mount(load);
    await until(() => expect(bound.now.isLoading).toBe(false));
    edit(1, { title: "Mine" });
    desk.tickets.add({ title: "Not chosen" });
    expect(bound.shown.map(titles)).toEqual(["", "Ticket 1,Ticket 2", "Mine,Ticket 2"]);
    expect(network.log).toHaveLength(1);

    await load.loadMore();
    expect([titles(bound.now), bound.now.hasMore]).toEqual(["Mine,Ticket 2,Ticket 3", false]);
    expect(load.getServerSnapshot()).toMatchObject({ rows: [], isLoading: true });
  });

  it("shows initial rows at once, gives them to the client when it is mounted, and asks for nothing", async () => {
    const { app, desk, network, edit } = await startDesk({ isEmpty: true });
    const page = await app.plain("me").tickets.load.query({ take: 1 });
    const load = LoadObserver.for(desk.tickets, { take: 1 }, page);
    expect(load.getSnapshot()).toMatchObject({ rows: page.rows, isLoading: false, hasMore: true });
    expect(desk.tickets.list()).toEqual([]);
    const bound = mount(load);
    edit(1, { title: "Mine" });
    expect([titles(bound.now), titles(load.getServerSnapshot())]).toEqual(["Mine", "Ticket 1"]);
    await load.loadMore();
    expect([titles(bound.now), network.log.length]).toEqual(["Mine,Ticket 2", 1]);
  });

  it("is replaced only when the contents of its request or its data change", async () => {
    const { app, desk } = await startDesk({ isEmpty: true });
    const { rows } = await app.plain("me").tickets.load.query({ take: 1 });
    const first = LoadObserver.for(desk.tickets, { take: 1 }, rows);
    const next = (set, request, data) => LoadObserver.for(set, request, structuredClone(data), first);
    expect(next(desk.tickets, { take: 1 }, rows)).toBe(first);

    const others = {
      "other data": next(desk.tickets, { take: 1 }, [{ ...rows[0], title: "Newer" }]),
      "another client": next((await app.client()).tickets, { take: 1 }, rows),
      "another request, which the data does not answer": next(desk.tickets, { take: 2 }, rows),
      "no request": next(desk.tickets, null, rows),
    };
    expect(Object.values(others).map((load) => [titles(load.getSnapshot()), load.getSnapshot().isLoading])).toEqual([
      ["Newer", false],
      ["Ticket 1", false],
      ["", true],
      ["", false],
    ]);
  });

  it("asks for itself if it stops being live before its first request", async () => {
    const { desk } = await startDesk({ isEmpty: true, count: 1 });
    const load = LoadObserver.for(desk.tickets, {});
    load.mount(true)();
    const bound = mount(load);
    await until(() => expect(titles(bound.now)).toBe("Ticket 1"));
  });

  it("follows the server when it is live", async () => {
    const { desk, sql } = await startDesk({ isEmpty: true, count: 1 });
    const bound = mount(LoadObserver.for(desk.tickets, {}), true);
    await until(() => expect(titles(bound.now)).toBe("Ticket 1"));
    await sql("insert into tickets (title) values ('New')");
    await until(() => expect(titles(bound.now)).toBe("Ticket 1,New"));
  });
});
