import { fileURLToPath } from "node:url";
import { createJiti } from "jiti";
import { type Job, make } from "./jobs.js";
import type { JobResult } from "./run-job.js";
import { trackImports } from "./track-imports.js";

// The process in which a user's module is loaded. See run-job.ts.

const job: Job = JSON.parse(process.argv[2] as string);
const imported = process.argv[3] === "track" ? trackImports() : () => [];
const jiti = createJiti(job.file, { interopDefault: false, tsconfigPaths: true });

let outcome: Omit<JobResult, "files">;
try {
  outcome = { product: await make(job, await jiti.import(job.file)) };
} catch (thrown) {
  const { message = String(thrown), stack = "", code } = (thrown ?? {}) as Error & { code?: string };
  const ours = fileURLToPath(new URL("..", import.meta.url));
  const frames = [...stack.matchAll(/^\s+at .*?\(?(?:file:\/\/)?((?:\/|[A-Za-z]:\\).+?:\d+:\d+)\)?$/gm)].map(
    (frame) => frame[1] as string,
  );
  const place =
    code === "USAGE" ? undefined : frames.find((frame) => !frame.includes("node_modules") && !frame.startsWith(ours));
  outcome = { error: place ? `${message}\n    at ${place}` : message };
}

const files = [...Object.keys(jiti.cache), ...imported()];
// The module may have opened a database or started a timer, so this process would not end by itself.
process.send?.({ ...outcome, files } satisfies JobResult, () => process.exit());
