import type { NewsReply } from "#protocol";
import type { Link } from "../link/link.js";
import { Postponed } from "../net/failures.js";

export interface Follower {
  /** The roots of the sets that its rows depend on. */
  readonly sets: ReadonlySet<string>;
  /** It has failed to load, and so wants to hear whenever the server answers. */
  isBehind(): boolean;
  onNews(): void;
}

/** A burst of writes is over after this much quiet, which is more than lies between a server's looks at its log. */
const QUIET_MS = 300;
/** Writes that never pause are still shown this often. */
const LONGEST_BURST_MS = 3000;
/** Between attempts to open a stream or to ask for news. While there is no stream, this is how often it polls. */
const RETRY_MS = 5000;
/** A stream that the server ends later than this is renewed at once. */
const LASTING_MS = 1000;

const byLink = new WeakMap<Link, LiveNews>();

/** Tells a client's live loads when their sets have been written. The stream only says that some set has, so it asks which. */
export class LiveNews {
  readonly #followers = new Set<Follower>();
  /** Has those that are not ready yet too. */
  readonly #wanted = new Set<Follower>();
  /** The sets that the stream was asked to signal. */
  #watched: readonly string[] = [];
  /** Lasts while there are followers. */
  #session: AbortController | undefined;
  #stream: AbortController | undefined;
  #cursor: string | undefined;
  /** Whom the server took this tab for at the latest answer. */
  #user: string | undefined;
  /** The other users that have been asked about since then. Tabs that are signed in apart must not set each other off. */
  readonly #suspected = new Set<string>();
  #asking: Promise<void> = Promise.resolve();
  #timer: ReturnType<typeof setTimeout> | undefined;
  #burstBegan: number | undefined;

  private constructor(private readonly link: Link) {}

  static of(link: Link): LiveNews {
    const news = byLink.get(link) ?? new LiveNews(link);
    byLink.set(link, news);
    return news;
  }

  /** A load that begins once `ready` has resolved misses no write. It never rejects. */
  follow(follower: Follower): { ready: Promise<void>; stop(): void } {
    this.#wanted.add(follower);
    if (this.#session) this.#adjustStream();
    else this.#begin();
    const ready = this.#cursor ? Promise.resolve() : this.#asking;
    let isWanted = true;
    // Not before, or the first answer, which knows of no earlier one, would make it load twice.
    ready.then(() => isWanted && this.#followers.add(follower));
    const stop = (): void => {
      if (!isWanted) return;
      isWanted = false;
      this.#followers.delete(follower);
      // Later, so that a load whose options change keeps the stream.
      queueMicrotask(() => {
        this.#wanted.delete(follower);
        if (this.#wanted.size > 0) this.#adjustStream();
        else this.#end();
      });
    };
    return { ready, stop };
  }

  #wantedSets(): string[] {
    return [...new Set([...this.#wanted].flatMap(({ sets }) => [...sets]))].sort();
  }

  #adjustStream(): void {
    if (this.#wantedSets().join() !== this.#watched.join()) this.#listen();
  }

  #begin(): void {
    this.#session = new AbortController();
    const stopListening = this.link.tabs.listen({ onPresence: () => this.#listen() });
    const { observers } = this.link.state;
    observers.add(this.#noticeUser);
    this.#session.signal.addEventListener("abort", () => {
      stopListening();
      observers.delete(this.#noticeUser);
    });
    this.#ask();
    this.#listen();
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
    this.#listen();
    return true;
  }

  #end(): void {
    this.#session?.abort();
    this.#stream?.abort();
    clearTimeout(this.#timer);
    this.#suspected.clear();
    this.#session = this.#cursor = this.#user = this.#burstBegan = undefined;
  }

  /** A page that is not shown gives its connection up, and catches up when it is. */
  async #listen(): Promise<void> {
    const { tabs, transport } = this.link;
    this.#stream?.abort();
    this.#stream = new AbortController();
    const { signal } = this.#stream;
    this.#watched = this.#wantedSets();
    while (!signal.aborted && !transport.isClosed && (tabs.presence === "visible" || tabs.presence === "pageless")) {
      const began = Date.now();
      const pause = await transport
        .listen({ watched: this.#watched }, (hasNews) => hasNews && this.#askAfterBurst(), signal)
        .then(() => (Date.now() - began > LASTING_MS ? 0 : RETRY_MS), pauseAfter);
      if (pause === 0) continue;
      await sleep(pause, signal);
      if (!signal.aborted) this.#ask();
    }
  }

  #askAfterBurst(): void {
    this.#burstBegan ??= Date.now();
    this.#askIn(Math.min(QUIET_MS, this.#burstBegan + LONGEST_BURST_MS - Date.now()));
  }

  #askIn(delay: number): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#ask(), delay);
    // In Node, a client that has been closed must not keep the process alive.
    (this.#timer as { unref?(): void }).unref?.();
  }

  /** For a follower whose load has failed. */
  askAgainLater(error: unknown): void {
    if (this.#session) this.#askIn(pauseAfter(error));
  }

  #ask(): void {
    const session = this.#session;
    this.#burstBegan = undefined;
    this.#asking = this.#asking.then(async () => {
      if (session?.signal.aborted || this.link.transport.isClosed) return;
      try {
        const { sets, cursor, user } = await this.link.call<NewsReply>("news", { cursor: this.#cursor });
        if (session?.signal.aborted) return;
        this.#cursor = cursor;
        const isOtherUser = this.#meetUser(user);
        for (const each of [...this.#followers])
          if (isOtherUser || each.isBehind() || (sets?.some((name) => each.sets.has(name)) ?? true)) each.onNews();
      } catch (error) {
        this.askAgainLater(error);
      }
    });
  }
}

const pauseAfter = (error: unknown): number =>
  Math.min(error instanceof Postponed ? error.retryAfter : 0, 3_600_000) + RETRY_MS * (0.5 + Math.random() / 2);

function sleep(milliseconds: number, signal: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      clearTimeout(timer);
      signal.removeEventListener("abort", end);
      resolve();
    };
    const timer = setTimeout(end, signal.aborted ? 0 : milliseconds);
    (timer as { unref?(): void }).unref?.();
    signal.addEventListener("abort", end);
  });
}
