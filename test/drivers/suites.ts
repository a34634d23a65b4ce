import { spawnSync } from "node:child_process";
import { join } from "node:path";
import { ROOT } from "../support/cleanup.js";
import { DRIVERS } from "../support/drivers.js";

// Runs the behavioural suites and a short simulation on each of the other drivers, or on those that are named.
// Arguments that begin with test/ are run in place of both.

const SUITES = [
  "test/drivers/bounded",
  "test/server",
  "test/rules",
  "test/fields",
  "test/links",
  "test/guest",
  "test/install/migrate-service",
  "test/http",
  "test/postgres",
  "test/input/limits",
  "test/formats",
  "test/properties/queries",
  "test/queries",
  "test/values",
  "test/sync/feed",
  "test/streams",
  "test/client/side-effects",
  "test/client/conflicts",
];

/** The drivers with only batches have suites of their own. They go without those that are slow there, or that run old releases. */
const ONLY_BATCHES = [
  "test/drivers/only-batches",
  "test/drivers/d1",
  ...SUITES.filter((each) => !["test/drivers/bounded", "test/formats", "test/postgres"].includes(each)),
  ...["concurrency", "lock-waits", "outages", "search-path", "types"].map((name) => `test/postgres/${name}`),
  ...["guest/small-heap", "server/migration", "streams/property"].map((name) => `--exclude=test/${name}*`),
];

/** Their pools go through the node-postgres driver, so they run only the suites in which a client can make a difference. */
const POOLS = ["neon", "vercel"];
const ON_POOLS = ["drivers/bounded", "server", "install/migrate-service", "postgres", "values", "sync/feed"].map(
  (name) => `test/${name}`,
);

const suitesOf = (name) => (DRIVERS[name].onlyBatches ? ONLY_BATCHES : POOLS.includes(name) ? ON_POOLS : SUITES);

const SEEDS = { sqlite: 30, postgres: 8, onlyBatches: 6 };

function passes(name, files) {
  const { dialect, onlyBatches } = DRIVERS[name];
  const isBun = name === "bun";
  const [runtime, ...flags] = isBun ? [join(ROOT, "node_modules/.bin/bun"), "--bun"] : [process.execPath];
  const env = { ...process.env, DRIVER: name, DIALECT: dialect };
  const run = (...args) => spawnSync(runtime, [...flags, ...args], { cwd: ROOT, stdio: "inherit", env }).status === 0;
  const vitest = ["node_modules/vitest/vitest.mjs", "run", "--config=test/drivers/vitest.config.ts"];
  const suites = run(...vitest, ...(files.length > 0 ? files : suitesOf(name)));
  if (files.length > 0) return suites;
  const torture = [
    "test/simulation/torture.ts",
    `--${dialect}`,
    String(onlyBatches ? SEEDS.onlyBatches : SEEDS[dialect]),
  ];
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
