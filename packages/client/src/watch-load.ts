import type { LoadOptions } from "#protocol";
import { LoadObserver, type LoadState, type LoadStatus } from "./observers/load/load-observer.js";
import type { LoadableSet, LoadRequest } from "./observers/load/pages.js";
import type { LinksOf } from "./read-types.js";
import type { ReadableSet, SetTypes } from "./types.js";

/** A load that stays open. */
export interface WatchedLoad<R> extends LoadState<R> {
  /** Calls `listener` after any change to it, or to the rows of a set that it reads. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
  /** Stops following the server, and reloading rows that leave the cache. */
  close(): void;
}

type Named<Queries> = {
  [Name in keyof Queries]: {
    /** The name of one of the set's queries, to load in place of the whole set. */
    readonly query: Name;
  } & (undefined extends Queries[Name]
    ? {
        /** What the named query's schema takes. */
        readonly input?: Queries[Name];
      }
    : {
        /** What the named query's schema takes. */
        readonly input: Queries[Name];
      });
}[keyof Queries];

/** The options of `load`, and `query` and `input` for a named query. */
export type WatchOptions<T extends SetTypes> = LoadOptions<T["row"], T["include"], LinksOf<T>> &
  (
    | {
        /** The name of one of the set's queries, to load in place of the whole set. */
        readonly query?: never;
        /** What the named query's schema takes. */
        readonly input?: never;
      }
    | Named<T["queries"]>
  );

/**
 * Keeps a load open, and adds pages to it. With `live`, it follows the server without syncing the set. Call `close`
 * when you are done with it.
 *
 * @example
 * const list = watchLoad(desk.tickets, { orderBy: { openedAt: "desc" }, take: 50 }, { live: true });
 * list.subscribe(() => console.log(list.rows, list.hasMore));
 */
export function watchLoad<T extends SetTypes>(
  set: ReadableSet<T>,
  options: NoInfer<WatchOptions<T>> = {},
  {
    live = false,
  }: {
    /** Loads again after each write to a set that it reads. It needs `.sync()` on the service. Default false. */
    readonly live?: boolean;
  } = {},
): WatchedLoad<T["row"]> {
  const load = new LoadObserver(set as unknown as LoadableSet, options as LoadRequest);
  const { subscribe, reload, loadMore } = load;
  const watched = {
    get rows() {
      return Object.freeze(load.rows);
    },
    reload,
    loadMore,
    subscribe,
    close: load.start(live),
  };
  for (const name of Object.keys(load.status) as (keyof LoadStatus)[])
    Object.defineProperty(watched, name, { enumerable: true, get: () => load.status[name] });
  return watched as unknown as WatchedLoad<T["row"]>;
}
