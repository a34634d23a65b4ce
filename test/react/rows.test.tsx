import { useConflicts, useEntry, useList, usePending, useRow, useSyncStatus } from "ifmatch/react";
import { memo, StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { startDesk } from "./desk.js";
import { act, render, renderHook, screen, withDom } from "./dom.js";

withDom();

describe("a list of a thousand rows", () => {
  it("renders one row again, and neither the list nor any other, as that row is edited, saved and changed", async () => {
    const { desk, edit, sql } = await startDesk({ count: 1000 });
    const rendered = new Set();
    function Row({ id }) {
      rendered.add(id);
      return <li>{`${useRow(desk.tickets, id).title} is ${useEntry(desk.tickets, id).state}`}</li>;
    }
    function List() {
      rendered.add("list");
      return useList(desk.tickets, { orderBy: { id: "asc" } }, ({ id }) => id).map((id) => <Row key={id} id={id} />);
    }
    render(<List />);
    expect(rendered.size).toBe(1001);

    rendered.clear();
    act(() => void edit(500, { title: "Mine" }));
    screen.getByText("Mine is modified");
    await act(() => desk.submit());
    screen.getByText("Mine is unchanged");
    await sql("update tickets set title = 'Theirs' where id = 500");
    await act(() => desk.sync());
    screen.getByText("Theirs is unchanged");
    expect([...rendered]).toEqual([500]);
  });

  it("keeps the identity of the other rows, so that memo spares them", async () => {
    const { desk, edit } = await startDesk({ count: 1000 });
    let rendered = [];
    const Row = memo(({ ticket }) => void rendered.push(ticket.id));
    const List = () => useList(desk.tickets).map((ticket) => <Row key={ticket.id} ticket={ticket} />);
    render(<List />);
    rendered = [];
    act(() => void edit(7, { priority: 5 }));
    expect(rendered).toEqual([7]);
  });
});

describe("useRow and useEntry", () => {
  it("follow their key, and take none", async () => {
    const { desk } = await startDesk();
    const { result, rerender } = renderHook(
      ({ id }) => [useRow(desk.tickets, id)?.title, useEntry(desk.tickets, id).state],
      {
        initialProps: { id: null },
      },
    );
    expect(result.current).toEqual([undefined, "detached"]);
    rerender({ id: { id: 2 } });
    expect(result.current).toEqual(["Ticket 2", "unchanged"]);
    act(() => desk.tickets.remove(desk.tickets.get(2)));
    expect(result.current).toEqual([undefined, "deleted"]);
  });

  it("find a draft by its temporary key after it is saved", async () => {
    const { desk } = await startDesk();
    const { id } = desk.tickets.add({ title: "New" });
    const { result } = renderHook(() => useRow(desk.tickets, id));
    await act(() => desk.submit());
    expect(result.current).toMatchObject({ id: 4, title: "New" });
  });
});

describe("useList", () => {
  it("follows its options, and rows that enter and leave the filter", async () => {
    const { desk, edit } = await startDesk();
    const { result, rerender } = renderHook(
      (gte) => useList(desk.tickets, { where: { priority: { gte } } }, ({ id }) => ({ id })),
      {
        initialProps: 3,
      },
    );
    act(() => void edit(1, { priority: 4 }));
    expect(result.current).toEqual([{ id: 1 }, { id: 3 }]);
    rerender(4);
    expect(result.current).toEqual([{ id: 1 }]);
  });

  it("is steady with more lists on the page than the client remembers", async () => {
    const { desk, edit } = await startDesk({ count: 200 });
    let rendered = [];
    function One({ id }) {
      rendered.push(id);
      return useList(desk.tickets, { where: { id } }).length;
    }
    render(desk.tickets.list().map(({ id }) => <One key={id} id={id} />));
    rendered = [];
    act(() => void edit(9, { title: "Mine" }));
    expect(rendered).toEqual([9]);
  });
});

describe("the client's state", () => {
  it("shows an edit's way through the queue, a conflict and its resolution", async () => {
    const { desk, edit, network, sql } = await startDesk();
    const { result } = renderHook(
      () => ({ pending: usePending(desk), status: useSyncStatus(desk), conflicts: useConflicts(desk) }),
      { wrapper: StrictMode },
    );
    act(() => void edit(1, { title: "Mine" }));
    const { pending } = result.current;
    expect(pending).toMatchObject([{ state: "open", changes: [{ set: "tickets", op: "update" }] }]);
    act(() => void edit(1, { title: "Mine again" }));
    expect(result.current.pending[0].changes[0].values).toEqual({ title: "Mine again" });

    network.isOffline = true;
    await act(() => failureOf(desk.submit()));
    expect(result.current.status).toMatchObject({ isOnline: false, queued: 1 });
    network.isOffline = false;
    await sql("update tickets set title = 'Theirs'");
    await act(() => desk.sync());
    expect(result.current).toMatchObject({ status: { parked: 1 }, conflicts: [{ overlap: ["title"] }] });
    act(() => result.current.conflicts[0].resolve("StoreWins"));
    expect(result.current).toMatchObject({ pending: [], conflicts: [], status: { parked: 0 } });
  });

  it("subscribes once under StrictMode, whatever the renders, and leaves nothing behind", async () => {
    const { desk } = await startDesk();
    const listeners = new Set();
    let calls = 0;
    const set = {
      ...desk.tickets,
      subscribe(listener) {
        calls++;
        listeners.add(listener);
        return () => listeners.delete(listener);
      },
    };
    const { rerender, unmount } = renderHook(() => useRow(set, { id: 1 }), { wrapper: StrictMode });
    const before = calls;
    rerender();
    expect([listeners.size, calls]).toEqual([1, before]);
    unmount();
    expect(listeners.size).toBe(0);
  });
});
