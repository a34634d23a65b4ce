import type { ZodType } from "zod/v4";
import { isPlainObject, own, sameValue } from "#protocol";
import {
  converts,
  type Judges,
  judgesFitting,
  judgesOf,
  judgesOfItem,
  judgesOfKey,
  judgesWithin,
  keyConverters,
} from "../../define/schema-parts.js";
import type { Trial, ValuePart } from "../changeset/change.js";
import { convertsItemsAgain, drifts, fedBack, trialOfKey } from "./converted-again.js";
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
  if (judges.some(converts)) return reverseConverted(judges, { path, value }, seen, unproven);
  if (isPlainObject(value) && isPlainObject(seen)) {
    const fitting = judgesFitting(judges, [value]);
    const entries: [string, unknown][] = [];
    const converters = keyConverters(fitting);
    for (const [key, part] of Object.entries(value)) {
      const [earlier, below] = [own(seen, key), [...path, key]];
      const failed: ValuePart[] = [];
      const isConverted = converters.length > 0 && earlier !== undefined;
      const name = isConverted ? await reverseWhole(converters, { path: below, value: key }, failed) : key;
      if (failed.length > 0) unproven.push({ path: below, value: part });
      const input = await reverse(judgesOfKey(fitting, key), part, earlier, below, unproven);
      // Where the user has entered that very name, the two are one key, and the entered one counts.
      if (name === key || !Object.hasOwn(value, String(name))) entries.push([String(name), input]);
    }
    return Object.fromEntries(entries);
  }
  if (!Array.isArray(value) || !Array.isArray(seen)) return value;
  const items: unknown[] = [];
  for (const [at, { earlier }] of pairItems(value, seen).entries())
    items.push(await reverse(judgesOfItem(judges, at), value[at], earlier, [...path, at], unproven));
  return items;
}

/** A transform of an object or a list is given what the schemas of its parts make, so those parts are reversed first. */
async function reverseConverted(
  judges: Judges,
  part: ValuePart,
  seen: unknown,
  unproven: ValuePart[],
): Promise<unknown> {
  const { path, value } = part;
  if (!isPlainObject(value) && !Array.isArray(value))
    return sameValue(value, seen) ? reverseWhole(judges, part, unproven) : value;
  const within = judges.flatMap(judgesWithin);
  const asStored = (stored: unknown): Promise<unknown> => reverse(within, stored, stored, path, []);
  const again = async (stored: unknown): Promise<unknown> => outputOf(judges, await asStored(stored));
  if (sameValue(value, seen)) {
    const once = await again(value);
    const onlyTidies = once !== undefined && sameValue(once, await again(once));
    return onlyTidies ? asStored(value) : reverseWhole(judges, part, unproven);
  }
  const input = await reverse(within, value, seen, path, unproven);
  const output = await outputOf(judges, input);
  const twice = await again(await again(seen));
  // Last, so that a key which is stamped with the time cannot equal the output's and yet differ from `twice`.
  const once = await again(seen);
  if (output === undefined) return input;
  const trial = once === undefined ? await trialAhead(judges, input, output, seen) : { once, twice };
  for (const each of partsConvertedAgain(part, seen, output, trial)) unproven.push(each);
  return input;
}

/** The trial on what was sent, made while there is time to wait for a schema. */
export async function trialAhead(judges: Judges, sent: unknown, output: unknown, stored: unknown): Promise<Trial> {
  const next = fedBack(sent, output, stored);
  if (sameValue(next, sent)) return { once: output, twice: output };
  const twice = await outputOf(judges, next);
  return { once: await outputOf(judges, sent), twice };
}

async function reverseWhole(judges: Judges, part: ValuePart, unproven: ValuePart[]): Promise<unknown> {
  const input = await findInput(judges, part.value);
  if (input !== undefined) return input;
  // A schema that leaves its own output alone only tidies, as one that trims or sorts does.
  const once = await outputOf(judges, part.value);
  if (once === undefined || !sameValue(once, await outputOf(judges, once))) unproven.push(part);
  return part.value;
}

/** Of a value that is converted as a whole, the parts that were not edited, and that each conversion changes further. */
function partsConvertedAgain(part: ValuePart, seen: unknown, output: unknown, trial: Trial): ValuePart[] {
  const { path, value } = part;
  if (isPlainObject(value) && isPlainObject(seen) && isPlainObject(output))
    return Object.keys(value).flatMap((key) =>
      partsConvertedAgain(
        { path: [...path, key], value: value[key] },
        own(seen, key),
        own(output, key),
        trialOfKey(trial, key),
      ),
    );
  return (sameValue(value, seen) && drifts(output, trial)) || convertsItemsAgain(value, seen, output, trial)
    ? [part]
    : [];
}
