import type { StreamRequest } from "#protocol";
import type { Presence } from "../link/presence.js";
import type { Transport } from "../net/transport.js";
import { after, backOff, Holding, RETRY_MS, retryAfterOf } from "./waiting.js";

// When a stream of live updates is opened, renewed and tried again. Background sync and live loads each keep a `Stream`.
// `nextStream` decides, and `streamHolder` carries that out. The transport puts them on one connection.

/** `failures` counts the attempts since one lasted. */
export type Stream =
  | { readonly is: "closed" }
  /** `renewing` follows a stream that ended in good order, and still counts as live. */
  | { readonly is: "connecting" | "renewing" | "live"; readonly failures: number }
  /** It waits for a timer. */
  | { readonly is: "resting"; readonly failures: number; readonly retryAfter: number };

/** `wasOrderly` if the server ended the stream, `hasLasted` if it was not at once. */
interface Ended {
  readonly kind: "ended";
  readonly wasOrderly: boolean;
  readonly hasLasted: boolean;
  readonly retryAfter: number;
}

export type StreamEvent =
  | { readonly kind: "heard"; readonly hasNews: boolean }
  | Ended
  /** The stream's timer has run out. */
  | { readonly kind: "rested" }
  /** All is worth trying again. */
  | { readonly kind: "wake" }
  /** The cache has lost its cursor: it was cleared, perhaps because another user has signed in. */
  | { readonly kind: "emptied" };

/** A stream that ends sooner is not renewed at once, or a server that ends each one would be flooded. */
const LASTING_MS = 1000;
/** How long a renewed stream counts as live before it has said anything. */
const RENEWAL_MS = 10_000;

export const CLOSED: Stream = { is: "closed" };

export const isLive = ({ is }: Stream): boolean => is === "live" || is === "renewing";

export const isRenewed = (stream: Stream, { wasOrderly, hasLasted }: Ended): boolean =>
  stream.is === "live" && wasOrderly && hasLasted;

/**
 * A browser has only six HTTP/1.1 connections to a site, so a page that is not shown keeps no stream. The first case
 * that fits decides. In any other, the stream stays the same object.
 *
 * | In                          | On                                   | To                    |
 * | --------------------------- | ------------------------------------ | --------------------- |
 * | any                         | not wanted, hidden, or frozen        | `closed`              |
 * | `closed`                    | none of those                        | `connecting`          |
 * | `resting`                   | `rested`; `wake`, unless postponed   | `connecting`          |
 * | `connecting`, `renewing`    | `heard`                              | `live`                |
 * | `live`                      | `emptied`: it may be another user's  | `renewing`            |
 * | `live`                      | `ended` in good order, after a while | `renewing`            |
 * | any of those three          | `ended`                              | `resting`             |
 */
export function nextStream(stream: Stream, isWanted: boolean, presence: Presence, event?: StreamEvent): Stream {
  if (!isWanted || presence === "hidden" || presence === "frozen") return CLOSED;
  if (stream.is === "closed") return { is: "connecting", failures: 0 };
  const { failures } = stream;
  const kind = event?.kind;
  if (stream.is === "resting") {
    const isOver = kind === "rested" || (kind === "wake" && stream.retryAfter === 0);
    return isOver ? { is: "connecting", failures } : stream;
  }
  if (kind === "heard" && stream.is !== "live") return { is: "live", failures };
  if (kind === "emptied" && stream.is === "live") return { is: "renewing", failures };
  if (event?.kind !== "ended") return stream;
  if (isRenewed(stream, event)) return { is: "renewing", failures: 0 };
  const hasWorked = stream.is === "live" && event.hasLasted;
  return { is: "resting", failures: hasWorked ? 1 : failures + 1, retryAfter: event.retryAfter };
}

/** Takes a stream's state after each event. */
export type StreamHolder = (stream: Stream) => void;

/**
 * Holds the connection and the timer that a stream needs, and tells `dispatch` what becomes of them. Each new connection
 * asks for `request()`. A rest takes up to `longestRest` milliseconds, on top of any `Retry-After`.
 */
export function streamHolder(
  transport: Transport,
  request: () => StreamRequest,
  longestRest: number,
  dispatch: (event: StreamEvent) => void,
): StreamHolder {
  const timer = new Holding();
  const connection = new Holding();

  const wait = (stream: Stream, signal: AbortSignal): void => {
    // In Node, these timers must not keep the process of a closed client alive.
    const tellIn = (delay: number, event: StreamEvent): void => after(delay, signal, () => dispatch(event)).unref?.();
    if (stream.is === "renewing")
      tellIn(RENEWAL_MS, { kind: "ended", wasOrderly: false, hasLasted: false, retryAfter: 0 });
    if (stream.is === "resting")
      tellIn(stream.retryAfter + backOff(RETRY_MS, stream.failures, longestRest), { kind: "rested" });
  };

  const listen = async (signal: AbortSignal): Promise<void> => {
    let hasLasted = false;
    after(LASTING_MS, signal, () => {
      hasLasted = true;
    });
    const onEvent = (hasNews: boolean): void => {
      if (!signal.aborted) dispatch({ kind: "heard", hasNews });
    };
    const ending = await transport.listen(request(), onEvent, signal).then(
      () => ({ wasOrderly: true, retryAfter: 0 }),
      (error: unknown) => ({ wasOrderly: false, retryAfter: retryAfterOf(error) }),
    );
    if (!signal.aborted) dispatch({ kind: "ended", hasLasted, ...ending });
  };

  return (stream) => {
    timer.keep(stream, (signal) => wait(stream, signal));
    // A live stream goes on with the connection that it was heard on.
    if (stream.is === "live") return;
    const isOpening = stream.is === "connecting" || stream.is === "renewing";
    connection.keep(isOpening && stream, listen);
  };
}
