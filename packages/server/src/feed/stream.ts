import type { Call, Scopes } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { LogGap, type LogPosition, type Session, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import { changedRows } from "./changes.js";
import { BATCH_SIZE } from "./progress.js";
import { readableSets } from "./pull.js";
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

/** What a stream's client has been told of. */
interface Known {
  readonly position: LogPosition;
  /** Stands for the user, their `scopeVersion` and the sets that they may read. */
  readonly access: string;
}

async function look(opened: Call, known: Known | undefined): Promise<{ hasNews: boolean; now: Known }> {
  const call = await opened.renewed();
  const sets = await readableSets(
    call,
    [...call.runtime.model.sets.values()].filter((set) => !set.parent),
  );
  const roots = sets.filter((set) => !set.parent);
  const scopes = await call.scopesOf(roots);
  const access = JSON.stringify([call.user, call.scopeVersion, sets.map(({ name }) => name)]);
  const fromNow = async (hasNews: boolean): Promise<{ hasNews: boolean; now: Known }> => ({
    hasNews,
    now: { position: await call.read(({ log }) => log.head(), "one statement"), access },
  });
  // A caller who may now read nothing is not even told of that.
  if (known?.access !== access) return fromNow(!known || roots.length > 0);
  try {
    const position = await call.read((session) => passOthersWrites(session, known.position, roots, scopes));
    return position === undefined ? fromNow(true) : { hasNews: false, now: { position, access } };
  } catch (error) {
    if (error instanceof LogGap) return fromNow(roots.length > 0);
    throw error;
  }
}

/** The log's end, if no write since `from` is of a row that the caller can see or could see before it. */
function* passOthersWrites(
  session: Session,
  from: LogPosition,
  roots: readonly SetModel[],
  scopes: Scopes,
): Task<LogPosition | undefined> {
  const { log } = session;
  for (let position = from; ; ) {
    const batch = yield* log.read(position, roots, BATCH_SIZE);
    for (const [set, changed] of changedRows(batch.entries)) {
      const scope = scopes.get(set);
      const found = yield* session.find(
        set,
        changed.map(({ key }) => key),
        { scope, only: set.key },
      );
      if (found.some(visible)) return undefined;
      if (
        (yield* log.whichWereVisible(
          set,
          scope,
          changed.flatMap(({ entries }) => entries),
        )).length > 0
      )
        return undefined;
    }
    if (batch.caughtUp) return batch.position;
    position = batch.position;
  }
}
