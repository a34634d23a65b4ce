import { badRequest, PACKED, writeMessage } from "#protocol";
import type { Watcher } from "../feed/watcher.js";
import { setupError } from "../store/store.js";
import { Call, digestOf, type HttpAccess, type Runtime } from "./call.js";
import { Failure } from "./failure.js";
import { checkSize } from "./input.js";
import { invoke } from "./invoke.js";
import { openMessage, packedInvoke, packedLoad, packedPull, packedSubmit } from "./packed.js";
import { plainLoad, plainQuery, plainSubmit } from "./plain.js";

type Kind = "query" | "mutation" | "subscription";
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
        await call.identify();
        return await handle(call, input, signal);
      } catch (error) {
        throw error instanceof Failure
          ? error
          : new Failure(runtime, error, isPacked ? { user: call?.user } : undefined);
      }
    });
}

export function buildRouter(
  runtime: Runtime,
  watcher: Watcher,
  base: Builder,
  http: (ctx: unknown) => HttpAccess,
): object {
  const { model, limits } = runtime;
  const plain = (kind: Kind, handle: (call: Call, input: unknown) => unknown): unknown =>
    procedure(
      runtime,
      base,
      http,
      kind,
      (call, input) => {
        checkSize(input, limits);
        return handle(call, input);
      },
      false,
    );
  const packed = (
    kind: Kind,
    handle: (call: Call, message: Record<string, unknown>, signal: AbortSignal | undefined) => unknown,
  ): unknown =>
    procedure(runtime, base, http, kind, (call, input, signal) => handle(call, openMessage(call, input), signal), true);
  const each = (names: object, make: (name: string) => unknown): object =>
    Object.fromEntries(Object.keys(names).map((name) => [name, make(name)]));
  const feed = (): Watcher => {
    if (!model.sync) throw badRequest(`The service ${model.name} keeps no change feed. Add .sync() to it.`);
    return watcher;
  };

  const sets = [...model.sets].map(([name, set]) => [
    name,
    {
      load: plain("query", (call, input) => plainLoad(call, set, input)),
      loadByPost: plain("mutation", (call, input) => plainLoad(call, set, input)),
      queries: each(set.queries, (query) => plain("query", (call, input) => plainQuery(call, set, query, input))),
    },
  ]);
  return {
    ...Object.fromEntries(sets),
    submit: plain("mutation", plainSubmit),
    invoke: each(model.invoke, (name) => plain("mutation", (call, input) => invoke(call, name, input))),
    [PACKED]: {
      load: packed("query", packedLoad),
      loadByPost: packed("mutation", packedLoad),
      submit: packed("mutation", packedSubmit),
      invoke: packed("mutation", packedInvoke),
      identify: packed("query", (call) => writeMessage({ user: call.user })),
      pull: packed("query", packedPull),
      pullByPost: packed("mutation", packedPull),
      poll: packed("query", async (call) => {
        const { server, moves } = await feed().state();
        return writeMessage({
          user: call.user,
          server,
          state: `${moves}:${digestOf(`${call.user}:${call.scopeVersion}`)}`,
        });
      }),
      changes: packed("subscription", (_call, _message, signal) => feed().changes(signal)),
    },
  };
}
