import { createTRPCUntypedClient, httpLink, type TRPCLink, type TRPCUntypedClient } from "@trpc/client";
import type { AnyTRPCRouter } from "@trpc/server";
import superjson, { type SuperJSONResult } from "superjson";
import { IfmatchError, PACKED, writeMessage } from "#protocol";
import { misuse } from "../model.js";
import { httpFailure } from "./failures.js";

type HeaderValues = Headers | Readonly<Record<string, string | undefined>>;

export interface ConnectionOptions {
  /** The tRPC endpoint, such as `http://localhost:3000/trpc`. */
  readonly url?: string | URL;
  /** A function is called for each request, so it can give a fresh token. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  readonly fetch?: typeof fetch;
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

// Lenient, so that a server without superjson can be heard saying so.
const transformer = {
  serialize: (value: unknown): unknown => superjson.serialize(value),
  deserialize: (value: unknown): unknown =>
    typeof value === "object" && value && "json" in value ? superjson.deserialize(value as SuperJSONResult) : value,
};

/** Carries packed messages over tRPC. */
export class Transport {
  readonly #client: TRPCUntypedClient<AnyTRPCRouter>;
  readonly #url: string;
  readonly #prefix: string;
  readonly #requests = new Set<AbortController>();

  constructor(
    service: string,
    private readonly options: ConnectionOptions,
  ) {
    const { url, links, path = service } = options;
    if (!url === !links) throw misuse('Give the client either "url", the address of the tRPC endpoint, or "links".');
    this.#url = String(url).replace(/\/$/, "");
    this.#prefix = `${path && `${path}.`}${PACKED}.`;
    const link = (): TRPCLink<AnyTRPCRouter> =>
      httpLink({
        url: this.#url,
        transformer,
        fetch: (input, init) => this.#fetchJson(input as string, init as RequestInit),
      });
    this.#client = createTRPCUntypedClient({ links: links ? [...links] : [link()] });
  }

  pathOf(procedure: string): string {
    return this.#prefix + procedure;
  }

  async #fetch(url: string, init: RequestInit): Promise<Response> {
    const { headers: given = {}, fetch: send = fetch } = this.options;
    const values = typeof given === "function" ? await given() : given;
    const headers = new Headers(init.headers);
    for (const [name, value] of values instanceof Headers ? values : Object.entries(values))
      if (value !== undefined) headers.set(name, value);
    return send(url, { ...init, headers: Object.fromEntries(headers) });
  }

  async #fetchJson(url: string, init: RequestInit): Promise<Pick<Response, "ok" | "json">> {
    const response = await this.#fetch(url, init);
    const body: unknown = await response.json().catch((error: unknown) => {
      if ((error as Error).name !== "SyntaxError") throw error;
    });
    const { result, error } = (body ?? {}) as {
      result?: unknown;
      error?: { json?: { code?: unknown }; code?: unknown };
    };
    if (!result && typeof (error?.json ?? error)?.code !== "number") throw httpFailure(response, this.#url);
    return { ok: response.ok, json: async () => body };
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
        const isWrite = isLong || procedure === "submit" || procedure === "invoke";
        (isWrite
          ? this.#client.mutation(path, message, { signal })
          : this.#client.query(path, message, { signal })
        ).then(resolve, reject);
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
      const { signal } = stream;
      if (this.options.links) {
        return await new Promise<void>((resolve, reject) => {
          const subscription = this.#client.subscription(path, input, {
            onData: heard,
            onError: reject,
            onComplete: resolve,
          });
          signal.addEventListener("abort", () => resolve(subscription.unsubscribe()));
        });
      }
      // Read through fetch, because EventSource cannot send headers, and Node 20 has none.
      const url = `${this.#url}/${path}?input=${encodeURIComponent(superjson.stringify(input))}`;
      const response = await this.#fetch(url, { signal, headers: { accept: "text/event-stream" } });
      const reader = response.ok ? response.body?.pipeThrough(new TextDecoderStream()).getReader() : undefined;
      signal.addEventListener("abort", () => void reader?.cancel().catch(() => {}));
      for (let rest = "", chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
        const lines = (rest + chunk.value).split("\n");
        rest = lines.pop() as string;
        for (const line of lines) if (/^data: ?{"json":(true|false)}/.test(line)) heard(line.includes("true"));
      }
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
