import { type Column, is, SQL } from "drizzle-orm";
import superjson from "superjson";
import { type Check, carryInstancesWith, encodeValue, type FieldDescription } from "#protocol";
import { isComputed, itemOf, kindOf, leafOf, lengthOf, typeOf } from "../drizzle/columns.js";

const UUID = "^[0-9a-fA-F]{8}(-[0-9a-fA-F]{4}){3}-[0-9a-fA-F]{12}$";

function checksOf(column: Column): Check[] {
  const checks: Check[] = [];
  const [type, kind] = [typeOf(column), kindOf(column)];
  const bits = type.is === "integer" && type.bits;
  const isBig = kind === "bigint";
  if (bits && !isBig) checks.push({ is: "integer" });
  if (bits && (isBig || bits < 64)) {
    const bound = (value: bigint): number | string => (isBig ? String(value) : Number(value));
    const limit = 2n ** BigInt(bits - 1);
    checks.push({ is: "gte", value: bound(-limit) }, { is: "lte", value: bound(limit - 1n) });
  }
  const length = lengthOf(column);
  if (length && kind === "string") checks.push({ is: "maxLength", value: length });
  if (column.enumValues?.length && kind === "string") checks.push({ is: "oneOf", value: column.enumValues });
  if (type.is === "uuid") checks.push({ is: "pattern", value: UUID, message: "Must be a UUID." });
  return checks;
}

function orderOf(column: Column): FieldDescription["order"] {
  const type = typeOf(column).is;
  if (type === "numeric" && kindOf(column) === "string") return "decimal";
  // Drizzle stores these digits as a blob, in which 10 sorts before 9.
  if (type === "digits") return "none";
  return type === "enum" ? column.enumValues : undefined;
}

/**
 * What a column says about its values. drizzle-zod is not used for this: it bounds a `real` at ±8,388,607 on
 * PostgreSQL and at ±2^47 on SQLite, which refuses values that the column holds.
 */
export function describeColumn(column: Column): FieldDescription {
  // Every entity is described before any of its values is encoded, its defaults first.
  carryInstancesWith(superjson);
  const kind = kindOf(column);
  const constant = column.default !== undefined && !is(column.default, SQL);
  return {
    kind,
    nullable: !column.notNull,
    required: column.notNull && !column.hasDefault && !isComputed(column),
    ...(constant && { default: encodeValue(column.default) }),
    checks: checksOf(column),
    order: orderOf(column),
    opaque: kind === "string" && typeOf(column).is !== "text",
    ...(itemOf(column) && { items: kindOf(leafOf(column)) }),
  };
}
