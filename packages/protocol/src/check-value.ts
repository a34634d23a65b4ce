import { isBytes, isDate } from "./built-ins.js";
import type { Check, FieldDescription, ValueKind } from "./description.js";
import { ensure } from "./equality.js";
import { isPlainObject } from "./values.js";

const KINDS: Record<Exclude<ValueKind, "json">, readonly [noun: string, test: (value: unknown) => boolean]> = {
  string: ["text", (value) => typeof value === "string"],
  number: ["a number", (value) => typeof value === "number" && !Number.isNaN(value)],
  boolean: ["true or false", (value) => typeof value === "boolean"],
  bigint: ["a bigint", (value) => typeof value === "bigint"],
  date: ["a valid Date", (value) => isDate(value) && !Number.isNaN(value.getTime())],
  bytes: ["a Uint8Array", (value) => isBytes(value)],
  array: ["an array", Array.isArray],
  custom: ["a value", (value) => value !== undefined],
};

const MAX_JSON_DEPTH = 100;

/** What is wrong with a value as JSON, if anything. `depth` counts the arrays and objects around it. */
function checkJson(value: unknown, depth: number): string | undefined {
  if (value === null || typeof value === "string" || typeof value === "boolean" || Number.isFinite(value))
    return undefined;
  if (!Array.isArray(value) && !isPlainObject(value)) return "Must be a JSON value.";
  if (depth >= MAX_JSON_DEPTH) return `Must not be nested more than ${MAX_JSON_DEPTH} levels deep.`;
  for (const item of Array.isArray(value) ? value : Object.values(value).filter((each) => each !== undefined)) {
    const problem = checkJson(item, depth + 1);
    if (problem) return problem;
  }
  return undefined;
}

/** What is wrong with a value's type, if anything. */
export function checkKind(kind: ValueKind, value: unknown): string | undefined {
  if (kind === "json") return checkJson(value, 0);
  const [noun, test] = KINDS[kind];
  return test(value) ? undefined : `Must be ${noun}.`;
}

/** What is wrong with a value for a field, if anything. */
export function checkValue(field: FieldDescription, value: unknown): string | undefined {
  if (value === null) return field.nullable ? undefined : "Must have a value.";
  const wrongKind = checkKind(field.kind, value);
  if (wrongKind) return wrongKind;
  // Both databases would silently store U+FFFD in its place.
  if (typeof value === "string" && /\p{Surrogate}/u.test(value)) return "Holds half of a Unicode surrogate pair.";
  for (const check of field.checks ?? []) {
    const failure = runCheck(check, value);
    if (failure) return check.message ?? failure;
  }
  return undefined;
}

const patterns = new Map<string, RegExp>();

function runCheck(check: Check, value: unknown): string | false {
  switch (check.is) {
    case "integer":
      return !Number.isSafeInteger(value) && "Must be a whole number that JavaScript holds exactly.";
    case "gte":
      return (value as number) < (check.value as number) && `Must be at least ${check.value}.`;
    case "gt":
      return (value as number) <= (check.value as number) && `Must be more than ${check.value}.`;
    case "lte":
      return (value as number) > (check.value as number) && `Must be at most ${check.value}.`;
    case "lt":
      return (value as number) >= (check.value as number) && `Must be less than ${check.value}.`;
    case "minLength":
      if ((value as string).length >= check.value) return false;
      return check.value === 1 ? "Must not be empty." : `Must have a length of at least ${check.value}.`;
    case "maxLength": {
      // Databases count code points, of which text never has more than it has UTF-16 units.
      const text = value as string;
      const tooLong = text.length > check.value && (text.length > 2 * check.value || [...text].length > check.value);
      return tooLong && `Must have a length of at most ${check.value}.`;
    }
    case "pattern": {
      const pattern = ensure(patterns, `${check.flags}/${check.value}`, () => new RegExp(check.value, check.flags));
      return (value as string).search(pattern) < 0 && "Is not in the expected format.";
    }
    case "oneOf":
      return !check.value.includes(value as string) && `Must be one of: ${check.value.join(", ")}.`;
    default:
      // A rule from a newer generator: the server still enforces it.
      return false;
  }
}
