import { useEffect } from "react";
import type { LoadSettings } from "../binding-types.js";
import { LoadObserver, type LoadState } from "../observers/load/load-observer.js";
import type { LoadableSet, LoadRequest } from "../observers/load/pages.js";
import type { ReadableSet, SetTypes } from "../types.js";
import type { WatchOptions } from "../watch-load.js";
import { useCurrent, useSnapshot, useStable } from "./use-observer.js";

/**
 * Loads rows from the server, and again when the contents of `options` change. Only the latest reply is shown. Name one
 * of the set's queries with `query` and `input`. With `null` for the options, it loads nothing. An option that differs
 * at each render, such as `new Date()`, never stops loading: keep it in state.
 *
 * @example
 * function OpenTickets() {
 *   const { rows, error } = useLoad(desk.tickets, { where: { status: "open" }, take: 20 }, { live: true });
 *   return error ? <p>{error.message}</p> : rows.map(({ id, title }) => <p key={id}>{title}</p>);
 * }
 */
export function useLoad<T extends SetTypes>(
  set: ReadableSet<T>,
  options: NoInfer<WatchOptions<T>> | null = {},
  { initialData, live = false }: NoInfer<LoadSettings<T["row"]>> = {},
): LoadState<T["row"]> {
  const load = useCurrent<LoadObserver>((last) =>
    LoadObserver.for(set as unknown as LoadableSet, options as LoadRequest | null, initialData, last),
  );
  useEffect(() => load.mount(live), [load, live]);
  return {
    ...useSnapshot(load),
    reload: useStable(() => void load.reload()),
    loadMore: useStable(load.loadMore),
  };
}
