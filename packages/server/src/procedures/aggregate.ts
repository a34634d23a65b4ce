import { type AggregateReply, decodeValue, encodeValue, isPlainObject, type Row, writeMessage } from "#protocol";
import { aggregate } from "../aggregate/aggregate.js";
import type { Call } from "../call/call.js";
import { type SetModel, setNamed } from "../define/model.js";
import { forSuperjson } from "./for-superjson.js";

export async function plainAggregate(call: Call, set: SetModel, options: unknown): Promise<object> {
  const { groups, next } = await aggregate(call, set, options);
  const carried = (group: Row): Row => {
    const parts = Object.entries(group).map(([name, part]) => [
      name,
      isPlainObject(part) ? forSuperjson(set.name, part) : part,
    ]);
    return Object.fromEntries(parts);
  };
  return { groups: groups.map(carried), next };
}

export async function packedAggregate(call: Call, message: Row): Promise<string> {
  const set = setNamed(call.runtime.model, message.set);
  const { groups, next } = await aggregate(call, set, decodeValue(message.options));
  return writeMessage({ user: call.user, groups: encodeValue(groups), next } satisfies AggregateReply);
}
