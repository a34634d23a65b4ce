import { describe, expect, it } from "vitest";
import { FIRST_TITLE, problemsOn, visit } from "./helpdesk.js";

const steps = ({ pane }) =>
  pane
    .locator(".steps label")
    .evaluateAll((labels) => labels.map(({ control, textContent }) => `${control.checked ? "✓ " : ""}${textContent}`));

async function addStep(agent, text) {
  await agent.field("Next step").fill(text);
  await agent.button("Add step").click();
}

describe("a ticket with its steps", () => {
  it("conflicts as one card, merges in one round, and then shows both agents' steps", async () => {
    const app = await visit();
    const { a, b } = app;
    await b.field("Order a duplex unit").check();
    await addStep(b, "Call the supplier");
    await addStep(b, "Print a test page");
    await a.button("Remove Clean the rollers").click();
    await addStep(a, "Lend a spare printer");
    await a.button("Save").click();
    await a.isSaved();
    await b.button("Save").click();

    await b.resolver.waitFor();
    expect(await b.pane.locator(".ifmatch-conflicts-list").count()).toBe(0);
    const changes = (group) => b.resolver.locator(`[data-group=${group}] li > p`).allTextContents();
    expect((await changes("myChildren")).map((text) => text.trim()).sort()).toEqual([
      "Call the supplier You added",
      "Order a duplex unit You changed",
      "Print a test page You added",
    ]);
    expect((await changes("theirChildren")).map((text) => text.replace(/\s+/g, " ")).sort()).toEqual([
      "Clean the rollers They removed",
      "Lend a spare printer They added",
    ]);
    expect(await problemsOn(app.page, "document")).toEqual([]);

    await b.button("Merge").click();
    await b.isSaved();
    const all = ["✓ Order a duplex unit", "Lend a spare printer", "Call the supplier", "Print a test page"];
    for (const agent of [a, b]) await expect.poll(() => steps(agent)).toEqual(all);
  });

  it("loses no step when it conflicts after its screen has gone", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Order a duplex unit").check();
    await addStep(a, "Call the supplier");
    await addStep(a, "Print a test page");
    await a.button("Save").click();
    await a.sees("Kept on this device");
    await app.page.reload();
    await app.patch("steps/1", { text: "Replace the rollers" });
    await a.field("Offline").uncheck();
    await a.resolver.waitFor();
    expect(await problemsOn(app.page, "document-of-the-client")).toEqual([]);
    await a.button("Merge (3)").click();
    await a.isSaved();
    const all = ["✓ Replace the rollers", "✓ Order a duplex unit", "Call the supplier", "Print a test page"];
    await expect.poll(() => steps(a)).toEqual(all);
  });

  it("is restored with a lead's changes, and with what others saved before the deletion", async () => {
    const app = await visit("#lead/1,a/1");
    const { a, lead } = app;
    await lead.field("Title").fill("Still needed");
    await lead.field("Order a duplex unit").check();
    await a.field("Priority").selectOption("Urgent");
    await a.button("Save").click();
    await a.isSaved();
    await app.remove("tickets/1");
    await lead.sees("Someone else has deleted this ticket");
    await lead.button("Save").click();
    await lead.resolver.waitFor();
    expect(await problemsOn(app.page, "restore")).toEqual([]);
    await lead.button("Restore with my changes").click();
    await lead.isSaved();
    for (const agent of [lead, a]) {
      await agent.shows("Title", "Still needed");
      await agent.shows("Priority", "4");
      await expect.poll(() => steps(agent)).toEqual(["✓ Clean the rollers", "✓ Order a duplex unit"]);
    }
  });

  it("stays on the screen with a tick that is not saved, when someone deletes it", async () => {
    const app = await visit("#lead/1");
    const { lead } = app;
    await lead.isLive();
    await lead.field("Order a duplex unit").check();
    await app.remove("tickets/1");
    await lead.sees("Someone else has deleted this ticket");
    await lead.button("Save").click();
    await lead.button("Restore with my changes").click();
    await lead.isSaved();
    expect([(await app.stored("tickets/1")).title, (await app.stored("steps/2")).done]).toEqual([FIRST_TITLE, true]);
  });

  it("cannot be restored by an agent who is no lead", async () => {
    const app = await visit("#a/1,lead/1");
    const { a, lead } = app;
    await a.field("Title").fill("Still needed");
    await lead.button("Delete").click();
    await a.sees("Someone else has deleted this ticket");
    await a.button("Save").click();
    await a.resolver.waitFor();
    expect(await a.resolver.getByRole("button").allTextContents()).toEqual(["Accept the deletion"]);
    await a.sees("Only a team lead can restore");
    await a.button("Accept the deletion").click();
    await a.sees("This ticket has been deleted");
  });
});
