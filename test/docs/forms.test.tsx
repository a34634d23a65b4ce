import { join } from "node:path";
import { memoryStorage } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { StrictMode } from "react";
import { describe, expect, it, vi } from "vitest";
import { z } from "zod";
import { act, eventually, render, screen, userEvent, withDom } from "../react/dom.js";
import { startApp } from "../support/app.js";
import { onCleanup } from "../support/cleanup.js";
import { sqlite as d } from "../support/dialects.js";
import { project } from "../support/project.js";
import { filesOf } from "./blocks.js";

// The page's own code blocks, run against as much of the help desk as they use.

withDom();

const tickets = d.table("tickets", {
  id: d.id(),
  customerId: d.integer("customer_id"),
  title: d.text().notNull(),
  priority: d.integer().notNull().default(1),
  version: d.integer().notNull().default(1),
});
const steps = d.table("steps", {
  id: d.id(),
  ticketId: d
    .integer("ticket_id")
    .notNull()
    .references(() => tickets.id),
  text: d.text().notNull(),
});
const title = { schema: z.string().min(1, "Give it a title.") };
const service = defineService("desk", {
  tickets: defineEntity("Ticket", tickets, { fields: { version: { timestamp: true }, title } }),
  steps: defineEntity("Step", steps),
})
  .associations({ tickets: { steps: { many: "steps", by: ["ticketId"], composition: true } } })
  .rules("tickets", {
    allow: ["insert", "update"],
    validate: ({ row }) => (row.title === "Rude" ? { title: "Be polite." } : undefined),
  })
  .sync();
const seed = `insert into tickets (id, title) values (1, 'Printer'), (2, 'Scanner');
  insert into steps (ticket_id, text) values (1, 'Unplug'), (1, 'Wait')`;

async function start(...names) {
  const app = await startApp(d, { tickets, steps }, service, { seed });
  const storage = memoryStorage();
  const open = async () => {
    globalThis.desk = await app.client({ storage });
    await globalThis.desk.sync();
    return globalThis.desk;
  };
  onCleanup(() => delete globalThis.desk);
  const { folder } = project(filesOf("docs/forms.md"));
  const recipes = Object.assign({}, ...(await Promise.all(names.map((name) => import(join(folder, `${name}.tsx`))))));
  const stored = async (id = 1) => (await app.sql("select title, priority from tickets where id = ?", id))[0];
  const untilStored = (values, id) => eventually(async () => expect(await stored(id)).toMatchObject(values));
  return { ...recipes, desk: await open(), open, stored, untilStored, sql: app.sql };
}

const show = (element) => render(element, { wrapper: StrictMode });
const user = () => userEvent.setup({ document });
const button = (name) => screen.findByRole("button", { name });
const click = async (name) => user().click(await button(name));
const untilSays = (role, text) => eventually(() => expect(screen.getByRole(role).textContent).toBe(text));
const fail = (error) => expect.unreachable(String(error));

async function type(label, text) {
  const input = (await screen.findAllByLabelText(label)).at(-1);
  await user().clear(input);
  if (text) await user().type(input, text);
}

describe("the edit dialog", () => {
  it("shows a refusal on its field, and then saves its own edit alone", async () => {
    const { TicketDialog, desk, stored } = await start("dialog");
    const onClose = vi.fn();
    desk.tickets.update(desk.tickets.get(2), { title: "Half-edited" });
    show(<TicketDialog id={1} onClose={onClose} />);
    await type("Title", "Rude");
    await click("Save");
    await untilSays("alert", "Be polite.");
    await type("Title", "Polite");
    await click("Save");
    await eventually(() => expect(onClose).toHaveBeenCalledOnce());
    expect([await stored(1), await stored(2)]).toMatchObject([{ title: "Polite" }, { title: "Scanner" }]);
  });

  it("leaves nothing behind at Cancel", async () => {
    const { TicketDialog, desk } = await start("dialog");
    const { unmount } = show(<TicketDialog id={1} onClose={() => unmount()} />);
    await type("Title", "Rude");
    await click("Save");
    await untilSays("alert", "Be polite.");
    await click("Cancel");
    expect([desk.hasChanges, desk.tickets.get(1).title]).toEqual([false, "Printer"]);
  });

  it.each([
    ["dialog", "TicketDialog"],
    ["hook-form", "TicketForm"],
  ])("in %s, keeps typed text under a live update, conflicts with it, and merges", async (file, name) => {
    const { [name]: Form, desk, sql, untilStored } = await start(file);
    show(<Form id={1} onClose={() => {}} />);
    await type("Title", "Mine");
    await sql("update tickets set priority = 3");
    await act(() => desk.sync());
    expect(screen.getByLabelText("Title").value).toBe("Mine");
    await click("Save");
    await click("Merge");
    await untilStored({ title: "Mine", priority: 3 });
  });
});

