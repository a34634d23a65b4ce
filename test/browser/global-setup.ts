import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { ROOT } from "../support/cleanup.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe"];
export const FLAGS = [
  "--disable-gpu",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
  "--disable-quic",
  "--no-first-run",
];

export function findChromium() {
  const { CHROMIUM, PATH = "" } = process.env;
  const places = CHROMIUM
    ? [CHROMIUM]
    : NAMES.flatMap((name) => PATH.split(delimiter).map((folder) => join(folder, name)));
  const found = places.find((place) => existsSync(place));
  if (found) return found;
  throw new Error(
    CHROMIUM
      ? `CHROMIUM names ${CHROMIUM}, which does not exist.`
      : "Chromium is not on PATH. Install it, or set CHROMIUM to the browser's executable.",
  );
}

/** Builds the help desk as `pnpm start` does, and starts one browser for all the tests. */
export default async function setup({ provide }) {
  const executablePath = findChromium();
  const vite = join(ROOT, "node_modules/vite/bin/vite.js");
  execFileSync(process.execPath, [vite, "build", "examples/helpdesk", "--logLevel", "warn"], {
    cwd: ROOT,
    env: { ...process.env, NODE_ENV: "production" },
    stdio: "inherit",
  });
  const browser = await chromium.launchServer({
    executablePath,
    host: "127.0.0.1",
    args: FLAGS,
  });
  provide("browser", browser.wsEndpoint());
  return () => browser.close();
}
