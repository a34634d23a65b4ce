import type { LoadInternals } from "../../sync/load-internals.js";
import { after, backOff, Holding, RETRY_MS, retryAfterOf } from "../../sync/waiting.js";
import { type Source, subscribeToAll } from "../observer.js";
import type { PagedLoad } from "./paged-load.js";

// The reloads that nobody has called for. Each function gives another that ends its work.

export interface OpenLoad {
  readonly load: PagedLoad;
  readonly internals: LoadInternals;
  /** The client's changes to the sets that the load reads. */
  readonly rowChanges: Source;
}

/** Rows leave the cache when it is cleared or replaced, and when a pull finds them outside its filter. */
export function recoverLostRows(open: OpenLoad): () => void {
  const { load } = open;
  return watchForLosses(open, { isDue: () => load.isReloading, begin: () => void load.reloadQuietly() });
}

/** Reloads after each write on the server, and recovers lost rows too. */
export function followServer(open: OpenLoad): () => void {
  const { load, internals } = open;
  let isStopped = false;
  let isWaiting = false;
  let stopWatching: (() => void) | undefined;

  // A reload that is under way may have missed the write, and many writes meanwhile need only one more.
  const catchUp = async (): Promise<void> => {
    if (isWaiting) return;
    isWaiting = true;
    await load.idle();
    isWaiting = false;
    if (isStopped) return;
    await load.reloadQuietly();
    const { error } = load.progress;
    if (error?.retryable) news.askAgainLater(error);
  };
  const onNews = (): void => {
    internals.losses.startAfresh();
    catchUp();
  };
  const news = internals.subscribeToNews({ isBehind: () => !!load.progress.error, onNews });
  // Also with initial rows, since nothing tells what was written after they were read.
  news.ready.then(() => {
    if (isStopped) return;
    onNews();
    stopWatching = watchForLosses(open, { isDue: () => load.isReloading || isWaiting, begin: catchUp });
  });
  return () => {
    isStopped = true;
    news.stop();
    stopWatching?.();
  };
}

const LONGEST_RETRY_MS = 30_000;

/** Asks again for a load that has never reached the server: at any sign that it is back, and after growing waits. */
export function retryWhileUnreachable(load: PagedLoad, internals: LoadInternals): () => void {
  const waiting = new Holding();
  let failures = 0;
  let wasOffline = internals.isOffline;

  const retry = (): void => {
    if (load.progress.isUnreachable && !load.isReloading && !internals.isClosed) void load.reloadQuietly();
  };
  const retryLater = (): void => {
    const { isUnreachable, error } = load.progress;
    failures = isUnreachable ? failures + 1 : 0;
    const delay = retryAfterOf(error) + backOff(RETRY_MS, failures, LONGEST_RETRY_MS);
    // In Node, an open load must not keep the process alive.
    waiting.keep(isUnreachable && failures, (signal) => after(delay, signal, retry).unref?.());
  };
  const onStatus = (): void => {
    const isBack = wasOffline && !internals.isOffline;
    wasOffline = internals.isOffline;
    if (isBack) retry();
  };

  const stops = [load.replies.subscribe(retryLater), internals.subscribeToClient(onStatus)];
  globalThis.addEventListener?.("online", retry);
  if (wasOffline) load.expectNoReply();
  retryLater();
  return () => {
    for (const stop of stops) stop();
    globalThis.removeEventListener?.("online", retry);
    waiting.keep(false, retry);
  };
}

interface Reload {
  /** One is under way or waiting. Losses are looked for again when it has ended. */
  isDue(): boolean;
  begin(): void;
}

function watchForLosses({ load, internals, rowChanges }: OpenLoad, reload: Reload): () => void {
  const check = (): void => {
    if (reload.isDue() || internals.isClosed) return;
    if (internals.losses.hasNew(load.progress.pages?.brought ?? [])) reload.begin();
  };
  const stop = subscribeToAll([rowChanges, load.replies], check);
  check();
  return stop;
}
