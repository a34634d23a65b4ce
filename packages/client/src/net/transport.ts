import type { TRPCLink } from "@trpc/client";
import type { AnyTRPCRouter } from "@trpc/server";
import { IfmatchError, PACKED, writeMessage } from "#protocol";
import { misuse } from "../model/misuse.js";
import { type Channel, type HttpOptions, httpChannel, linkChannel } from "./channel.js";

export interface ConnectionOptions extends HttpOptions {
  /** tRPC links to use in place of `url`, `headers` and `fetch`. They must use superjson. */
  readonly links?: readonly TRPCLink<AnyTRPCRouter>[];
  /** Where the service is mounted in the router. Default: its name. */
  readonly path?: string;
  /** How long to wait for a reply, in milliseconds. Default 60,000. */
  readonly timeout?: number;
}

export type Procedure = "load" | "pull" | "submit" | "invoke" | "identify" | "poll";

/** Proxies refuse long URLs, some from 2,000 characters on. */
const MAX_QUERY_LENGTH = 600;
/** A timer that is set for longer fires at once. */
export const MAX_DELAY: number = 2 ** 31 - 1;
/** Three of the server's heartbeats. */
const SILENCE_MS = 60_000;

/** Carries packed messages over tRPC. */
export class Transport {
  readonly #send: Channel;
  readonly #prefix: string;
  readonly #requests = new Set<AbortController>();

  constructor(
    service: string,
    private readonly options: ConnectionOptions,
  ) {
    const { url, links, path = service } = options;
    if (!url === !links) throw misuse('Give the client either "url", the address of the tRPC endpoint, or "links".');
    if (links && (options.headers || options.fetch))
      throw misuse('With "links", give "headers" and "fetch" to the links themselves.');
    this.#prefix = `${path && `${path}.`}${PACKED}.`;
    this.#send = links ? linkChannel(links) : httpChannel(options);
  }

  pathOf(procedure: string): string {
    return this.#prefix + procedure;
  }

  /** Throws what tRPC throws, or an `IfmatchError` when time runs out or the client is closed. */
  async call(procedure: Procedure, body: object): Promise<unknown> {
    const message = writeMessage(body);
    const isLong = message.length > MAX_QUERY_LENGTH && (procedure === "load" || procedure === "pull");
    const path = this.pathOf(isLong ? `${procedure}ByPost` : procedure);
    const { timeout = 60_000 } = this.options;
    const request = new AbortController();
    const timer = setTimeout(
      () => request.abort(new IfmatchError("NETWORK", `The server did not answer within ${timeout} ms.`)),
      Math.min(timeout, MAX_DELAY),
    );
    this.#requests.add(request);
    try {
      const { signal } = request;
      // Raced, because a link or a fetch of the application's may ignore the signal.
      return await new Promise((resolve, reject) => {
        signal.addEventListener("abort", () => reject(signal.reason));
        const type = isLong || procedure === "submit" || procedure === "invoke" ? "mutation" : "query";
        this.#send({ type, path, input: message, signal }).then(resolve, reject);
      });
    } finally {
      clearTimeout(timer);
      this.#requests.delete(request);
    }
  }

  /** Calls `onEvent` with true when there is something to pull. Ends, one way or the other, when the stream does. */
  async listen(onEvent: (hasNews: boolean) => void, stop: AbortSignal): Promise<void> {
    const [path, input] = [this.pathOf("changes"), writeMessage({})];
    const stream = new AbortController();
    const end = (): void => stream.abort();
    let timer = setTimeout(end, SILENCE_MS);
    const heard = (hasNews: unknown): void => {
      clearTimeout(timer);
      timer = setTimeout(end, SILENCE_MS);
      onEvent(hasNews === true);
    };
    stop.addEventListener("abort", end);
    try {
      await this.#send({ type: "subscription", path, input, signal: stream.signal }, heard);
    } finally {
      clearTimeout(timer);
      stop.removeEventListener("abort", end);
      end();
    }
  }

  close(): void {
    for (const request of this.#requests)
      request.abort(new IfmatchError("NETWORK", "The client was closed before the server answered."));
  }
}
