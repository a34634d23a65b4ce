import type { Presence } from "../link/presence.js";
import { CLOSED, isLive, isRenewed, nextStream, type Stream, type StreamEvent } from "./stream.js";

// Background sync as a state machine. It decides and does nothing: `background.ts` holds what each state waits for,
// and feeds back what happens. The states of its stream are in `stream.ts`.

/** `send` pulls only if there is no stream. `poll` asks whether there is news first. */
export type Task = "pull" | "send" | "poll";

/** Each phase waits for one thing, which is its way out. Only `working`, `idle` and `retrying` hold the lead. */
export type Phase =
  /** For `startSync`. */
  | { readonly is: "stopped" }
  /** For the page to run again. */
  | { readonly is: "frozen" }
  /** For the lead, which another tab may have. With `steal`, it takes it from that tab. */
  | { readonly is: "following"; readonly steal: boolean }
  /** For its task to end. */
  | { readonly is: "working"; readonly task: Task }
  /** For news, a queued changeset, or the next poll. */
  | { readonly is: "idle" }
  /** For a timer, after a failure that may pass. `retryAfter` is the wait that the server asked for, or 0. */
  | { readonly is: "retrying"; readonly retryAfter: number }
  /** For a slower timer, after any other failure. Meanwhile another tab, perhaps with a fresh token, may lead. */
  | { readonly is: "halted" };

export interface Machine {
  readonly phase: Phase;
  readonly stream: Stream;
  readonly presence: Presence;
  /** The service has a feed, and the application has not turned `live` off. */
  readonly wantsStream: boolean;
  /** The server may have changes that no pull has been begun for. */
  readonly hasNews: boolean;
  /** Tasks that have failed in a row. */
  readonly failures: number;
}

export type SyncEvent =
  | { readonly kind: "start" | "stop" }
  | { readonly kind: "page"; readonly presence: Presence }
  /** The lead was granted to this tab, was stolen from it, or is offered by a hidden leader. */
  | { readonly kind: "granted" | "lost" | "offered" }
  /** The phase's timer has run out; a changeset is ready; some request has succeeded. */
  | { readonly kind: "due" | "queued" | "answered" }
  | { readonly kind: "done" }
  /** The task has failed, or a `submit` or `sync` of the application's has. */
  | { readonly kind: "failed"; readonly isPassing: boolean; readonly retryAfter: number }
  | StreamEvent;

export function initialMachine(presence: Presence, wantsStream: boolean): Machine {
  return { phase: { is: "stopped" }, stream: CLOSED, presence, wantsStream, hasNews: false, failures: 0 };
}

export const isLeading = ({ is }: Phase): boolean => is === "working" || is === "idle" || is === "retrying";

const isPostponed = (phase: Phase): boolean => phase.is === "retrying" && phase.retryAfter > 0;

/** A phase or a stream that does not change stays the same object. */
export function transition(before: Machine, event: SyncEvent): Machine {
  const presence = event.kind === "page" ? event.presence : before.presence;
  const hasNews = before.hasNews || bringsNews(before, event);
  const phase = nextPhase({ ...before, presence, hasNews }, event);
  const beginsPull = phase !== before.phase && phase.is === "working" && phase.task === "pull";
  const hasEnded = phase !== before.phase && (event.kind === "done" || event.kind === "failed");
  const failures = !hasEnded ? before.failures : event.kind === "done" ? 0 : before.failures + 1;
  const isStreamWanted = before.wantsStream && isLeading(phase) && !isPostponed(phase);
  // A stream takes no notice of the events that are not its own.
  const stream = nextStream(before.stream, isStreamWanted, presence, event as StreamEvent);
  return { ...before, phase, stream, presence, hasNews: hasNews && !beginsPull, failures };
}

/** A stream that breaks may have missed something. One that is renewed says so itself, as each new stream does. */
function bringsNews({ stream }: Machine, event: SyncEvent): boolean {
  if (event.kind === "heard") return event.hasNews;
  if (event.kind === "ended") return isLive(stream) && !isRenewed(stream, event);
  return event.kind === "wake" || event.kind === "emptied";
}

/**
 * The first case that fits decides. In any other, the phase stays.
 *
 * | In                     | On                                     | To                              |
 * | ---------------------- | -------------------------------------- | ------------------------------- |
 * | any                    | `stop`                                 | `stopped`                       |
 * | any but `stopped`      | the page freezes                       | `frozen`                        |
 * | `stopped`; `frozen`    | `start`; the page runs                 | `following`, to steal if shown  |
 * | one that leads         | `lost`                                 | `following`                     |
 * | `following`            | `granted`                              | `working`: pull                 |
 * | `following`, and shown | `page`, `offered`                      | `following`, to steal           |
 * | `working`              | `done`                                 | `idle`; with news, pull         |
 * | `working`, `idle`      | `failed`                               | `retrying` if passing, `halted` |
 * | `idle`                 | news; `queued`; `due`                  | `working`: pull; send; poll     |
 * | `retrying`             | `due`                                  | `working`: pull                 |
 * | the same, unpostponed  | a good sign, or the stream is back     | `working`: pull                 |
 * | `halted`               | `due`, or a good sign                  | `following`                     |
 *
 * A good sign is `answered`, `wake`, or the page being shown.
 */
function nextPhase({ phase, stream, presence, hasNews }: Machine, event: SyncEvent): Phase {
  const { kind } = event;
  const isShown = presence === "visible";
  const isGoodSign = kind === "answered" || kind === "wake" || (kind === "page" && isShown);
  const work = (task: Task): Phase => ({ is: "working", task });
  if (kind === "stop") return { is: "stopped" };
  if (phase.is === "stopped" && kind !== "start") return phase;
  if (presence === "frozen") return phase.is === "frozen" ? phase : { is: "frozen" };
  if (kind === "lost" && isLeading(phase)) return { is: "following", steal: false };
  if (kind === "failed" && (phase.is === "working" || phase.is === "idle"))
    return event.isPassing ? { is: "retrying", retryAfter: event.retryAfter } : { is: "halted" };
  switch (phase.is) {
    case "stopped":
    case "frozen":
      return { is: "following", steal: isShown };
    case "following":
      if (kind === "granted") return work("pull");
      return isShown && (kind === "page" || kind === "offered") ? { is: "following", steal: true } : phase;
    case "working":
      if (kind !== "done") return phase;
      return hasNews ? work("pull") : { is: "idle" };
    case "idle":
      if (hasNews) return work("pull");
      return kind === "queued" ? work("send") : kind === "due" ? work("poll") : phase;
    case "retrying": {
      const isStreamBack = kind === "heard" && stream.is === "connecting";
      return kind === "due" || (!isPostponed(phase) && (isGoodSign || isStreamBack)) ? work("pull") : phase;
    }
    case "halted":
      return kind === "due" || isGoodSign ? { is: "following", steal: false } : phase;
  }
}
