import { memoryStorage } from "ifmatch/client";
import { useLoad } from "ifmatch/react";
import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { startDesk } from "./desk.js";
import { act, eventually, renderHook, withDom } from "./dom.js";

withDom();

const add = (values) => (desk) => desk.tickets.add({ title: "New", ...values });
const update = (id, patch) => (desk) => desk.tickets.update(desk.tickets.get(id), patch);
const remove = (id) => (desk) => desk.tickets.remove(desk.tickets.get(id));
const addStep = (desk) => desk.steps.add({ ticketId: 2, text: "Step" });

const URGENT = { where: { priority: { gte: 2 } } };
const TOP_TWO = { orderBy: { priority: "desc" }, take: 2 };

async function start() {
  const { app, network } = await startDesk({ isEmpty: true });
  const storage = memoryStorage();
  const open = () => app.client({ user: "me", fetch: network.fetch, storage });
  const desk = await open();
  await desk.tickets.load();
  const other = await app.client({ user: "me" });
  /** What a server component would pass down. */
  const rendered = async ({ query, input, ...options }) => {
    const { rows, next, total } = await (query ? other.tickets.queries[query](input) : other.tickets.load(options));
    return { rows, next, total };
  };
  const mount = (client, options, initialData) =>
    renderHook(() => useLoad(client.tickets, options, { initialData }), { wrapper: StrictMode }).result;
  return { desk, open, rendered, mount, network };
}

const idsOf = ({ rows }) => rows.map(({ id }) => id);

const SHOWN_BY_THE_CACHE = [
  ["an insert", {}, add(), [1, 2, 3, 4]],
  ["an insert at the top of a page", TOP_TWO, add({ priority: 9 }), [4, 3]],
  ["an edit that makes a row match", URGENT, update(1, { priority: 5 }), [1, 2, 3]],
  ["an edit that ends a match", URGENT, update(2, { priority: 1 }), [3]],
  ["an edit that changes the order", TOP_TWO, update(2, { priority: 9 }), [2, 3]],
];

describe("initial data from before the user's own save", () => {
  it.each([
    ...SHOWN_BY_THE_CACHE,
    ["a delete that leaves room on a page", TOP_TWO, remove(3), [2, 1]],
    ["a delete on an earlier page", { skip: 1, take: 1 }, remove(1), [3]],
    ["an insert that a named query finds", { query: "atLeast", input: 3 }, add({ priority: 9 }), [3, 4]],
    ["an insert in a set that the filter reads", { where: { steps: { some: {} } } }, addStep, [2]],
  ])("gives way to %s", async (_, options, edit, expected) => {
    const { desk, rendered, mount } = await start();
    const initialData = await rendered(options);
    edit(desk);
    await desk.submit();
    const load = mount(desk, options, initialData);
    expect(load.current.isLoading).toBe(false);
    await eventually(() => expect(idsOf(load.current)).toEqual(expected));
  });

  it.each(SHOWN_BY_THE_CACHE)("gives way to %s, from before a reload", async (_, options, edit, expected) => {
    const { desk, open, rendered, mount } = await start();
    const initialData = await rendered(options);
    edit(desk);
    await desk.submit();
    await desk.close();
    const load = mount(await open(), options, initialData);
    await eventually(() => expect(idsOf(load.current)).toEqual(expected));
  });

  it("gets its total again, for a row that is past the page", async () => {
    const { desk, rendered, mount } = await start();
    const options = { take: 1, count: true };
    const initialData = await rendered(options);
    add()(desk);
    await desk.submit();
    const load = mount(desk, options, initialData);
    await eventually(() => expect(load.current.total).toBe(4));
  });
});

describe("initial data that nothing shows to be old", () => {
  it.each([
    ["a page of rows that are all cached", TOP_TWO, () => {}],
    ["rows that show the last save", {}, add()],
  ])("spares the request: %s", async (_, options, edit) => {
    const { desk, rendered, mount, network } = await start();
    edit(desk);
    await desk.submit();
    add({ priority: 9 })(desk);
    const [initialData, requests] = [await rendered(options), network.log.length];
    mount(desk, options, initialData);
    // A request that the hook had begun would be in the log before this one.
    await act(() => desk.steps.load());
    expect(network.log.length).toBe(requests + 1);
  });
});
