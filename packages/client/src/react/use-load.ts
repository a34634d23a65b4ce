import { useCallback, useEffect, useMemo, useRef, useState } from "react";
import { encodeValue, IfmatchError, type LoadOptions, quoted } from "#protocol";
import type { Page } from "../sync/load.js";
import type { ReadableSet, SetTypes } from "../types.js";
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

/** Asking again keeps the request and counts an attempt. Other options make another request. */
interface Request<R> {
  readonly send: () => Promise<Page<R>>;
}

interface Outcome<R> {
  readonly request: Request<R>;
  readonly attempt: number;
  readonly page: Page<R> | undefined;
  readonly error: IfmatchError | null;
}

async function send<T extends SetTypes>(set: ReadableSet<T>, given: Options<T>): Promise<Page<T["row"]>> {
  const { query, input, ...options } = given as Options<SetTypes>;
  if (query === undefined) return set.load(options as LoadOptions<T["row"]>);
  if (!Object.hasOwn(set.queries, query)) throw new IfmatchError("USAGE", `This set has no query ${quoted(query)}.`);
  return (set.queries[query] as (input: unknown, options: object) => Promise<Page<T["row"]>>)(input, options);
}

/**
 * Loads rows from the server, and again when the contents of `options` change. Only the latest reply is shown. Name one
 * of the set's queries with `query` and `input`. With `null` for the options, it loads nothing.
 */
export function useLoad<T extends SetTypes>(
  set: ReadableSet<T>,
  options: NoInfer<Options<T>> | null = {},
): LoadState<T["row"]> {
  type R = T["row"];
  const contents = JSON.stringify(encodeValue(options));
  // Options are compared by their contents, so that a component can write them inline.
  const request = useMemo((): Request<R> | null => options && { send: () => send(set, options) }, [set, contents]);
  const [attempt, setAttempt] = useState(0);
  const [latest, setLatest] = useState<Outcome<R>>();
  const started = useRef<{ request: Request<R>; attempt: number; reply: Promise<Page<R>> }>(undefined);

  useEffect(() => {
    if (!request) return;
    // StrictMode runs an effect twice, and one request serves both runs.
    if (started.current?.request !== request || started.current.attempt !== attempt)
      started.current = { request, attempt, reply: request.send() };
    let isWanted = true;
    started.current.reply.then(
      (page) => isWanted && setLatest({ request, attempt, page, error: null }),
      (error: IfmatchError) =>
        isWanted &&
        setLatest((last) => ({ request, attempt, page: last?.request === request ? last.page : undefined, error })),
    );
    return () => {
      isWanted = false;
    };
  }, [request, attempt]);

  const outcome = latest?.request === request ? latest : undefined;
  const page = outcome?.page;
  const isLoading = request !== null && outcome?.attempt !== attempt;
  const read = (): readonly R[] => page?.rows.map((row) => set.get(row)).filter((row) => row !== undefined) ?? NONE;
  return {
    rows: useSnapshot(set, read, NONE, sameItems),
    total: page?.total,
    next: page?.next ?? null,
    isLoading,
    error: isLoading ? null : (outcome?.error ?? null),
    reload: useCallback(() => setAttempt((count) => count + 1), []),
  };
}
