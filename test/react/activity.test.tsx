import { createClientProvider, useEditForm, useList, useLoad, usePending } from "ifmatch/react";
import { Activity, Fragment, memo, StrictMode, Suspense, use } from "react";
import { describe, expect, it } from "vitest";
import { compileService } from "../../dist/server/internal.js";
import { failureOf } from "../support/app.js";
import { deferred } from "../support/network.js";
import { service, startDesk } from "./desk.js";
import { act, eventually, render, withDom } from "./dom.js";

withDom();

const untilClosed = (desk) =>
  eventually(async () => expect((await failureOf(desk.tickets.load())).message).toContain("closed"));

describe.each([
  ["plainly", Fragment],
  ["in StrictMode", StrictMode],
])("a provider under an Activity, rendered %s", (_, Mode) => {
  async function start({ live = false, opening = Promise.resolve(), first = "visible" } = {}) {
    const { app, network, sql, stored } = await startDesk({ isEmpty: true });
    const [asked, opened, seen] = [[], [], {}];
    const { Provider, useClient } = createClientProvider(compileService(service).description, async (user) => {
      asked.push(user);
      await opening;
      opened.push(await app.client({ user, fetch: network.fetch }));
      return opened.at(-1);
    });
    // Memoized, so that only its own subscriptions can bring it up to date.
    const Tickets = memo(() => {
      const desk = useClient();
      const { rows } = useLoad(desk.tickets, {}, { live });
      const form = useEditForm(desk.tickets, 1);
      const priorities = useList(desk.tickets, {}, ({ priority }) => priority);
      Object.assign(seen, { desk, form });
      return <p>{[rows.length, form.values?.title, priorities.join(""), usePending(desk).length].join("|")}</p>;
    });
    const Waiting = ({ promise }) => (promise ? use(promise) : null);
    const Page = ({ mode = "visible", user = "me", promise }) => (
      <Mode>
        <Suspense>
          <Activity mode={mode}>
            <Provider user={user}>
              <Tickets />
            </Provider>
          </Activity>
          <Waiting promise={promise} />
        </Suspense>
      </Mode>
    );
    const { container, rerender, unmount } = render(<Page mode={first} />);
    const show = (props) => act(async () => rerender(<Page {...props} />));
    const shows = (text) => eventually(() => expect(container.textContent).toBe(text));
    return { asked, opened, seen, show, shows, unmount, network, sql, stored };
  }

  it("keeps its client, typed text and open edits, and asks the server nothing", async () => {
    const { opened, seen, show, shows, network, stored } = await start();
    await shows("3|Ticket 1|123|0");
    act(() => seen.form.set("title", "Typed"));
    act(() => void seen.desk.tickets.update(seen.desk.tickets.get(2), { priority: 7 }));
    const requests = network.log.length;
    await show({ mode: "hidden" });
    await show({ mode: "visible" });
    await shows("3|Typed|173|1");
    expect([opened.length, network.log.length]).toEqual([1, requests]);
    act(() => void seen.form.apply());
    await act(() => seen.desk.submit());
    expect([await stored(1), await stored(2)]).toMatchObject([{ title: "Typed" }, { priority: 7 }]);
  });

  it("shows what its client did while it was hidden", async () => {
    const { seen, show, shows } = await start();
    await shows("3|Ticket 1|123|0");
    await show({ mode: "hidden" });
    seen.desk.tickets.update(seen.desk.tickets.get(1), { title: "Meanwhile", priority: 5 });
    await show({ mode: "visible" });
    await shows("3|Meanwhile|523|1");
  });

  it("shows a row that its user saved on another screen", async () => {
    const { seen, show, shows } = await start();
    await shows("3|Ticket 1|123|0");
    await show({ mode: "hidden" });
    seen.desk.tickets.add({ title: "New" });
    await seen.desk.submit();
    await show({ mode: "visible" });
    await shows("4|Ticket 1|1231|0");
  });

  it("catches a live load up, and keeps the row under typed text", async () => {
    const { seen, show, shows, sql } = await start({ live: true });
    await shows("3|Ticket 1|123|0");
    act(() => seen.form.set("title", "Typed"));
    await show({ mode: "hidden" });
    await sql("update tickets set priority = 4");
    await show({ mode: "visible" });
    await shows("3|Typed|444|0");
    expect(seen.form.isStale).toBe(true);
  });

  it("hands out a client that opened while it was hidden", async () => {
    const opening = deferred();
    const { asked, opened, show, shows } = await start({ opening: opening.promise });
    await eventually(() => expect(asked).toEqual(["me"]));
    await show({ mode: "hidden" });
    opening.resolve();
    await eventually(() => expect(opened).toHaveLength(1));
    await show({ mode: "visible" });
    await shows("3|Ticket 1|123|0");
    expect(asked).toEqual(["me"]);
  });

  it("opens no client until it is first shown", async () => {
    const { asked, show, shows } = await start({ first: "hidden" });
    await show({ mode: "hidden" });
    expect(asked).toEqual([]);
    await show({ mode: "visible" });
    await shows("3|Ticket 1|123|0");
  });

  it.each([
    ["visible", {}],
    ["hidden", { mode: "hidden" }],
    ["suspended", { promise: new Promise(() => {}) }],
  ])("closes its client when it is unmounted while %s", async (_, props) => {
    const { opened, show, shows, unmount } = await start();
    await shows("3|Ticket 1|123|0");
    await show(props);
    unmount();
    await untilClosed(opened[0]);
  });

  it("closes the client of a user who signs out while it is hidden", async () => {
    const { opened, show, shows } = await start();
    await shows("3|Ticket 1|123|0");
    await show({ mode: "hidden" });
    await show({ mode: "hidden", user: null });
    await untilClosed(opened[0]);
  });
});
