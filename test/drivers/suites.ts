import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../support/cleanup.js";
import { DRIVERS } from "../support/drivers.js";

// Runs the behavioural suites and a short simulation on each of the other drivers, or on those that are named.

const SUITES = [
  "server",
  "guest",
  "http",
  "postgres",
  "input/limits",
  "formats",
  "properties/queries",
  "sync/feed",
  "client/side-effects",
  "client/conflicts",
];

/** What cannot run on a driver: tests that start a server process of their own, or that reach into another client. */
const EVERYWHERE = ["guest/small-heap", "guest/migrations", "guest/same-results", "server/race"];
const LEFT_OUT = {
  // It has one connection, one role and one database.
  pglite: [
    "postgres/concurrency",
    "postgres/outages",
    "guest/other-writers",
    "guest/rights",
    "guest/row-level-security",
    "guest/fresh-downloads",
    "guest/lost-updates",
    "guest/privacy",
  ],
};

const SEEDS = { sqlite: 30, postgres: 8 };

const names = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(DRIVERS);
const failed = names.filter((name) => {
  console.log(`\nDriver: ${name}`);
  const { dialect } = DRIVERS[name];
  const runtime = name === "bun" ? [join(ROOT, "node_modules/.bin/bun"), "--bun"] : [process.execPath];
  const run = (...args) =>
    spawnSync(runtime[0], [...runtime.slice(1), ...args], {
      cwd: ROOT,
      stdio: "inherit",
      env: { ...process.env, DRIVER: name },
    }).status;
  const excluded = [...EVERYWHERE, ...(LEFT_OUT[name] ?? []), ...(dialect === "sqlite" ? ["postgres/"] : [])].map(
    (file) => `--exclude=test/${file}*`,
  );
  const suites = run(
    "node_modules/vitest/vitest.mjs",
    "run",
    "--passWithNoTests",
    ...SUITES.map((each) => `test/${each}`),
    ...excluded,
  );
  const simulation = run(
    ...(name === "bun" ? [] : ["--import", "tsx"]),
    "test/simulation/torture.ts",
    `--${dialect}`,
    String(SEEDS[dialect]),
  );
  return suites !== 0 || simulation !== 0;
});
if (failed.length > 0) console.log(`Failed on: ${failed.join(", ")}`);
process.exitCode = failed.length > 0 ? 1 : 0;
