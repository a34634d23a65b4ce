import { isPlainObject } from "#protocol";
import { type Judges, judgesFitting, judgesOf, judgesOfItem, judgesOfKey } from "../../define/schema-parts.js";
import type { ValuePart } from "../changeset/change.js";
import { overlap, singleValuesOf } from "./converted-again.js";
import { outputOf } from "./find-input.js";

export const CAUGHT: string =
  "The field's schema does not accept this value, and its fallback would replace what was stored. Enter it again, without the invalid part.";

/** Of an input that the schema has accepted, the parts that their own judges refuse. Only a `.catch()` lets those by. */
export async function caughtParts(judges: Judges, { path, value }: ValuePart): Promise<ValuePart[]> {
  if (judges.length === 0 || (value ?? null) === null) return [];
  if ((await outputOf(judges, value)) === undefined) return [{ path, value }];
  const def = judges.length === 1 ? judges[0]?._zod.def : undefined;
  const found: ValuePart[][] = [];
  if (def?.type === "pipe") {
    found.push(await caughtParts(judgesOf(def.in), { path, value }));
    // A function has no parts, and is not worth another call.
    if (def.out._zod.def.type !== "transform")
      found.push(await caughtParts(judgesOf(def.out), { path, value: await outputOf(judgesOf(def.in), value) }));
  } else if (Array.isArray(value)) {
    for (const [at, item] of value.entries())
      found.push(await caughtParts(judgesOfItem(judges, at), { path: [...path, at], value: item }));
  } else if (isPlainObject(value)) {
    const fitting = judgesFitting(judges, [value]);
    for (const [key, part] of Object.entries(value))
      found.push(await caughtParts(judgesOfKey(fitting, key), { path: [...path, key], value: part }));
  }
  return found.flat();
}

/** Those that have something of the `earlier` values, and that are not in the `result` all the same. */
export function wipedParts(caught: readonly ValuePart[], earlier: readonly unknown[], result: unknown): ValuePart[] {
  if (caught.length === 0) return [];
  const [before, after] = [new Set(earlier.flatMap((each) => [...singleValuesOf(each)])), singleValuesOf(result)];
  return caught.filter(({ path, value }) => {
    const values = singleValuesOf(value, path);
    return overlap(values, before) && [...values].some((each) => !after.has(each));
  });
}
