// An observer holds the logic of one hook, and knows no framework. A binding subscribes to it, and reads a snapshot
// after each notification. Making an observer and reading it change nothing in the client and send nothing, since a
// render may be repeated, thrown away, or run on a server. Such work begins in `mount`, for those that have it.

export interface Source {
  /** Calls `listener` after any change. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
}

/** `Input` is what may change between two reads without making it another observer. No member uses `this`. */
export interface Observer<Snapshot, Input = void> extends Source {
  /** The same object for as long as nothing in it changes. */
  getSnapshot(input: Input): Snapshot;
  /**
   * For a server, and for a browser while it hydrates. It shows nothing of the client. A browser's client starts with
   * whatever its storage holds, which no server can know, so any other answer could give two different pages.
   */
  getServerSnapshot(input: Input): Snapshot;
}

export class Listeners implements Source {
  readonly #listeners = new Set<() => void>();

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly notify = (): void => {
    for (const listener of [...this.#listeners]) listener();
  };
}

export function subscribeToAll(sources: readonly Source[], listener: () => void): () => void {
  const ends = sources.map((source) => source.subscribe(listener));
  return () => {
    for (const end of ends) end();
  };
}

/** Gives a function that passes values through, but repeats its last answer for one that `isSame` as that. */
export function stabilizer<T>(first: T, isSame: (a: T, b: T) => boolean): (next: T) => T {
  let last = first;
  return (next) => {
    if (!isSame(last, next)) last = next;
    return last;
  };
}
