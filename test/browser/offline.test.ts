import { describe, expect, it } from "vitest";
import { causeConflict, FIRST_TITLE, visit } from "./helpdesk.js";

async function editOffline(agent, title) {
  await agent.isLive();
  await agent.field("Offline").check();
  await agent.sees("Paused");
  await agent.field("Title").fill(title);
  await agent.button("Save").click();
  await agent.sees("Kept on this device");
}

describe("offline, on real IndexedDB", () => {
  it("keeps an edit through a reload, and sends it on reconnecting", async () => {
    const app = await visit("#a/1");
    const { a, page } = app;
    await editOffline(a, "Written offline");
    await page.reload();
    await a.shows("Title", "Written offline");
    await a.sees("1 pending change");
    expect(await page.evaluate(() => indexedDB.databases())).toMatchObject([
      { name: expect.stringContaining("helpdesk-a") },
    ]);
    expect((await app.stored("tickets/1")).title).toBe(FIRST_TITLE);

    await a.field("Offline").uncheck();
    await a.isSaved();
    expect(await app.stored("tickets/1")).toMatchObject({ title: "Written offline", version: 2 });
  });

  it("keeps an open conflict through a reload", async () => {
    const app = await visit();
    await causeConflict(app);
    await app.page.reload();
    await app.b.button("Keep mine").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Front-desk printer needs a new roller" });
  });

  it("saves a ticket that was made offline, with its step and comment, and gives it its number", async () => {
    const app = await visit("#a/new");
    const { a, page } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Title").fill("Made offline");
    await a.field("Customer").selectOption("Sample Clinic");
    await a.button("Create ticket").click();
    await a.field("Next step").fill("Call back");
    await a.button("Add step").click();
    await a.button("Save").click();
    await a.field("Write a comment").fill("No signal here");
    await a.button("Add comment").click();
    await a.sees("3 pending changes");
    await a.sees("Kept on this device");
    await page.reload();
    await a.field("Description").fill("Typed while it is sent");

    await a.field("Offline").uncheck();
    await a.sees("Ticket #28");
    await a.isSaved();
    expect(page.url()).toMatch(/#a\/28$/);
    await a.button("Save").click();
    await expect.poll(() => app.stored("tickets/28")).toMatchObject({ description: "Typed while it is sent" });
    expect(await app.stored("steps/4")).toMatchObject({ ticketId: 28, text: "Call back" });
    expect(await app.stored("comments/4")).toMatchObject({ ticketId: 28, author: "a" });
  });

  it("names the saves that wait, shows no temporary key, and finds a saved draft by its old address", async () => {
    const app = await visit("#a/new");
    const { a, page } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Title").fill("Made offline");
    await a.field("Customer").selectOption("Sample Clinic");
    await a.button("Create ticket").click();
    await a.field("Write a comment").waitFor();
    const address = page.url();
    expect(address).toMatch(/#a\/draft-1$/);
    await a.link("All tickets").click();
    await a.link("New ticket").click();
    await a.shows("Title", "");
    await a.link("All tickets").click();
    await a.link(FIRST_TITLE).click();
    await a.field("Write a comment").fill("No signal here");
    await a.button("Add comment").click();
    await a.pane.getByText("2 pending changes").click();
    expect(await a.pane.locator(".pending li a").allTextContents()).toEqual([
      "New ticket: Made offline",
      "New comment: No signal here",
    ]);

    await a.field("Offline").uncheck();
    await a.isSaved();
    await page.reload();
    await page.goto(address);
    await a.sees("Ticket #28");
  });

  it("discards pending changes on request", async () => {
    const { a } = await visit("#a/1");
    await a.field("Title").fill("Second thoughts");
    await a.field("Status").selectOption("Closed");
    await a.field("Assignee").selectOption("Unassigned");
    await a.button("Save").click();
    await a.sees("the server refused");
    await a.pane.getByText("1 pending change").click();
    await a.button("Discard all").click();
    await a.shows("Title", FIRST_TITLE);
  });

  it("carries on by itself when the server comes back", async () => {
    const app = await visit("#a/1");
    await app.a.isLive();
    await app.stopServer();
    await app.a.sees("Reconnecting");
    await app.a.field("Title").fill("During the outage");
    await app.a.button("Save").click();
    await app.restartServer();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "During the outage" });
  });
});

describe("two tabs", () => {
  it("share their edits offline, and send each once", async () => {
    const app = await visit("#a/1");
    await app.a.isLive();
    const other = await app.openTab("#a/list");
    await editOffline(app.a, "From the first tab");
    await other.a.link("From the first tab").click();
    await other.a.field("Write a comment").fill("From the second tab");
    await other.a.button("Add comment").click();
    await app.a.sees("From the second tab");
    await app.a.sees("2 pending changes");

    await other.a.field("Offline").uncheck();
    await Promise.all([app.a.isSaved(), other.a.isSaved()]);
    expect(await app.stored("tickets/1")).toMatchObject({ title: "From the first tab", version: 2 });
    expect(JSON.stringify(await app.stored("comments")).match(/From the second tab/g)).toHaveLength(1);
  });

  it("hand the syncing on when the first one closes", async () => {
    const app = await visit("#a/1");
    await app.a.isLive();
    const other = await app.openTab("#a/1");
    await other.a.isLive();
    await app.page.close();
    await app.patch("steps/2", { text: "Seen by the second tab" });
    await other.a.sees("Seen by the second tab");
    await other.a.field("Write a comment").fill("Sent by the second tab");
    await other.a.button("Add comment").click();
    await expect.poll(() => app.stored("comments/4")).toMatchObject({ body: "Sent by the second tab" });
  });
});
