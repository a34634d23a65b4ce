import { badRequest, own, quoted } from "#protocol";
import type { SetModel } from "../define/model.js";
import { OUT_OF_DATE } from "../define/names.js";
import type { Sight } from "./sight.js";

/** Checks a name in a `with`. A hidden field gets the same answer as one that does not exist. */
export function readLazyField(sight: Sight, set: SetModel, name: unknown): string {
  const { entity, fields } = sight.describe(set);
  const field = own(fields, name);
  if (!field) throw badRequest(`${entity} has no field ${quoted(name)} to name in "with".${OUT_OF_DATE}`);
  // One that is no longer lazy comes anyway, so a client from before that change goes on working.
  return name as string;
}
