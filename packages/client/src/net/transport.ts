import type { TRPCLink } from "@trpc/client";
import type { AnyTRPCRouter } from "@trpc/server";
import { IfmatchError, PACKED, type StreamRequest, writeMessage } from "#protocol";
import { newId } from "../model/ids.js";
import { misuse } from "../model/misuse.js";
import { abortWith } from "./abort.js";
import type { Channel } from "./channel.js";
import { explain, Unsent } from "./failures.js";
import { type HttpOptions, httpChannel } from "./http-channel.js";
import { linkChannel } from "./link-channel.js";

export interface ConnectionOptions extends HttpOptions {
  /** tRPC links to use in place of `url`, `headers` and `fetch`. They must have the router's transformer. */
  readonly links?: readonly TRPCLink<AnyTRPCRouter>[];
  /** Where the service is mounted in the router. Default: its name. */
  readonly path?: string;
  /** How long to wait for a reply, in milliseconds. Default 60,000. */
  readonly timeout?: number;
}

export type Procedure =
  "load" | "aggregate" | "pull" | "submit" | "receipt" | "upgrade" | "invoke" | "identify" | "poll" | "news";

/** Proxies refuse long URLs, some from 2,000 characters on. */
const MAX_QUERY_LENGTH = 600;
/** A timer that is set for longer fires at once. */
export const MAX_DELAY: number = 2 ** 31 - 1;
/** Three of the server's heartbeats. */
const SILENCE_MS = 60_000;

/**
 * A query is a GET, which a browser's Back button, a CDN or a service worker may answer with an old reply, whatever its
 * headers said. No cache has a reply for an address that was never asked for, so each query gets one of its own.
 */
const unrepeatable = (body: object): string => writeMessage({ ...body, nonce: newId() });

interface Listener {
  readonly request: StreamRequest;
  onEvent(hasNews: boolean): void;
  resolve(): void;
  reject(error: unknown): void;
}

/** Carries packed messages over tRPC. */
export class Transport {
  isClosed: boolean = false;
  /** Carries every call. The devtools put one of their own around it. */
  channel: Channel;
  readonly #prefix: string;
  readonly #requests = new Set<AbortController>();
  readonly #listeners = new Set<Listener>();
  #stream: AbortController | undefined;

  constructor(
    service: string,
    private readonly options: ConnectionOptions,
  ) {
    const { url, links, path = service } = options;
    if (!url === !links) throw misuse('Give the client either "url", the address of the tRPC endpoint, or "links".');
    if (links && (options.headers || options.fetch))
      throw misuse('With "links", give "headers" and "fetch" to the links themselves.');
    this.#prefix = `${path && `${path}.`}${PACKED}.`;
    this.channel = links ? linkChannel(links) : httpChannel(options);
  }

  pathOf(procedure: string): string {
    return this.#prefix + procedure;
  }

  /** Throws what its channel throws, or an `IfmatchError` when time runs out or the client is closed. */
  async call(procedure: Procedure, body: object): Promise<unknown> {
    if (this.isClosed) throw new Unsent("NETWORK", "The client was closed before this could be sent.");
    const isWrite = procedure === "submit" || procedure === "invoke" || procedure === "upgrade";
    const input = isWrite ? writeMessage(body) : unrepeatable(body);
    const isLong = input.length > MAX_QUERY_LENGTH && ["load", "aggregate", "pull"].includes(procedure);
    const path = this.pathOf(isLong ? `${procedure}ByPost` : procedure);
    const { timeout = 60_000 } = this.options;
    const request = new AbortController();
    const timer = setTimeout(
      () => abortWith(request, new IfmatchError("NETWORK", `The server did not answer within ${timeout} ms.`)),
      Math.min(timeout, MAX_DELAY),
    );
    this.#requests.add(request);
    try {
      return await this.channel({
        type: isWrite || isLong ? "mutation" : "query",
        path,
        input,
        signal: request.signal,
      });
    } finally {
      clearTimeout(timer);
      this.#requests.delete(request);
    }
  }

  /**
   * Calls `onEvent` with true when there is something to fetch. Resolves if the server ends the stream. All listeners share
   * one, and each fills in other members of its request. It is opened anew when one leaves or joins, who so hears its
   * first signal, and as the user who is signed in now.
   */
  listen(request: StreamRequest, onEvent: (hasNews: boolean) => void, stop: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      const listener: Listener = { request, onEvent, resolve, reject };
      this.#listeners.add(listener);
      stop.addEventListener("abort", () => {
        if (this.#listeners.delete(listener)) this.reopenStream();
        resolve();
      });
      this.reopenStream();
    });
  }

  reopenStream(): void {
    const listeners = this.#listeners;
    this.#stream?.abort();
    if (listeners.size === 0 || this.isClosed) return;
    this.#stream = new AbortController();
    const { signal } = this.#stream;
    const end = (tell: (listener: Listener) => void): void => {
      if (!signal.aborted) for (const each of [...listeners]) if (listeners.delete(each)) tell(each);
    };
    const tellAll = (hasNews: boolean): void => {
      for (const each of [...listeners]) each.onEvent(hasNews);
    };
    this.#openStream(tellAll, signal).then(
      () => end((each) => each.resolve()),
      (error: unknown) => end((each) => each.reject(error)),
    );
  }

  /** What all listeners ask for. A stream is always a GET, so where that is too long it asks for more, in fewer words. */
  #streamRequest(): StreamRequest {
    const whole: StreamRequest = Object.assign({}, ...[...this.#listeners].map(({ request }) => request));
    return (
      [whole, { ...whole, filters: undefined }].find((each) => unrepeatable(each).length <= MAX_QUERY_LENGTH) ?? {}
    );
  }

  async #openStream(onEvent: (hasNews: boolean) => void, stop: AbortSignal): Promise<void> {
    const [path, input] = [this.pathOf("changes"), unrepeatable(this.#streamRequest())];
    const stream = new AbortController();
    const end = (): void => stream.abort();
    let timer = setTimeout(end, SILENCE_MS);
    const heard = (hasNews: unknown): void => {
      if (stream.signal.aborted) return;
      clearTimeout(timer);
      timer = setTimeout(end, SILENCE_MS);
      onEvent(hasNews === true);
    };
    stop.addEventListener("abort", end);
    try {
      await this.channel({ type: "subscription", path, input, signal: stream.signal }, heard);
    } catch (thrown) {
      throw explain(thrown, path);
    } finally {
      clearTimeout(timer);
      stop.removeEventListener("abort", end);
      end();
    }
  }

  close(): void {
    this.isClosed = true;
    this.#stream?.abort();
    for (const listener of this.#listeners) listener.resolve();
    for (const request of this.#requests)
      abortWith(request, new IfmatchError("NETWORK", "The client was closed before the server answered."));
  }
}
