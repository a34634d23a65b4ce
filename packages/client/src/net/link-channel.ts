import type { TRPCLink } from "@trpc/client";
import type { AnyTRPCRouter } from "@trpc/server";
import { misuse } from "../model/misuse.js";
import { type Channel, unlessAborted } from "./channel.js";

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
  return (call, onData) => {
    const reply = new Promise((resolve, reject) => {
      const subscription = pass(0, { ...call, id: ++id, context: {} }).subscribe({
        next({ result }) {
          if ((result.type ?? "data") === "data") (onData ?? resolve)(result.data);
          // A subscription link reconnects by itself, and its stream must not pass for live meanwhile.
          else if (result.type === "state" && result.error) reject(result.error);
        },
        error: reject,
        complete: () => resolve(undefined),
      });
      // After `unlessAborted` has rejected, because a link may answer this by completing.
      call.signal.addEventListener("abort", () => queueMicrotask(() => subscription.unsubscribe()));
    });
    return unlessAborted(call.signal, reply);
  };
}
