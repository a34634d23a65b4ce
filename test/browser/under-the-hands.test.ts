import { describe, expect, it } from "vitest";
import { FIRST_TITLE, NARROW, visit } from "./helpdesk.js";

describe("what arrives while an agent works", () => {
  it("leaves the keyboard with someone who is typing, though it is a conflict", async () => {
    const app = await visit("#a/1");
    const { a, page } = app;
    await a.isLive();
    await a.field("Offline").check();
    await a.field("Title").fill("Mine");
    await a.button("Save").click();
    await app.patch("tickets/1", { title: "Theirs" });
    await a.field("Write a comment").pressSequentially("Half a ");
    await (await app.openTab("#a/list")).a.field("Offline").uncheck();
    await page.bringToFront();
    await a.resolver.waitFor();
    await page.keyboard.type("thought");
    expect(await a.field("Write a comment").inputValue()).toBe("Half a thought");
  });

  it.each([
    ["a low window", { viewport: { width: 900, height: 420 } }],
    ["a phone", NARROW],
  ])("covers no control with word of a save, in %s", async (_, options) => {
    const { a } = await visit("#a/1", options);
    await a.isLive();
    const bar = a.pane.locator(".status-bar");
    const { height } = await bar.boundingBox();
    await a.field("Title").fill("Changed");
    await a.button("Save").click();
    await bar.getByText("Saved.").waitFor();
    expect((await bar.boundingBox()).height).toBe(height);
    for (const control of await a.pane.locator(".pane-body button").all()) {
      await control.focus();
      const box = await control.boundingBox();
      expect(box.y + box.height, await control.textContent()).toBeLessThanOrEqual((await bar.boundingBox()).y + 1);
    }
  });
});

describe("a double click", () => {
  it("removes one step, and not the one that moves up", async () => {
    const { a } = await visit("#a/1");
    await a.button("Remove Clean the rollers").dblclick({ delay: 60 });
    expect(await a.pane.locator(".steps li label").allTextContents()).toEqual(["Order a duplex unit"]);
  });

  it("restores one ticket, and not the one that moves up", async () => {
    const app = await visit("#lead/bin");
    for (const id of [1, 2]) await app.remove(`tickets/${id}`);
    await app.lead.sees(FIRST_TITLE);
    await app.lead.sees("Cannot sign in");
    await app.lead.button("Restore").first().dblclick({ delay: 60 });
    await app.lead.isSaved();
    expect(await app.lead.button("Restore").count()).toBe(1);
  });
});

describe("leaving unsaved text", () => {
  it("asks first, by Back, a link, another agent and a reload, and stays if told to", async () => {
    const app = await visit("#a/list");
    const { a, page, questions } = app;
    await a.link(FIRST_TITLE).click();
    await a.field("Title").fill("Not saved yet");
    questions.answer = false;
    const ways = [
      () => page.evaluate(() => history.back()),
      () => a.link("All tickets").click(),
      () => a.field("Signed in as").selectOption("Agent B"),
      () => page.evaluate(() => location.reload()),
    ];
    for (const [at, leave] of ways.entries()) {
      await leave();
      await expect.poll(() => questions.asked.length).toBe(at + 1);
      await expect.poll(() => page.evaluate(() => location.hash)).toBe("#a/1");
      await a.shows("Title", "Not saved yet");
    }
    questions.answer = true;
    await page.evaluate(() => history.back());
    await a.link(FIRST_TITLE).click();
    await a.shows("Title", FIRST_TITLE);
    expect(questions.asked).toHaveLength(5);
  });

  it("asks about a half-typed comment, which does not follow to another ticket", async () => {
    const { a, page, questions } = await visit("#a/1");
    await a.field("Write a comment").fill("About the printer");
    await page.evaluate(() => location.assign("#a/2"));
    await a.sees("Ticket #2");
    expect([await a.field("Write a comment").inputValue(), questions.asked.length]).toEqual(["", 1]);
  });
});
