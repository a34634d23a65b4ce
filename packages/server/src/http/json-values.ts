import type { Column } from "drizzle-orm";
import type { ZodType } from "zod";
import { type FieldDescription, fromBase64, toBase64, type ValueKind } from "#protocol";
import { describeColumn } from "../define/column.js";
import type { SetModel } from "../define/model.js";
import { itemOf } from "../drizzle/columns.js";

/** Dates are ISO 8601, bigints are decimal strings, and bytes are base64. */
export function toJson(value: unknown): string {
  return JSON.stringify(value, function (this: Record<string, unknown>, name, item: unknown) {
    // `item` has been through toJSON already, which turns a Buffer into a list of numbers.
    const raw = this[name];
    if (raw instanceof Uint8Array) return toBase64(raw);
    return typeof item === "bigint" || (typeof item === "number" && !Number.isFinite(item)) ? String(item) : item;
  });
}

/** A value that cannot be converted is left as it is, for validation to refuse by name. */
export function fromJson(set: SetModel, name: string, value: unknown): unknown {
  const field = set.entity.fields.get(name);
  if (field) return fromColumnJson(field.column, field.options.schema, value);
  return convert((set.description.fields[name] as FieldDescription).kind, value);
}

function fromColumnJson(column: Column, schema: ZodType | undefined, value: unknown): unknown {
  const item = itemOf(column);
  if (item && Array.isArray(value)) return value.map((each) => fromColumnJson(item, undefined, each));
  const { kind } = describeColumn(column);
  return convert(kind === "custom" ? customKind(column, schema) : kind, value);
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
    return column.mapFromDriverValue(Buffer.alloc(0)) instanceof Uint8Array;
  } catch {
    return false;
  }
}

const DATE = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d))?$/;

function convert(kind: ValueKind, value: unknown): unknown {
  if (kind === "bigint" && Number.isSafeInteger(value)) return BigInt(value as number);
  if (typeof value !== "string") return value;
  if (kind === "bigint" && /^-?\d{1,1000}$/.test(value)) return BigInt(value);
  if (kind === "number" && /^-?Infinity$/.test(value)) return Number(value);
  if (kind === "bytes" && value.length % 4 === 0 && /^[A-Za-z0-9+/]*={0,2}$/.test(value)) return fromBase64(value);
  const day = kind === "date" && DATE.exec(value)?.[1];
  // Date would take 30 February for a day in March.
  return day && new Date(day).toJSON()?.startsWith(day) ? new Date(value) : value;
}
