import type { LoadSettings } from "../binding-types.js";
import { LoadObserver, type LoadState, type RowSource } from "../observers/load/load-observer.js";
import type { LoadableSet, LoadRequest } from "../observers/load/row-pager.js";
import type { Countable, WithCounts } from "../read-types.js";
import type { ReadableSet, SetTypes } from "../types.js";
import type { WatchOptions } from "../watch-load.js";
import { useCurrent, useRead } from "./use-observer.js";

/**
 * Loads rows from the server, and again when the contents of `options` change. Only the latest reply is shown. Name one
 * of the set's queries with `query` and `input`. With `null` for the options, it loads nothing. An option that differs
 * at each render, such as `new Date()`, never stops loading: keep it in state. Offline, it shows the cached
 * matches, with `isFromCache`.
 *
 * @example
 * function OpenTickets() {
 *   const { rows, error } = useLoad(desk.tickets, { where: { status: "open" }, take: 20 }, { live: true });
 *   return error ? <p>{error.message}</p> : rows.map(({ id, title }) => <p key={id}>{title}</p>);
 * }
 */
export function useLoad<
  T extends SetTypes,
  Path extends NoInfer<T["include"]> = T["include"],
  Counted extends NoInfer<Countable<T>> = never,
>(
  set: ReadableSet<T>,
  options: WatchOptions<NoInfer<T>, Path, Counted> | null = {},
  { initialData, live = false, keepPreviousData }: NoInfer<LoadSettings<T>> = {},
): LoadState<T["row"]> & RowSource & WithCounts<T["row"], Counted, number | undefined> {
  const load = useCurrent<LoadObserver>((last) =>
    LoadObserver.for(set as unknown as LoadableSet, options as LoadRequest | null, initialData, last, keepPreviousData),
  );
  return useRead(load, live) as never;
}
