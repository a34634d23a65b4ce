/** The run that is under way for a key, and the one that waits for it. */
interface Lane<T> {
  next: Promise<T> | undefined;
  running: Promise<unknown>;
}

/**
 * Lets callers with one key share a run of some work. Nobody joins a run that has begun, so each result was read later
 * than it was asked for. A caller who meets no other waits for nothing.
 */
export class Rounds<T> {
  readonly #lanes = new Map<string, Lane<T>>();

  /** Any caller's `work` may stand for all who have that key. */
  share(key: string, work: () => Promise<T>): Promise<T> {
    const lane = this.#lanes.get(key);
    if (!lane) return this.#start(key, work);
    lane.next ??= lane.running.then(() => this.#start(key, work));
    return lane.next;
  }

  #start(key: string, work: () => Promise<T>): Promise<T> {
    const result = work();
    const end = (): void => {
      if (!lane.next) this.#lanes.delete(key);
    };
    const lane: Lane<T> = { next: undefined, running: result.then(end, end) };
    this.#lanes.set(key, lane);
    return result;
  }
}
