import type { TRPCLink } from "@trpc/client";
import type { AnyTRPCRouter } from "@trpc/server";
import { IfmatchError } from "#protocol";
import { misuse } from "../model/misuse.js";
import { httpFailure } from "./failures.js";

type HeaderValues = Headers | Readonly<Record<string, string | undefined>>;

export interface HttpOptions {
  /** The tRPC endpoint, such as `http://localhost:3000/trpc`. */
  readonly url?: string | URL;
  /** A function is called for each request, so it can give a fresh token. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  readonly fetch?: typeof fetch;
}

/** A tRPC call whose input is one string. A subscription's events go to `onData`, and it resolves when they end. */
export type Channel = (
  call: { type: "query" | "mutation" | "subscription"; path: string; input: string; signal: AbortSignal },
  onData?: (data: unknown) => void,
) => Promise<unknown>;

/** superjson's form of a value that is plain JSON. A server without superjson sends the bare value. */
const unwrapped = (value: unknown): unknown => (value as { json?: unknown } | undefined)?.json ?? value;

/**
 * tRPC's HTTP protocol. Its own client is not used for this: for calls that carry one string, it would add a fifth to
 * the browser's download, and its subscriptions need EventSource, which cannot send headers and which Node 20 lacks.
 */
export function httpChannel(options: HttpOptions): Channel {
  const [, url = "", query] = /^(.*?)\/?(?:\?(.*))?$/s.exec(String(options.url)) ?? [];
  return async ({ type, path, input, signal }, onData) => {
    // A fetch of the application's own may know what a relative address is relative to. Checked late, because a
    // client that only renders on a server has such an address too, and sends nothing.
    if (!/^https?:\/\//i.test(url) && !options.fetch && !globalThis.location)
      throw new IfmatchError(
        "SETUP",
        `Outside a browser, the client's "url" must begin with http:// or https://. It is ${url}.`,
      );
    const { headers: given = {}, fetch: send = fetch } = options;
    const [json, isPost] = [JSON.stringify({ json: input }), type === "mutation"];
    const values = typeof given === "function" ? await given() : given;
    const headers: Record<string, string> = isPost ? { "content-type": "application/json" } : {};
    if (onData) headers.accept = "text/event-stream";
    for (const [name, value] of values instanceof Headers ? values : Object.entries(values))
      if (value !== undefined) headers[name.toLowerCase()] = value;
    const search = [query, !isPost && `input=${encodeURIComponent(json)}`].filter(Boolean).join("&");
    const response = await send(`${url}/${path}${search && "?"}${search}`, {
      method: isPost ? "POST" : "GET",
      ...(isPost && { body: json }),
      headers,
      signal,
    });

    if (onData) {
      const reader = response.ok ? response.body?.pipeThrough(new TextDecoderStream()).getReader() : undefined;
      signal.addEventListener("abort", () => void reader?.cancel().catch(() => {}));
      for (let rest = "", chunk = await reader?.read(); chunk?.value !== undefined; chunk = await reader?.read()) {
        const lines = (rest + chunk.value).split("\n");
        rest = lines.pop() as string;
        for (const line of lines) if (/^data: ?{"json":(true|false)}/.test(line)) onData(line.includes("true"));
      }
      return;
    }
    const body = await response.json().catch((error: unknown) => {
      if ((error as Error).name !== "SyntaxError") throw error;
    });
    if (body?.result) return unwrapped(body.result.data);
    const error = unwrapped(body?.error) as { code?: unknown; message: string; data: unknown } | undefined;
    // tRPC's codes are negative. A gateway's JSON may have an HTTP status in the same place.
    throw typeof error?.code === "number" && error.code < 0
      ? Object.assign(new Error(error.message), { data: error.data })
      : httpFailure(response, url);
  };
}

/** The application's own links: each is handed the operation, and a way to pass it to the next. */
export function linkChannel(links: readonly TRPCLink<AnyTRPCRouter>[]): Channel {
  const chain = links.map((link) => link({}));
  type Link = (typeof chain)[number];
  const pass = (at: number, op: Parameters<Link>[0]["op"]): ReturnType<Link> => {
    const link = chain[at];
    if (!link) throw misuse('The last of the client\'s "links" must send the call, as httpLink does.');
    return link({ op, next: (next) => pass(at + 1, next) });
  };
  let id = 0;
  return (call, onData) =>
    new Promise((resolve, reject) => {
      const subscription = pass(0, { ...call, id: ++id, context: {} }).subscribe({
        next({ result }) {
          if ((result.type ?? "data") === "data") (onData ?? resolve)(result.data);
        },
        error: reject,
        complete: () => resolve(undefined),
      });
      call.signal.addEventListener("abort", () => resolve(subscription.unsubscribe()));
    });
}
