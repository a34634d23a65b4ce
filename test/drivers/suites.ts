import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../support/cleanup.js";
import { DRIVERS } from "../support/drivers.js";

// Runs the behavioural suites and a short simulation on each of the other drivers, or on those that are named.
// Arguments that begin with test/ are run in place of both.

const SUITES = [
  "test/drivers/bounded",
  "test/server",
  "test/guest",
  "test/http",
  "test/postgres",
  "test/input/limits",
  "test/formats",
  "test/properties/queries",
  "test/queries",
  "test/sync/feed",
  "test/streams",
  "test/client/side-effects",
  "test/client/conflicts",
];

/** These try the command line, which chooses its own driver, and what the triggers do under plain SQL. */
const FILES_LEFT_OUT = ["guest/migrations", "guest/same-results"];

/** Words from the names of the tests that cannot run on a driver. */
const TESTS_LEFT_OUT = {
  // The WebSocket proxy would be inside the heap that is measured.
  neon: ["a server with a heap of 256 MB"],
  vercel: ["a server with a heap of 256 MB"],
  bun: [
    // Its JSON.parse does not say where a fault is.
    "for a line break in a text",
    "for a missing comma",
    "for a body that is cut short",
  ],
  pglite: [
    // It lives in one process.
    "a server with a heap of 256 MB",
    "two server processes",
    "an outage of PostgreSQL",
    "restored into a new cluster",
    // It has one connection, and nobody signs in to it.
    "concurrent writers on PostgreSQL",
    "unrelated writers on PostgreSQL",
    "waits behind a long reader",
    "stops write skew",
    "row-level security with",
    "all that a host which may not install needs",
    "a PostgreSQL role that is granted everything by default",
    "a plain write on PostgreSQL",
    "transaction that began before its delete",
    "a host whose PostgreSQL role may not do everything",
  ],
};

const SEEDS = { sqlite: 30, postgres: 8 };

function passes(name, files) {
  const { dialect } = DRIVERS[name];
  const isBun = name === "bun";
  const [runtime, ...flags] = isBun ? [join(ROOT, "node_modules/.bin/bun"), "--bun"] : [process.execPath];
  const run = (...args) =>
    spawnSync(runtime, [...flags, ...args], { cwd: ROOT, stdio: "inherit", env: { ...process.env, DRIVER: name } })
      .status === 0;
  const suites = run(
    "node_modules/vitest/vitest.mjs",
    "run",
    "--passWithNoTests",
    // Over thousands of tests against real servers, a timeout must happen twice to count.
    "--retry=1",
    "--config=test/drivers/vitest.config.ts",
    ...(files.length > 0 ? files : SUITES),
    ...[...FILES_LEFT_OUT, ...(dialect === "sqlite" ? ["postgres/"] : [])].map((file) => `--exclude=test/${file}*`),
    ...(TESTS_LEFT_OUT[name] ? [`--testNamePattern=^(?!.*(${TESTS_LEFT_OUT[name].join("|")}))`] : []),
  );
  if (files.length > 0) return suites;
  const torture = ["test/simulation/torture.ts", `--${dialect}`, String(SEEDS[dialect])];
  return run(...(isBun ? [] : ["--import", "tsx"]), ...torture) && suites;
}

const given = process.argv.slice(2);
const files = given.filter((each) => each.startsWith("test/"));
const names = given.length > files.length ? given.filter((each) => !files.includes(each)) : Object.keys(DRIVERS);
const failed = names.filter((name) => {
  console.log(`\nDriver: ${name}`);
  return !passes(name, files);
});
if (failed.length > 0) console.log(`Failed on: ${failed.join(", ")}`);
process.exitCode = failed.length > 0 ? 1 : 0;
