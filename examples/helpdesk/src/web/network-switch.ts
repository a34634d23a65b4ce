/** Cuts one agent off from the server, in every tab and across reloads, as a lost connection would. */
export class NetworkSwitch {
  readonly #listeners = new Set<() => void>();
  readonly #item: string;
  #connection = new AbortController();

  constructor(name: string) {
    this.#item = `${name}-offline`;
    addEventListener("storage", ({ key }) => {
      if (key === this.#item) this.#changed();
    });
  }

  readonly isOffline = (): boolean => localStorage.getItem(this.#item) !== null;

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  readonly fetch: typeof fetch = async (input, init) => {
    if (this.isOffline()) throw new TypeError("The offline switch is on.");
    const signal = AbortSignal.any([this.#connection.signal, ...(init?.signal ? [init.signal] : [])]);
    return fetch(input, { ...init, signal });
  };

  setOffline(isOffline: boolean): void {
    if (isOffline) localStorage.setItem(this.#item, "true");
    else localStorage.removeItem(this.#item);
    this.#changed();
  }

  #changed(): void {
    if (this.isOffline()) {
      // Requests under way end too, the stream of live updates among them.
      this.#connection.abort(new TypeError("The offline switch is on."));
      this.#connection = new AbortController();
    }
    for (const listener of this.#listeners) listener();
  }
}
