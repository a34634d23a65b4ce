import { Call, type HttpAccess, type Runtime } from "../call/call.js";
import { setupError } from "../store/store.js";
import { withAccess, withoutHiddenFields } from "./access.js";
import { Failure } from "./failure.js";
export type Kind = "query" | "mutation" | "subscription";
type Resolver = (event: { ctx: unknown; input: unknown; signal: AbortSignal | undefined }) => unknown;

/** A tRPC procedure builder with its types erased. */
export interface Builder {
  input(parse: (value: unknown) => unknown): Record<Kind, (resolver: Resolver) => unknown>;
}

export type Handler = (call: Call, input: unknown, signal: AbortSignal | undefined) => unknown;

/** Makes a procedure on the application's base, so that its middleware runs first. */
export function procedure(
  runtime: Runtime,
  base: Builder,
  http: (ctx: unknown, input: unknown) => HttpAccess,
  kind: Kind,
  handle: Handler,
  isPacked: boolean,
): unknown {
  if (typeof base?.input !== "function")
    throw setupError("The host needs a tRPC procedure to build on, such as t.procedure.");
  return base
    .input((value) => value)
    [kind](async ({ ctx, input, signal }) => {
      let call: Call | undefined;
      try {
        call = new Call(runtime, ctx, http(ctx, input));
        await runtime.ready();
        await call.identify();
        const reply = await handle(call, input, signal);
        return isPacked ? withAccess(call.sight, reply) : reply;
      } catch (error) {
        if (error instanceof Failure) throw error;
        const shown = call ? withoutHiddenFields(call.sight, error) : error;
        throw new Failure(call ?? runtime, shown, isPacked ? { user: call?.user, access: call?.access } : undefined);
      }
    });
}
