import { spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { chromium } from "playwright-core";
import { FLAGS, findChromium } from "../browser/global-setup.js";
import { USERS_ENV } from "../package/npm.js";
import { onCleanup } from "../support/cleanup.js";
import { freePort } from "../support/postgres-server.js";
import { answers, until } from "../support/until.js";

// Runs the Next.js of an application's folder, and opens its pages in Chromium.

function next(folder, args, variables) {
  const { NODE_ENV: _, ...env } = USERS_ENV;
  return spawn(process.execPath, [join(folder, "node_modules/next/dist/bin/next"), ...args], {
    cwd: folder,
    env: { ...env, NEXT_TELEMETRY_DISABLED: "1", ...variables },
    stdio: ["ignore", "inherit", "inherit"],
  });
}

export async function build(folder, variables) {
  const [code] = await once(next(folder, ["build"], variables), "exit");
  if (code !== 0) throw new Error(`next build exited with ${code}.`);
}

/** Starts `next start` or `next dev` until the clean-up, and gives its address. */
export async function serve(folder, args, variables) {
  const port = await freePort();
  const server = next(folder, [...args, "--hostname", "127.0.0.1", "--port", String(port)], variables);
  const exited = once(server, "exit");
  onCleanup(() => {
    server.kill();
    return exited;
  });
  const url = `http://127.0.0.1:${port}`;
  await until(() => {
    if (server.exitCode !== null) throw new Error(`next ${args[0]} exited with ${server.exitCode}.`);
    return answers(url);
  }, `next ${args[0]} answers`);
  return url;
}

/** `open` gives a page for a user of its own. `errors` collects what the pages throw, such as a failed hydration. */
export async function browse() {
  const browser = await chromium.launch({ executablePath: findChromium(), args: FLAGS });
  onCleanup(() => browser.close());
  const errors = [];
  async function open(url) {
    const page = await browser.newPage();
    page.setDefaultTimeout(90_000);
    page.on("pageerror", (error) => errors.push(error.message));
    page.requested = [];
    page.on("request", (request) => page.requested.push(new URL(request.url()).pathname));
    await page.goto(url);
    return page;
  }
  return { open, errors };
}

export const press = (scope, name) => scope.getByRole("button", { name, exact: true }).first().click();
export const see = (page, text) => page.getByText(text, { exact: true }).first().waitFor();
