import { StrictMode } from "react";
import { describe, expect, it } from "vitest";
import { act, eventually, render, screen, withDom } from "../react/dom.js";
import { runBlock, startDesk } from "./desk.js";

withDom();

const run = (file) => runBlock("docs/react.md", file);
const show = (element) => render(element, { wrapper: StrictMode });
const textsOf = (role) => screen.queryAllByRole(role).map(({ textContent }) => textContent);
const untilShown = (role, texts) => eventually(() => expect(textsOf(role)).toEqual(texts));

describe("React's page", () => {
  it("shows a ticket's related rows, with a new one", async () => {
    const { desk } = await startDesk();
    const { TicketCard } = await run("ticket-card.tsx");
    show(<TicketCard id={1} />);
    await screen.findByRole("list", { name: "Zenith" });
    act(() => void desk.comments.add({ ticketId: 1, body: "Still" }));
    expect(textsOf("listitem")).toEqual(["Jammed", "Again", "Still"]);
  });

  it("has a grid that keeps its rows during a search, and works offline", async () => {
    const { network } = await startDesk();
    const { TicketGrid } = await run("ticket-grid.tsx");
    const { rerender } = show(<TicketGrid search="P" />);
    await untilShown("row", ["PlotterAcme1", "PrinterZenith2"]);
    rerender(<TicketGrid search="Scan" />);
    expect([textsOf("row").length, screen.getByRole("table").getAttribute("aria-busy")]).toEqual([2, "true"]);
    await untilShown("row", ["ScannerAcme0"]);

    network.isOffline = true;
    rerender(<TicketGrid search="ter" />);
    await untilShown("row", ["PlotterAcme?", "PrinterZenith?"]);
    expect(textsOf("caption")).toEqual(["Offline: some tickets may be missing."]);
  });

  it("has totals that follow the server", async () => {
    const { app } = await startDesk();
    const { Workload } = await run("workload.tsx");
    show(<Workload />);
    await untilShown("status", ["1 closed, 2 open"]);
    await app.sql("update tickets set status = 'closed' where id = 1");
    await untilShown("status", ["2 closed, 1 open"]);
  });
});
