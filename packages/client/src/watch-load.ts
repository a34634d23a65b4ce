import type { IfmatchError, LoadOptions } from "#protocol";
import { keptIfSame } from "./model/same-items.js";
import { type LoadableSet, PagedLoad, type PagedOptions, type Progress } from "./sync/paged-load.js";
import type { LinksOf, ReadableSet, SetTypes } from "./types.js";

/** A load from the server, as it stands. */
export interface LoadState<R> {
  /** The rows that the server chose, as they are now: later edits show, and removed rows drop out. */
  readonly rows: readonly R[];
  /** With `count: true`, once the reply is in. */
  readonly total: number | undefined;
  /** Pass it as `after` for the next page. Null on the last, and until the reply is in. */
  readonly next: string | null;
  /** `loadMore` would add rows. */
  readonly hasMore: boolean;
  /** Before the first reply, and after `reload`. A live load follows the server without it. */
  readonly isLoading: boolean;
  /** A `loadMore` is waiting for its reply. */
  readonly isLoadingMore: boolean;
  /** Why the latest attempt failed. */
  readonly error: IfmatchError | null;
  /** Asks again. The rows stay until the reply is in, and also if it fails. */
  reload(): void;
  /** Adds the next `take` rows. It never rejects: a failure is in `error`. */
  loadMore(): Promise<void>;
}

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

export function shownOf({
  page,
  isLoading,
  isLoadingMore,
  error,
}: Progress): Omit<LoadState<never>, "rows" | "reload" | "loadMore"> {
  return { total: page?.total, next: page?.next ?? null, hasMore: !!page?.next, isLoading, isLoadingMore, error };
}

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
  const load = new PagedLoad(set as unknown as LoadableSet, options as PagedOptions, undefined);
  const close = load.start(live);
  let rows: readonly T["row"][] = [];
  const watched = {
    get rows() {
      const now = load.progress.page?.rows.map((row) => set.get(row)).filter((row) => row !== undefined) ?? [];
      rows = keptIfSame(rows, now);
      return rows;
    },
    reload: load.reload,
    loadMore: load.loadMore,
    subscribe(listener: () => void) {
      const ends = [load.subscribe(listener), load.rowChanges.subscribe(listener)];
      return () => {
        for (const end of ends) end();
      };
    },
    close,
  };
  for (const name of Object.keys(shownOf(load.progress)) as (keyof ReturnType<typeof shownOf>)[])
    Object.defineProperty(watched, name, { enumerable: true, get: () => shownOf(load.progress)[name] });
  return watched as unknown as WatchedLoad<T["row"]>;
}
