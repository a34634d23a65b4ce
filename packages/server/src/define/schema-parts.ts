import type { ZodType } from "zod/v4";
import type { $ZodChecks, $ZodType, $ZodTypes } from "zod/v4/core";
import { isPlainObject, own } from "#protocol";

// What a zod schema says of the parts of a value, read from its definition wherever that tells.

/** The schemas that may judge one value. None of them is a wrapper, a union or an intersection. */
export type Judges = readonly $ZodTypes[];

const definitionOf = (schema: $ZodType): $ZodTypes["_zod"]["def"] => (schema as $ZodTypes)._zod.def;

/** The schemas to which this one hands its own value. Undefined if it judges the value itself. */
function delegatesOf(schema: $ZodType): readonly $ZodType[] | undefined {
  const def = definitionOf(schema);
  if ("innerType" in def) return [def.innerType];
  // Not from the getter, which may make a new schema at each call.
  if (def.type === "lazy") return [(schema._zod as { innerType?: $ZodType }).innerType ?? def.getter()];
  if (def.type === "intersection") return [def.left, def.right];
  return def.type === "union" ? def.options : undefined;
}

export function judgesOf(schema: $ZodType): Judges {
  const delegates = overwrites(schema) ? undefined : delegatesOf(schema);
  return delegates ? delegates.flatMap(judgesOf) : [schema as $ZodTypes];
}

/** Has what a function that escapes, encodes or tidies a text would change. */
const SAMPLE_TEXT = ` Aa é<&>"'\\/%_*\n1 `;

/** Whether it changes nothing the second time, as `trim` and its like. zod's definition does not tell those from others. */
function onlyTidies(overwrite: (text: string) => unknown): boolean {
  try {
    const once = overwrite(SAMPLE_TEXT);
    return overwrite(once as string) === once;
  } catch {
    return false;
  }
}

function overwrites(schema: $ZodType): boolean {
  const { type, checks = [] } = definitionOf(schema);
  return (checks as $ZodChecks[]).some(
    ({ _zod: { def } }) => def.check === "overwrite" && !(type === "string" && onlyTidies(def.tx)),
  );
}

/** It gives the value to a function of the application's, which may make anything of it. */
export const converts = (judge: $ZodType): boolean =>
  ["pipe", "transform"].includes(definitionOf(judge).type) || overwrites(judge);

/** The schemas that judge a value before or after the function that `converts` it. */
export function judgesWithin(judge: $ZodTypes): Judges {
  const def = definitionOf(judge);
  if (def.type === "pipe") return [def.in, def.out].flatMap(judgesOf).flatMap(judgesWithin);
  return converts(judge) ? [] : [judge];
}

/** False only if the schema of a record's keys lists them all, and this is none of them. */
function mayBeKey(keyType: $ZodType, key: string): boolean {
  return judgesOf(keyType).some((judge) => {
    const def = definitionOf(judge);
    // Not from `_zod.values`, which some versions of `z.partialRecord` clear.
    if (def.type === "enum") return Object.values(def.entries).map(String).includes(key);
    return def.type === "literal" ? def.values.map(String).includes(key) : def.type !== "never";
  });
}

/** The schemas that may make another key of a record's. */
export const keyConverters = (judges: Judges): Judges =>
  judges.flatMap((judge) => {
    const def = definitionOf(judge);
    return def.type === "record" ? judgesOf(def.keyType).filter(converts) : [];
  });

/** None if every one of them drops this key. */
export function judgesOfKey(judges: Judges, key: string): Judges {
  return judges.flatMap((judge) => {
    const def = definitionOf(judge);
    if (def.type === "any" || def.type === "unknown" || def.type === "custom") return [judge];
    if (def.type === "record") return def.mode === "loose" || mayBeKey(def.keyType, key) ? judgesOf(def.valueType) : [];
    const member = def.type === "object" ? (own(def.shape, key) ?? def.catchall) : undefined;
    // A strict object's catchall is `never`.
    return member && definitionOf(member).type !== "never" ? judgesOf(member) : [];
  });
}

export function judgesOfItem(judges: Judges, at: number): Judges {
  return judges.flatMap((judge) => {
    const def = definitionOf(judge);
    if (def.type === "any" || def.type === "unknown" || def.type === "custom") return [judge];
    const item = def.type === "array" ? def.element : def.type === "tuple" && (def.items[at] ?? def.rest);
    return item ? judgesOf(item) : [];
  });
}

/** Leaves out the options of a union whose literal keys, such as a discriminator, fit none of the objects. */
export function judgesFitting(judges: Judges, objects: readonly unknown[]): Judges {
  const fits = (judge: $ZodType, value: unknown): boolean => {
    const def = definitionOf(judge);
    if (def.type !== "object" || !isPlainObject(value)) return true;
    const allows = ([key, { _zod }]: [string, $ZodType]): boolean =>
      value[key] === undefined || (_zod.values?.has(value[key] as string) ?? true);
    return Object.entries(def.shape).every(allows);
  };
  const fitting = judges.length > 1 ? judges.filter((judge) => objects.some((value) => fits(judge, value))) : judges;
  return fitting.length > 0 ? fitting : judges;
}

function partsOf(judge: $ZodType): readonly $ZodType[] {
  const def = definitionOf(judge);
  switch (def.type) {
    case "object":
      return [...Object.values(def.shape), ...(def.catchall ? [def.catchall] : [])];
    case "record":
      return [def.keyType, def.valueType];
    case "pipe":
      return [def.in, def.out];
    case "array":
      return [def.element];
    case "tuple":
      return [...def.items, ...(def.rest ? [def.rest] : [])];
    default:
      return [];
  }
}

/** A recursive schema that is made anew at each level has no end. */
const MAX_JUDGES = 10_000;

function hasAnywhere(schema: $ZodType, isWanted: (schema: $ZodType) => boolean): boolean {
  const found = new Set([schema]);
  // A Set's iterator also visits what is added on the way.
  for (const each of found) {
    if (isWanted(each)) return true;
    if (found.size < MAX_JUDGES) for (const part of delegatesOf(each) ?? partsOf(each)) found.add(part);
  }
  return false;
}

/** Whether it `converts` the value, or any part of it. */
export const convertsAnywhere = (schema: $ZodType): boolean => hasAnywhere(schema, converts);

/** Whether a `.catch()` may put its fallback in the place of the value, or of any part of it. */
export const catchesAnywhere = (schema: $ZodType): boolean =>
  hasAnywhere(schema, (each) => definitionOf(each).type === "catch");

/** Whether it puts a value in the place of one that is left out. */
export function hasDefault(schema: $ZodType | undefined): boolean {
  if (!schema) return false;
  const def = definitionOf(schema);
  if (def.type === "default" || def.type === "prefault") return true;
  // `z.preprocess` is a pipe that begins with its function.
  if (def.type === "pipe")
    return hasDefault(definitionOf(def.in).type === "transform" ? def.out : def.in) || fillsIn(schema);
  return !!delegatesOf(schema)?.some(hasDefault);
}

function isOptional(schema: $ZodType): boolean {
  const def = definitionOf(schema);
  if (def.type === "pipe") return isOptional(def.in);
  return def.type === "optional" || !!delegatesOf(schema)?.some(isOptional);
}

/** As `.optional().transform((x) => x ?? 5)` does. Only its output tells that from a transform which passes nothing on. */
function fillsIn(pipe: $ZodType): boolean {
  try {
    const output = isOptional(pipe) ? (pipe as ZodType).safeParse(undefined).data : undefined;
    return (output ?? null) !== null && !Number.isNaN(output);
  } catch {
    return false;
  }
}
