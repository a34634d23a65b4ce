import { describe, expect, it } from "vitest";
import { FIRST_TITLE, NARROW, paneOf, visit } from "./helpdesk.js";

const titles = ({ pane }) => pane.locator(".tickets a").allTextContents();

describe("the ticket list", () => {
  it("pages, searches and filters, and is as it was left after a visit to a ticket", async () => {
    const { a } = await visit("#a/list");
    await a.sees("1–10 of 24");
    await a.button("Next").click();
    await a.button("Next").click();
    await a.sees("21–24 of 24");
    await a.field("Search tickets").fill("PRINTER");
    await expect.poll(() => titles(a)).toEqual([FIRST_TITLE, "Label printer feeds two labels at a time"]);
    await a.field("Filter by priority").selectOption("Urgent");
    await a.sees("No tickets match");
    await a.button("Clear filters").click();
    await a.field("Filter by status").selectOption("Closed");
    await a.field("Filter by assignee").selectOption("Agent A");
    await a.sees("1–2 of 2");
    await a.link("Calendar invitations").click();
    await a.link("All tickets").click();
    await a.sees("1–2 of 2");
  });

  it("searches in customers' names, and filters by their plan", async () => {
    const { a } = await visit("#a/list");
    await a.sees("1–10 of 24");
    const total = async (plan) => {
      await a.field("Filter by plan").selectOption(plan);
      return Number(/of (\d+)/.exec(await a.pane.locator(".pager output").textContent())[1]);
    };
    const [premium, standard] = [await total("Premium"), await total("Standard")];
    expect(premium + standard).toBe(24);
    await a.field("Filter by plan").selectOption("Plan");
    const customer = (await a.pane.locator(".tickets .quiet").first().textContent()).split(" · ")[1];
    await a.field("Search tickets").fill(customer.toUpperCase());
    const facts = () => a.pane.locator(".tickets .quiet").allTextContents();
    await expect
      .poll(async () => new Set((await facts()).map((text) => text.split(" · ")[1])))
      .toEqual(new Set([customer]));
  });

  it("shows a deleted ticket in an open recycle bin, and restores it", async () => {
    const { a, lead } = await visit("#a/bin,lead/1");
    await a.sees("No deleted tickets");
    await lead.button("Delete").click();
    await a.sees(FIRST_TITLE);
    await lead.link("Recycle bin").click();
    await lead.button("Restore").click();
    await a.sees("No deleted tickets");
    await a.link("All tickets").click();
    await a.sees("1–10 of 24");
  });

  it("keeps the overdue list current as tickets change and time passes, and never blanks it", async () => {
    const app = await visit("#a/list");
    const { a, page } = app;
    await page.clock.install();
    await page.reload();
    await a.field("Filter by status").selectOption("Overdue");
    await a.sees("1–10 of 13");
    await app.patch("tickets/9", { status: "closed", assignee: "a" });
    await a.sees("1–10 of 12");
    await page.clock.fastForward("09:00:00");
    await a.sees("1–10 of 13");
    const list = await a.pane.locator(".tickets").elementHandle();
    await a.field("Search tickets").pressSequentially("printer");
    await a.sees("1–1 of 1");
    expect(await list.evaluate(({ isConnected }) => isConnected)).toBe(true);
  });

  it("keeps its page when earlier rows leave, so that none is skipped", async () => {
    const app = await visit("#a/list");
    const { a } = app;
    await a.sees("1–10 of 24");
    await a.button("Next").click();
    const second = await titles(a);
    await app.remove("tickets/1");
    await a.sees("of 23");
    expect(await titles(a)).toEqual(second);
    await a.button("Previous").click();
    await a.sees("1–10 of 23");
  });

  it("shows each filter's name whole at 320 px", async () => {
    const { a } = await visit("#a/list", NARROW);
    await a.field("Filter by assignee").selectOption("Unassigned");
    const clipped = await a.pane.locator(".filters select").evaluateAll((selects) =>
      selects.flatMap((select) => {
        const { width } = select.getBoundingClientRect();
        select.style.cssText = "flex: none; width: max-content; field-sizing: content";
        const needed = select.getBoundingClientRect().width;
        select.style.cssText = "";
        return needed > width ? select.ariaLabel : [];
      }),
    );
    expect(clipped).toEqual([]);
  });

  it("shows another team its own tickets only", async () => {
    const { a, page } = await visit("#a/1");
    await a.field("Signed in as").press("End");
    await paneOf(page, "Billing agent").sees("1–3 of 3");
    expect(await page.evaluate(() => document.activeElement.ariaLabel)).toBe("Signed in as");
    await page.goBack();
    await a.shows("Title", FIRST_TITLE);
  });

  it("opens on an address that means nothing", async () => {
    const app = await visit("#nobody/%00,,");
    await app.b.shows("Title", FIRST_TITLE);
    await (await app.openTab("#a/9999")).a.sees("is not on this device");
  });
});

describe("the ticket form", () => {
  it("puts the client's and the server's errors on their fields, and saves once they are cured", async () => {
    const app = await visit("#a/3");
    const { a } = app;
    await a.field("Title").fill("");
    await a.button("Save").click();
    await a.pane.getByRole("alert").getByText("Give the ticket a title.").waitFor();
    expect(await a.field("Title").getAttribute("aria-invalid")).toBe("true");
    await a.field("Title").fill("Fixed");
    await a.field("Status").selectOption("Closed");
    await a.button("Save").click();
    await a.pane.getByRole("alert").getByText("Assign the ticket before closing it.").waitFor();
    await a.field("Assignee").selectOption("Agent B");
    await a.button("Save").click();
    await a.sees(/^Closed \w+ \d/);
    expect(await app.stored("tickets/3")).toMatchObject({ title: "Fixed", status: "closed", assignee: "b" });
  });

  it("says in its own words that a text is too long", async () => {
    const { a } = await visit("#a/1");
    await a.field("Title").fill("x".repeat(201));
    await a.field("Description").fill("x".repeat(5001));
    await a.button("Save").click();
    await expect
      .poll(() => a.pane.getByRole("alert").allTextContents())
      .toEqual(["Shorten this to 200 characters.", "Shorten this to 5000 characters."]);
  });

  it("does not conflict with its own steps and actions", async () => {
    const app = await visit("#a/1");
    const { a } = app;
    await a.field("Order a duplex unit").check();
    await a.field("Reason to escalate").fill("Nobody can print");
    await a.button("Escalate").click();
    await a.button("Save").click();
    await a.field("Title").fill("Typed meanwhile");
    await a.sees("Escalated: Nobody can print");
    await a.button("Save").click();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "Typed meanwhile", priority: 3 });
  });

  it("shows why a comment was refused, and sends it once it is corrected", async () => {
    const { a, b } = await visit();
    await a.field("Write a comment").fill("Card 0000 0000 0000 0000");
    await a.button("Add comment").click();
    await a.sees("Remove the card number");
    await a.button("Edit").last().click();
    await a.field("Comment").fill("Card removed");
    await a.button("Save comment").click();
    await b.sees("Card removed");
  });

  it("keeps markup in a title as text, in the list and in the resolver", async () => {
    const markup = '<img src="x" onerror="document.title = 1"><b>bold</b>';
    const app = await visit();
    const { a, b, page } = app;
    await b.field("Title").fill("Plain");
    await a.field("Title").fill(markup);
    await a.button("Save").click();
    await a.isSaved();
    await a.link("All tickets").click();
    await b.button("Save").click();
    await b.resolver.getByText(markup).waitFor();
    expect((await titles(a))[0]).toBe(markup);
    expect(await page.locator("main img, main b").count()).toBe(0);
  });
});
