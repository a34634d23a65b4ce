import { ConflictError, memoryStorage, openEditor } from "ifmatch/client";
import { describe, expect, it, vi } from "vitest";
import { behind } from "../client/list-support.js";
import { failureOf } from "../support/app.js";
import { dialects, sqlite } from "../support/dialects.js";
import { edit, openOffice, states, until } from "./office.js";

describe.each(dialects)("each screen's own edits, on $name", (d) => {
  it("are saved without another screen's, another tab's or abandoned ones", async () => {
    const storage = memoryStorage();
    const { app, desk, page, dialog, titles } = await openOffice(d, { storage });
    const { desk: otherTab } = await app.loaded({ storage });
    const abandoned = openEditor(desk, { keep: "yesterday" });
    edit(abandoned.tickets, 3, { title: "Abandoned" });
    abandoned.close();
    edit(otherTab.tickets, 3, { title: "Other tab" });
    await otherTab.flush();
    edit(page.tickets, 1, { title: "Half done" });
    edit(dialog.tickets, 2, { title: "Dialog" });

    const { saved } = await dialog.submit();
    expect(saved.map(({ key }) => key)).toEqual([{ id: 2 }]);
    expect(await titles()).toEqual(["Printer", "Dialog", "Router"]);
    expect(page.tickets.list().map(({ title }) => title)).toEqual(["Half done", "Dialog", "Router"]);
    expect([page.isDirty, dialog.hasChanges, desk.tickets.get(1).title]).toEqual([true, false, "Printer"]);
  });

  it.each([
    ["all", (editor) => editor.rejectChanges()],
    ["a set", (editor) => editor.tickets.rejectChanges()],
    ["a row", (editor) => editor.tickets.rejectChanges(1)],
  ])("leave a queued save whole when Cancel drops %s", async (_, cancel) => {
    const { desk, network, page, dialog, titles } = await openOffice(d);
    network.isOffline = true;
    for (const id of [1, 2]) edit(page.tickets, id, { title: "Queued" });
    await page.enqueue();
    for (const editor of [page, dialog]) edit(editor.tickets, 1, { title: "Cancelled" });
    expect([cancel(dialog), cancel(page), desk.rejectChanges()]).toEqual([true, false, true]);
    network.isOffline = false;
    await desk.sync();
    expect(await titles()).toEqual(["Queued", "Queued", "Router"]);
  });

  it.each([
    ["the client's own checks", ""],
    ["the server", "Refused"],
  ])("fail no other screen's save when they fail %s", async (_, title) => {
    const { desk, page, dialog, titles } = await openOffice(d);
    edit(page.tickets, 1, { title });
    expect((await failureOf(page.submit())).code).toBe("UNPROCESSABLE_CONTENT");
    edit(dialog.tickets, 2, { title: "Dialog" });
    await dialog.submit();
    edit(desk.tickets, 3, { title: "Client" });
    await desk.submit();
    expect(await titles()).toEqual(["Printer", "Dialog", "Client"]);
    expect([page, dialog, desk].map(({ tickets }) => tickets.entry(1).errors.length)).toEqual([1, 0, 0]);
    edit(page.tickets, 1, { title: "Mended" });
    await page.submit();
    expect([(await titles())[0], states(desk)]).toEqual(["Mended", []]);
  });
});

