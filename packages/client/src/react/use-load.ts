import { useCallback, useEffect, useMemo, useRef, useState } from "react";
import { encodeValue, type IfmatchError, type LoadOptions, type Row, sameValue } from "#protocol";
import type { Page } from "../sync/load.js";
import { type LoadableSet, PagedLoad, type PagedOptions, type Progress } from "../sync/paged-load.js";
import { internalsOf } from "../sync/set-internals.js";
import type { FromServer, ReadableSet, SetTypes } from "../types.js";
import type { Source } from "./use-snapshot.js";
import { NONE, sameItems, useSnapshot } from "./use-snapshot.js";

/** A load from the server, as it stands. */
export interface LoadState<R> {
  /** The rows that the server chose, as they are now: later edits show, and removed rows drop out. */
  readonly rows: readonly R[];
  /** With `count: true`, once the reply is in. */
  readonly total: number | undefined;
  /** Pass it as `after` for the next page. Null on the last, and until the reply is in. */
  readonly next: string | null;
  readonly isLoading: boolean;
  /** Why the latest attempt failed. */
  readonly error: IfmatchError | null;
  /** Asks again. The rows stay until the reply is in, and also if it fails. */
  reload(): void;
}

type Named<Queries> = {
  [Name in keyof Queries]: { readonly query: Name } & (undefined extends Queries[Name]
    ? { readonly input?: Queries[Name] }
    : { readonly input: Queries[Name] });
}[keyof Queries];

type Options<T extends SetTypes> = LoadOptions<T["row"], T["include"]> &
  ({ readonly query?: never; readonly input?: never } | Named<T["queries"]>);

interface LoadSettings<R> {
  /** What a server component or a plain tRPC call got for these options. It is in the server's HTML, and spares the request. */
  readonly initialData?: InitialData<R> | undefined;
}

type InitialData<R> =
  | readonly FromServer<R>[]
  | { readonly rows: readonly FromServer<R>[]; readonly next?: string | null; readonly total?: number | undefined };

/** One load, and what it was made from. */
interface Current {
  readonly set: object;
  readonly contents: string;
  readonly initialData: unknown;
  readonly load: PagedLoad | undefined;
}

const IDLE: Progress = { page: undefined, isLoading: false, error: null };
const NO_LOAD: Source = { subscribe: () => () => {} };

/**
 * Loads rows from the server, and again when the contents of `options` change. Only the latest reply is shown. Name one
 * of the set's queries with `query` and `input`. With `null` for the options, it loads nothing.
 */
export function useLoad<T extends SetTypes>(
  set: ReadableSet<T>,
  options: NoInfer<Options<T>> | null = {},
  { initialData }: NoInfer<LoadSettings<T["row"]>> = {},
): LoadState<T["row"]> {
  const load = useCurrentLoad(set as unknown as LoadableSet, options as PagedOptions | null, initialData);
  const isOpen = internalsOf(set)?.link !== undefined || !internalsOf(set);
  useEffect(() => {
    if (isOpen) load?.start();
  }, [load, isOpen]);

  const first = useMemo(() => load?.progress ?? IDLE, [load]);
  const { page, isLoading, error } = useSnapshot(load ?? NO_LOAD, () => load?.progress ?? IDLE, first);
  const read = (): readonly T["row"][] =>
    (load?.hasStarted ? page?.rows.map((row) => set.get(row)).filter((row) => row !== undefined) : page?.rows) ?? NONE;
  return {
    rows: useSnapshot(set, read, load?.initial?.rows ?? NONE, sameItems),
    total: page?.total,
    next: page?.next ?? null,
    isLoading,
    error,
    reload: useStable(() => load?.reload()),
  };
}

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
function useStable(call: () => void): () => void {
  const latest = useRef(call);
  useEffect(() => {
    latest.current = call;
  });
  return useCallback(() => latest.current(), []);
}
