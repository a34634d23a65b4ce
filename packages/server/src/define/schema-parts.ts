import type { $ZodChecks, $ZodType, $ZodTypes } from "zod/v4/core";
import { isPlainObject, own } from "#protocol";

// What a zod schema says of the parts of a value, read from its definition and without parsing a value.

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

/** None if every one of them drops this key. */
export function judgesOfKey(judges: Judges, key: string): Judges {
  return judges.flatMap((judge) => {
    const def = definitionOf(judge);
    if (def.type === "any" || def.type === "unknown" || def.type === "custom") return [judge];
    if (def.type === "record") return judgesOf(def.valueType);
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
      return [def.valueType];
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

/** Whether it `converts` the value, or any part of it. */
export function convertsAnywhere(schema: $ZodType): boolean {
  const found = new Set(judgesOf(schema));
  // A Set's iterator also visits what is added on the way.
  for (const judge of found) {
    if (converts(judge)) return true;
    if (found.size < MAX_JUDGES) for (const part of partsOf(judge).flatMap(judgesOf)) found.add(part);
  }
  return false;
}

/** Whether it puts a value in the place of one that is left out. */
export function hasDefault(schema: $ZodType | undefined): boolean {
  if (!schema) return false;
  const def = definitionOf(schema);
  if (def.type === "default" || def.type === "prefault") return true;
  // `z.preprocess` is a pipe that begins with its function.
  if (def.type === "pipe") return hasDefault(definitionOf(def.in).type === "transform" ? def.out : def.in);
  return !!delegatesOf(schema)?.some(hasDefault);
}
