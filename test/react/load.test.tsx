import { useLoad } from "ifmatch/react";
import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { startDesk } from "./desk.js";
import { act, eventually, renderHook, withDom } from "./dom.js";

withDom();

function mount(set, options) {
  const hook = renderHook((props) => useLoad(props.set, structuredClone(props.options)), {
    initialProps: { set, options },
    wrapper: StrictMode,
  });
  return {
    ...hook,
    ask: (next, other = set) => hook.rerender({ set: other, options: next }),
    ids: () => hook.result.current.rows.map(({ id }) => id),
    settled: () => eventually(() => expect(hook.result.current.isLoading).toBe(false)),
  };
}

/** Lets a held reply through, and waits until the client has taken it in. */
async function release(held, desk, id) {
  held.release();
  await eventually(() => expect(desk.tickets.get(id)).toBeDefined());
  await act(async () => {});
}

describe("useLoad", () => {
  it("sends one request under StrictMode, and none for options that say the same", async () => {
    const { desk, network } = await startDesk({ isEmpty: true });
    const { result, ask, ids, settled } = mount(desk.tickets, { take: 2, count: true });
    expect(result.current).toMatchObject({ rows: [], isLoading: true, error: null, next: null });
    await settled();
    ask({ take: 2, count: true });
    expect([ids(), result.current.total, result.current.isLoading, network.log.length]).toEqual([[1, 2], 3, false, 1]);

    ask({ take: 2, after: result.current.next });
    expect(result.current).toMatchObject({ rows: [], isLoading: true });
    await settled();
    expect([ids(), result.current.next]).toEqual([[3], null]);
  });

  it("adds pages, and with `live` follows the server in one step", async () => {
    const { desk, sql } = await startDesk({ isEmpty: true, count: 5 });
    const shown = new Set();
    const useNewest = () => {
      const load = useLoad(desk.tickets, { orderBy: { id: "desc" }, take: 2 }, { live: true });
      shown.add(`${load.rows.map(({ id }) => id)}${load.isLoading ? "loading" : ""}`);
      return load;
    };
    const { result, unmount } = renderHook(useNewest, { wrapper: StrictMode });
    await eventually(() => expect(result.current.hasMore).toBe(true));
    await act(() => result.current.loadMore());
    await sql("insert into tickets (title) values ('New')");
    await eventually(() => expect(result.current.rows[0].id).toBe(6));
    await act(() => result.current.loadMore());
    expect([...shown]).toEqual(["loading", "5,4", "5,4,3,2", "6,5,4,3", "6,5,4,3,2,1"]);
    expect(result.current.hasMore).toBe(false);
    unmount();
  });

  it("ignores a slow reply to earlier options", async () => {
    const { desk, network } = await startDesk({ isEmpty: true });
    const held = network.holdReply("load");
    const { ask, ids, settled } = mount(desk.tickets, { where: { id: 1 } });
    await held.answered;
    ask({ where: { id: 2 } });
    await settled();
    await release(held, desk, 1);
    expect(ids()).toEqual([2]);
  });

  it("ignores a late failure of earlier options", async () => {
    const { desk, network } = await startDesk({ isEmpty: true });
    let fail = () => {};
    network.once(
      "load",
      () =>
        new Promise((_, reject) => {
          fail = reject;
        }),
    );
    const { result, ask, settled } = mount(desk.tickets, { where: { id: 1 } });
    await eventually(() => expect(network.log).toHaveLength(1));
    ask({ where: { id: 2 } });
    await settled();
    fail(new TypeError("fetch failed"));
    await eventually(() => expect(desk.status.isOnline).toBe(false));
    expect(result.current).toMatchObject({ error: null, rows: [{ id: 2 }] });
  });

  it("does nothing with a reply that comes after it has gone", async () => {
    const { desk, network } = await startDesk({ isEmpty: true });
    const held = network.holdReply("load");
    const { result, unmount } = mount(desk.tickets, {});
    await held.answered;
    unmount();
    await release(held, desk, 1);
    expect(result.current.rows).toEqual([]);
  });

  it("reports a failure, keeps the rows that it had, and recovers on reload", async () => {
    const { desk, network, sql } = await startDesk({ isEmpty: true });
    const { result, ids, settled } = mount(desk.tickets);
    await settled();
    network.isOffline = true;
    act(() => result.current.reload());
    expect([ids(), result.current.isLoading]).toEqual([[1, 2, 3], true]);
    await settled();
    expect([ids(), result.current.error.code]).toEqual([[1, 2, 3], "NETWORK"]);

    network.isOffline = false;
    await sql("insert into tickets (title) values ('More')");
    act(() => result.current.reload());
    expect(result.current.error).toBeNull();
    await settled();
    expect(ids()).toEqual([1, 2, 3, 4]);
  });

  it.each([
    [{ where: { colour: "red" } }, /colour/],
    [{ query: "missing" }, /missing/],
    [{ query: "atLeast", input: "two" }, /number/],
  ])("reports %j as an error, without throwing", async (options, message) => {
    const { desk } = await startDesk({ isEmpty: true });
    const { result, settled } = mount(desk.tickets, options);
    await settled();
    expect(result.current.error).toMatchObject({ code: expect.any(String), message: expect.stringMatching(message) });
  });

  it("shows later edits and removals of the rows that it loaded", async () => {
    const { desk, edit } = await startDesk({ isEmpty: true });
    const { result, settled } = mount(desk.tickets, { query: "atLeast", input: 2, orderBy: { id: "desc" } });
    await settled();
    act(() => void edit(3, { title: "Mine" }));
    expect(result.current.rows.map(({ title }) => title)).toEqual(["Mine", "Ticket 2"]);
    act(() => desk.tickets.remove(desk.tickets.get(2)));
    expect(result.current.rows).toHaveLength(1);
  });

  it("loads nothing for null, and starts afresh for another client", async () => {
    const { app, desk, network } = await startDesk({ isEmpty: true });
    const { result, ask, ids, settled } = mount(desk.tickets, null);
    expect([result.current.isLoading, network.log]).toEqual([false, []]);
    ask({});
    await settled();
    ask({}, (await app.client()).tickets);
    expect([ids(), result.current.isLoading]).toEqual([[], true]);
    await settled();
    ask(null);
    expect(ids()).toEqual([]);
  });
});
