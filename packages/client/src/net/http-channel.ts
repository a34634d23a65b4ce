import { IfmatchError } from "#protocol";
import { type Channel, type ChannelCall, unlessAborted } from "./channel.js";
import { deserialize, type ErrorShape, isErrorShape } from "./envelope.js";
import { readEvents } from "./events.js";
import { httpFailure, Unsent } from "./failures.js";

type HeaderValues = Headers | Readonly<Record<string, string | undefined>>;

export interface HttpOptions {
  /** The tRPC endpoint, such as `http://localhost:3000/trpc`. Outside a browser it must be absolute. */
  readonly url?: string | URL;
  /** Sent with every request. A function is called each time, so it can give a fresh token. */
  readonly headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  /** Replaces the global `fetch`, for example to set `credentials`. */
  readonly fetch?: typeof fetch;
}

/**
 * tRPC's HTTP protocol. Its own client is not used for this: for calls that carry one string, it would add a fifth to
 * the browser's download, and its subscriptions need EventSource, which cannot send headers and which Node 20 lacks.
 */
export function httpChannel(options: HttpOptions): Channel {
  const [, url = "", query] = /^(.*?)\/?(?:\?(.*))?$/s.exec(String(options.url)) ?? [];

  async function exchange(
    { type, path, input, signal }: ChannelCall,
    given: Record<string, string>,
    onData: ((data: unknown) => void) | undefined,
  ): Promise<unknown> {
    const { fetch: send = fetch } = options;
    const [json, isPost] = [JSON.stringify({ json: input }), type === "mutation"];
    const search = [query, !isPost && `input=${encodeURIComponent(json)}`].filter(Boolean).join("&");
    const response = await send(`${url}/${path}${search && "?"}${search}`, {
      method: isPost ? "POST" : "GET",
      ...(isPost && { body: json }),
      headers: {
        ...(isPost && { "content-type": "application/json" }),
        ...(onData && { accept: "text/event-stream" }),
        ...given,
      },
      cache: "no-store",
      signal,
    });
    const failure = ({ message, data }: ErrorShape): Error =>
      Object.assign(new Error(message), { data, meta: { response } });

    if (onData && response.body && response.headers.get("content-type")?.startsWith("text/event-stream")) {
      return readEvents(response.body, signal, (name, data) => {
        if (name === "message") onData(deserialize(JSON.parse(data)));
        if (name === "serialized-error") throw failure(deserialize(JSON.parse(data)) as ErrorShape);
      });
    }
    const body = await response.json().catch((error: unknown) => {
      if ((error as Error).name !== "SyntaxError") throw error;
    });
    if (body?.result?.data !== undefined) return deserialize(body.result.data);
    const error = deserialize(body?.error);
    throw isErrorShape(error) ? failure(error) : httpFailure(response, url);
  }

  return async (call, onData) => {
    // A fetch of the application's own may know what a relative address is relative to. Checked late, because a
    // client that only renders on a server has such an address too, and sends nothing.
    if (!/^https?:\/\//i.test(url) && !options.fetch && !globalThis.location)
      throw new IfmatchError(
        "SETUP",
        `Outside a browser, the client's "url" must begin with http:// or https://. It is ${url}.`,
      );
    const headers = await unlessAborted(call.signal, headersOf(options)).catch((cause: unknown) => {
      const reason = call.signal.aborted ? "did not settle in time" : `failed: ${(cause as Error)?.message ?? cause}`;
      throw new Unsent("SETUP", `Nothing was sent, because the client's "headers" ${reason}`, { cause });
    });
    return unlessAborted(call.signal, exchange(call, headers, onData));
  };
}

async function headersOf({ headers: given }: HttpOptions): Promise<Record<string, string>> {
  const values = (typeof given === "function" ? await given() : given) ?? {};
  // `Headers` refuses what is no legal header. `fetch` would too, with an error like that of a lost connection.
  const headers = new Headers();
  for (const [name, value] of Symbol.iterator in values ? (values as Headers) : Object.entries(values))
    if (value !== undefined) headers.set(name, value);
  return Object.fromEntries(headers);
}
