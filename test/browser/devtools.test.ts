import { once } from "node:events";
import { createServer } from "node:http";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { chromium } from "playwright-core";
import { describe, expect, inject, it } from "vitest";
import { blocksOf } from "../docs/blocks.js";
import { startShop } from "../stuck/shop.js";
import { onCleanup, ROOT } from "../support/cleanup.js";
import { sqlite } from "../support/dialects.js";
import { clientFile } from "../support/generated.js";
import { NARROW, problemsOn, visit } from "./helpdesk.js";

const TABS = ["Queue", "Editors", "Conflicts", "Cache", "Sync"];
const MARKUP = '<img src=x onerror="window.wasRun = true">';
const PAGE = `<!doctype html><html lang="en"><title>Shop</title><meta name="viewport" content="width=device-width">
  <meta name="color-scheme" content="light dark"><main><h1>Shop</h1></main><script type="module" src="/page.js"></script>`;

/** The manual's sample, around a client that is `window.shop`. */
function script(service) {
  const [{ code }] = blocksOf("docs/devtools.md");
  return `
    import { openEditor } from "ifmatch/client";
    import { StrictMode } from "react";
    import { createRoot } from "react-dom/client";
    import { createShopClient } from ${JSON.stringify(fileURLToPath(clientFile(service)))};
    ${code}
    Object.assign(window, { openEditor, shop: await createShopClient({ url: "/trpc" }) });
    await shop.sync();
    createRoot(document.createElement("div")).render(<StrictMode><App desk={shop} /></StrictMode>);`;
}

