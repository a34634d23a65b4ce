import { describe, expect, it } from "vitest";
import { FIRST_TITLE, visit } from "./helpdesk.js";

describe("each screen's own edits", () => {
  it("are all that a dialog saves: not the ticket behind it, another tab's, or abandoned ones", async () => {
    const app = await visit("#lead/3");
    const { lead, page } = app;
    await lead.field("Title").fill("Abandoned");
    await page.reload();
    const other = await app.openTab("#lead/2");
    await other.lead.field("Title").fill("In another tab");
    await page.bringToFront();
    await page.goto(`${app.origin}/#lead/1`);
    await lead.sees("Ticket #1");
    await lead.field("Title").fill("Half edited");
    await lead.field("Order a duplex unit").check();

    await lead.button("Edit customer").click();
    await lead.dialog.field("Name").fill("Corner Bakery");
    await lead.dialog.button("Save").click();
    await lead.isSaved();
    expect((await app.stored("customers/1")).name).toBe("Corner Bakery");
    for (const id of [1, 2, 3]) expect((await app.stored(`tickets/${id}`)).version).toBe(1);
    await other.lead.shows("Title", "In another tab");

    await lead.button("Save").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Half edited" });
    expect([(await app.stored("steps/2")).done, (await app.stored("tickets/2")).version]).toEqual([true, 1]);
  });

  it("are all that Cancel drops: a save that was queued offline stays whole", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Title").fill("Queued");
    await a.field("Order a duplex unit").check();
    await a.button("Save").click();
    await a.sees("Kept on this device");
    await a.field("Title").fill("Second thoughts");
    await a.button("Remove Clean the rollers").click();
    await a.button("Cancel").click();
    await a.shows("Title", "Queued");

    await a.field("Offline").uncheck();
    await a.isSaved();
    expect((await app.stored("tickets/1")).title).toBe("Queued");
    expect([(await app.stored("steps/1")).done, (await app.stored("steps/2")).done]).toEqual([true, true]);
  });

  it("fail no other save when they fail a check", async () => {
    const app = await visit("#lead/1");
    const { lead } = app;
    await lead.field("Title").fill("");
    await lead.button("Save").click();
    await lead.sees("Give the ticket a title.");
    await lead.field("Write a comment").fill("Sent all the same");
    await lead.button("Add comment").click();
    await lead.button("Edit customer").click();
    await lead.dialog.field("Plan").selectOption("Standard");
    await lead.dialog.button("Save").click();
    await expect.poll(() => app.stored("comments/4")).toMatchObject({ body: "Sent all the same" });
    await expect.poll(() => app.stored("customers/1")).toMatchObject({ plan: "standard" });
    await lead.sees("Give the ticket a title.");
  });

  it("can be undone and redone, by button and by key, also past a save", async () => {
    const app = await visit("#a/1");
    const { a, page } = app;
    await a.field("Title").pressSequentially("!!!");
    await a.button("Remove Clean the rollers").click();
    await a.button("Undo").click();
    await a.field("Clean the rollers").waitFor();
    await a.field("Title").press("Control+z");
    await a.shows("Title", FIRST_TITLE);
    await page.keyboard.press("Control+Shift+z");
    await a.button("Save").click();
    await a.isSaved();
    expect((await app.stored("tickets/1")).title).toContain("!!!");
    await a.button("Undo").click();
    await a.button("Save").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: FIRST_TITLE });
  });

  it("keep a new ticket's draft through a reload, with no question, until it is created", async () => {
    const app = await visit("#a/new");
    const { a, page } = app;
    await a.field("Title").fill("Half written");
    await a.button("Create ticket").click();
    await a.sees("Choose a customer.");
    await a.link("All tickets").click();
    await a.sees("1–10 of 24");
    await page.reload();
    await a.link("New ticket").click();
    await a.shows("Title", "Half written");
    await a.field("Customer").selectOption("Sample Clinic");
    await a.button("Create ticket").dblclick();
    await a.sees("Ticket #28");
    await a.link("All tickets").click();
    await a.sees("1–10 of 25");
    await a.link("New ticket").click();
    await a.shows("Title", "");
    expect(app.questions.asked).toEqual([]);
  });
});

describe("the customer's dialog", () => {
  it("shows a refusal and a conflict in itself, asks before Escape, and leaves nothing behind", async () => {
    const app = await visit("#lead/1");
    const { lead, page, questions } = app;
    const { dialog } = lead;
    await lead.button("Edit customer").click();
    await dialog.field("Email").fill("clinic@example.com");
    await dialog.button("Save").click();
    await dialog.sees("already has this value");
    await dialog.field("Email").fill("nonsense");
    await dialog.button("Save").click();
    await dialog.sees("Write an email address.");
    await page.keyboard.press("Escape");
    await expect.poll(() => questions.asked).toEqual(["Close without saving?"]);
    await lead.pane.getByText(/pending change/).waitFor({ state: "detached" });

    await page.keyboard.press("Enter");
    await dialog.shows("Email", "bakery@example.com");
    await dialog.field("Name").fill("Corner Bakery");
    await app.patch("customers/1", { plan: "standard" });
    await dialog.button("Save").click();
    await dialog.button("Merge").click();
    await dialog.pane.waitFor({ state: "detached" });
    expect(await app.stored("customers/1")).toMatchObject({ name: "Corner Bakery", plan: "standard" });
  });
});

describe("a save that is refused after its screen has gone", () => {
  it("can be corrected on the ticket's page", async () => {
    const app = await visit("#a/3");
    const { a } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Status").selectOption("Closed");
    await a.button("Save").click();
    await a.link("All tickets").click();
    await a.field("Offline").uncheck();
    await a.sees("the server refused");
    await a.link("Export to CSV").click();
    await a.sees("Assign the ticket before closing it.");
    await a.field("Assignee").selectOption("Agent B");
    await a.button("Send again").click();
    await expect.poll(() => app.stored("tickets/3")).toMatchObject({ status: "closed", assignee: "b" });
    await a.button("Save").waitFor();
  });
});
