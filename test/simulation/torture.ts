import { register } from "node:module";
import { parseArgs } from "node:util";

const USAGE = `pnpm torture [--sqlite <seeds>] [--postgres <seeds>] [--revisions <seeds>] [--kills <count>] [--from <seed>] [--editors] [--library] [--restores] [--trace] [--without <safeguard>] [--until <text>]
With no count, runs 10,000 seeds on SQLite, 500 on PostgreSQL, 500 with revisions, and 200 kills of real processes.
--editors, --library and --restores skip the seeds that have none. --until stops at the first failure with that text. sabotage.mjs names the safeguards.`;

const text = { type: "string" };
const { values } = parseArgs({
  options: {
    sqlite: text,
    postgres: text,
    revisions: text,
    kills: text,
    from: text,
    without: text,
    until: text,
    editors: { type: "boolean" },
    library: { type: "boolean" },
    restores: { type: "boolean" },
    trace: { type: "boolean" },
    help: { type: "boolean" },
  },
});
const { from = 1, without, until, editors, library, restores, trace, help, ...asked } = values;
const counts = Object.keys(asked).length > 0 ? asked : { sqlite: 10_000, postgres: 500, revisions: 500, kills: 200 };
if (help || ![from, ...Object.values(counts)].every((count) => /^\d+$/.test(count))) {
  console.log(USAGE);
  process.exit(help ? 0 : 2);
}

// Before the package is loaded.
if (without) register("./sabotage.mjs", import.meta.url, { data: without });
const { simulate } = await import("./simulate.js");
const { hasEditors, hasLibrary, hasRestores } = await import("./variants.js");
const { simulateRevisions } = await import("./revisions.js");
const { crashes } = await import("../crash/crashes.js");
const { dialects } = await import("../support/dialects.js");
const { driver, runsOn } = await import("../support/drivers.js");
const { providePostgres } = await import("../support/provide-postgres.js");

const needsServer = (counts.postgres || counts.kills) && !runsOn("pglite");
const stopPostgres = needsServer ? await providePostgres() : undefined;
let failures = 0;

async function campaign(title, runs, run, replay, isWanted = () => true) {
  const totals = { failed: 0 };
  let done = 0;
  for (let seed = Number(from); done < runs; seed++) {
    if (!isWanted(seed)) continue;
    done++;
    try {
      for (const [name, count] of Object.entries(await run(seed))) totals[name] = (totals[name] ?? 0) + count;
    } catch (error) {
      totals.failed++;
      console.log(trace ? error : `${error.message}\n  pnpm torture ${replay} --from ${seed} --trace`);
      if (until && error.message.includes(until)) break;
    }
    if (process.stderr.isTTY) process.stderr.write(`${title}: seed ${seed}\r`);
  }
  failures += totals.failed;
  if (runs > 0)
    console.log(
      `${title}: ${done} seeds, ${Object.entries(totals)
        .map(([name, count]) => `${count} ${name}`)
        .join(", ")}`,
    );
}

const KILLS_PER_SEED = 10;
const log = trace ? console.log : undefined;
for (const d of dialects) {
  await campaign(
    `Simulation on ${d.name}`,
    Number(counts[d.name] ?? 0),
    (seed) => simulate(d, seed, log),
    `--${d.name} 1`,
    (seed) => (!editors || hasEditors(seed)) && (!library || hasLibrary(seed)) && (!restores || hasRestores(seed)),
  );
}
const revising = (seed) => simulateRevisions(dialects[0], seed, log);
await campaign(`Revisions on ${dialects[0].name}`, Number(counts.revisions ?? 0), revising, "--revisions 1");
const killing = (seed) => crashes(dialects[seed % dialects.length], seed, KILLS_PER_SEED, log);
await campaign("Crashes", Math.ceil((counts.kills ?? 0) / KILLS_PER_SEED), killing, `--kills ${KILLS_PER_SEED}`);
await stopPostgres?.();
await driver?.stop?.();
process.exitCode = failures > 0 ? 1 : 0;
