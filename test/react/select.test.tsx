import { useList } from "ifmatch/react";
import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { startDesk } from "./desk.js";
import { act, render, renderHook, withDom } from "./dom.js";

withDom();

class Private {
  readonly #title: string;

  constructor(title) {
    this.#title = title;
  }

  get title() {
    return this.#title;
  }
}

function circular(title) {
  const value = { title, self: {} };
  value.self = value;
  return value;
}

describe("useList's select", () => {
  it.each([
    ["an object with a function", ({ title }) => ({ read: () => title }), (item) => item.read()],
    ["an element", ({ id, title }) => <b key={id}>{title}</b>, (item) => item],
    ["a class with private fields", ({ title }) => new Private(title), (item) => item.title],
    ["a circular object", ({ title }) => circular(title), (item) => item.title],
  ])("may give %s", async (_, select, show) => {
    const { desk, edit } = await startDesk({ count: 2 });
    const List = () => useList(desk.tickets, {}, (row) => select(row)).map(show);
    const { container } = render(<List />, { wrapper: StrictMode });
    expect(container.textContent).toBe("Ticket 1Ticket 2");
    act(() => void edit(1, { title: "Edited" }));
    expect(container.textContent).toBe("EditedTicket 2");
  });

  it("follows its own changes and what else it reads, and keeps equal data as it was", async () => {
    const { desk, edit } = await startDesk({ count: 1 });
    const steps = (row) => desk.tickets.related(row, "steps").length;
    const { result, rerender } = renderHook(
      (label) => useList(desk.tickets, {}, (row) => ({ label, steps: steps(row), at: new Date(0) })),
      { initialProps: "First" },
    );
    const first = result.current;
    act(() => void edit(1, { title: "Edited" }));
    expect(result.current).toBe(first);
    rerender("Second");
    act(() => void desk.steps.add({ ticketId: 1, text: "Step" }));
    expect(result.current).toMatchObject([{ label: "Second", steps: 1 }]);
  });
});
