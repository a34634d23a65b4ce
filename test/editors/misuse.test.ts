import { openEditor } from "ifmatch/client";
import { defineEntity, defineService } from "ifmatch/server";
import { describe, expect, it } from "vitest";
import { failureOf, startApp } from "../support/app.js";
import { sqlite } from "../support/dialects.js";
import { edit, openOffice, thrownBy } from "./office.js";

const usage = (words) => ({ code: "USAGE", message: expect.stringContaining(words) });

describe("misuse of an editor", () => {
  it("names a closed editor, which can still be read and closed again", async () => {
    const { desk, page } = await openOffice(sqlite);
    const row = edit(page.tickets, 1, { title: "Dropped" });
    page.close();
    page.close();
    const { tickets } = page;
    for (const call of [
      () => tickets.add({ title: "Modem" }),
      () => tickets.update(row, { note: "Late" }),
      () => tickets.remove(row),
      () => tickets.ensureUnchanged(row),
      () => tickets.actions.raise(row, 1),
      () => tickets.rejectChanges(),
      () => page.asOneStep(() => {}),
      ...[page.undo, page.redo, page.validate, page.rejectChanges],
    ])
      expect(thrownBy(call)).toMatchObject(usage("editor is closed"));
    for (const call of [page.submit, page.enqueue])
      expect(await failureOf(call())).toMatchObject(usage("editor is closed"));
    expect([page.isClosed, tickets.get(1).title, desk.hasChanges]).toEqual([true, "Printer", false]);
  });

  it.each([
    ["another editor's", ({ page, dialog }) => [page, dialog]],
    ["the client's", ({ desk, dialog }) => [desk, dialog]],
    ["an editor's, in the client", ({ page, desk }) => [page, desk]],
  ])("names a draft that is %s, and takes it once that is sealed", async (_, pick) => {
    const office = await openOffice(sqlite);
    const [owner, user] = pick(office);
    const draft = owner.tickets.add({ title: "Modem" });
    edit(user.comments, 1, { body: "Kept" });
    for (const call of [
      () => user.comments.add({ ticketId: draft.id, body: "Hello" }),
      () => user.steps.add({ ticketId: draft.id, label: "Hello" }),
      () => edit(user.comments, 1, { ticketId: draft.id }),
      () => user.tickets.actions.raise(user.tickets.get(1), draft.id),
      () => user.tickets.update(draft, { note: "Hello" }),
      () => user.tickets.remove(draft),
    ])
      expect(thrownBy(call)).toMatchObject(usage("a draft of another editor"));
    await owner.enqueue();
    edit(user.comments, 1, { ticketId: draft.id });
    await user.submit();
    expect(await office.app.sql("select ticket_id, body from comments")).toEqual([{ ticket_id: 4, body: "Kept" }]);
  });

  it("names a name that is in use in this tab, and leaves its editor as it was", async () => {
    const { desk } = await openOffice(sqlite);
    const first = openEditor(desk, { keep: "invoice-1" });
    edit(first.tickets, 1, { title: "Kept" });
    expect(thrownBy(() => openEditor(desk, { keep: "invoice-1" }))).toMatchObject(usage('"invoice-1" is already open'));
    first.close();
    expect(openEditor(desk, { keep: "invoice-1" }).tickets.get(1).title).toBe("Kept");
  });

  it.each([
    ["takes a client", ({ page }) => openEditor(page)],
    ["takes a client", () => openEditor(undefined)],
    ["options are an object", ({ desk }) => openEditor(desk, "invoice-1")],
    ['no option "name"', ({ desk }) => openEditor(desk, { name: "a" })],
    ["keep must be a name", ({ desk }) => openEditor(desk, { keep: 1 })],
    ["keep must be a name", ({ desk }) => openEditor(desk, { keep: "" })],
    ["synchronous", ({ page }) => page.asOneStep(async () => {})],
    ["cannot be part of asOneStep", ({ page }) => edit(page.tickets, 1, { note: "a" }) && page.asOneStep(page.undo)],
  ])("says that it %s", async (words, call) => {
    const office = await openOffice(sqlite);
    expect(thrownBy(() => call(office))).toMatchObject(usage(words));
  });

  it("names a closed client", async () => {
    const { desk, page } = await openOffice(sqlite);
    await desk.close();
    for (const call of [() => openEditor(desk), () => edit(page.tickets, 1, { note: "Late" })])
      expect(thrownBy(call)).toMatchObject(usage("client is closed"));
    page.close();
  });

  it("names a set that has one of its members' names", async () => {
    const undo = sqlite.table("undo", { id: sqlite.id() });
    const app = await startApp(sqlite, { undo }, defineService("pad", { undo: defineEntity("Undo", undo) }));
    const client = await app.client();
    expect(thrownBy(() => openEditor(client))).toMatchObject(usage('member "undo"'));
  });
});
