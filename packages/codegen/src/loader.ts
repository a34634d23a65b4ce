import { register } from "node:module";
import { fileURLToPath } from "node:url";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import { createJiti } from "jiti";
import { type Job, make } from "./jobs.js";
import type { JobResult } from "./run-job.js";

// The process in which a user's module is loaded. See run-job.ts.

const job: Job = JSON.parse(process.argv[2] as string);
const { port1, port2 } = new MessageChannel();
if (process.argv[3] === "track") register("./import-hook.js", import.meta.url, { data: port2, transferList: [port2] });
const jiti = createJiti(job.file, { interopDefault: false, tsconfigPaths: true });

let outcome: Omit<JobResult, "files">;
try {
  outcome = { product: make(job, await jiti.import(job.file)) };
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

const files = Object.keys(jiti.cache);
for (let next = receiveMessageOnPort(port1); next; next = receiveMessageOnPort(port1)) {
  if (next.message.startsWith("file:")) files.push(fileURLToPath(next.message));
}
// The module may have opened a database or started a timer, so this process would not end by itself.
process.send?.({ ...outcome, files } satisfies JobResult, () => process.exit());
