import { useRef, useSyncExternalStore } from "react";

export interface Source {
  /** Calls `listener` after any change. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
}

export const NONE: readonly never[] = Object.freeze([]);

/**
 * What `read` gives, rendered again only when `isSame` sees a difference.
 *
 * A server, and a browser while it hydrates, get `empty`, or what the server passed. A browser's client starts with whatever its storage holds,
 * which no server can know, so any other answer could give two different pages.
 */
export function useSnapshot<T>(
  source: Source,
  read: () => T,
  empty: T,
  isSame: (a: T, b: T) => boolean = Object.is,
): T {
  const last = useRef(empty);
  const snapshot = (): T => {
    const next = read();
    if (!isSame(last.current, next)) last.current = next;
    return last.current;
  };
  return useSyncExternalStore(source.subscribe, snapshot, () => empty);
}
