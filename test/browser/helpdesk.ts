import { join } from "node:path";
import axe from "axe-core";
import { chromium } from "playwright-core";
import { expect, inject } from "vitest";
import { startServer } from "../../examples/helpdesk/src/server/server.js";
import { onCleanup, scratchFolder } from "../support/cleanup.js";

export const FIRST_TITLE = "Printer jams on every second page";
export const NARROW = { viewport: { width: 320, height: 640 }, isMobile: true, hasTouch: true };

/** Ways to find things in a part of a page. */
function within(pane) {
  const field = (label) => pane.getByLabel(label, { exact: true });
  return {
    pane,
    field,
    button: (label) => pane.getByRole("button", { name: label, exact: true }),
    sees: (text) => pane.getByText(text).first().waitFor(),
    shows: (label, value) => expect.poll(() => field(label).inputValue()).toBe(value),
  };
}

/** One agent's part of a page. */
export function paneOf(page, name) {
  const pane = page.getByRole("region", { name, exact: true });
  const { sees, ...finders } = within(pane);
  return {
    ...finders,
    sees,
    dialog: within(pane.getByRole("dialog")),
    link: (label) => pane.getByRole("link", { name: label }),
    resolver: pane.locator(".ifmatch-resolver"),
    isLive: () => sees(/^Live$/),
    /** Waits until the server has all of this agent's changes. */
    async isSaved() {
      await sees(/^Saved/);
      await pane.getByText(/pending change/).waitFor({ state: "detached" });
    },
  };
}

/**
 * A new help desk, and a new browser profile that is looking at it. The test fails if a page throws, or asks any other
 * server for anything.
 */
export async function visit(hash = "", options = {}) {
  const file = join(scratchFolder(), "helpdesk.sqlite");
  let server = await startServer(file, 0);
  const { origin } = server;
  onCleanup(() => server?.close());
  const browser = await chromium.connect(inject("browser"));
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 }, ...options });
  const faults = [];
  onCleanup(async () => {
    await browser.close();
    expect(faults).toEqual([]);
  });
  context.setDefaultTimeout(20_000);
  context.on("weberror", (event) => faults.push(event.error().message));
  context.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  context.on("request", (request) => !request.url().startsWith(origin) && faults.push(request.url()));
  /** What the browser has asked the user, and how the user answers. */
  const questions = { asked: [], answer: true };
  context.on("dialog", async (dialog) => {
    await (questions.answer ? dialog.accept() : dialog.dismiss());
    questions.asked.push(dialog.message());
  });

  const openTab = async (at) => {
    const page = await context.newPage();
    await page.goto(`${origin}/${at}`);
    return { page, a: paneOf(page, "Agent A"), b: paneOf(page, "Agent B"), lead: paneOf(page, "Team lead") };
  };
  const api = (path, init = {}) =>
    fetch(`${origin}/api/${path}`, { ...init, headers: { "x-agent": "lead", ...init.headers } });
  const write = async (method, path, body) => {
    const headers = { "if-match": (await api(path)).headers.get("etag"), "content-type": "application/json" };
    expect((await api(path, { method, headers, body })).ok).toBe(true);
  };
  return {
    ...(await openTab(hash)),
    origin,
    openTab,
    questions,
    /** What the server has, as plain JSON. */
    stored: async (path) => (await api(path)).json(),
    /** A write by someone else, over plain HTTP. */
    patch: (path, values) => write("PATCH", path, JSON.stringify(values)),
    remove: (path) => write("DELETE", path),
    async stopServer() {
      await server.close();
      server = undefined;
    },
    async restartServer() {
      server = await startServer(file, Number(new URL(origin).port));
    },
  };
}

/** Both agents change the title, each changes another field too, and Agent B saves second. */
export async function causeConflict({ a, b }) {
  await a.field("Title").fill("Printer jams when printing both sides");
  await a.field("Status").selectOption("Waiting");
  await b.field("Title").fill("Front-desk printer needs a new roller");
  await b.field("Priority").selectOption("High");
  await a.button("Save").click();
  await a.isSaved();
  await b.button("Save").click();
  await b.resolver.waitFor();
}

/** What axe-core finds, and each box that scrolls sideways. Set SCREENSHOTS to a folder to see what is checked. */
export async function problemsOn(page, name) {
  const { SCREENSHOTS } = process.env;
  if (SCREENSHOTS) await page.screenshot({ path: join(SCREENSHOTS, `${name}.png`), fullPage: true });
  if (!(await page.evaluate(() => "axe" in window))) await page.evaluate(axe.source);
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ resultTypes: ["violations"] });
    const wide = [...document.querySelectorAll("html, .pane-body")].filter((box) => box.scrollWidth > box.clientWidth);
    return [
      ...violations.map(({ id, nodes }) => [id, nodes.map(({ html }) => html)]),
      ...wide.map(({ localName }) => ["too wide", localName]),
    ];
  });
}
