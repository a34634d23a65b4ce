import type { Row } from "#protocol";
import { LoadObserver, type LoadState, type RowSource } from "./observers/load/load-observer.js";
import type { LoadableSet, LoadRequest } from "./observers/load/row-pager.js";
import type { Countable, SetLoadOptions, WithCounts } from "./read-types.js";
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
export type WatchOptions<T extends SetTypes, Path extends string, Counted extends string> = SetLoadOptions<
  T,
  Path,
  Counted
> &
  (
    | {
        /** The name of one of the set's queries, to load in place of the whole set. */
        readonly query?: never;
        /** What the named query's schema takes. */
        readonly input?: never;
      }
    | Named<T["queries"]>
  );

export interface WatchSettings {
  /** Asks again after each write to a set that it reads. It needs `.sync()` on the service. Default false. */
  readonly live?: boolean;
}

/**
 * Keeps a load open, and adds pages to it. With `live`, it follows the server without syncing the set. Call `close`
 * when you are done with it.
 *
 * @example
 * const list = watchLoad(desk.tickets, { orderBy: { openedAt: "desc" }, take: 50 }, { live: true });
 * list.subscribe(() => console.log(list.rows, list.hasMore));
 */
export function watchLoad<
  T extends SetTypes,
  Path extends NoInfer<T["include"]> = T["include"],
  Counted extends NoInfer<Countable<T>> = never,
>(
  set: ReadableSet<T>,
  options: WatchOptions<NoInfer<T>, Path, Counted> = {},
  { live = false }: WatchSettings = {},
): WatchedLoad<T["row"]> & RowSource & WithCounts<T["row"], Counted, number | undefined> {
  const load = new LoadObserver(set as unknown as LoadableSet, options as LoadRequest);
  const { subscribe, reload, loadMore } = load;
  const watched = {
    get rows() {
      return Object.freeze(load.rows);
    },
    countOf: (row: Row, association: string) => load.countOf(row, association),
    reload,
    loadMore,
    subscribe,
    close: load.start(live),
  };
  return withGetters(watched, () => load.status) as never;
}

/** Gives `target` a getter for each member of what `read` gives. */
export function withGetters<T extends object, Members extends object>(target: T, read: () => Members): T & Members {
  for (const name of Object.keys(read()) as (keyof Members)[])
    Object.defineProperty(target, name, { enumerable: true, get: () => read()[name] });
  return target as T & Members;
}
