import { useCallback, useEffect, useMemo, useRef, useState } from "react";
import { encodeValue, type Row, sameValue } from "#protocol";
import { sameItems } from "../model/same-items.js";
import type { Page } from "../sync/load.js";
import { type LoadableSet, PagedLoad, type PagedOptions, type Progress } from "../sync/paged-load.js";
import { internalsOf } from "../sync/set-internals.js";
import type { FromServer, ReadableSet, SetTypes } from "../types.js";
import { type LoadState, shownOf, type WatchOptions } from "../watch-load.js";
import type { Source } from "./use-snapshot.js";
import { NONE, useSnapshot } from "./use-snapshot.js";

export type { LoadState };

interface LoadSettings<R> {
  /** Follows the server, without syncing the set. It needs `.sync()` on the service. Default false. */
  readonly live?: boolean | undefined;
  /** What a server component or a plain tRPC call got for these options. It is in the server's HTML, and spares the request. */
  readonly initialData?: InitialData<R> | undefined;
}

type InitialData<R> =
  | readonly FromServer<R>[]
  | {
      /** The page's rows, whole, with any included associations nested in them. */
      readonly rows: readonly FromServer<R>[];
      /** The page's cursor, from which `loadMore` goes on. Default null, as on the last page. */
      readonly next?: string | null;
      /** The count of all matches, if the load asked for one. */
      readonly total?: number | undefined;
    };

/** One load, and what it was made from. */
interface Current {
  readonly set: object;
  readonly contents: string;
  readonly initialData: unknown;
  readonly load: PagedLoad | undefined;
}

const IDLE: Progress = { page: undefined, isLoading: false, isLoadingMore: false, error: null };
const NO_LOAD: Source = { subscribe: () => () => {} };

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
  const load = useCurrentLoad(set as unknown as LoadableSet, options as PagedOptions | null, initialData);
  const isOpen = internalsOf(set)?.link !== undefined || !internalsOf(set);
  useEffect(() => (isOpen ? load?.start(live) : undefined), [load, isOpen, live]);

  const first = useMemo(() => load?.progress ?? IDLE, [load]);
  const progress = useSnapshot(load ?? NO_LOAD, () => load?.progress ?? IDLE, first, sameProgress);
  const { page } = progress;
  const read = (): readonly T["row"][] =>
    (load?.hasStarted ? page?.rows.map((row) => set.get(row)).filter((row) => row !== undefined) : page?.rows) ?? NONE;
  return {
    rows: useSnapshot(load?.rowChanges ?? NO_LOAD, read, load?.initial?.rows ?? NONE, sameItems),
    ...shownOf(progress),
    reload: useStable(() => void load?.reload()),
    loadMore: useStable(async () => load?.loadMore()),
  };
}

/** Once a load with initial rows has started, they are read from the client, so that counts as a change. */
const sameProgress = (a: Progress, b: Progress): boolean =>
  a === b || (!a.page && !b.page && a.isLoading === b.isLoading && a.error === b.error);

/** Options and initial data are compared by their contents, so that a component can write them inline. */
function useCurrentLoad(
  set: LoadableSet,
  options: PagedOptions | null,
  initialData: InitialData<object> | undefined,
): PagedLoad | undefined {
  const contents = JSON.stringify(encodeValue(options));
  const make = (data: InitialData<object> | undefined): Current => ({
    set,
    contents,
    initialData,
    load: options ? new PagedLoad(set, options, data && pageOf(data)) : undefined,
  });
  const [last, setLast] = useState(() => make(initialData));
  const isSameData = sameValue(last.initialData, initialData);
  if (last.set === set && last.contents === contents && isSameData) return last.load;
  // Data that was given for other options does not answer these.
  const isAnswer = !isSameData || (last.contents === contents && !!last.load?.initial);
  const next = make(isAnswer ? initialData : undefined);
  setLast(next);
  return next.load;
}

function pageOf(data: InitialData<object>): Page {
  const {
    rows,
    next = null,
    total,
  } = "rows" in data ? data : ({ rows: data } as Exclude<typeof data, readonly unknown[]>);
  return { rows: rows as readonly Row[], next, ...(total !== undefined && { total }) };
}

/** One function for the component's life, which calls the latest render's. */
function useStable<T>(call: () => T): () => T {
  const latest = useRef(call);
  useEffect(() => {
    latest.current = call;
  });
  return useCallback(() => latest.current(), []);
}
