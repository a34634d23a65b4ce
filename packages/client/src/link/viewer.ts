import type { State } from "../state/state.js";

/**
 * Whom the server takes this tab for, and with what access to restricted fields. Tabs mostly share a session, so that is
 * what their shared state says. But two tabs can have different users, and each then keeps to its own.
 */
export class Viewer {
  #own: string | undefined;
  /** What other tabs have put in the state, although the server went on taking this one for its own. */
  readonly #others = new Set<string | undefined>();

  constructor(private readonly state: State) {}

  /** Undefined until the server has said. */
  get current(): string | undefined {
    const shared = this.#shared;
    return this.#others.has(shared) ? this.#own : shared;
  }

  get #shared(): string | undefined {
    const { ledger, cache } = this.state;
    return (ledger.user ?? cache.access) && JSON.stringify([ledger.user, cache.access]);
  }

  /** `takeIn` puts what a reply says of its caller in the state. */
  hear(takeIn: () => void): void {
    // Observers are told at the end, when all of it is settled.
    this.state.batch(() => {
      const before = this.#shared;
      takeIn();
      const after = this.#shared;
      if (after !== this.#own) this.#others.clear();
      else if (before !== after && before !== undefined) this.#others.add(before);
      this.#own = after;
    });
  }
}
