import type { IfmatchError, Reply } from "#protocol";
import type { Conflict } from "../edit/conflict.js";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { Postponed } from "../net/failures.js";
import { MAX_DELAY } from "../net/transport.js";
import { nextToSend } from "../queue/dependencies.js";
import { isResolved } from "../queue/enter-queue.js";
import type { OnConflict } from "../send/on-conflict.js";
import { initialMachine, isLeading, isLive, type Machine, type SyncEvent, type Task, transition } from "./machine.js";
import { syncedParts } from "./pull.js";
import { ParkedResolver } from "./resolve-parked.js";
import { syncOnce } from "./sync-once.js";

/** The options of `startSync`. */
export interface SyncOptions<C = Conflict> {
  /** False to poll only, and open no stream. Default true. */
  readonly live?: boolean;
  /** Milliseconds between polls while there is no stream. Default 5,000. */
  readonly pollInterval?: number;
  /** The longest wait between retries, in milliseconds, unless `Retry-After` asks for more. Default 30,000. */
  readonly maxRetryDelay?: number;
  /** As for `submit`, on every changeset that is parked by conflicts. Each is sent again up to five times. */
  readonly onConflict?: OnConflict<C> | undefined;
}

/** The first waits after a failure that may pass, and after any other. */
const [RETRY_MS, HALT_MS] = [500, 4000];
/** A wrong `Retry-After` must not end sync for good. */
const MAX_RETRY_AFTER_MS = 3_600_000;
/** A stream that ends sooner is not renewed at once, or a server that ends each one would be flooded. */
const LASTING_MS = 1000;
/** How long a renewed stream counts as live before it has said anything. */
const RENEWAL_MS = 10_000;

const retryAfterOf = (error: unknown): number =>
  error instanceof Postponed ? Math.min(error.retryAfter, MAX_RETRY_AFTER_MS) : 0;

function failure(error: IfmatchError): SyncEvent {
  // A different user's arrival has changed what there is to do, and a full disk may be freed.
  const isPassing = error.retryable || error.code === "WRONG_USER" || error.code === "STORAGE";
  return { kind: "failed", isPassing, retryAfter: retryAfterOf(error) };
}

/** Something that lasts while the machine is in some state: a lock, a timer, a task or a connection. */
class Holding {
  #key: unknown = false;
  #end: AbortController | undefined;

