import type { ServiceDescription } from "#protocol";
import { Listeners, type Observer } from "../observer.js";
import { standInFor } from "./stand-in.js";

export interface Closable {
  close(): Promise<void>;
}

export type ClientSnapshot<Client> =
  /** `client` is a stand-in. */
  | { readonly is: "waiting"; readonly client: Client }
  | { readonly is: "open"; readonly client: Client }
  | { readonly is: "failed"; readonly error: unknown };

/** One user's client, from its stand-in to its closing. Another user needs another observer. */
export class ClientObserver<Client extends Closable> implements Observer<ClientSnapshot<Client>> {
  readonly #listeners = new Listeners();
  readonly #waiting: ClientSnapshot<Client>;
  #snapshot: ClientSnapshot<Client>;
  /** Lets the calls that were made on the stand-in go on. */
  #onOpened: (client: Client) => void = () => {};

  constructor(service: ServiceDescription) {
    const opened = new Promise<Client>((resolve) => {
      this.#onOpened = resolve;
    });
    this.#waiting = { is: "waiting", client: standInFor(service, opened) as Client };
    this.#snapshot = this.#waiting;
  }

  readonly subscribe: (listener: () => void) => () => void = this.#listeners.subscribe;

  readonly getSnapshot = (): ClientSnapshot<Client> => this.#snapshot;

  readonly getServerSnapshot = (): ClientSnapshot<Client> => this.#waiting;

  /** Opens the client. Gives the function that closes it, also if it is still opening. It may then be mounted again. */
  mount(open: () => Promise<Client>): () => void {
    let isWanted = true;
    // A mount that is ended at once, as React's StrictMode does with the first, need open no client.
    const opening = Promise.resolve().then(() => (isWanted ? open() : undefined));
    opening.then(
      (client) => {
        if (!client || !isWanted) return;
        this.#show({ is: "open", client });
        this.#onOpened(client);
      },
      (error: unknown) => isWanted && this.#show({ is: "failed", error }),
    );
    return () => {
      isWanted = false;
      this.#show(this.#waiting);
      opening.then(
        (client) => client?.close().catch(console.error),
        () => {},
      );
    };
  }

  #show(snapshot: ClientSnapshot<Client>): void {
    this.#snapshot = snapshot;
    this.#listeners.notify();
  }
}
