import type { Call } from "../call/call.js";
import { readObject } from "../call/input.js";
import type { SetModel } from "../define/model.js";
import { load } from "../load/load.js";
import { nestPage } from "./nest.js";

// Loads for a plain tRPC client, whose messages superjson carries as they are.

export async function plainLoad(
  call: Call,
  set: SetModel,
  options: unknown,
  named?: { name: string; input: unknown },
): Promise<object> {
  const loaded = await load(call, set, options, named);
  return { ...nestPage(set, loaded, call.runtime.limits), ...(loaded.total !== undefined && { total: loaded.total }) };
}

export function plainQuery(call: Call, set: SetModel, name: string, given: unknown): Promise<object> {
  const { input, ...options } = readObject("A query", given ?? {});
  return plainLoad(call, set, options, { name, input });
}
