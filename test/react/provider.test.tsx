import { createClientProvider, useEditForm, useList, useLoad } from "ifmatch/react";
import { StrictMode } from "react";
import { hydrateRoot } from "react-dom/client";
import { renderToString } from "react-dom/server";
import { describe, expect, it } from "vitest";
import { compileService } from "../../dist/server/internal.js";
import { failureOf } from "../support/app.js";
import { deferred } from "../support/network.js";
import { service, startDesk } from "./desk.js";
import { act, eventually, render, withDom } from "./dom.js";

async function start() {
  const { app, network, sql } = await startDesk({ isEmpty: true });
  const [opened, seen] = [[], {}];
  const gate = { promise: Promise.resolve() };
  const { Provider, useClient } = createClientProvider(compileService(service).description, async (user) => {
    await gate.promise;
    opened.push(await app.client({ user, fetch: network.fetch }));
    return opened.at(-1);
  });
  function Tickets({ page, options = {} }) {
    const desk = useClient();
    const { rows, isLoading } = useLoad(desk.tickets, options, { initialData: page });
    const form = useEditForm(desk.tickets, page?.rows[0]);
    Object.assign(seen, { desk, form });
    return [rows.map(({ title }) => title), isLoading, form.values?.title, useList(desk.tickets).length].join("|");
  }
  const Page = ({ user = "me", ...props }) => (
    <StrictMode>
      <Provider user={user}>
        <Tickets {...props} />
      </Provider>
    </StrictMode>
  );
  const fromServer = (options = { take: 2 }) => app.plain("me").tickets.load.query(options);
  return { Page, page: await fromServer(), fromServer, opened, seen, network, sql, gate, app };
}

describe("on a server", () => {
  it("renders a request's own rows, opens no client, and keeps nothing for the next request", async () => {
    const { Page, page, opened } = await start();
    expect(renderToString(<Page page={page} />)).toBe("Ticket 1,Ticket 2|false|Ticket 1|0");
    expect(renderToString(<Page user="other" />)).toBe("|true||0");
    expect(opened).toEqual([]);
  });

  it("leaves a client that requests share as empty as it was", async () => {
    const { app, page } = await start();
    const shared = await app.client();
    const Page = () =>
      useLoad(shared.tickets, {}, { initialData: page }).rows.length +
      useEditForm(shared.tickets, page.rows[0]).values.title;
    expect([renderToString(<Page />), shared.tickets.list()]).toEqual(["2Ticket 1", []]);
  });
});

describe("in a browser", () => {
  withDom();

  it("hydrates with no mismatch, no blank moment and no request, and loads only for other options", async () => {
    const { Page, page, opened, network } = await start();
    const container = document.createElement("div");
    container.innerHTML = renderToString(<Page page={page} />);
    const [mismatches, shown] = [[], new Set()];
    new window.MutationObserver(() => shown.add(container.textContent.slice(0, -2))).observe(container, {
      characterData: true,
      childList: true,
      subtree: true,
    });
    const root = await act(async () =>
      hydrateRoot(container, <Page page={page} />, { onRecoverableError: (error) => mismatches.push(error) }),
    );
    await eventually(() => expect(container.textContent).toBe("Ticket 1,Ticket 2|false|Ticket 1|2"));
    expect([mismatches, network.log, opened.length, [...shown]]).toEqual([
      [],
      [],
      1,
      ["Ticket 1,Ticket 2|false|Ticket 1"],
    ]);
    act(() => root.render(<Page page={page} options={{ where: { id: 3 } }} />));
    await eventually(() => expect(container.textContent).toBe("Ticket 3|false|Ticket 1|3"));
    act(() => root.unmount());
  });

  it("keeps what was typed before the client opened, on the row that the server rendered", async () => {
    const { Page, page, seen, gate, sql, opened } = await start();
    const { promise, resolve } = deferred();
    gate.promise = promise;
    const { container } = render(<Page page={page} />);
    act(() => seen.form.set("title", "Typed"));
    await sql("update tickets set priority = 5");
    await act(async () => resolve());
    await eventually(() =>
      expect([seen.desk, container.textContent]).toEqual([opened[0], "Ticket 1,Ticket 2|false|Typed|2"]),
    );
    act(() => void seen.form.apply());
    expect((await act(() => failureOf(seen.desk.submit()))).conflicts).toMatchObject([{ fields: ["priority"] }]);
  });

  it("shows newer rows when the server renders again", async () => {
    const { Page, page, fromServer, sql, network } = await start();
    const { container, rerender } = render(<Page page={page} />);
    await eventually(() => expect(container.textContent).toMatch(/\|2$/));
    await sql("update tickets set title = 'New' where id = 2");
    rerender(<Page page={await fromServer()} />);
    await eventually(() => expect(container.textContent).toBe("Ticket 1,New|false|Ticket 1|2"));
    expect(network.log).toEqual([]);
  });

  it("closes a user's client when another signs in or nobody is, and shows none of its rows", async () => {
    const { Page, opened } = await start();
    const { container, rerender } = render(<Page />);
    await eventually(() => expect(container.textContent).toMatch(/\|3$/));
    rerender(<Page user="other" options={null} />);
    expect(container.textContent).toBe("|false||0");
    await eventually(() => expect(opened).toHaveLength(2));
    rerender(<Page user={null} />);
    for (const client of opened)
      await expect
        .poll(() =>
          failureOf(client.tickets.load()).then(
            ({ message }) => message,
            () => "",
          ),
        )
        .toContain("closed");
    expect(opened).toHaveLength(2);
  });
});
