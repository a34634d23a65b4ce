import { type Column, is, SQL } from "drizzle-orm";
import { type Check, encodeValue, type FieldDescription, type ValueKind } from "#protocol";

const KINDS: Readonly<Record<string, ValueKind>> = {
  string: "string",
  number: "number",
  boolean: "boolean",
  bigint: "bigint",
  date: "date",
  buffer: "bytes",
  json: "json",
  array: "array",
};

const INTEGER_BITS: Readonly<Record<string, number>> = {
  PgSmallInt: 16,
  PgSmallSerial: 16,
  PgInteger: 32,
  PgSerial: 32,
  PgBigInt53: 64,
  PgBigSerial53: 64,
  PgBigInt64: 64,
  PgBigSerial64: 64,
  SQLiteInteger: 64,
  // Beyond 64 bits SQLite would store an approximation.
  SQLiteNumericBigInt: 64,
};

const PLAIN_TEXT: readonly string[] = ["SQLiteText", "PgText", "PgVarchar", "PgChar"];
const DECIMAL_TEXT: readonly string[] = ["SQLiteNumeric", "PgNumeric"];
const UUID = "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$";

export const isInteger = (column: Column): boolean => column.columnType in INTEGER_BITS;

/** The database computes this column and refuses a value for it. */
export const isComputed = (column: Column): boolean =>
  (column.generated !== undefined && column.generated.type !== "byDefault") ||
  column.generatedIdentity?.type === "always";

function checksOf(column: Column): Check[] {
  const checks: Check[] = [];
  const bits = INTEGER_BITS[column.columnType];
  const isBig = column.dataType === "bigint";
  if (bits && !isBig) checks.push({ is: "integer" });
  if (bits && (isBig || bits < 64)) {
    const bound = (value: bigint): number | string => (isBig ? String(value) : Number(value));
    const limit = 2n ** BigInt(bits - 1);
    checks.push({ is: "gte", value: bound(-limit) }, { is: "lte", value: bound(limit - 1n) });
  }
  const { length } = column as { length?: number };
  if (length && column.dataType === "string") checks.push({ is: "maxLength", value: length });
  if (column.enumValues?.length && column.dataType === "string") checks.push({ is: "oneOf", value: column.enumValues });
  if (column.columnType === "PgUUID") checks.push({ is: "pattern", value: UUID, message: "Must be a UUID." });
  return checks;
}

function orderOf(column: Column): FieldDescription["order"] {
  if (DECIMAL_TEXT.includes(column.columnType)) return "decimal";
  // Drizzle stores these digits as a blob, in which 10 sorts before 9.
  if (column.columnType === "SQLiteBigInt") return "none";
  return column.columnType.startsWith("PgEnum") ? column.enumValues : undefined;
}

/**
 * What a column says about its values. drizzle-zod is not used for this: it bounds a `real` at ±8,388,607 on
 * PostgreSQL and at ±2^47 on SQLite, which refuses values that the column holds.
 */
export function describeColumn(column: Column): FieldDescription {
  const kind = KINDS[column.dataType] ?? "custom";
  const constant = column.default !== undefined && !is(column.default, SQL);
  return {
    kind,
    nullable: !column.notNull,
    required: column.notNull && !column.hasDefault && !isComputed(column),
    ...(constant && { default: encodeValue(column.default) }),
    checks: checksOf(column),
    order: orderOf(column),
    opaque: kind === "string" && !PLAIN_TEXT.includes(column.columnType),
  };
}