/** A page with the devtools, under a policy that allows no inline style or script. */
async function openShop(options = {}) {
  const app = await startShop(sqlite);
  const stdin = { contents: script(app.service), resolveDir: ROOT, loader: "tsx" };
  const { outputFiles } = await build({ stdin, bundle: true, format: "esm", jsx: "automatic", write: false });
  const server = createServer(async (req, res) => {
    res.setHeader("content-security-policy", "default-src 'self'");
    if (req.url === "/page.js") return res.setHeader("content-type", "text/javascript").end(outputFiles[0].text);
    if (!req.url.startsWith("/trpc/")) return res.setHeader("content-type", "text/html").end(PAGE);
    const body = req.method === "POST" ? Buffer.concat(await req.toArray()) : undefined;
    const headers = { "content-type": "application/json" };
    const reply = await fetch(app.url + req.url.slice("/trpc".length), { method: req.method, headers, body });
    res.writeHead(reply.status, headers).end(await reply.text());
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  onCleanup(() => new Promise((resolve) => server.close(resolve).closeAllConnections()));
  const browser = await chromium.connect(inject("browser"));
  const page = await browser.newPage({ viewport: { width: 1200, height: 700 }, ...options });
  const faults = [];
  page.setDefaultTimeout(20_000);
  page.on("pageerror", ({ message }) => faults.push(message));
  page.on(
    "console",
    (line) => line.type() === "error" && !/^Failed to load/.test(line.text()) && faults.push(line.text()),
  );
  onCleanup(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  await page.goto(`http://127.0.0.1:${server.address().port}/`);
  const launcher = page.getByRole("button", { name: /^ifmatch/ });
  await launcher.waitFor();
  const panel = page.getByRole("complementary");
  const sees = (text) => panel.getByText(text).first().waitFor();
  const press = (role, name) => panel.getByRole(role, { name }).first().click();
  return { ...app, page, launcher, panel, sees, press };
}

const save = (page, name) =>
  page.evaluate((name) => {
    shop.items.add({ name });
    return shop.submit().then(
      () => "saved",
      ({ code }) => code,
    );
  }, name);

/** A conflict, a save that waits for it, one that the server failed on, and an editor with open edits. */
async function getIntoTrouble({ page, sql }) {
  await sql("update items set name = 'Green tea', stock = 7 where id = 101");
  await page.evaluate(async () => {
    const { items, notes } = shop;
    items.update(items.get(101), { name: "Black tea", stock: 12 });
    await shop.enqueue();
    items.update(items.get(101), { stock: 14 });
    notes.add({ itemId: 101, text: "Reorder on Friday" });
    await shop.enqueue();
    items.add({ name: "Poison", stock: 3 });
    await shop.enqueue();
    const editor = openEditor(shop, { keep: "item-102" });
    editor.items.update(editor.items.get(102), { name: "Plum jam", stock: 24 });
    openEditor(shop, { keep: "new-item" });
    await shop.sync();
  });
}

describe("the devtools", () => {
  it("take a client offline, lose a reply, and retry and discard its saves", async () => {
    const { page, launcher, sees, press, names } = await openShop();
    await launcher.click();
    await press("switch", "Offline");
    expect(await save(page, "Pepper")).toBe("NETWORK");
    await sees('"Pepper"');
    await press("button", "Discard");
    await press("button", "Discard for good?");
    await sees("Discarded.");

    await press("switch", "Offline");
    await press("switch", "Lose next reply");
    expect(await save(page, "Salt")).toBe("NETWORK");
    await sees(/^sent$/);
    await press("button", "Retry");
    await sees("Saved.");
    expect(await names()).toEqual(["Jam", "Salt", "Tea"]);
    await press("tab", "Sync");
    await sees(/^lost$/);
  });

  it("work by keyboard", async () => {
    const { page, panel, sees } = await openShop();
    const keys = async (...names) => {
      for (const name of names) await page.keyboard.press(name);
    };
    const focused = () => expect.poll(() => panel.locator(":focus").textContent());
    await save(page, "Refused");
    await keys("Tab", "Enter");
    await focused().toMatch(/^Queue/);
    await keys("ArrowLeft");
    await sees("Last synced");
    await keys("Home", "Tab", "Space");
    expect(await panel.getByRole("switch", { name: "Offline" }).isChecked()).toBe(true);
    await keys("Tab", "Tab", "Tab", "Tab", "Tab", "Enter", "Enter");
    await sees("Discarded.");
    await focused().toMatch(/^The queue is empty/);
    await keys("Escape");
    await focused().toMatch(/ifmatch/);
  });

  it("show users' text as text, and look the same whatever the page's CSS", async () => {
    const { page, launcher, panel, sees, press, sql } = await openShop();
    await sql(`update items set name = '${MARKUP} theirs' where id = 101`);
    await page.evaluate(async (name) => {
      shop.items.update(shop.items.get(101), { name });
      await shop.submit().catch(() => {});
      openEditor(shop, { keep: name }).items.add({ name });
    }, MARKUP);
    await launcher.click();
    for (const tab of TABS.slice(0, 4)) {
      await press("tab", tab);
      await sees(MARKUP);
      expect(await panel.locator("img").count()).toBe(0);
    }
    const before = await panel.screenshot();
    await page.evaluate(() => {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync(`* { color: red !important; font: italic 30px serif !important; letter-spacing: 3px !important }
        html { direction: rtl; --text: lime } body { transform: scale(.5) } button, table { display: none !important }`);
      document.adoptedStyleSheets = [sheet];
    });
    expect((await panel.screenshot()).equals(before)).toBe(true);
  });

  it.each([
    ["light", { colorScheme: "light" }],
    ["dark", { colorScheme: "dark" }],
    ["narrow", NARROW],
  ])("pass axe in every view: %s", async (look, options) => {
    const app = await openShop(options);
    const { page, launcher, press } = app;
    await app.sql(`with recursive n(id) as (select 1 union all select id + 1 from n where id < 1200)
      insert into notes (id, item_id, text) select id, 101, 'Delivery ' || id from n`);
    await getIntoTrouble(app);
    expect(await problemsOn(page, `devtools-${look}-closed`)).toEqual([]);
    await launcher.click();
    await page.getByRole("separator").focus();
    for (let presses = 0; presses < 6; presses++) await page.keyboard.press("ArrowUp");
    for (const tab of TABS) {
      await press("tab", tab);
      if (tab === "Cache") await press("button", "notes 1,200");
      if (tab === "Sync") await page.locator("summary").nth(1).click();
      expect(await problemsOn(page, `devtools-${look}-${tab}`)).toEqual([]);
    }
  });

  it("are absent from the help desk's production build, which mounts them", async () => {
    const { page, a } = await visit("#a/list");
    await a.isLive();
    const source = await page.evaluate(async () => (await fetch(document.querySelector("[type=module]").src)).text());
    expect(source).toContain("Opening…");
    expect(source).not.toMatch(/ifmatch-devtools|Lose next reply|--sunken: ?#252936/);
  });
});
