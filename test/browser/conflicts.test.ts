import { describe, expect, it } from "vitest";
import { causeConflict, FIRST_TITLE, visit } from "./helpdesk.js";

const THEIRS = "Printer jams when printing both sides";
const MINE = "Front-desk printer needs a new roller";

describe("conflicts in a browser", () => {
  it("opens on one ticket for two agents, and shows their conflict three ways", async () => {
    const app = await visit();
    await causeConflict(app);
    const title = app.b.resolver.locator('[data-field="title"]');
    expect(await title.locator("td").allTextContents()).toEqual([FIRST_TITLE, MINE, THEIRS]);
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

  it("still conflicts when a live update arrives under an open form", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.isLive();
    await app.patch("tickets/1", { title: "Changed over HTTP" });
    await a.sees("Someone else has changed this ticket");
    await a.shows("Title", FIRST_TITLE);
    await a.field("Title").fill("Typed after the update");
    await a.button("Save").click();
    await a.resolver.getByText("Changed over HTTP").waitFor();
    expect((await app.stored("tickets/1")).title).toBe("Changed over HTTP");
  });

  it("saves with no conflict once the latest row has been shown", async () => {
    const app = await visit("#a/1");
    await app.a.isLive();
    await app.patch("tickets/1", { title: "Changed over HTTP" });
    await app.a.button("Show latest").click();
    await app.a.shows("Title", "Changed over HTTP");
    await app.a.field("Priority").selectOption("Low");
    await app.a.button("Save").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Changed over HTTP", priority: 1 });
  });

  it("restores a ticket that was deleted under its editor", async () => {
    const app = await visit("#a/1,lead/1");
    const { a, lead } = app;
    await a.field("Title").fill("Still needed");
    await lead.button("Delete").click();
    await a.sees("Someone else has deleted this ticket");
    await a.button("Save").click();
    await a.button("Restore with my changes").click();
    await lead.link("Still needed").waitFor();
  });

  it("asks again about an escalation when the customer's plan has changed", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Reason to escalate").fill("Premium customer");
    await a.button("Escalate").click();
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
    await b.sees("joined with someone else");
    await a.sees("From A From B");
  });
});
