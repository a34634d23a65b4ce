import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { NARROW, problemsOn, visit } from "./helpdesk.js";

/** Presses Tab until `target` has the keyboard. */
async function tabTo(page, target) {
  await target.waitFor();
  for (let presses = 0; presses < 80; presses++) {
    if (await target.evaluate((element) => element === document.activeElement)) return;
    await page.keyboard.press("Tab");
  }
  throw new Error(`The keyboard cannot reach ${target}.`);
}

describe("the keyboard", () => {
  it("opens a ticket, causes a conflict and merges it, with no pointer", async () => {
    const app = await visit("#a/list");
    const { a, page } = app;
    const { keyboard } = page;
    await a.isLive();
    await tabTo(page, a.link("Printer jams"));
    await keyboard.press("Enter");
    await tabTo(page, a.field("Title"));
    await keyboard.type("Mine");
    await app.patch("tickets/1", { title: "Theirs" });
    await keyboard.press("Enter");
    await a.sees("Not saved: there is a conflict.");

    // With no choice made, Merge leads to the field that needs one.
    await tabTo(page, a.button("Merge"));
    await keyboard.press("Enter");
    await keyboard.press("Space");
    expect(await a.resolver.getByRole("radio", { name: "Title Mine" }).isChecked()).toBe(true);
    await tabTo(page, a.button("Merge"));
    await keyboard.press("Enter");
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Mine" });
    expect(await page.evaluate(() => document.activeElement.className)).toBe("pane-body");
  });
});

describe("every screen", () => {
  it.each([
    ["desktop", process.env.SCREENSHOTS ? { viewport: { width: 1680, height: 1300 }, deviceScaleFactor: 1.5 } : {}],
    ["dark", { colorScheme: "dark" }],
    ["phone", NARROW],
  ])("passes axe-core and fits the width: %s", async (device, options) => {
    const app = await visit("", options);
    const { a, b, page } = app;
    const turnTo = (name) => device === "phone" && page.getByRole("button", { name }).click();
    const check = async (screen) => expect(await problemsOn(page, `${device}-${screen}`), screen).toEqual([]);

    await a.isLive();
    await a.field("Title").fill("Printer jams when printing both sides");
    await a.field("Status").selectOption("Waiting");
    const description = await a.field("Description").inputValue();
    await a.field("Description").fill(`Urgent: ${description}`);
    await a.field("Next step").fill("Lend a spare printer");
    await a.button("Add step").click();
    await check("side-by-side");
    await turnTo("Agent B");
    await b.field("Title").fill("Duplex printer jams on every second page");
    await b.field("Description").fill(`${description} A new roller is on order.`);
    await b.field("Priority").selectOption("High");
    await b.field("Order a duplex unit").check();
    await turnTo("Agent A");
    await a.button("Save").click();
    await a.isSaved();
    await turnTo("Agent B");
    await b.sees("Someone else has changed");
    await check("stale");
    await b.button("Save").click();
    await b.resolver.getByRole("radio", { name: "Title Both" }).check();
    await check("resolver");
    if (process.env.SCREENSHOTS)
      await b.resolver.screenshot({ path: join(process.env.SCREENSHOTS, `${device}-resolver-alone.png`) });
    await b.resolver.getByRole("radio", { name: "Title Another value" }).check();
    await check("own-value");

    await page.getByRole("link", { name: "One agent" }).click();
    await a.field("Offline").check();
    await a.field("Write a comment").fill(`A long word: ${"w".repeat(120)}`);
    await a.button("Add comment").click();
    await a.field("Title").fill("");
    await a.button("Save").click();
    await a.sees("Give the ticket a title");
    await a.pane.getByText("1 pending change").click();
    await check("errors-and-pending");
    await page.keyboard.press("Escape");
    await a.button("Cancel").click();
    await a.link("All tickets").click();
    await a.sees("1–10 of 24");
    await check("list");
    await a.link("New ticket").click();
    await a.button("Create ticket").click();
    await a.sees("Choose a customer.");
    await check("new-ticket");

    await page.goto(`${app.origin}/#lead/1`);
    await app.lead.button("Edit customer").click();
    await app.lead.dialog.field("Name").fill("");
    await app.lead.dialog.button("Save").click();
    await app.lead.sees("Give the customer a name.");
    await check("dialog");
  });
});
