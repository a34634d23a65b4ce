import { spawn } from "node:child_process";
import { once } from "node:events";
import { expect } from "vitest";
import { onCleanup, scratchFolder } from "../support/cleanup.js";
import { FLAGS, findChromium } from "./global-setup.js";

/**
 * A Chromium whose tabs are hidden, frozen and kept for the Back button as a user's are. Playwright makes every page
 * visible and cannot follow one out of the back-forward cache, so this speaks the DevTools protocol itself.
 */
export async function plainChromium(flags = []) {
  const args = ["--headless", "--remote-debugging-pipe", `--user-data-dir=${scratchFolder()}`, ...FLAGS, ...flags];
  if (process.getuid?.() === 0) args.push("--no-sandbox");
  const browser = spawn(findChromium(), args, { stdio: ["ignore", "ignore", "ignore", "pipe", "pipe"] });
  const exited = once(browser, "exit");
  const [, , , input, output] = browser.stdio;
  const waiting = new Map();
  let lastId = 0;
  const send = (method, params = {}, sessionId = undefined) =>
    new Promise((resolve, reject) => {
      waiting.set(++lastId, ({ result, error }) => (error ? reject(new Error(error.message)) : resolve(result)));
      input.write(`${JSON.stringify({ id: lastId, method, params, sessionId })}\0`);
    });
  let rest = "";
  output.setEncoding("utf8").on("data", (chunk) => {
    const texts = (rest + chunk).split("\0");
    rest = texts.pop();
    for (const message of texts.map((text) => JSON.parse(text))) waiting.get(message.id)?.(message);
  });
  onCleanup(() => {
    send("Browser.close").catch(() => {});
    return exited;
  });

  /** Opens a tab in front of the others. Its pages must set `window.isReady`. */
  async function openTab(url) {
    const { targetId } = await send("Target.createTarget", { url: "about:blank" });
    const { sessionId } = await send("Target.attachToTarget", { targetId, flatten: true });
    const command = (method, params) => send(method, params, sessionId);
    async function run(work, ...args) {
      const expression = `(${work})(...${JSON.stringify(args)})`;
      const reply = await command("Runtime.evaluate", { expression, awaitPromise: true, returnByValue: true });
      if (reply.exceptionDetails) throw new Error(reply.result.description);
      return reply.result.value;
    }
    const poll = (work) => expect.poll(() => run(work));
    const arrivesAt = (address) => poll(() => window.isReady && location.href).toBe(address);
    const tab = {
      run,
      poll,
      command,
      async visit(address) {
        await command("Page.navigate", { url: address });
        await arrivesAt(address);
      },
      async back() {
        const { currentIndex, entries } = await command("Page.getNavigationHistory");
        const entry = entries[currentIndex - 1];
        await command("Page.navigateToHistoryEntry", { entryId: entry.id });
        await arrivesAt(entry.url);
      },
      show: () => command("Page.bringToFront"),
      freeze: () => command("Page.setWebLifecycleState", { state: "frozen" }),
      wake: () => command("Page.setWebLifecycleState", { state: "active" }),
    };
    await tab.visit(url);
    return tab;
  }
  return { openTab };
}
