import { useList, useLoad } from "ifmatch/react";
import { expect, it, vi } from "vitest";
import { edit, helpdesk } from "../client/desk.js";
import { countReads } from "../client/list-support.js";
import { sqlite } from "../support/dialects.js";
import { act, render, screen, withDom } from "./dom.js";

withDom();

it("neither reads nor renders a list or a load while another set is saved", async () => {
  const { desk } = await (await helpdesk(sqlite).start()).loaded();
  const top = { where: { status: "open" }, orderBy: { title: "asc" }, take: 2 };
  const onRender = vi.fn();
  function Lists() {
    onRender();
    const lists = [useList(desk.tickets, top), useLoad(desk.tickets, top).rows];
    return <p>{lists.map((rows) => rows.map(({ title }) => title).join()).join(" and ")}</p>;
  }
  render(<Lists />);
  await screen.findByText("Printer,Router and Printer,Router");
  onRender.mockClear();
  const reads = countReads(desk.tickets);

  act(() => void desk.events.add({ text: "Logged" }));
  await act(() => desk.submit());
  expect([onRender.mock.calls.length, reads().total]).toEqual([0, 0]);

  act(() => void edit(desk.tickets, 1, { title: "Toner" }));
  screen.getByText("Router,Scanner and Toner,Router");
});
