import type { IfmatchError } from "#protocol";
import type { WriterId } from "../ledger/changeset.js";
import { isLocked, type LockRequest, requestLock } from "./locks.js";
import { type Presence, presenceNow, watchPresence } from "./presence.js";
import type { SyncStatus } from "./status.js";

export type StatusMessage = Partial<Omit<SyncStatus, "error">> & {
  readonly error?: Pick<IfmatchError, "code" | "message"> | null;
};

/** What tabs tell each other. Tabs that run another version of ifmatch may be listening, so a kind's form cannot change. */
export type Message =
  /** The storage has news. */
  | "written"
  /** A tab wants to know the leader's status. */
  | "hello"
  /** The tab has got the lock of this name, which stands for an editor that is open there. */
  | EditorLock
  /** The server has said that it is of this revision. */
  | `revision ${number}`
  /** The leader is hidden and has no stream, so a visible tab should take over. */
  | { readonly isLeadOffered: true }
  | StatusMessage;

export type EditorLock = `editor ${WriterId}`;

export interface TabListener {
  onMessage?(message: Message): void;
  onPresence?(presence: Presence): void;
  /** The client is closing. */
  onClose?(): void;
}

/** How long a tab waits for another's turn to end. That tab may have been stopped without a word. */
const PATIENCE_MS = 5000;

/**
 * The other clients on this client's storage. Locks and messages only save work and time: the storage's revisions and
 * the server's receipts keep things right even between processes that have neither.
 */
export class Tabs {
  presence: Presence = presenceNow();
  readonly #listeners = new Set<TabListener>();
  readonly #closing = new AbortController();
  #channel: BroadcastChannel | undefined;

  constructor(private readonly name: string | undefined) {
    this.#openChannel();
    watchPresence((presence) => {
      this.presence = presence;
      this.#openChannel();
      for (const listener of [...this.#listeners]) listener.onPresence?.(presence);
      // A message would make the browser throw away a page that it keeps for the Back button.
      if (presence === "frozen") this.#closeChannel();
    }, this.#closing.signal);
  }

  #openChannel(): void {
    if (this.#channel || this.name === undefined || typeof BroadcastChannel === "undefined") return;
    this.#channel = new BroadcastChannel(this.name);
    this.#channel.onmessage = ({ data }) => {
      for (const listener of [...this.#listeners]) listener.onMessage?.(data);
    };
    // In Node, an open channel would keep the process alive.
    (this.#channel as { unref?(): void }).unref?.();
  }

  #closeChannel(): void {
    this.#channel?.close();
    this.#channel = undefined;
  }

  /** Gives a function that ends the listening. */
  listen(listener: TabListener): () => void {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  }

  tell(message: Message): void {
    this.#channel?.postMessage(message);
  }

  /** Gives a function that lets go of the lock, or stops waiting for it. With no storage there is no other tab. */
  lock(lock: "send" | "lead" | EditorLock, request: LockRequest): () => void {
    if (this.name !== undefined) return requestLock(`${this.name}:${lock}`, request);
    request.onGranted();
    return () => {};
  }

  async isLocked(lock: EditorLock): Promise<boolean> {
    return this.name !== undefined && isLocked(`${this.name}:${lock}`);
  }

  /** Runs `work` when no other tab is sending or pulling. A tab that freezes or takes too long is not waited for. */
  async inTurn<T>(work: () => Promise<T>): Promise<T> {
    let release = (): void => {};
    let timer: ReturnType<typeof setTimeout> | undefined;
    const stopListening = this.listen({ onPresence: (presence) => presence === "frozen" && release() });
    await new Promise<void>((onGranted) => {
      const ask = (steal: boolean): void => {
        release();
        release = this.lock("send", { steal, onGranted, onLost() {} });
      };
      ask(false);
      timer = setTimeout(() => ask(true), PATIENCE_MS);
    });
    clearTimeout(timer);
    try {
      return await work();
    } finally {
      stopListening();
      release();
    }
  }

  close(): void {
    for (const listener of [...this.#listeners]) listener.onClose?.();
    this.#listeners.clear();
    this.#closing.abort();
    this.#closeChannel();
  }
}
