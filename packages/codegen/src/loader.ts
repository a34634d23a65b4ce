import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";
import { loadEnvFiles } from "./env-files.js";
import { type Job, make } from "./jobs.js";
import { describeFailure } from "./load-failure.js";
import type { JobResult } from "./run-job.js";
import { trackImports } from "./track-imports.js";
import { tsconfigFor } from "./tsconfig.js";

// The process in which a user's module is loaded. See run-job.ts.

const job: Job = JSON.parse(process.argv[2] as string);
const imported = process.argv[3] === "track" ? trackImports() : () => [];
const env = { ...process.env };
loadEnvFiles(job.file);
const { problem } = tsconfigFor(job.file);
if (problem) console.error(`ifmatch: ${problem}`);
const alias = { "server-only": fileURLToPath(new URL("./server-only.js", import.meta.url)) };
const jiti = createJiti(job.file, { interopDefault: false, tsconfigPaths: !problem, alias });

let outcome: Omit<JobResult, "files">;
try {
  outcome = { product: await make(job, await jiti.import(job.file), env) };
} catch (thrown) {
  outcome = { error: describeFailure(thrown) };
}
const files = [...Object.keys(jiti.cache), ...imported()];
// The module may have opened a database or started a timer, so this process would not end by itself.
process.send?.({ ...outcome, files } satisfies JobResult, () => process.exit());
