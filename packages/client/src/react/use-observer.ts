import { useCallback, useEffect, useRef, useState, useSyncExternalStore } from "react";
import type { ReadControls } from "../observers/load/open-read.js";
import type { Observer } from "../observers/observer.js";

/** The component renders again when the snapshot is another. */
export function useSnapshot<Snapshot>(observer: Observer<Snapshot>): Snapshot;
export function useSnapshot<Snapshot, Input>(observer: Observer<Snapshot, Input>, input: Input): Snapshot;
export function useSnapshot<Snapshot>(observer: Observer<Snapshot, unknown>, input?: unknown): Snapshot {
  return useSyncExternalStore(
    observer.subscribe,
    () => observer.getSnapshot(input),
    () => observer.getServerSnapshot(input),
  );
}

/**
 * Keeps an observer until `pick` gives another in its place. It is in React's state, so a render that is thrown away
 * replaces nothing.
 */
export function useCurrent<T extends object>(pick: (last: T | undefined) => T): T {
  const [last, setLast] = useState(() => pick(undefined));
  const current = pick(last);
  if (current !== last) setLast(current);
  return current;
}

/** One function for the component's life, which calls the latest render's. */
export function useStable<T>(call: () => T): () => T {
  const latest = useRef(call);
  useEffect(() => {
    latest.current = call;
  });
  return useCallback(() => latest.current(), []);
}

interface ReadObserver<Snapshot> extends Observer<Snapshot>, ReadControls {
  mount(isLive: boolean): () => void;
}

/** Binds an open load or aggregate. */
export function useRead<Snapshot>(observer: ReadObserver<Snapshot>, isLive: boolean): Snapshot & ReadControls {
  useEffect(() => observer.mount(isLive), [observer, isLive]);
  return {
    ...useSnapshot(observer),
    reload: useStable(() => void observer.reload()),
    loadMore: useStable(observer.loadMore),
  };
}
