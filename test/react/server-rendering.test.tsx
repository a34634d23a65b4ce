import {
  ConflictResolver,
  useConflicts,
  useEditForm,
  useEntry,
  useList,
  useLoad,
  usePending,
  useRow,
  useSyncStatus,
} from "ifmatch/react";
import { StrictMode } from "react";
import { renderToString } from "react-dom/server";
import { describe, expect, it } from "vitest";
import { failureOf } from "../support/app.js";
import { atRest } from "../support/at-rest.js";
import { startDesk } from "./desk.js";
import { act, eventually, hydrateRoot, withDom } from "./dom.js";

function Page({ desk }) {
  return [
    useRow(desk.tickets, 1)?.title,
    useList(desk.tickets).length,
    useEntry(desk.tickets, 1).state,
    useEditForm(desk.tickets, 1).values?.title,
    useLoad(desk.tickets).isLoading,
    useConflicts(desk).length,
    usePending(desk).length,
    useSyncStatus(desk).parked,
  ].join("|");
}

async function deskInConflict() {
  const app = await startDesk();
  app.edit(1, { title: "Mine" });
  await app.sql("update tickets set title = 'Theirs'");
  await failureOf(app.desk.submit());
  return app;
}

describe("on a server", () => {
  it("every hook renders as for an empty client, with no DOM and no request", async () => {
    const { app, desk, network } = await deskInConflict();
    const requests = network.log.length;
    expect(globalThis.document).toBeUndefined();
    expect(renderToString(<Page desk={desk} />)).toBe("|0|detached||true|0|0|0");
    expect(renderToString(<ConflictResolver conflict={desk.conflicts[0]} />)).toContain("Both changed");
    await atRest(app, network);
    expect(network.log).toHaveLength(requests);
  });
});

describe("hydration", () => {
  withDom();

  it("matches the server's page whatever the browser's client holds, and then shows that", async () => {
    const { app, desk } = await deskInConflict();
    const container = document.createElement("div");
    container.innerHTML = renderToString(<Page desk={await app.client()} />);
    const mismatches = [];
    const page = (
      <StrictMode>
        <Page desk={desk} />
      </StrictMode>
    );
    const root = await act(async () =>
      hydrateRoot(container, page, { onRecoverableError: (error) => mismatches.push(error) }),
    );
    await eventually(() => expect(container.textContent).toBe("Mine|3|modified|Mine|false|1|1|1"));
    act(() => root.unmount());
    expect(mismatches).toEqual([]);
  });
});
