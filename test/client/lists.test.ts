import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { watchLoad } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { sqlite } from "../support/dialects.js";
import { edit, helpdesk, ids } from "./desk.js";
import { behind, countReads } from "./list-support.js";

const { start, synced } = helpdesk(sqlite);
const TOP = { where: { status: "open" }, orderBy: { priority: "desc" }, take: 50 };

/** A client that has `count` open tickets. Past the first three, each one's priority is its id. */
async function withTickets(count = 3200) {
  const app = await start(synced);
  await app.sql(`with recursive n (i) as (select 4 union all select i + 1 from n where i < ${count})
    insert into tickets (id, title, priority) select i, 'T', i from n`);
  return { app, ...(await app.loaded()) };
}

describe("a list that is shown", () => {
  it("reads no row while another set is saved", async () => {
    const { desk } = await withTickets();
    edit(desk.tickets, 7, { title: "Refused" });
    await desk.enqueue();
    await desk.sync();
    const rows = desk.tickets.list(TOP);
    const reads = countReads(desk.tickets);
    const seen = [];
    desk.subscribe(() => seen.push(reads(() => expect(desk.tickets.list(TOP)).toBe(rows)).during));

    desk.events.add({ text: "Logged" });
    await desk.submit();
    expect(seen.length).toBeGreaterThan(2);
    expect(new Set(seen)).toEqual(new Set([0]));
    expect(desk.tickets.list(TOP)).toBe(rows);
  });

  it("reads only the row that is edited, moved, rejected, saved or pulled", async () => {
    const { desk, app } = await withTickets();
    desk.tickets.list(TOP);
    const reads = countReads(desk.tickets);
    const seen = [];
    desk.subscribe(() => seen.push(reads(() => desk.tickets.list(TOP)).during));

    edit(desk.tickets, 3200, { priority: 0 });
    expect(ids(desk.tickets.list(TOP)).at(-1)).toBe(3150);
    desk.rejectChanges();
    edit(desk.tickets, 9, { priority: 9999 });
    await desk.submit();
    await app.sql("update tickets set status = 'closed' where id = 3199");
    await desk.sync();
    expect(ids(desk.tickets.list(TOP)).slice(0, 3)).toEqual([9, 3200, 3198]);
    expect(Math.max(...seen)).toBe(1);
  });

  it("reads few rows for each that leaves, however many do", async () => {
    const { desk } = await withTickets();
    let rows = desk.tickets.list(TOP);
    const reads = countReads(desk.tickets);
    for (let left = 1; left <= 1000; left++) {
      desk.tickets.update(rows[0], { status: "closed" });
      rows = desk.tickets.list(TOP);
      expect([rows.length, rows[0].id, rows[49].id]).toEqual([50, 3200 - left, 3151 - left]);
    }
    expect(reads().total / 1000).toBeLessThan(100);
  });

  it("reads only the rows that a change at the far end of an association concerns", async () => {
    const { desk } = await withTickets();
    const starred = { where: { comments: { some: { stars: 5 } } } };
    expect(desk.tickets.list(starred)).toEqual([]);
    const reads = countReads(desk.tickets);
    edit(desk.comments, 1, { stars: 5 });
    expect(reads(() => expect(ids(desk.tickets.list(starred))).toEqual([1])).during).toBe(1);
    edit(desk.comments, 1, { body: "Still starred" });
    expect(reads(() => desk.tickets.list(starred)).during).toBe(0);
  });

  it("catches up with more changes than the client remembers", async () => {
    const { desk } = await withTickets(10);
    const open = { where: { ticket: { is: { status: "open" } } } };
    expect(ids(desk.comments.list(open))).toEqual([1]);
    edit(desk.tickets, 1, { status: "closed" });
    for (let priority = 2; priority < 21_000; priority++) edit(desk.tickets, 2, { priority });
    expect(desk.comments.list(open)).toEqual([]);
  });

  it("follows a row whose changesets trade places in the queue", async () => {
    const { desk } = await withTickets(10);
    for (const title of ["First", "Second"]) {
      edit(desk.tickets, 1, { title });
      await desk.enqueue();
    }
    expect(desk.tickets.list({ take: 1 })[0].title).toBe("Second");
    const { ledger } = behind(desk.tickets).state;
    const [first] = ledger.changesets;
    ledger.putChangeset(first.slot, { ...first, order: ledger.nextOrder() });
    expect(desk.tickets.list({ take: 1 })[0].title).toBe("First");
  });

  it("is a watched load that tells its listeners of its own sets only", async () => {
    const { desk } = await withTickets(10);
    const watched = watchLoad(desk.tickets, { ...TOP, include: ["comments"] });
    await vi.waitFor(() => expect(watched.rows).toHaveLength(10), 20_000);
    const listener = vi.fn();
    watched.subscribe(listener);
    const reads = countReads(desk.tickets);

    desk.events.add({ text: "Logged" });
    await desk.submit();
    expect([listener.mock.calls.length, reads().total]).toEqual([0, 0]);
    edit(desk.tickets, 1, { title: "Mine" });
    edit(desk.comments, 1, { body: "Included" });
    edit(desk.steps, 1, { label: "Part of a ticket" });
    expect(listener).toHaveBeenCalledTimes(3);
    watched.close();
  });
});

it("keeps a list for as long as its rows are held, and of the others only the newest", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");
  const { desk } = await withTickets(200);
  const from = (skip) => desk.tickets.list({ ...TOP, skip });
  const held = from(0);
  const dropped = Array.from({ length: 100 }, (_, at) => new WeakRef(from(at + 1)));

  // V8's compiler, on its own thread, may still hold a list at the first collection.
  await vi.waitFor(() => {
    collect();
    expect(dropped.filter((rows) => rows.deref())).toHaveLength(8);
  }, 20_000);
  const reads = countReads(desk.tickets);
  expect(reads(() => expect(from(0)).toBe(held)).during).toBe(0);
});
