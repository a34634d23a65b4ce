import type { ZodType } from "zod/v4";
import { isPlainObject, own, type Row, sameValue } from "#protocol";
import {
  converts,
  type Judges,
  judgesFitting,
  judgesOf,
  judgesOfItem,
  judgesOfKey,
} from "../../define/schema-parts.js";
import type { ValuePart } from "../changeset/change.js";
import { findInput, outputOf } from "./find-input.js";
import { pairItems } from "./pair-items.js";

type Path = ValuePart["path"];

export interface Input {
  readonly input: unknown;
  /** The stored parts that the schema will change. They can be saved only where the row still has them. */
  readonly unproven: readonly ValuePart[];
}

/** What to give the schema for a value that was made from `seen`, so that the parts which they share come out as they are. */
export async function asInput(schema: ZodType, value: unknown, seen: unknown): Promise<Input> {
  const unproven: ValuePart[] = [];
  const input = await reverse(judgesOf(schema), value, seen, [], unproven);
  // `.catch()` would store its fallback without a word.
  const { def } = schema._zod as { def: { type: string; innerType?: ZodType } };
  if (def.type === "catch" && sameValue(value, seen) && (await outputOf(judgesOf(schema), input)) === undefined)
    unproven.push({ path: [], value });
  return { input, unproven };
}

async function reverse(
  judges: Judges,
  value: unknown,
  seen: unknown,
  path: Path,
  unproven: ValuePart[],
): Promise<unknown> {
  if (seen === undefined || value === null) return value;
  if (judges.some(converts)) {
    if (sameValue(value, seen)) return reverseWhole(judges, { path, value }, unproven);
    if (isPlainObject(value) && isPlainObject(seen))
      for (const key of await keysConvertedAgain(judges, value, seen))
        unproven.push({ path: [...path, key], value: value[key] });
    return value;
  }
  if (isPlainObject(value) && isPlainObject(seen)) {
    const fitting = judgesFitting(judges, [value]);
    const entries: [string, unknown][] = [];
    for (const [key, part] of Object.entries(value))
      entries.push([key, await reverse(judgesOfKey(fitting, key), part, own(seen, key), [...path, key], unproven)]);
    return Object.fromEntries(entries);
  }
  if (!Array.isArray(value) || !Array.isArray(seen)) return value;
  const items: unknown[] = [];
  for (const [at, { earlier }] of pairItems(value, seen).entries())
    items.push(await reverse(judgesOfItem(judges, at), value[at], earlier, [...path, at], unproven));
  return items;
}

async function reverseWhole(judges: Judges, part: ValuePart, unproven: ValuePart[]): Promise<unknown> {
  const input = await findInput(judges, part.value);
  if (input !== undefined) return input;
  // A schema that leaves its own output alone only tidies, as one that trims or sorts does.
  const once = await outputOf(judges, part.value);
  if (once === undefined || !sameValue(once, await outputOf(judges, once))) unproven.push(part);
  return part.value;
}

/** Of an object that is converted as a whole, the keys that were not edited, and that each conversion changes further. */
async function keysConvertedAgain(judges: Judges, value: Row, seen: Row): Promise<string[]> {
  const output = await outputOf(judges, value);
  const twice = await outputOf(judges, await outputOf(judges, seen));
  // Last, so that a key which is stamped with the time cannot equal the output's and yet differ from `twice`.
  const once = await outputOf(judges, seen);
  if (!isPlainObject(output) || !isPlainObject(once) || !isPlainObject(twice)) return [];
  const isUntouched = (key: string): boolean => sameValue(value[key], own(seen, key));
  const drifts = (key: string): boolean => sameValue(output[key], once[key]) && !sameValue(once[key], twice[key]);
  return Object.keys(value).filter((key) => isUntouched(key) && drifts(key));
}
