import { reasonOf } from "./abort.js";

export interface ChannelCall {
  readonly type: "query" | "mutation" | "subscription";
  readonly path: string;
  readonly input: string;
  readonly signal: AbortSignal;
}

/**
 * A tRPC call whose input is one string. A subscription's events go to `onData`, and it resolves when they end. It
 * rejects as soon as its signal aborts, and otherwise with an `IfmatchError` or with what tRPC's client would throw.
 */
export type Channel = (call: ChannelCall, onData?: (data: unknown) => void) => Promise<unknown>;

/** Stops waiting when the signal aborts. A link, a `fetch` or a `headers` of the application's may ignore it. */
export function unlessAborted<T>(signal: AbortSignal, work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(reasonOf(signal));
    signal.addEventListener("abort", () => reject(reasonOf(signal)));
    work.then(resolve, reject);
  });
}
