import { isBytes, isDate } from "./built-ins.js";
import { decodeValue, encodeValue, isPlainObject, microsecondsOf, type Row } from "./values.js";

/**
 * Whether two values are the same data. Tokens are compared with this and never in SQL, where collations, NULL and
 * the order of JSON keys would each give a wrong answer.
 */
export function sameValue(a: unknown, b: unknown): boolean {
  if (a === b) return true;
  if (!isObject(a) && !isObject(b)) return Object.is(a, b);
  if (!(isDate(a) && isDate(b))) return sameParts(a, b);
  if (!Object.is(a.getTime(), b.getTime())) return false;
  const [left, right] = [microsecondsOf(a), microsecondsOf(b)];
  return left === undefined || right === undefined || left === right;
}

function sameParts(a: unknown, b: unknown): boolean {
  if (isBytes(a) && isBytes(b)) {
    return a.length === b.length && a.every((byte, at) => byte === b[at]);
  }
  if (Array.isArray(a) && Array.isArray(b)) {
    return a.length === b.length && a.every((item, at) => sameValue(item, b[at]));
  }
  if (isPlainObject(a) && isPlainObject(b)) {
    const names = definedNames(a);
    if (names.length !== definedNames(b).length) return false;
    return names.every((name) => Object.hasOwn(b, name) && sameValue(a[name], b[name]));
  }
  if (!isInstance(a) && !isInstance(b)) return false;
  // A custom type's class is the same when the other side would receive the same.
  const [left, right] = [decodeValue(encodeValue(a)), decodeValue(encodeValue(b))];
  if (!isInstance(left) && !isInstance(right)) return sameValue(left, right);
  return JSON.stringify(encodeValue(left)) === JSON.stringify(encodeValue(right));
}

function isObject(value: unknown): value is object {
  return typeof value === "object" && value !== null;
}

function isInstance(value: unknown): boolean {
  if (!isObject(value) || Array.isArray(value) || isPlainObject(value)) return false;
  return !(isDate(value) || isBytes(value));
}

function definedNames(object: Row): string[] {
  return Object.keys(object).filter((name) => object[name] !== undefined);
}

export function sameFields(fields: readonly string[], a: Row, b: Row): boolean {
  for (const field of fields) if (!sameValue(a[field], b[field])) return false;
  return true;
}

/** A key, or any list of values, as something that a Map can hold. */
export type RowId = string | number;

export function valueId(value: unknown): RowId {
  if (typeof value === "number") return value;
  if (typeof value === "string") return `s${value}`;
  if (isDate(value)) return `d${value.getTime()}.${microsecondsOf(value) ?? 0}`;
  return JSON.stringify(encodeValue(value));
}

export function rowId(fields: readonly string[], row: Row): RowId {
  if (fields.length === 1) return valueId(row[fields[0] as string]);
  return JSON.stringify(fields.map((field) => valueId(row[field])));
}

/** The named fields that `row` has. */
export function pick(fields: readonly string[], row: Row): Record<string, unknown> {
  const picked: Record<string, unknown> = {};
  for (const field of fields) if (row[field] !== undefined) picked[field] = row[field];
  return picked;
}

/** Follows a link between sets: `row`'s `from` fields under the names `to`. Undefined when one of them has no value. */
export function follow(row: Row, from: readonly string[], to: readonly string[]): Row | undefined {
  const target: Record<string, unknown> = {};
  for (let at = 0; at < from.length; at++) {
    const value = row[from[at] as string];
    if (value === null || value === undefined) return undefined;
    target[to[at] as string] = value;
  }
  return target;
}

/** The value of `map` at `key`, made on first use. */
export function ensure<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  let value = map.get(key);
  if (value === undefined) {
    value = make();
    map.set(key, value);
  }
  return value;
}
