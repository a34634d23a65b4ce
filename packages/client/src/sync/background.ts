import type { IfmatchError, Reply } from "#protocol";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { MAX_DELAY } from "../net/transport.js";
import { nextToSend } from "../queue/dependencies.js";
import { isResolved } from "../queue/enter-queue.js";
import { sendQueue } from "../send/send.js";
import { pull } from "./pull.js";

export interface SyncOptions {
  /** False to poll only, and open no stream. */
  readonly live?: boolean;
  /** Milliseconds between polls while there is no stream. Default 5,000. */
  readonly pollInterval?: number;
  /** The longest wait between retries, in milliseconds. Default 30,000. */
  readonly maxRetryDelay?: number;
}

export async function syncOnce(link: Link, roots: readonly SetModel[], mustPull: boolean): Promise<void> {
  await link.exclusively(async () => {
    const { ledger } = link.state;
    const { user } = ledger;
    // If another user has signed in, that queue waits for its owner, and this sync is for the newcomer.
    await sendQueue(link).catch((error: IfmatchError) => {
      if (error.code !== "WRONG_USER" || ledger.user === user) throw error;
    });
    if (mustPull && roots.length > 0) await pull(link, roots);
    else if (roots.length === 0 && ledger.hasOtherUsers) await link.call("identify", {});
    // The reply may have shown that a user is back whose own queue was waiting.
    if (ledger.user !== user) await sendQueue(link);
  });
  link.status.set({ syncedAt: new Date() });
}

/** A sleep that can be cut short. A wake-up that comes before the sleep is not lost. */
class Alarm {
  #isRinging = false;
  #wake: (() => void) | undefined;

  readonly ring = (): void => {
    this.#isRinging = true;
    this.#wake?.();
  };

  /** True if it slept the whole time. */
  async sleep(milliseconds: number | undefined): Promise<boolean> {
    let timer: ReturnType<typeof setTimeout> | undefined;
    if (!this.#isRinging) {
      await new Promise<void>((resolve) => {
        this.#wake = resolve;
        if (milliseconds !== undefined) timer = setTimeout(resolve, Math.min(milliseconds, MAX_DELAY));
      });
    }
    clearTimeout(timer);
    const wasRung = this.#isRinging;
    this.#isRinging = false;
    return !wasRung;
  }
}

/** Keeps a client in sync. Of the tabs on one storage, one does the work, and another takes over when it stops. */
export class BackgroundSync {
  readonly #stop = new AbortController();
  readonly #alarm = new Alarm();
  readonly #reconnect = new Alarm();
  /** What each server behind the address last said to a poll. */
  readonly #polled = new Map<string, string>();
  #mustPull = true;
  #failures = 0;
  #isHalted = false;
  readonly done: Promise<void>;

  constructor(
    private readonly link: Link,
    private readonly roots: readonly SetModel[],
    private readonly options: SyncOptions,
    predecessor: Promise<void> = Promise.resolve(),
  ) {
    const { signal } = this.#stop;
    this.done = predecessor
      .then(() => (signal.aborted ? undefined : link.tabs.hold("lead", () => this.#lead(), signal)))
      .catch(() => {});
  }

  stop(): void {
    this.#stop.abort();
    this.#alarm.ring();
    this.#reconnect.ring();
  }

  /** Tries again at once, also after an error that retrying would not have cured. */
  readonly resume = (): void => {
    this.#failures = 0;
    this.#isHalted = false;
    this.#mustPull = true;
    this.#alarm.ring();
    this.#reconnect.ring();
  };

  /** Exponential, with jitter so that clients which failed together do not return together. */
  #backOff(failures: number): number {
    return Math.min(250 * 2 ** failures, this.options.maxRetryDelay ?? 30_000) * (0.5 + Math.random() / 2);
  }

  async #lead(): Promise<void> {
    const { state, status } = this.link;
    let revision = -1;
    const onChange = (): void => {
      // Any request that succeeds shows that the trouble is over.
      if (this.#isHalted && !status.current.error) this.resume();
      if (this.#failures > 0 || revision === state.ledger.revision) return;
      revision = state.ledger.revision;
      if (nextToSend(state) || state.ledger.changesets.some((each) => isResolved(state, each))) this.#alarm.ring();
    };
    // A tab that crashed could not say that its stream had ended.
    status.set({ isLive: false });
    state.observers.add(onChange);
    globalThis.addEventListener?.("online", this.resume);
    const hasFeed = this.roots.length > 0;
    const listening = hasFeed && this.options.live !== false ? this.#listen() : undefined;
    for (let isPollDue = false; !this.#stop.signal.aborted; ) {
      if (!this.#isHalted) await this.#work(isPollDue && hasFeed);
      const idle = hasFeed && !status.current.isLive ? (this.options.pollInterval ?? 5000) : undefined;
      isPollDue = await this.#alarm.sleep(
        this.#isHalted ? undefined : this.#failures > 0 ? this.#backOff(this.#failures) : idle,
      );
      // What rang during a failed attempt must not cut its back-off short.
      if (!isPollDue && this.#failures > 0 && !this.#isHalted && !this.#stop.signal.aborted)
        await this.#alarm.sleep(this.#backOff(this.#failures));
    }
    state.observers.delete(onChange);
    globalThis.removeEventListener?.("online", this.resume);
    await listening;
  }

  async #work(isPollDue: boolean): Promise<void> {
    const { link } = this;
    try {
      if (isPollDue && !this.#mustPull && !link.status.current.isLive) {
        const { server, state } = await link.call<Reply & { server: string; state: string }>("poll", {});
        if (this.#polled.get(server) === state) return;
        this.#polled.set(server, state);
      }
      // Each wake-up puts the next poll off, so without a stream a busy client would otherwise never pull.
      const mustPull = this.#mustPull || !link.status.current.isLive;
      this.#mustPull = false;
      await syncOnce(link, this.roots, mustPull);
      this.#failures = 0;
    } catch (thrown) {
      const error = thrown as IfmatchError;
      this.#mustPull = true;
      this.#failures++;
      // A different user's arrival has changed what there is to do, and a full disk may be freed.
      const isPassing = error.retryable || error.code === "WRONG_USER" || error.code === "STORAGE";
      link.status.set({ error });
      this.#isHalted = !isPassing;
    }
  }

  async #listen(): Promise<void> {
    const { status, transport } = this.link;
    const { signal } = this.#stop;
    for (let failures = 0; !signal.aborted; failures++) {
      const onEvent = (hasNews: boolean): void => {
        // The stream has come back, and so has the server.
        if (!status.current.isLive && !this.#isHalted) this.#failures = 0;
        failures = 0;
        status.set({ isLive: true });
        this.#mustPull ||= hasNews;
        if (hasNews && this.#failures === 0) this.#alarm.ring();
      };
      if (!this.#isHalted) await transport.listen(onEvent, signal).catch(() => {});
      if (status.current.isLive) {
        status.set({ isLive: false });
        this.#mustPull = true;
        this.#alarm.ring();
      }
      await this.#reconnect.sleep(this.#isHalted ? undefined : this.#backOff(failures + 1));
    }
  }
}
