import { badRequest, own, quoted } from "#protocol";
import type { Call } from "../call/call.js";
import { describeProblem, parseInput, parseWith } from "../call/input.js";
import { withoutBuffers } from "../call/projection.js";
import { OUT_OF_DATE } from "../define/names.js";

export async function invoke(call: Call, name: unknown, input: unknown): Promise<unknown> {
  const { model } = call.runtime;
  const operation = own(model.invoke, name);
  if (!operation) throw badRequest(`The service ${model.name} has no operation ${quoted(name)}.${OUT_OF_DATE}`);
  const result = await operation.run({ ctx: call.ctx, input: await parseInput(operation.input, input) });
  if (!operation.output) return undefined;
  const parsed = await parseWith(operation.output, result);
  if ("value" in parsed) return withoutBuffers(parsed.value);
  throw new Error(
    `What ${name} returned does not fit its output schema: ${parsed.problems.map(describeProblem).join("; ")}`,
  );
}
