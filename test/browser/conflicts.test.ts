import { describe, expect, it } from "vitest";
import { causeConflict, FIRST_TITLE, problemsOn, visit } from "./helpdesk.js";

const THEIRS = "Printer jams when printing both sides";
const MINE = "Front-desk printer needs a new roller";

describe("conflicts in a browser", () => {
  it("opens on one ticket for two agents, and shows their conflict three ways", async () => {
    const app = await visit();
    await causeConflict(app);
    const title = app.b.resolver.locator('[data-field="title"]');
    const added = (column) => title.locator(`[data-column="${column}"] ins`).allTextContents();
    expect(await title.locator('[data-column="original"]').textContent()).toBe(FIRST_TITLE);
    expect(await title.locator('[data-column="mine"]').textContent()).toBe(MINE);
    expect(await added("theirs")).toEqual(["when printing both sides"]);
    expect(await app.b.resolver.locator("tbody th").allTextContents()).toEqual([
      "Title Both changed",
      "Status",
      "Priority",
    ]);
    expect(await app.stored("tickets/1")).toMatchObject({ title: THEIRS, priority: 2 });
  });

  it.each([
    ["Keep mine", { title: MINE, status: "open", priority: 3 }],
    ["Take theirs", { title: THEIRS, status: "waiting", priority: 2 }],
    ["Merge", { title: MINE, status: "waiting", priority: 3 }],
  ])("resolves it with %s, and the form can be saved again", async (choice, expected) => {
    const app = await visit();
    const { b } = app;
    await causeConflict(app);
    if (choice === "Merge") await b.resolver.getByRole("radio", { name: "Title Mine" }).check();
    await b.button(choice).click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject(expected);
    await b.shows("Title", expected.title);
    await b.shows("Status", expected.status);
    await b.shows("Priority", String(expected.priority));

    await b.field("Description").fill("Checked on site.");
    await b.button("Save").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ ...expected, description: "Checked on site." });
  });

  it("saves both edits of a description, and names who made the other", async () => {
    const app = await visit();
    const { a, b } = app;
    const { description } = await app.stored("tickets/1");
    await a.field("Description").fill(`Urgent: ${description}`);
    await b.field("Description").fill(`${description} A new roller is on order.`);
    await a.button("Save").click();
    await a.isSaved();
    await b.button("Save").click();
    await b.sees(/^Their change: Agent A · \w+ \d+, \d{4}/);
    expect(await b.resolver.locator("tbody th").allTextContents()).toEqual(["Description Merged"]);
    const added = await b.resolver.locator('[data-result="merged"] ins').allTextContents();
    expect(added).toEqual(["Urgent: ", " A new roller is on order."]);
    await b.button("Merge").click();
    const both = `Urgent: ${description} A new roller is on order.`;
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ description: both, changedBy: "b" });
    await b.shows("Description", both);
  });

  it("lists the conflicts of several tickets, and merges them all at once", async () => {
    const app = await visit("#a/list");
    const { a, page } = app;
    await a.isLive();
    await a.field("Offline").check();
    for (const [id, title] of [
      [1, FIRST_TITLE],
      [2, "Cannot sign in"],
    ]) {
      await a.link(title).click();
      await a.field("Description").fill(`Seen ${id}`);
      await a.button("Save").click();
      await a.link("All tickets").click();
      await app.patch(`tickets/${id}`, { priority: 1 });
    }
    await a.field("Offline").uncheck();
    await a.button("Conflict on ticket #2").click();
    await a.resolver.getByText("Seen 2").waitFor();
    expect(await problemsOn(page, "list-of-conflicts")).toEqual([]);
    await a.button("Merge (2)").click();
    for (const id of [1, 2])
      await expect.poll(() => app.stored(`tickets/${id}`)).toMatchObject({ description: `Seen ${id}`, priority: 1 });
  });

  it("follows a live update until the form is edited, and from then on conflicts", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.isLive();
    await app.patch("tickets/1", { title: "Seen in time" });
    await a.shows("Title", "Seen in time");
    await a.field("Priority").selectOption("Low");
    await app.patch("tickets/1", { title: "Changed over HTTP" });
    await a.sees("Someone else has changed this ticket");
    await a.shows("Title", "Seen in time");
    await a.field("Title").fill("Typed after the update");
    await a.button("Save").click();
    await a.resolver.getByText("Changed over HTTP").waitFor();
    expect((await app.stored("tickets/1")).title).toBe("Changed over HTTP");

    await a.button("Cancel").click();
    await a.shows("Title", "Changed over HTTP");
    await a.field("Priority").selectOption("Low");
    await a.button("Save").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Changed over HTTP", priority: 1 });
  });

  it("takes a title of one's own on one line, and neither wipes nor ignores it", async () => {
    const app = await visit();
    const { b } = app;
    await causeConflict(app);
    const choose = (name) => b.resolver.getByRole("radio", { name: `Title ${name}` }).check();
    const own = b.resolver.getByRole("textbox");
    await choose("Another value");
    await own.fill("Ours");
    await own.press("Enter");
    expect(await own.inputValue()).toBe("Ours");
    await choose("Theirs");
    await choose("Another value");
    expect(await own.inputValue()).toBe("Ours");
    await b.button("Keep mine").click({ force: true });
    await b.sees("Only “Merge” saves the value that you typed");
    await b.button("Merge").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Ours", status: "waiting", priority: 3 });
  });

  it("asks again about an escalation when the customer's plan has changed", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Reason to escalate").fill("Premium customer");
    await a.button("Escalate").click();
    await a.button("Save").click();
    await app.patch("customers/1", { plan: "standard" });
    await a.field("Offline").uncheck();
    await a.resolver.getByText("Your changes relied on this").waitFor();
    expect((await app.stored("tickets/1")).escalation).toBeNull();
    await a.button("Continue").click();
    await a.sees("Escalated: Premium customer");
    await a.shows("Priority", "3");
  });

  it("lets the server join two edits of one comment", async () => {
    const { a, b } = await visit();
    for (const [agent, text] of [
      [a, "From A"],
      [b, "From B"],
    ]) {
      await agent.button("Edit").first().click();
      await agent.field("Comment").fill(text);
    }
    await a.button("Save comment").click();
    await a.isSaved();
    await b.button("Save comment").click();
    await b.sees("joined with another");
    await a.sees("From A From B");
  });
});
