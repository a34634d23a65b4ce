import type { Column } from "drizzle-orm";
import type { ZodType } from "zod/v4";
import { type FieldDescription, fromBase64, isBytes, isDate, toBase64, type ValueKind } from "#protocol";
import { describeColumn } from "../define/column.js";
import type { SetModel } from "../define/model.js";
import { itemOf } from "../drizzle/columns.js";
import { readDate } from "./dates.js";

/** Dates are ISO 8601, bigints are decimal strings, and bytes are base64. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, name, item: unknown) {
    // `item` has been through toJSON already, which turns a Buffer into a list of numbers.
    const raw = this[name];
    if (isBytes(raw)) return toBase64(raw);
    return typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item)) ? String(item) : item;
  });
}

/** Told how a value should have been written. */
type OnMisspelt = (message: string) => void;

/** A value that cannot be converted is left as it is. */
export function fromJson(set: SetModel, name: string, value: unknown, onMisspelt: OnMisspelt = () => {}): unknown {
  const field = set.entity.fields.get(name);
  if (field) return fromColumnJson(field.column, field.options.schema, value, onMisspelt);
  return convert((set.description.fields[name] as FieldDescription).kind, value, onMisspelt);
}

function fromColumnJson(column: Column, schema: ZodType | undefined, value: unknown, onMisspelt: OnMisspelt): unknown {
  const item = itemOf(column);
  if (item && Array.isArray(value)) return value.map((each) => fromColumnJson(item, undefined, each, onMisspelt));
  const { kind } = describeColumn(column);
  const isDayOnly = column.getSQLType() === "date";
  return convert(kind === "custom" ? customKind(column, schema) : kind, value, onMisspelt, isDayOnly);
}

/** What a custom type holds is gone at run time. Its field's schema may say, and so may its SQL type. */
function customKind(column: Column, schema: ZodType | undefined): ValueKind {
  const type = schema?.def.type;
  if (type === "date" || type === "bigint") return type;
  if (schema && type !== "custom") return "custom";
  return /^(bytea|blob)$/i.test(column.getSQLType()) && readsAsBytes(column) ? "bytes" : "custom";
}

/** A type may keep text in a binary column, as one that encrypts or compresses does. */
function readsAsBytes(column: Column): boolean {
  try {
    return isBytes(column.mapFromDriverValue(Buffer.alloc(0)));
  } catch {
    return false;
  }
}

/** Validation would refuse a misspelt value too, but in JavaScript's words, which say nothing of how to write it. */
function convert(kind: ValueKind, value: unknown, onMisspelt: OnMisspelt, isDayOnly: boolean = false): unknown {
  const text = typeof value === "string" ? value : undefined;
  if (value === null) return value;
  if (kind === "number" && /^-?Infinity$/.test(text ?? "")) return Number(text);
  if (kind === "bigint") {
    if (Number.isSafeInteger(value) || /^-?\d{1,1000}$/.test(text ?? "")) return BigInt(value as number | string);
    onMisspelt('Must be a whole number. Past 2^53, send its digits as a text, such as "9007199254740993".');
  }
  if (kind === "bytes") {
    if (text !== undefined && text.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(text)) return fromBase64(text);
    onMisspelt("Must be base64, with its padding and no line breaks.");
  }
  if (kind === "date") {
    const date = readDate(value, isDayOnly);
    if (isDate(date)) return date;
    onMisspelt(date);
  }
  return value;
}
