import { isBytes, isDate } from "./built-ins.js";
import { badRequest } from "./errors.js";
import { instanceFromText, instanceToText } from "./instances.js";

/** Anything that JSON can hold. A generated client gives this type to a JSON field of which it knows no more. */
export type JsonValue = string | number | boolean | null | readonly JsonValue[] | { readonly [key: string]: JsonValue };

/** Field names and their values. */
export type Row = Readonly<Record<string, unknown>>;

/** A value as it travels and is stored: a JSON scalar as it is, anything else as `[tag, ...parts]`. */
export type Encoded = string | number | boolean | null | readonly Encoded[];

/** Stands for a key field of a row that the same changeset adds. */
export class Reference {
  constructor(
    readonly change: number,
    readonly field: string,
  ) {}
}

const MAX_DEPTH = 200;

// PostgreSQL keeps microseconds and a Date cannot. They ride beside the Date, so that keys and tokens stay exact.
const microseconds = new WeakMap<Date, number>();

export function withMicroseconds(date: Date, micros: number): Date {
  microseconds.set(date, micros);
  return date;
}

export function microsecondsOf(date: Date): number | undefined {
  return microseconds.get(date);
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === null || Object.getPrototypeOf(prototype) === null;
}

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192) text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}

export function fromBase64(base64: string): Uint8Array {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}

export function encodeValue(value: unknown, depth: number = 0): Encoded {
  if (typeof value === "string" || typeof value === "boolean" || value === null) return value;
  if (typeof value === "number") return Number.isFinite(value) ? value : ["n", String(value)];
  if (isDate(value)) {
    const micros = microseconds.get(value);
    const time = Number.isNaN(value.getTime()) ? null : value.getTime();
    return micros === undefined ? ["d", time] : ["d", time, micros];
  }
  if (typeof value === "bigint") return ["i", value.toString()];
  if (value === undefined) return ["u"];
  if (isBytes(value)) return ["b", toBase64(value)];
  if (value instanceof Reference) return ["r", value.change, value.field];
  if (depth > MAX_DEPTH) throw badRequest(`A value is circular, or nested more than ${MAX_DEPTH} levels deep.`);
  if (Array.isArray(value)) return ["a", ...Array.from(value, (item) => encodeValue(item, depth + 1))];
  if (!isPlainObject(value)) return ["s", instanceToText(value)];
  // Names travel as array items, so "constructor" and "__proto__" are text like any other.
  const parts: Encoded[] = ["o"];
  for (const name of Object.keys(value)) {
    if (value[name] !== undefined) parts.push(name, encodeValue(value[name], depth + 1));
  }
  return parts;
}

/** The inverse of `encodeValue`, for untrusted input. Arrays and objects come back frozen. */
export function decodeValue(encoded: unknown, depth: number = 0): unknown {
  if (typeof encoded !== "object" || encoded === null) return encoded;
  if (depth > MAX_DEPTH + 1) throw badRequest(`A value is nested more than ${MAX_DEPTH} levels deep.`);
  const parts: readonly unknown[] = Array.isArray(encoded) ? encoded : [];
  const first = parts[1];
  const second = parts[2];
  switch (parts[0]) {
    case "d": {
      if (typeof first !== "number" && first !== null) break;
      const date = new Date(first ?? Number.NaN);
      if (second === undefined) return date;
      if (typeof second !== "number" || !Number.isInteger(second) || second < 0 || second > 999) break;
      return withMicroseconds(date, second);
    }
    case "a":
      return Object.freeze(parts.slice(1).map((item) => decodeValue(item, depth + 1)));
    case "o": {
      const entries: [string, unknown][] = [];
      for (let at = 1; at < parts.length; at += 2) {
        const name = parts[at];
        if (typeof name !== "string") throw badRequest("An encoded object has a name that is not text.");
        entries.push([name, decodeValue(parts[at + 1], depth + 1)]);
      }
      return Object.freeze(Object.fromEntries(entries));
    }
    case "u":
      return undefined;
    case "r":
      if (typeof first === "number" && typeof second === "string") return new Reference(first, second);
      break;
    default:
      if (typeof first === "string") return decodeText(parts[0], first);
  }
  throw badRequest("A value is not in ifmatch's encoding.");
}

function decodeText(tag: unknown, text: string): unknown {
  try {
    if (tag === "n") return Number(text);
    if (tag === "b") return fromBase64(text);
    if (tag === "s") return instanceFromText(text);
    // Parsing a bigint takes more than linear time, and no column holds one of this length.
    if (tag === "i" && text.length <= 2000) return BigInt(text);
  } catch {
    // Reported below, like any other malformed value.
  }
  throw badRequest("A value is not in ifmatch's encoding.");
}

/** Applies `replace` to every leaf of a value. A part in which nothing changes keeps its identity. */
export function mapLeaves(value: unknown, replace: (leaf: unknown) => unknown, depth: number = 0): unknown {
  const isList = Array.isArray(value);
  if ((!isList && !isPlainObject(value)) || depth > MAX_DEPTH) return replace(value);
  const parts = value as Record<string, unknown>;
  let changed: Map<string, unknown> | undefined;
  for (const name of Object.keys(parts)) {
    const mapped = mapLeaves(parts[name], replace, depth + 1);
    if (!Object.is(mapped, parts[name])) changed = (changed ?? new Map(Object.entries(parts))).set(name, mapped);
  }
  return changed ? (isList ? [...changed.values()] : Object.fromEntries(changed)) : value;
}
