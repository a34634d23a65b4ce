import type { $ZodType, $ZodTypes } from "zod/v4/core";
import { badRequest, builtInClassOf, own, quoted } from "#protocol";
import type { Call } from "../call/call.js";
import { describeProblem, parseInput, parseWith } from "../call/input.js";
import { withoutBuffers } from "../call/projection.js";
import { OUT_OF_DATE } from "../define/names.js";

export async function invoke(call: Call, name: unknown, input: unknown): Promise<unknown> {
  const { model } = call.runtime;
  const operation = own(model.invoke, name);
  if (!operation) throw badRequest(`The service ${model.name} has no operation ${quoted(name)}.${OUT_OF_DATE}`);
  // Any site's page can post a form, with this user's cookies and with no preflight.
  if (["FormData", "ReadableStream"].includes(builtInClassOf(input)) && !mayTakeBody(operation.input))
    throw badRequest(`The operation ${name} takes no form or file. Send its input as application/json.`);
  const result = await operation.run({ ctx: call.ctx, input: await parseInput(operation.input, input) });
  if (!operation.output) return undefined;
  const parsed = await parseWith(operation.output, result);
  if ("value" in parsed) return withoutBuffers(parsed.value);
  throw new Error(
    `What ${name} returned does not fit its output schema: ${parsed.problems.map(describeProblem).join("; ")}`,
  );
}

/** An object schema whose fields are optional would pass a form too, with none of them in it. */
function mayTakeBody(schema: $ZodType | undefined): boolean {
  const def = (schema as $ZodTypes | undefined)?._zod.def;
  if (!def) return false;
  if ("innerType" in def) return def.type !== "catch" && mayTakeBody(def.innerType);
  if (def.type === "union") return def.options.some(mayTakeBody);
  if (def.type === "pipe") return mayTakeBody(def.in);
  return def.type === "custom" || def.type === "transform";
}