it("saves a parent with its lines at once, and cancels them at once", async () => {
  const { Checklist, desk, sql, untilStored } = await start("lines");
  show(<Checklist id={1} onError={fail} />);
  await type("Step", "Dropped");
  await click("Cancel");
  expect(screen.getAllByLabelText("Step").map(({ value }) => value)).toEqual(["Unplug", "Wait"]);
  await type("Title", "Fixed");
  await user().click(screen.getAllByRole("button", { name: "Remove" })[0]);
  await click("Add a step");
  await type("Step", "Plug in");
  expect([desk.tickets.get(1).title, desk.steps.list().length]).toEqual(["Printer", 2]);
  await click("Save");
  await untilStored({ title: "Fixed" });
  expect(await sql("select text from steps order by id")).toEqual([{ text: "Wait" }, { text: "Plug in" }]);
});

it("autosaves after a pause, recovers from a refusal, and saves as it unmounts", async () => {
  const { AutosavedTitle, stored, untilStored } = await start("autosave");
  const { unmount } = show(<AutosavedTitle id={1} />);
  await type("Title", "Rude");
  await untilSays("status", "tickets.title: Be polite.");
  await type("Title", "Polite");
  await untilSays("status", "Saved");
  expect((await stored()).title).toBe("Polite");
  await type("Title", "Last words");
  unmount();
  await untilStored({ title: "Last words" });
});

it("undoes many edits as one, also past their save", async () => {
  const { Triage, untilStored } = await start("undo");
  show(<Triage onError={fail} />);
  for (const [name, count] of [
    ["Make all urgent", 2],
    ["Undo", 0],
    ["Redo", 2],
  ]) {
    await click(name);
    await untilSays("status", `${count} urgent`);
  }
  await click("Save");
  await untilStored({ priority: 4 }, 2);
  await click("Undo");
  await click("Save");
  await untilStored({ priority: 1 }, 2);
});

describe("the wizard", () => {
  async function startAndReload() {
    const started = await start("wizard", "unfinished");
    const { unmount } = show(<started.NewTicket customerId={7} onError={fail} />);
    await click("New ticket");
    await click("Next");
    await type("Title", "Half done");
    unmount();
    await started.desk.close();
    return { ...started, desk: await started.open() };
  }

  it("goes on after a reload", async () => {
    const { NewTicket, stored } = await startAndReload();
    show(<NewTicket customerId={7} onError={fail} />);
    expect(screen.getByLabelText("Title").value).toBe("Half done");
    for (const name of ["Next", "Make it urgent", "Finish"]) await click(name);
    await button("New ticket");
    expect(await stored(3)).toEqual({ title: "Half done", priority: 4 });
  });

  it("is listed, and can be discarded", async () => {
    const { NewTicket, Unfinished } = await startAndReload();
    const onResume = vi.fn();
    const { container } = show(<Unfinished onResume={onResume} />);
    await click("Resume new-ticket-7");
    await click("Discard");
    expect([onResume.mock.calls, container.textContent]).toEqual([[["new-ticket-7"]], ""]);
    expect(show(<NewTicket customerId={7} onError={fail} />).container.textContent).toBe("New ticket");
  });
});

it("asks before a page is left only if something would be lost", async () => {
  const { TicketPage } = await start("leaving");
  const [goBack, confirm] = [vi.fn(), vi.spyOn(window, "confirm").mockReturnValue(false)];
  onCleanup(() => confirm.mockRestore());
  const mayUnload = () => window.dispatchEvent(new window.Event("beforeunload", { cancelable: true }));
  show(<TicketPage id={1} goBack={goBack} />);
  await click("Back");
  expect([mayUnload(), goBack.mock.calls.length, confirm.mock.calls.length]).toEqual([true, 1, 0]);
  await type("Title", "Typed");
  await click("Back");
  expect([mayUnload(), goBack.mock.calls.length, confirm.mock.calls.length]).toEqual([false, 1, 1]);
});

it("shows the client's and the server's refusals in react-hook-form, and saves twice in a row", async () => {
  const { TicketForm, untilStored } = await start("hook-form");
  show(<TicketForm id={1} />);
  const save = async (label, text) => {
    await eventually(() => expect(screen.getByRole("group").disabled).toBe(false));
    await type(label, text);
    await click("Save");
  };
  await save("Title", "");
  await untilSays("alert", "Give it a title.");
  await save("Title", "Rude");
  await untilSays("alert", "Be polite.");
  await save("Title", "Polite");
  await untilStored({ title: "Polite", priority: 1 });
  await save("Priority", "3");
  await untilStored({ title: "Polite", priority: 3 });
  await untilSays("alert", "");
});
