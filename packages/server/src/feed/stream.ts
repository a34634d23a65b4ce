import type { Call } from "../call/call.js";
import { type Known, newsSince } from "./news.js";
import { HEARTBEAT_MS, type Watcher } from "./watcher.js";

/** The application's middleware runs only when a stream opens. Ending it makes the client open another, and be checked again. */
const LONGEST_STREAM_MS = 300_000;

/**
 * One caller's live updates: true at first and whenever there is something for this caller to pull, and false as a
 * heartbeat. When others write is also theirs to know, so the rules are asked anew before each signal.
 */
export async function* streamFor(
  opened: Call,
  watcher: Watcher,
  signal: AbortSignal | undefined,
): AsyncGenerator<boolean> {
  const ending = new AbortController();
  const end = (): void => ending.abort();
  // With jitter, so that the streams which opened together after a deployment do not keep reconnecting together.
  const timer = setTimeout(end, LONGEST_STREAM_MS * (1 - Math.random() / 5)).unref();
  signal?.addEventListener("abort", end);
  if (signal?.aborted) end();
  try {
    let known: Known | undefined;
    let saidAt = performance.now();
    for await (const hasMoved of watcher.changes(ending.signal)) {
      const { hasNews, now } = hasMoved ? await look(opened, known) : { hasNews: false, now: known };
      known = now;
      // Writes that are not this caller's restart the watcher's heartbeat, and must not silence it.
      if (!hasNews && hasMoved && performance.now() - saidAt < HEARTBEAT_MS) continue;
      saidAt = performance.now();
      yield hasNews;
    }
  } catch {
    // The caller is shut out, or the database is away. The request that the client makes next will say which.
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener("abort", end);
  }
}

async function look(opened: Call, known: Known | undefined): Promise<{ hasNews: boolean; now: Known }> {
  const { sets, now } = await newsSince(await opened.renewed(), known, true);
  // A caller who may now read nothing is not even told of that.
  return { hasNews: !known || sets.length > 0, now };
}
