import {
  badRequest,
  checkValue,
  encodeValue,
  type FieldDescription,
  fromBase64,
  own,
  quoted,
  type Row,
  toBase64,
} from "#protocol";
import type { SetModel } from "../define/model.js";
import { digestOf } from "../host/call.js";
import { project } from "../host/projection.js";

/** Dates are ISO 8601, bigints are decimal strings, and bytes are base64. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, name, item: unknown) {
    // `item` has been through toJSON already, which turns a Buffer into a list of numbers.
    const raw = this[name];
    if (raw instanceof Uint8Array) return toBase64(raw);
    return typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item)) ? String(item) : item;
  });
}

/** A digest of all that a client can see, so it is strong, and needs no timestamp. */
export function etagOf(set: SetModel, row: Row): string {
  return `"${digestOf(JSON.stringify(encodeValue(project(set, row))))}"`;
}

const DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

/** A value that cannot be converted is left as it is, for validation to refuse by name. */
export function fromJson({ kind }: FieldDescription, value: unknown): unknown {
  if (kind === "bigint" && Number.isSafeInteger(value)) return BigInt(value as number);
  if (typeof value !== "string") return value;
  if (kind === "bigint" && /^-?\d{1,1000}$/.test(value)) return BigInt(value);
  if (kind === "number" && /^-?Infinity$/.test(value)) return Number(value);
  if (kind === "bytes" && value.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(value)) return fromBase64(value);
  const day = kind === "date" && DATE.exec(value)?.[1];
  // Date would take 30 February for a day in March.
  return day && new Date(day).toJSON()?.startsWith(day) ? new Date(value) : value;
}

export function rowFromJson(set: SetModel, body: Row): Record<string, unknown> {
  const entries = Object.entries(body).map(([name, value]) => {
    const field = own(set.description.fields, name);
    if (!field) throw badRequest(`${set.description.entity} has no field ${quoted(name)}.`);
    return [name, fromJson(field, value)];
  });
  return Object.fromEntries(entries);
}

/** The parts of a composite key are joined by commas, each percent-encoded. */
export function keyToPath(set: SetModel, row: Row): string {
  const parts = set.key.map((field) => encodeURIComponent(JSON.parse(toJson(row[field]))));
  return parts.join(",");
}

/** Undefined when the text cannot be a key of this set. */
export function keyFromPath(set: SetModel, segment: string): Row | undefined {
  const parts = set.key.length === 1 ? [segment] : segment.split(",");
  if (parts.length !== set.key.length) return undefined;
  const entries = set.key.map((name, at): [string, unknown] => {
    const field = set.description.fields[name] as FieldDescription;
    const text = decodeSegment(parts[at] as string);
    // Only the number's own spelling, so that 9007199254740993 cannot name its neighbour.
    if (field.kind === "number") return [name, String(Number(text)) === text ? Number(text) : undefined];
    if (field.kind === "boolean") return [name, own({ true: true, false: false }, text)];
    return [name, fromJson(field, text)];
  });
  const fits = ([name, value]: [string, unknown]): boolean =>
    value !== undefined &&
    !checkValue({ ...(set.entity.fields.get(name)?.stored as FieldDescription), checks: keyChecks(set, name) }, value);
  return entries.every(fits) ? Object.fromEntries(entries) : undefined;
}

/** SQLite holds text of any length whatever the column says, and such a row must still be found. */
const keyChecks = (set: SetModel, name: string): FieldDescription["checks"] =>
  set.entity.fields.get(name)?.stored.checks?.filter(({ is }) => is !== "maxLength");

export function decodeSegment(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw badRequest("The path is not valid percent-encoded UTF-8.");
  }
}
