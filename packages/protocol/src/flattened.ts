import { isBytes, isDate, isMapOrSet } from "./built-ins.js";
import type { FieldDescription } from "./description.js";
import { decodeValue, encodeValue, isPlainObject } from "./values.js";

// JSON writes a `File` or an `ArrayBuffer` as `{}`, and leaves a function out, all without an error. So does superjson.
// No later check can tell, so such a value must be found before it is first written as text.

const isSimple = (value: unknown): boolean =>
  value === null || !["object", "function", "symbol"].includes(typeof value);

/** The type of the first function, symbol or instance of a class that `isLost`, at any depth. The value may be circular. */
function lostType(value: unknown, isLost: (part: object) => boolean): string | undefined {
  if (isSimple(value)) return undefined;
  // A Set's iterator also visits what is added on the way.
  const parts = new Set([value as object]);
  for (const part of parts) {
    if (isDate(part) || isBytes(part)) continue;
    const isPlain = Array.isArray(part) || isPlainObject(part);
    if (!isPlain && (typeof part !== "object" || isLost(part))) return part.constructor?.name || "value";
    if (!isPlain && !isMapOrSet(part)) continue;
    for (const item of isPlain ? Object.values(part) : part) if (!isSimple(item)) parts.add(item);
  }
  return undefined;
}

const isEmpty = (object: object): boolean => Object.keys(object).length === 0;

/**
 * The type of a part of the value that would not reach the server, if there is one.
 *
 * | An instance of a class arrives as | In a JSON field                  | Where a schema or a custom type converts it |
 * | --------------------------------- | -------------------------------- | ------------------------------------------- |
 * | itself                            | is left to the field's own check | is carried                                  |
 * | its members, or its `toJSON()`    | is lost                          | is carried                                  |
 * | `{}`                              | is lost                          | is lost                                     |
 */
export function uncarriedType(value: unknown, field?: FieldDescription): string | undefined {
  const isJson = field?.kind === "json" && !field.converted;
  return lostType(value, (instance) => {
    let copy: unknown;
    try {
      copy = decodeValue(encodeValue(instance));
    } catch {
      // This client carries no instances.
      return true;
    }
    if (isPlainObject(copy)) return isJson || isEmpty(copy);
    return isJson && (isSimple(copy) || Array.isArray(copy));
  });
}

/** For what server code writes to a JSON column. As in Drizzle, an instance may be stored as its members or its `toJSON()`. */
export function typeLostInJson(value: unknown): string | undefined {
  return lostType(value, (instance) => !("toJSON" in instance) && isEmpty(instance));
}