describe("an editor", () => {
  it("shows its edits in get, list, related and load, and to others only once they are sealed", async () => {
    const { desk, page, dialog } = await openOffice(sqlite);
    const ticket = page.tickets.get(1);
    const shownBy = ({ steps, tickets }) => [
      steps.list().map(({ label }) => label),
      tickets.related(ticket, "steps").length,
      steps.get(1)?.label,
    ];
    const before = shownBy(dialog);
    page.steps.remove(page.steps.get(1));
    for (const label of ["New", "Newer"]) page.steps.add({ ticketId: 1, label });
    const after = [["Wait", "New", "Newer"], 3, undefined];
    expect([shownBy(page), shownBy(dialog), shownBy(desk)]).toEqual([after, before, before]);
    expect([(await page.steps.load()).rows.length, (await dialog.steps.load()).rows.length]).toEqual([1, 2]);
    await page.enqueue();
    expect([shownBy(dialog), shownBy(desk)]).toEqual([after, after]);
    expect([page, dialog, desk].map(states)).toEqual([["queued"], [], ["queued"]]);
  });

  it("reads no other document's edits to remove a row", async () => {
    const { page, dialog } = await openOffice(sqlite);
    for (let count = 0; count < 500; count++) page.steps.add({ ticketId: 1, label: `${count}` });
    dialog.steps.add({ ticketId: 2, label: "Goes with it" });
    const lookUps = vi.spyOn(behind(dialog.steps).state.ledger, "stack");
    dialog.tickets.remove(dialog.tickets.get(2));
    expect(lookUps.mock.calls.length).toBeLessThan(50);
    expect(dialog.pending[0].changes).toMatchObject([{ set: "tickets", op: "delete" }]);
  });

  it("finds every issue without the server, and shows each on its row", async () => {
    const { network, page, dialog } = await openOffice(sqlite);
    edit(page.tickets, 1, { title: "" });
    const draft = page.comments.add({ ticketId: 1 });
    const requests = network.log.length;
    expect(page.validate()).toMatchObject([
      { set: "tickets", field: "title" },
      { set: "comments", field: "body" },
    ]);
    expect([page.comments.entry(draft).errors.length, dialog.validate(), network.log.length]).toEqual([
      1,
      [],
      requests,
    ]);
    edit(page.tickets, 1, { title: "Mended" });
    page.comments.update(draft, { body: "Mended" });
    expect(page.validate()).toEqual([]);
  });

  it("tells its own listeners and the client's of an edit, and no other editor's", async () => {
    const { desk, page, dialog } = await openOffice(sqlite);
    const heard = [];
    for (const [name, source] of Object.entries({ desk, page, dialog })) source.subscribe(() => heard.push(name));
    edit(page.tickets, 1, { title: "Mine" });
    expect(heard).toEqual(["desk", "page"]);
    await page.enqueue();
    expect(heard).toContain("dialog");
    dialog.close();
    heard.length = 0;
    await desk.sync();
    expect(new Set(heard)).toEqual(new Set(["desk", "page"]));
  });

  it("settles with its own changeset, while a later one is still on its way", async () => {
    const { network, page, dialog } = await openOffice(sqlite);
    const [first, second] = [network.holdReply("submit"), network.holdReply("submit")];
    const settled = [];
    page.onSettled(({ saved }) => settled.push(saved[0].key));
    edit(page.tickets, 1, { title: "Page" });
    const saving = page.submit();
    await first.answered;
    edit(dialog.tickets, 2, { title: "Dialog" });
    const later = dialog.submit();
    first.release();
    expect((await saving).saved).toMatchObject([{ key: { id: 1 } }]);
    second.release();
    expect([(await later).saved.length, settled]).toEqual([1, [{ id: 1 }]]);
  });

  it("sends its save again after a network failure, once", async () => {
    const { app, network, page } = await openOffice(sqlite);
    page.tickets.add({ title: "Modem" });
    network.dropReply("submit");
    await failureOf(page.submit());
    expect((await page.submit()).saved).toHaveLength(1);
    expect(await app.column("select id from tickets where title = 'Modem'")).toHaveLength(1);
  });
});

