import { badRequest, PACKED, writeMessage } from "#protocol";
import { type Call, digestOf, type HttpAccess, type Runtime } from "../call/call.js";
import { checkSize } from "../call/request-size.js";
import { readInterest } from "../feed/interest.js";
import { news } from "../feed/news.js";
import { isShutOut } from "../feed/pull.js";
import { SharedPulls } from "../feed/shared-pulls.js";
import { streamFor } from "../feed/stream.js";
import type { LogWatcher } from "../feed/watcher.js";
import { invoke } from "../invoke/invoke.js";
import { requestsMayShareWork } from "../store/shared-work.js";
import { packedAggregate, plainAggregate } from "./aggregate.js";
import { packedSubmit } from "./batch/batch.js";
import { packedInvoke, packedPull, packedReceipt, receiveMessage } from "./packed.js";
import { packedLoad } from "./packed-load.js";
import { plainLoad, plainQuery } from "./plain-load.js";
import { plainSubmit } from "./plain-submit.js";
import { type Builder, type Handler, type Kind, procedure } from "./procedure.js";
import { packedUpgrade } from "./upgrade.js";

export function buildRouter(
  runtime: Runtime,
  watcher: LogWatcher,
  base: Builder,
  http: (ctx: unknown) => HttpAccess,
): object {
  const { model, limits, saveMemory } = runtime;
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
    procedure(
      runtime,
      base,
      http,
      kind,
      (call, input, signal) => handle(call, receiveMessage(call, input).open(), signal),
      true,
    );
  const savePlain: Handler = (call, input) => saveMemory.hold(checkSize(input, limits), () => plainSubmit(call, input));
  const savePacked: Handler = (call, input) => {
    const { size, open } = receiveMessage(call, input);
    return saveMemory.hold(size, () => packedSubmit(call, open()));
  };
  const sharedPulls = requestsMayShareWork ? new SharedPulls(runtime, watcher) : undefined;
  const pull = (call: Call, message: Record<string, unknown>): Promise<string> =>
    packedPull(call, message, sharedPulls);
  const each = (names: object, make: (name: string) => unknown): object =>
    Object.fromEntries(Object.keys(names).map((name) => [name, make(name)]));
  const feed = (): LogWatcher => {
    if (!model.sync) throw badRequest(`The service ${model.name} keeps no change feed. Add .sync() to it.`);
    return watcher;
  };

  const sets = [...model.sets].map(([name, set]) => [
    name,
    {
      load: plain("query", (call, input) => plainLoad(call, set, input)),
      loadByPost: plain("mutation", (call, input) => plainLoad(call, set, input)),
      aggregate: plain("query", (call, input) => plainAggregate(call, set, input)),
      aggregateByPost: plain("mutation", (call, input) => plainAggregate(call, set, input)),
      queries: each(set.queries, (query) => plain("query", (call, input) => plainQuery(call, set, query, input))),
    },
  ]);
  return {
    ...Object.fromEntries(sets),
    submit: procedure(runtime, base, http, "mutation", savePlain, false),
    invoke: each(model.invoke, (name) => plain("mutation", (call, input) => invoke(call, name, input))),
    [PACKED]: {
      load: packed("query", packedLoad),
      loadByPost: packed("mutation", packedLoad),
      aggregate: packed("query", packedAggregate),
      aggregateByPost: packed("mutation", packedAggregate),
      submit: procedure(runtime, base, http, "mutation", savePacked, true),
      receipt: packed("query", packedReceipt),
      upgrade: packed("mutation", packedUpgrade),
      invoke: packed("mutation", packedInvoke),
      identify: packed("query", (call) => writeMessage({ user: call.user })),
      pull: packed("query", pull),
      pullByPost: packed("mutation", pull),
      poll: packed("query", async (call) => {
        const { server, moves } = await feed().state();
        return writeMessage({
          user: call.user,
          server,
          state: `${(await isShutOut(call)) ? "" : moves}:${digestOf(`${call.user}:${call.scopeVersion}${call.sight.mark}`)}`,
        });
      }),
      news: packed("query", async (call, { cursor }) => {
        feed();
        return writeMessage({ user: call.user, ...(await news(call, cursor)) });
      }),
      changes: packed("subscription", (call, message, signal) =>
        streamFor(call, readInterest(call, message), feed(), signal),
      ),
    },
  };
}
