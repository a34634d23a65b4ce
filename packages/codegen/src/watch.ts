import { resolve } from "node:path";
import Watchpack from "watchpack";
import { attempt, type GenerateOptions } from "./generate.js";

/** Polled, because a service has few folders, and some mounted volumes report no changes. */
const POLL_MS = 200;
/** An editor or a checkout writes in several steps. */
const QUIET_MS = 50;

/** Generates now, and again whenever the service or anything that it imports changes. */
export async function watchService(
  options: GenerateOptions,
  report: (result: { changed: boolean; error: Error | undefined }) => void,
  { keepsAlive }: { readonly keepsAlive: boolean } = { keepsAlive: true },
): Promise<{ close(): Promise<void> }> {
  const watcher = new Watchpack({ poll: POLL_MS, aggregateTimeout: QUIET_MS, persistent: keepsAlive });
  let watched = new Set([resolve(options.service)]);
  let isRunQueued = false;
  let isClosed = false;

  async function run(): Promise<void> {
    isRunQueued = false;
    if (isClosed) return;
    const startTime = Date.now();
    const result = await attempt(options, true);
    if (isClosed) return;
    const { read, missing } = result.sources;
    // A load that fails stops short, and the cure may be in a file that it has not reached this time.
    watched = new Set([...(result.error ? watched : []), ...read, ...missing]);
    // With `startTime`, a file that is new here also counts if it has changed since it was read.
    watcher.watch([...watched], { startTime });
    report(result);
  }

  let lastRun = run();
  watcher.on("aggregated", () => {
    if (!isRunQueued) lastRun = lastRun.then(run);
    isRunQueued = true;
  });
  await lastRun;
  return {
    async close() {
      isClosed = true;
      watcher.close();
      await lastRun;
    },
  };
}
