import { describe, expect, it } from "vitest";
import { visit } from "./helpdesk.js";

async function installed() {
  const app = await visit("#a/1");
  await app.a.isLive();
  await expect.poll(() => app.page.evaluate(() => navigator.serviceWorker.controller?.state)).toBe("activated");
  return app;
}

describe("the help desk's service worker", () => {
  it("opens the page with the server away, and an edit made there is sent when it is back", async () => {
    const app = await installed();
    await app.stopServer();
    await app.page.reload();
    await app.a.field("Title").fill("After an offline reload");
    await app.a.button("Save").click();
    await app.a.sees("1 pending change");
    await app.restartServer();
    await app.a.isLive();
    await expect.poll(() => app.stored("tickets/1")).toMatchObject({ title: "After an offline reload" });
  });

  it("answers nothing under /trpc or /api, not even a visit", async () => {
    const { page, a, origin } = await installed();
    const answered = [];
    page.on("response", (response) => response.fromServiceWorker() && answered.push(new URL(response.url()).pathname));
    await page.reload();
    await a.isLive();
    const statuses = [];
    for (const path of ["/api/tickets/1", "/trpc/helpdesk.tickets.load"]) {
      statuses.push(await page.evaluate(async (url) => (await fetch(url)).status, origin + path));
      statuses.push((await page.goto(origin + path)).status());
    }
    expect(statuses).toEqual([401, 401, 401, 401]);
    expect([answered.includes("/"), answered.filter((path) => /^\/(trpc|api)/.test(path))]).toEqual([true, []]);
  });
});
