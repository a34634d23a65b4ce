import { IfmatchError } from "#protocol";
import type { Link } from "../link/link.js";
import type { Channel, ChannelCall } from "../net/channel.js";
import { explain } from "../net/failures.js";
import { shortened } from "./cells.js";

export interface LoggedRequest {
  readonly number: number;
  readonly procedure: string;
  readonly at: number;
  readonly sent: string;
  /** `"lost"` and `"blocked"` are the switches' doing. A stream is `"waiting"` for as long as it is open. */
  readonly outcome: "waiting" | "answered" | "ended" | "failed" | "lost" | "blocked";
  readonly milliseconds?: number;
  readonly received?: string;
  readonly error?: Pick<IfmatchError, "code" | "message">;
}

const MAX_REQUESTS = 100;
const MAX_BODY_LENGTH = 4000;

/** Stands between a client and its network, from `attach` on. It keeps the latest requests, and fails some on demand. */
export class NetworkTap {
  /** The latest first. */
  requests: readonly LoggedRequest[] = [];
  isOffline: boolean = false;
  /** It waits for a write. Background sync's next poll would otherwise use it up. */
  losesNextReply: boolean = false;
  #count = 0;

  constructor(
    private readonly link: Link,
    private readonly onChange: () => void,
  ) {}

  /** Gives a function that takes it out again, with both switches off. */
  attach(): () => void {
    const { transport } = this.link;
    const inner = transport.channel;
    let isAttached = true;
    const tapped: Channel = (call, onData) =>
      isAttached ? this.#carry(call, () => inner(call, onData)) : inner(call, onData);
    transport.channel = tapped;
    return () => {
      isAttached = false;
      // Another panel's tap may lie around this one, which then only passes calls on.
      if (transport.channel === tapped) transport.channel = inner;
      this.losesNextReply = false;
      this.setOffline(false);
    };
  }

  setOffline(isOffline: boolean): void {
    if (isOffline === this.isOffline) return;
    this.isOffline = isOffline;
    this.link.transport.reopenStream();
    // The client learns of its network only from requests. One that succeeds also cuts background sync's wait short.
    this.link.call("identify", {}).catch(() => {});
  }

  async #carry(call: ChannelCall, send: () => Promise<unknown>): Promise<unknown> {
    const end = this.#log(call);
    const cut = (outcome: "lost" | "blocked", message: string): never => {
      const error = new IfmatchError("NETWORK", message);
      end({ outcome, error });
      throw error;
    };
    if (this.isOffline) cut("blocked", "The server could not be reached: the devtools' Offline switch is on.");
    const isDoomed = this.losesNextReply && /\.(submit|invoke)$/.test(call.path);
    if (isDoomed) this.losesNextReply = false;
    const [result] = await Promise.allSettled([send()]);
    if (isDoomed) cut("lost", "The server's reply did not arrive: the devtools were told to lose it.");
    const isStream = call.type === "subscription";
    if (result.status === "fulfilled") {
      end(isStream ? { outcome: "ended" } : { outcome: "answered", received: bodyOf(result.value) });
      return result.value;
    }
    const { code, message } = explain(result.reason, call.path);
    end(isStream && call.signal.aborted ? { outcome: "ended" } : { outcome: "failed", error: { code, message } });
    throw result.reason;
  }

  /** Gives the function that notes how the request ends. */
  #log({ path, input }: ChannelCall): (ending: Pick<LoggedRequest, "outcome" | "received" | "error">) => void {
    const procedure = path.slice(path.lastIndexOf(".") + 1);
    const begun: LoggedRequest = {
      number: ++this.#count,
      procedure,
      at: Date.now(),
      sent: bodyOf(input),
      outcome: "waiting",
    };
    this.requests = [begun, ...this.requests.slice(0, MAX_REQUESTS - 1)];
    this.onChange();
    return (ending) => {
      const ended = { ...begun, ...ending, milliseconds: Date.now() - begun.at };
      this.requests = this.requests.map((each) => (each === begun ? ended : each));
      this.onChange();
    };
  }
}

/** A slice would keep the whole of a large message alive, so this is a copy. */
const bodyOf = (message: unknown): string => [...shortened(String(message), MAX_BODY_LENGTH)].join("");
