import type { Call } from "../call/call.js";
import type { Interest } from "./interest.js";
import { Lookout } from "./lookout.js";
import { HEARTBEAT_MS, type LogWatcher } from "./watcher.js";

/**
 * The application's middleware runs only when a stream opens. Ending it makes the client open another, and be checked
 * again. The pull that follows also keeps the cursor of a client that no write concerns ahead of the log's pruning.
 */
const LONGEST_STREAM_MS = 300_000;

/** One caller's live updates: true at first and whenever there is something for it to fetch, and false as a heartbeat. */
export async function* streamFor(
  opened: Call,
  interest: Interest,
  watcher: LogWatcher,
  signal: AbortSignal | undefined,
): AsyncGenerator<boolean> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  // With jitter, so that the streams which opened together after a deployment do not keep reconnecting together.
  const timer = setTimeout(end, LONGEST_STREAM_MS * (1 - Math.random() / 5));
  // On Workers a timer may be a number.
  timer.unref?.();
  signal?.addEventListener("abort", end);
  if (signal?.aborted) end();
  const { telemetry, model } = opened.runtime;
  const uncount = telemetry?.countStream(model.name, watcher);
  try {
    const lookout = new Lookout(opened, interest, watcher);
    let saidAt = performance.now();
    for await (const hasMoved of watcher.changes(ending.signal)) {
      const hasNews = hasMoved && (await lookout.hasNews());
      // Writes that are not this caller's restart the watcher's heartbeat, and must not silence it.
      if (!hasNews && hasMoved && performance.now() - saidAt < HEARTBEAT_MS) continue;
      saidAt = performance.now();
      yield hasNews;
    }
  } catch {
    // The caller is shut out, or the database is away. The request that the client makes next will say which.
  } finally {
    uncount?.();
    clearTimeout(timer);
    signal?.removeEventListener("abort", end);
  }
}
