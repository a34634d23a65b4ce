import type { LoadInternals } from "../../sync/load-internals.js";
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
