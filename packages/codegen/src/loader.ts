import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";
import { loadEnvFiles } from "./env-files.js";
import { type Job, make } from "./jobs.js";
import { describeFailure } from "./load-failure.js";
import type { JobResult } from "./run-job.js";
import { recordSources } from "./sources.js";
import { tsconfigFor } from "./tsconfig.js";

// The process in which a user's module is loaded. See run-job.ts.

const job: Job = JSON.parse(process.argv[2] as string);
const env = { ...process.env };
loadEnvFiles(job.file);
const { problem } = tsconfigFor(job.file);
if (problem) console.error(`ifmatch: ${problem}`);
const alias = { "server-only": fileURLToPath(new URL("./server-only.js", import.meta.url)) };
const jiti = createJiti(job.file, { interopDefault: false, tsconfigPaths: !problem, alias });

const sourcesAfter = process.argv[3] === "track" ? recordSources(jiti) : () => ({ read: [], missing: [] });

// A module may end the process, as one that checks the environment does. A watcher still needs to know of it.
const sendSources = (): void => void process.send?.({ sources: sourcesAfter() } satisfies JobResult);
process.on("exit", sendSources);

let result: JobResult;
try {
  const product = await make(job, await jiti.import(job.file), env);
  result = { product, sources: sourcesAfter() };
} catch (thrown) {
  result = { error: describeFailure(thrown), sources: sourcesAfter(thrown) };
}
process.off("exit", sendSources);
// The module may have opened a database or started a timer, so this process would not end by itself.
process.send?.(result, () => process.exit());
