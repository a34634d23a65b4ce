import type { IfmatchError, Reply } from "#protocol";
import type { Conflict } from "../edit/conflict.js";
import type { Link } from "../link/link.js";
import type { SetModel } from "../model/sets.js";
import { nextToSend } from "../queue/dependencies.js";
import { isResolved } from "../queue/enter-queue.js";
import type { OnConflict } from "../send/on-conflict.js";
import { initialMachine, isLeading, type Machine, type SyncEvent, type Task, transition } from "./machine.js";
import { syncedParts, withRowsOutside } from "./pull.js";
import { ParkedResolver } from "./resolve-parked.js";
import { retryFaults } from "./retry-faults.js";
import { ReturnedParents } from "./returned-parents.js";
import { isLive, type StreamEvent, type StreamHolder, streamHolder } from "./stream.js";
import { syncOnce } from "./sync-once.js";
import { after, backOff, Holding, RETRY_MS, retryAfterOf } from "./waiting.js";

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

/** The first wait after a failure that is not expected to pass. */
const HALT_MS = 4000;

function failure(error: IfmatchError): SyncEvent {
  // A different user's arrival has changed what there is to do, and a full disk may be freed.
  const isPassing = error.retryable || error.code === "WRONG_USER" || error.code === "STORAGE";
  return { kind: "failed", isPassing, retryAfter: retryAfterOf(error) };
}

/** Runs the machine of `machine.ts`: holds what its state needs, tells it what happens, and shows it in the status. */
export class BackgroundSync {
  readonly #link: Link;
  readonly #roots: readonly SetModel[];
  readonly #pollInterval: number;
  #machine: Machine;
  /** Events that came while another was being handled. */
  readonly #events: SyncEvent[] = [];
  readonly #heldListeners = new Holding();
  readonly #heldLead = new Holding();
  readonly #heldPhase = new Holding();
  readonly #heldOffer = new Holding();
  readonly #heldResolver = new Holding();
  readonly #holdStream: StreamHolder;
  readonly #longestWait: number;
  readonly #resolver: ParkedResolver | undefined;
  readonly #returnedParents: ReturnedParents;
  /** Counts the requests for the lead, so that each new one has a key of its own. */
  #leadRequests = 0;
  /** What each server behind the address last said to a poll. */
  readonly #polled = new Map<string, string>();

  constructor(link: Link, roots: readonly SetModel[], options: SyncOptions) {
    this.#link = link;
    this.#roots = roots;
    this.#pollInterval = options.pollInterval ?? 5000;
    this.#machine = initialMachine(link.tabs.presence, roots.length > 0 && options.live !== false);
    this.#longestWait = options.maxRetryDelay ?? 30_000;
    const onStreamEvent = (event: StreamEvent): void => {
      if (event.kind === "heard" && !link.status.failure) link.status.set({ isOnline: true });
      this.dispatch(event);
    };
    this.#holdStream = streamHolder(
      link.transport,
      () => syncedParts(roots, "added"),
      this.#longestWait,
      onStreamEvent,
    );
    this.#returnedParents = new ReturnedParents(link.state);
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
    if (phase !== before.phase && phase.is === "following") this.#leadRequests++;
    this.#heldListeners.keep(phase.is !== "stopped", (signal) => this.#watch(signal));
    this.#heldLead.keep((phase.is === "following" || isLeading(phase)) && this.#leadRequests, (signal) => {
      const release = this.#link.tabs.lock("lead", {
        steal: phase.is === "following" && phase.steal,
        onGranted: () => this.dispatch({ kind: "granted" }),
        onLost: () => this.dispatch({ kind: "lost" }),
      });
      signal.addEventListener("abort", release);
    });
    this.#heldResolver.keep(isLeading(phase), (signal) => {
      this.#resolver?.watch(signal);
      this.#returnedParents.watch(signal);
      retryFaults(this.#link.state, this.#longestWait, signal);
    });
    this.#heldPhase.keep(phase, (signal) => this.#beginPhase(signal));
    this.#holdStream(stream);
    this.#heldOffer.keep(wantsStream && isLeading(phase) && presence === "hidden", () =>
      this.#link.tabs.tell({ isLeadOffered: true }),
    );
  }

  /** `isLive` is the leader's to say. A tab that has lost the lead asks the new leader. */
  #show(before: Machine, event: SyncEvent): void {
    const { status, tabs } = this.#link;
    const { phase, stream } = this.#machine;
    if (phase.is === "stopped" && before.phase.is === "stopped") return;
    const [leads, wasRobbed] = [isLeading(phase), event.kind === "lost"];
    const isRunning = phase.is !== "stopped";
    status.isLeading = leads;
    status.set({ isRunning, ...((leads || isLeading(before.phase)) && { isLive: isLive(stream) }) }, !wasRobbed);
    if (wasRobbed) tabs.tell("hello");
  }

  #beginPhase(signal: AbortSignal): void {
    const { phase, failures } = this.#machine;
    const dueIn = (delay: number): void => void after(delay, signal, () => this.dispatch({ kind: "due" }));
    if (phase.is === "working") void this.#work(phase.task, signal);
    if (phase.is === "retrying") dueIn(phase.retryAfter + backOff(RETRY_MS, failures, this.#longestWait));
    if (phase.is === "halted") dueIn(backOff(HALT_MS, failures, this.#longestWait));
    if (phase.is !== "idle") return;
    this.#lookAtQueue();
    if (this.#roots.length > 0 || this.#link.state.ledger.hasOtherUsers) dueIn(this.#pollInterval);
  }

  #lookAtQueue(): void {
    const { state } = this.#link;
    if (nextToSend(state) || state.ledger.parked.some((each) => isResolved(state, each)))
      this.dispatch({ kind: "queued" });
  }

  /** Turns what happens around the machine into its events. */
  #watch(signal: AbortSignal): void {
    const link = this.#link;
    const { state, status, tabs } = link;
    const look = (): { revision: number; hasCursor: boolean; outside: string[]; error: IfmatchError | null } => ({
      revision: state.ledger.revision,
      hasCursor: !!state.feed.cursor,
      outside: withRowsOutside(this.#roots, "added"),
      error: status.failure,
    });
    let seen = look();
    const onChange = (): void => {
      const [before, now] = [seen, look()];
      seen = now;
      // The stream has to be opened anew to hear of rows outside a filter.
      const isWider = now.outside.some((name) => !before.outside.includes(name));
      if (isWider || (before.hasCursor && !now.hasCursor)) this.dispatch({ kind: "emptied" });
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
    const [link, roots] = [this.#link, this.#roots];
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
    const { server, state } = await this.#link.call<Reply & { server: string; state: string }>("poll", {});
    const isNew = this.#polled.get(server) !== state;
    this.#polled.set(server, state);
    return isNew;
  }
}
