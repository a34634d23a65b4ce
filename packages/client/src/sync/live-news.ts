import type { NewsReply, StreamRequest } from "#protocol";
import type { Link } from "../link/link.js";
import { CLOSED, nextStream, type Stream, type StreamEvent, type StreamHolder, streamHolder } from "./stream.js";
import { retryAfterOf, withJitter } from "./waiting.js";

export interface NewsListener {
  /** The roots of the sets that its rows depend on. */
  readonly sets: ReadonlySet<string>;
  /** It has failed to load, and so wants to hear whenever the server answers. */
  isBehind(): boolean;
  onNews(): void;
}

export interface NewsSubscription {
  /** A load that begins once this has resolved misses no write. It never rejects. */
  readonly ready: Promise<void>;
  /** For a listener whose load has failed. */
  askAgainLater(error: unknown): void;
  stop(): void;
}

/** A burst of writes is over after this much quiet, which is more than lies between a server's looks at its log. */
const QUIET_MS = 300;
/** Writes that never pause are still shown this often. */
const LONGEST_BURST_MS = 3000;
/** The wait after a failed request for news, and the stream's longest rest. Without a stream, it polls this often. */
const POLL_MS = 5000;

/** Tells a client's live loads when their sets have been written. The stream only says that some set has, so it asks which. */
export class LiveNews {
  readonly #listeners = new Set<NewsListener>();
  /** Has those that are not ready yet too. */
  readonly #wanted = new Set<NewsListener>();
  /** The sets that the stream is to signal. */
  #watched: readonly string[] = [];
  /** Lasts while there are listeners. */
  #running: AbortController | undefined;
  #stream: Stream = CLOSED;
  readonly #holdStream: StreamHolder;
  #cursor: string | undefined;
  /** Whom the server took this tab for at the latest answer. */
  #user: string | undefined;
  /** The other users that have been asked about since then. Tabs that are signed in apart must not set each other off. */
  readonly #suspected = new Set<string>();
  #asking: Promise<void> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #burstBegan: number | undefined;

  constructor(private readonly link: Link) {
    const request = (): StreamRequest => ({ watched: this.#watched });
    this.#holdStream = streamHolder(link.transport, request, POLL_MS, (event) => this.#onStreamEvent(event));
  }

  subscribe(listener: NewsListener): NewsSubscription {
    this.#wanted.add(listener);
    if (this.#running) this.#adjustStream();
    else this.#begin();
    const ready = this.#cursor ? Promise.resolve() : this.#asking;
    let isWanted = true;
    // Not before, or the first answer, which knows of no earlier one, would make it load twice.
    ready.then(() => isWanted && this.#listeners.add(listener));
    const stop = (): void => {
      if (!isWanted) return;
      isWanted = false;
      this.#listeners.delete(listener);
      // Later, so that a load whose options change keeps the stream.
      queueMicrotask(() => {
        this.#wanted.delete(listener);
        if (this.#wanted.size > 0) this.#adjustStream();
        else this.#end();
      });
    };
    return { ready, askAgainLater: (error) => this.#askAgainLater(error), stop };
  }

  #begin(): void {
    this.#running = new AbortController();
    const stopListening = this.link.tabs.listen({ onPresence: () => this.#moveStream() });
    const { observers } = this.link.state;
    observers.add(this.#noticeUser);
    this.#running.signal.addEventListener("abort", () => {
      stopListening();
      observers.delete(this.#noticeUser);
    });
    this.#ask();
    this.#reopenStream();
  }

  #end(): void {
    this.#running?.abort();
    clearTimeout(this.#timer);
    this.#suspected.clear();
    this.#running = this.#cursor = this.#user = this.#burstBegan = undefined;
    this.#moveStream();
  }

  #wantedSets(): string[] {
    return [...new Set([...this.#wanted].flatMap(({ sets }) => [...sets]))].sort();
  }

  #adjustStream(): void {
    if (this.#wantedSets().join() !== this.#watched.join()) this.#reopenStream();
  }

  /** For other sets, or another user. A resting stream has no connection to replace, and may owe a `Retry-After`. */
  #reopenStream(): void {
    this.#watched = this.#wantedSets();
    if (this.#stream.is !== "resting") this.#stream = CLOSED;
    this.#moveStream({ kind: "wake" });
  }

  #moveStream(event?: StreamEvent): void {
    const { tabs, transport } = this.link;
    const isWanted = !!this.#running && !transport.isClosed;
    this.#stream = nextStream(this.#stream, isWanted, tabs.presence, event);
    this.#holdStream(this.#stream);
  }

  /** A page that was hidden catches up too, since each new stream says whether it has news. */
  #onStreamEvent(event: StreamEvent): void {
    if (event.kind === "heard" && event.hasNews) this.#askAfterBurst();
    if (event.kind === "rested") this.#ask();
    this.#moveStream(event);
  }

  readonly #noticeUser = (): void => {
    const { user } = this.link.state.ledger;
    if (!user || !this.#user || user === this.#user || this.#suspected.has(user)) return;
    this.#suspected.add(user);
    this.#ask();
  };

  /** True if the user is another than at the last answer. The stream was that one's, so it is opened again. */
  #meetUser(user: string | undefined): boolean {
    const last = this.#user;
    this.#user = user;
    if (!last || last === user) return false;
    this.#suspected.clear();
    this.#reopenStream();
    return true;
  }

  #askAfterBurst(): void {
    this.#burstBegan ??= Date.now();
    this.#askIn(Math.min(QUIET_MS, this.#burstBegan + LONGEST_BURST_MS - Date.now()));
  }

  #askAgainLater(error: unknown): void {
    if (this.#running) this.#askIn(retryAfterOf(error) + withJitter(POLL_MS));
  }

  #askIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(), delay);
    // In Node, a client that has been closed must not keep the process alive.
    (this.#timer as { unref?(): void }).unref?.();
  }

  #ask(): void {
    const running = this.#running;
    this.#burstBegan = undefined;
    this.#asking = this.#asking.then(async () => {
      if (running?.signal.aborted || this.link.transport.isClosed) return;
      try {
        const { sets, cursor, user } = await this.link.call<NewsReply>("news", { cursor: this.#cursor });
        if (running?.signal.aborted) return;
        this.#cursor = cursor;
        const isOtherUser = this.#meetUser(user);
        for (const each of [...this.#listeners])
          if (isOtherUser || each.isBehind() || (sets?.some((name) => each.sets.has(name)) ?? true)) each.onNews();
      } catch (error) {
        this.#askAgainLater(error);
      }
    });
  }
}