  /** Ends what was held for another key, and begins anew. For the key `false`, nothing is held. */
  keep(key: unknown, begin: (signal: AbortSignal) => void): void {
    if (key === this.#key) return;
    this.#key = key;
    this.#end?.abort();
    this.#end = new AbortController();
    if (key !== false) begin(this.#end.signal);
  }
}

function after(milliseconds: number, signal: AbortSignal, then: () => void): void {
  const timer = setTimeout(then, Math.min(milliseconds, MAX_DELAY));
  signal.addEventListener("abort", () => clearTimeout(timer));
}

/** Runs the machine of `machine.ts`: holds what its state needs, tells it what happens, and shows it in the status. */
export class BackgroundSync {
  #machine: Machine;
  /** Events that came while another was being handled. */
  readonly #events: SyncEvent[] = [];
  readonly #held = {
    listeners: new Holding(),
    lead: new Holding(),
    phase: new Holding(),
    connection: new Holding(),
    streamTimer: new Holding(),
    offer: new Holding(),
    resolver: new Holding(),
  };
  readonly #resolver: ParkedResolver | undefined;
  /** Counts the requests for the lead, and the connections, so that each new one has a key of its own. */
  #leadRequests = 0;
  #connections = 0;
  /** What each server behind the address last said to a poll. */
  readonly #polled = new Map<string, string>();

  constructor(
    private readonly link: Link,
    private readonly roots: readonly SetModel[],
    private readonly options: SyncOptions,
  ) {
    this.#machine = initialMachine(link.tabs.presence, roots.length > 0 && options.live !== false);
    this.#resolver = options.onConflict && new ParkedResolver(link.state, options.onConflict);
  }

  dispatch(event: SyncEvent): void {
    if (this.#events.push(event) > 1) return;
    for (let next = this.#events[0]; next; next = this.#events[0]) {
      const before = this.#machine;
      this.#machine = transition(before, next);
      this.#hold(before);
      this.#show(before, next);
      this.#events.shift();
    }
  }

  #hold(before: Machine): void {
    const { phase, stream, presence, wantsStream } = this.#machine;
    const held = this.#held;
    if (phase !== before.phase && phase.is === "following") this.#leadRequests++;
    if (stream !== before.stream && stream.is !== "live") this.#connections++;
    held.listeners.keep(phase.is !== "stopped", (signal) => this.#watch(signal));
    held.lead.keep((phase.is === "following" || isLeading(phase)) && this.#leadRequests, (signal) => {
      const release = this.link.tabs.lock("lead", {
        steal: phase.is === "following" && phase.steal,
        onGranted: () => this.dispatch({ kind: "granted" }),
        onLost: () => this.dispatch({ kind: "lost" }),
      });
      signal.addEventListener("abort", release);
    });
    held.resolver.keep(isLeading(phase), (signal) => this.#resolver?.watch(signal));
    held.phase.keep(phase, (signal) => this.#beginPhase(signal));
    const isOpen = stream.is === "connecting" || isLive(stream);
    held.connection.keep(isOpen && this.#connections, (signal) => void this.#listen(signal));
    held.streamTimer.keep(stream, (signal) => {
      const silence: SyncEvent = { kind: "ended", wasOrderly: false, hasLasted: false, retryAfter: 0 };
      if (stream.is === "renewing") after(RENEWAL_MS, signal, () => this.dispatch(silence));
      if (stream.is !== "resting") return;
      const delay = stream.retryAfter + this.#backOff(RETRY_MS, stream.failures);
      after(delay, signal, () => this.dispatch({ kind: "rested" }));
    });
    held.offer.keep(wantsStream && isLeading(phase) && presence === "hidden", () =>
      this.link.tabs.tell({ isLeadOffered: true }),
    );
  }

  /** `isLive` is the leader's to say. A tab that has lost the lead asks the new leader. */
  #show(before: Machine, event: SyncEvent): void {
    const { status, tabs } = this.link;
    const { phase, stream } = this.#machine;
    if (phase.is === "stopped" && before.phase.is === "stopped") return;
    const [leads, wasRobbed] = [isLeading(phase), event.kind === "lost"];
    const isRunning = phase.is !== "stopped";
    status.isLeading = leads;
    status.set({ isRunning, ...((leads || isLeading(before.phase)) && { isLive: isLive(stream) }) }, !wasRobbed);
    if (wasRobbed) tabs.tell("hello");
  }

  /** Exponential, with jitter so that clients which failed together do not return together. */
  #backOff(first: number, failures: number): number {
    return Math.min(first * 2 ** (failures - 1), this.options.maxRetryDelay ?? 30_000) * (0.5 + Math.random() / 2);
  }

  #beginPhase(signal: AbortSignal): void {
    const { phase, failures } = this.#machine;
    const dueIn = (delay: number): void => after(delay, signal, () => this.dispatch({ kind: "due" }));
    if (phase.is === "working") void this.#work(phase.task, signal);
    if (phase.is === "retrying") dueIn(phase.retryAfter + this.#backOff(RETRY_MS, failures));
    if (phase.is === "halted") dueIn(this.#backOff(HALT_MS, failures));
    if (phase.is !== "idle") return;
    this.#lookAtQueue();
    if (this.roots.length > 0 || this.link.state.ledger.hasOtherUsers) dueIn(this.options.pollInterval ?? 5000);
  }

  #lookAtQueue(): void {
    const { state } = this.link;
    if (nextToSend(state) || state.ledger.parked.some((each) => isResolved(state, each)))
      this.dispatch({ kind: "queued" });
  }

  /** Turns what happens around the machine into its events. */
  #watch(signal: AbortSignal): void {
    const { link } = this;
    const { state, status, tabs } = link;
    const look = (): { revision: number; hasCursor: boolean; error: IfmatchError | null } => ({
      revision: state.ledger.revision,
      hasCursor: !!state.feed.cursor,
      error: status.current.error,
    });
    let seen = look();
    const onChange = (): void => {
      const [before, now] = [seen, look()];
      seen = now;
      if (before.hasCursor && !now.hasCursor) this.dispatch({ kind: "emptied" });
      // Another tab's success clears the error here too.
      if (now.error !== before.error) this.dispatch(now.error ? failure(now.error) : { kind: "answered" });
      if (now.revision !== before.revision && this.#machine.phase.is === "idle") this.#lookAtQueue();
    };
    const onOnline = (): void => this.dispatch({ kind: "wake" });
    const stopListening = tabs.listen({
      onPresence: (presence) => this.dispatch({ kind: "page", presence }),
      onMessage: (message) =>
        typeof message === "object" && "isLeadOffered" in message && this.dispatch({ kind: "offered" }),
    });
    link.onAnswer = () => this.dispatch({ kind: "answered" });
    state.observers.add(onChange);
    globalThis.addEventListener?.("online", onOnline);
    signal.addEventListener("abort", () => {
      stopListening();
      state.observers.delete(onChange);
      globalThis.removeEventListener?.("online", onOnline);
    });
  }

  async #work(task: Task, signal: AbortSignal): Promise<void> {
    const { link, roots } = this;
    const hasStream = isLive(this.#machine.stream);
    let event: SyncEvent = { kind: "done" };
    try {
      // Each task puts the next poll off, so without a stream a busy client would otherwise never pull.
      if (task !== "poll" || roots.length === 0 || (!hasStream && (await this.#poll())))
        await syncOnce(link, roots, task === "pull" || !hasStream, signal);
    } catch (thrown) {
      const error = thrown as IfmatchError;
      if (!signal.aborted) link.status.set({ error });
      event = failure(error);
    }
    if (!signal.aborted) this.dispatch(event);
  }

  /** True if the server has something new. */
  async #poll(): Promise<boolean> {
    const { server, state } = await this.link.call<Reply & { server: string; state: string }>("poll", {});
    const isNew = this.#polled.get(server) !== state;
    this.#polled.set(server, state);
    return isNew;
  }

  async #listen(signal: AbortSignal): Promise<void> {
    const { status, transport } = this.link;
    let hasLasted = false;
    after(LASTING_MS, signal, () => {
      hasLasted = true;
    });
    const onEvent = (hasNews: boolean): void => {
      if (!status.current.error) status.set({ isOnline: true });
      if (!signal.aborted) this.dispatch({ kind: "heard", hasNews });
    };
    const ending = await transport.listen(syncedParts(this.roots), onEvent, signal).then(
      () => ({ wasOrderly: true, retryAfter: 0 }),
      (error: unknown) => ({ wasOrderly: false, retryAfter: retryAfterOf(error) }),
    );
    if (!signal.aborted) this.dispatch({ kind: "ended", hasLasted, ...ending });
  }
}
