import { describe, expect, it } from "vitest";
import { FormObserver } from "../../dist/client/observers/form-observer.js";
import { startDesk } from "../react/desk.js";
import { failureOf } from "../support/app.js";
import { bind } from "./bind.js";

describe("a form's observer", () => {
  it("keeps what is entered until it is applied, and ignores other rows", async () => {
    const { desk, edit } = await startDesk();
    const form = bind(FormObserver.for(desk.tickets, 1));
    edit(2, { title: "Other" });
    expect(form.shown).toHaveLength(1);
    form.now.set("title", "Mine");
    expect([form.now.changedFields, desk.tickets.get(1).title]).toEqual([["title"], "Ticket 1"]);
    form.now.apply();
    expect([form.now.isDirty, form.now.values.title, desk.tickets.get(1).title]).toEqual([false, "Mine", "Mine"]);
  });

  it("holds its row against someone else's write, so that the save conflicts", async () => {
    const { desk, sql } = await startDesk();
    const form = bind(FormObserver.for(desk.tickets, 1));
    await sql("update tickets set title = 'Theirs'");
    await desk.sync();
    expect(form.now).toMatchObject({ values: { title: "Ticket 1" }, isStale: true });
    form.now.set("title", "Mine");
    form.now.apply();
    expect((await failureOf(desk.submit())).conflicts).toMatchObject([{ overlap: ["title"] }]);
  });

  it("shows why a field was refused, until it is entered again", async () => {
    const { desk } = await startDesk();
    const form = bind(FormObserver.for(desk.tickets, 1));
    form.now.set("title", "");
    form.now.apply();
    await failureOf(desk.submit());
    expect(form.now.errors).toEqual({ title: "Needs a title." });
    form.now.set("title", "Better");
    expect(form.now.errors).toEqual({});
  });

  it("stays for any name of its row, and is replaced for another row", async () => {
    const { desk } = await startDesk();
    const form = FormObserver.for(desk.tickets, 1);
    const stays = (key) => FormObserver.for(desk.tickets, key, form) === form;
    expect([1, { id: 1 }, desk.tickets.get(1), 2, null].map(stays)).toEqual([true, true, true, false, false]);
  });

  it("shows a whole row at once, and gives it to the client only when it is mounted", async () => {
    const { app, desk } = await startDesk({ isEmpty: true });
    const [row] = (await app.plain("me").tickets.load.query()).rows;
    const form = FormObserver.for(desk.tickets, row);
    expect([form.getServerSnapshot().values, form.getSnapshot().values, desk.tickets.list()]).toEqual([row, row, []]);
    form.mount();
    expect(desk.tickets.list()).toEqual([row]);
  });
});
