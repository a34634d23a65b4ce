/** Turns that were asked for in this process, where there are no Web Locks: the last one of each name. */
const turns = new Map<string, Promise<unknown>>();

/**
 * The other clients on this client's storage. Locks and messages only save work and time: the storage's revisions and
 * the server's receipts keep things right even between processes that have neither.
 */
export class Tabs {
  onMessage: ((message: unknown) => void) | undefined;
  readonly #channel: BroadcastChannel | undefined;

  constructor(private readonly name: string | undefined) {
    if (name === undefined || typeof BroadcastChannel === "undefined") return;
    this.#channel = new BroadcastChannel(name);
    this.#channel.onmessage = ({ data }) => this.onMessage?.(data);
    // In Node, an open channel would keep the process alive.
    (this.#channel as { unref?(): void }).unref?.();
  }

  tell(message: unknown): void {
    this.#channel?.postMessage(message);
  }

  /** Runs `work` when no other tab holds this lock. A tab that closes lets go of it. */
  hold<T>(lock: "send" | "lead", work: () => Promise<T>, signal?: AbortSignal): Promise<T> {
    if (this.name === undefined) return work();
    const name = `${this.name}:${lock}`;
    const locks = globalThis.navigator?.locks;
    if (locks) return locks.request(name, signal ? { signal } : {}, work) as Promise<T>;
    const before = turns.get(name) ?? Promise.resolve();
    const result = new Promise<void>((resolve, reject) => {
      signal?.addEventListener("abort", () => reject(signal.reason));
      before.then(() => resolve());
    }).then(work);
    const turn: Promise<unknown> = Promise.allSettled([before, result]).then(
      () => turns.get(name) === turn && turns.delete(name),
    );
    turns.set(name, turn);
    return result;
  }

  close(): void {
    this.onMessage = undefined;
    this.#channel?.close();
  }
}
