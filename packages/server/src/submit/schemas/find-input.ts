import type { ZodType } from "zod/v4";
import { isDate, sameValue } from "#protocol";
import type { Judges } from "../../define/schema-parts.js";

// To find an input from which a schema makes a value is to prove that the client could have entered that value. Each
// guess is run through the schema, so a wrong one does no harm, and a value that the schema forbids is never found.

/** Undefined if the input is refused. The application's code may also throw on an input that no user gave. */
export async function outputOf(judges: Judges, input: unknown): Promise<unknown> {
  for (const judge of judges) {
    const result = await (judge as unknown as ZodType).safeParseAsync(input).catch(() => undefined);
    if (result?.success) return result.data;
  }
  return undefined;
}

/** Undefined if none is found. */
export async function findInput(judges: Judges, wanted: unknown): Promise<unknown> {
  const once = await outputOf(judges, wanted);
  if (sameValue(once, wanted)) return wanted;
  for (const guess of [...(await encodings(judges, wanted)), ...spellings(wanted, once)])
    if (sameValue(await outputOf(judges, guess), wanted)) return guess;
  if (!["number", "bigint", "string"].includes(typeof wanted) || !Number.isFinite(Number(wanted))) return undefined;
  return (await solve(judges, wanted, Number)) ?? (await solve(judges, wanted, String));
}

/** A `z.codec` knows its own way back. Any other transform throws, and before zod 4.1 there is no such method. */
async function encodings(judges: Judges, wanted: unknown): Promise<unknown[]> {
  const encode = async (judge: unknown): Promise<unknown> => (judge as ZodType).encodeAsync(wanted);
  const results = await Promise.allSettled(judges.map(encode));
  return results.flatMap((result) => (result.status === "fulfilled" ? [result.value] : []));
}

const SEPARATORS: readonly string[] = [",", ", ", ";", "\n", " ", "|"];

/** The forms in which such a value is commonly entered. `once` is what the schema makes of the value itself. */
function spellings(wanted: unknown, once: unknown): unknown[] {
  if (isDate(wanted)) return [wanted.toJSON(), wanted.toJSON()?.slice(0, 10), wanted.getTime()];
  if (typeof wanted === "boolean") return [String(wanted), Number(wanted), !wanted];
  if (typeof wanted === "object") {
    const joined = Array.isArray(wanted) && wanted.every((item) => typeof item !== "object");
    const lists = joined ? SEPARATORS.map((separator) => wanted.join(separator)) : [];
    return [...lists, ...attempt(() => JSON.stringify(wanted))];
  }
  if (typeof wanted !== "string") return [String(wanted)];
  const parsed = [...attempt(() => JSON.parse(wanted)), ...SEPARATORS.map((separator) => wanted.split(separator))];
  return [...withoutAffixes(wanted, once), ...parsed, new Date(wanted)];
}

function attempt(make: () => unknown): unknown[] {
  try {
    return [make()];
  } catch {
    return [];
  }
}

/** What the schema has put around the text this time, it has put around the input before. */
function withoutAffixes(text: string, once: unknown): string[] {
  if (typeof once !== "string") return [];
  const starts = [once.indexOf(text), once.lastIndexOf(text)].filter((start) => start >= 0);
  return starts.map((start) => text.slice(start, text.length - (once.length - start - text.length)));
}

const MAX_STEPS = 8;

/** The secant method, for a change of unit. `spell` gives a number as the schema takes it. */
async function solve(judges: Judges, wanted: unknown, spell: (input: number) => unknown): Promise<unknown> {
  const target = Number(wanted);
  const points: { readonly input: number; readonly output: number }[] = [];
  const hits = async (input: number): Promise<boolean> => {
    const output = await outputOf(judges, spell(input));
    if (output !== undefined && typeof output !== "object" && points.at(-1)?.output !== Number(output))
      points.push({ input, output: Number(output) });
    return sameValue(output, wanted);
  };
  // The schema may bound its input, so the first points are looked for at several scales.
  for (const input of [target, target / 100, target * 100, target / 1000, 1, 2, 10, 100])
    if (await hits(input)) return spell(input);
  for (let step = 0; step < MAX_STEPS; step++) {
    const [a, b] = points.slice(-2);
    if (!a || !b) return undefined;
    const estimate = b.input + ((target - b.output) * (b.input - a.input)) / (b.output - a.output);
    // A user has typed few digits, and only those give the very same float.
    for (const input of [Number(estimate.toPrecision(12)), estimate, Math.round(estimate)])
      if (Number.isFinite(input) && (await hits(input))) return spell(input);
    if (points.at(-1) === b) return undefined;
  }
  return undefined;
}