describe("an editor's conflict", () => {
  async function conflicted(options) {
    const office = await openOffice(sqlite, options);
    edit(office.page.tickets, 1, { title: "Mine" });
    await office.app.sql("update tickets set note = 'Theirs' where id = 1");
    return { ...office, error: await failureOf(office.page.submit()) };
  }

  it("comes back to that editor alone, and stops nobody else", async () => {
    const { desk, page, dialog, error, ticket } = await conflicted();
    expect([error instanceof ConflictError, error.conflicts]).toEqual([true, page.conflicts]);
    expect([page, dialog, desk].map(({ conflicts }) => conflicts.length)).toEqual([1, 0, 0]);
    edit(dialog.tickets, 2, { title: "Dialog" });
    await dialog.submit({ onConflict: "StoreWins" });
    expect((await desk.submit()).id).toBeNull();
    page.conflicts[0].resolve("Merge");
    await page.submit();
    expect(await ticket()).toMatchObject({ title: "Mine", note: "Theirs" });
  });

  it("is dropped whole by Cancel", async () => {
    const { desk, page } = await conflicted();
    edit(page.tickets, 2, { title: "Open" });
    expect([page.rejectChanges(), page.hasChanges, desk.hasChanges]).toEqual([true, false, false]);
    expect(page.tickets.get(1)).toMatchObject({ title: "Printer", note: "Theirs" });
  });

  /** Two saves that set one title, of which the first has met `sql` and the second waits behind it. */
  async function twoSaves(sql) {
    const office = await openOffice(sqlite);
    const { app, desk, page } = office;
    await app.sql(sql);
    edit(page.tickets, 1, { title: "First" });
    await page.enqueue();
    edit(page.tickets, 1, { title: "Second" });
    edit(page.tickets, 2, { title: "Beside" });
    await page.enqueue();
    await desk.sync();
    return office;
  }

  it("leaves a later save its field when it is merged, and then cancelled", async () => {
    const { desk, page, titles } = await twoSaves("update tickets set title = 'Theirs' where id = 1");
    page.conflicts[0].resolve("Merge", { title: "Theirs, Second" });
    page.rejectChanges();
    await desk.sync();
    expect(await titles()).toEqual(["Theirs, Second", "Beside", "Router"]);
  });

  it("still names a later save's row when it has added that again, and is then cancelled", async () => {
    const { page } = await twoSaves("delete from tickets where id = 1");
    page.conflicts[0].resolve("ClientWins");
    page.rejectChanges();
    expect(page.pending.flatMap(({ changes }) => changes.map(({ key }) => key))).toEqual([{ id: 1 }, { id: 2 }]);
  });

  it("is the client's once the editor is closed, and only then background sync's", async () => {
    const { desk, page, ticket } = await conflicted({ pick: ({ synced }) => synced });
    desk.startSync({ onConflict: "Merge" });
    await until(desk, () => desk.status.isLive);
    expect(page.conflicts).toHaveLength(1);
    page.close();
    expect(desk.conflicts).toMatchObject([{ set: "tickets" }]);
    await until(desk, () => !desk.hasChanges);
    expect(await ticket()).toMatchObject({ title: "Mine", note: "Theirs" });
  });

  it("holds up a save that was made on its row, which says why", async () => {
    const { page, dialog, ticket } = await conflicted();
    edit(dialog.tickets, 1, { priority: 3 });
    for (const _ of [1, 2]) {
      const { code, message } = await failureOf(dialog.submit());
      expect([code, message]).toEqual(["PRECONDITION_FAILED", expect.stringContaining("which is parked")]);
    }
    expect(page.conflicts[0].current.priority).toBe(1);
    await page.submit({ onConflict: "Merge" });
    await dialog.submit({ onConflict: "Merge" });
    expect(await ticket()).toEqual({ title: "Mine", note: "Theirs", priority: 3 });
  });

  it("does not hold up a save of its row that never showed it", async () => {
    const { page, dialog, ticket } = await openOffice(sqlite);
    edit(dialog.tickets, 1, { priority: 3 });
    edit(page.tickets, 1, { title: "Refused" });
    await failureOf(page.submit());
    await dialog.submit();
    expect(await ticket()).toMatchObject({ title: "Printer", priority: 3 });
  });
});

describe("a closed editor's refusal", () => {
  it("is corrected by the client's edit of its row", async () => {
    const { desk, dialog, titles } = await openOffice(sqlite);
    edit(dialog.tickets, 1, { title: "Refused" });
    edit(dialog.tickets, 2, { title: "Along" });
    await failureOf(dialog.submit());
    dialog.close();
    expect(desk.tickets.entry(1).errors).toHaveLength(1);
    edit(desk.tickets, 1, { title: "Mended" });
    await desk.submit();
    expect([await titles(), desk.hasChanges]).toEqual([["Mended", "Along", "Router"], false]);
  });

  it("is dropped by the client's rejectChanges", async () => {
    const { desk, dialog } = await openOffice(sqlite);
    edit(dialog.tickets, 1, { title: "Refused" });
    await failureOf(dialog.submit());
    dialog.close();
    expect([desk.rejectChanges(), desk.hasChanges]).toEqual([true, false]);
  });
});

describe.each([
  ["the client", ({ desk }) => desk],
  ["an editor", ({ page }) => page],
])("after a refusal and an enqueue by %s", (_, pick) => {
  async function refusedThenQueued() {
    const office = await openOffice(sqlite);
    const saver = pick(office);
    edit(saver.tickets, 1, { title: "Refused" });
    await failureOf(saver.submit());
    edit(saver.tickets, 2, { title: "Second" });
    await saver.enqueue();
    return { ...office, saver };
  }

  it("a submit of another row resolves", async () => {
    const { desk, saver, titles } = await refusedThenQueued();
    edit(saver.tickets, 3, { title: "Third" });
    await saver.submit();
    await desk.sync();
    expect([await titles(), states(saver)]).toEqual([["Printer", "Second", "Third"], ["parked"]]);
  });

  it("a submit with no new edit resolves, and the next one reports the refusal", async () => {
    const { desk, saver } = await refusedThenQueued();
    await saver.submit();
    await desk.sync();
    expect((await failureOf(saver.submit())).code).toBe("UNPROCESSABLE_CONTENT");
  });

  it("a correction of the refused row is saved", async () => {
    const { saver, titles } = await refusedThenQueued();
    edit(saver.tickets, 1, { title: "Mended" });
    await saver.submit();
    expect(await titles()).toEqual(["Mended", "Second", "Router"]);
  });
});
