import type { Column } from "drizzle-orm";
import type { ValueKind } from "#protocol";

/** A column's type in the database, as far as ifmatch treats it in a way of its own. */
export type ColumnType =
  | { readonly is: "integer"; readonly bits: 16 | 32 | 64 }
  /** `char(n)` is padded with spaces. */
  | { readonly is: "text"; readonly isPadded: boolean }
  /** `precision` is the number of digits after the second. */
  | { readonly is: "timestamp"; readonly precision: number; readonly hasTimeZone: boolean }
  | { readonly is: "array"; readonly item: Column }
  /** A point or a line. `names` are those of its numbers, where it is read as an object. */
  | { readonly is: "figure"; readonly names?: readonly string[] }
  /** `day` is PostgreSQL's `date`. `digits` is a bigint that Drizzle keeps in a SQLite blob, as text. */
  | { readonly is: "float" | "numeric" | "uuid" | "enum" | "json" | "day" | "digits" | "other" };

/** What Drizzle's column classes hold beside what `Column` declares. */
interface Details {
  readonly length?: number;
  readonly precision?: number;
  readonly withTimezone?: boolean;
  readonly mode?: string;
  /** Up to 0.45, an array is a column around that of its items. From 1.0 on, it is that column with `dimensions`. */
  readonly baseColumn: Column;
  readonly dimensions?: number;
}

const detailsOf = (column: Column): Details => column as Column & Details;

/** Up to 0.45, a vector has `dimensions` too, and means its length by that. */
const hasDimensions = (column: Column): boolean => "isAlias" in column && !!detailsOf(column).dimensions;

const items = new WeakMap<Column, Column>();

function oneDimensionLess(column: Column): Column {
  const onItem = (convert: "mapFromDriverValue" | "mapToDriverValue"): PropertyDescriptor => ({
    value: (value: unknown) => (column[convert]([value]) as unknown[])[0],
  });
  const item: Column =
    items.get(column) ??
    Object.create(column, {
      dimensions: { value: (detailsOf(column).dimensions as number) - 1 },
      mapFromDriverValue: onItem("mapFromDriverValue"),
      mapToDriverValue: onItem("mapToDriverValue"),
    });
  items.set(column, item);
  return item;
}

export function typeOf(column: Column): ColumnType {
  const details = detailsOf(column);
  if (hasDimensions(column)) return { is: "array", item: oneDimensionLess(column) };
  switch (column.columnType) {
    case "PgSmallInt":
    case "PgSmallSerial":
      return { is: "integer", bits: 16 };
    case "PgInteger":
    case "PgSerial":
      return { is: "integer", bits: 32 };
    case "PgBigInt53":
    case "PgBigSerial53":
    case "PgBigInt64":
    case "PgBigSerial64":
    case "SQLiteInteger":
    // Beyond 64 bits SQLite would store an approximation.
    case "SQLiteNumericBigInt":
      return { is: "integer", bits: 64 };
    case "SQLiteText":
    case "PgText":
    case "PgVarchar":
    case "PgChar":
      return { is: "text", isPadded: column.columnType === "PgChar" };
    case "SQLiteTimestamp":
      return { is: "timestamp", precision: details.mode === "timestamp" ? 0 : 3, hasTimeZone: true };
    case "PgTimestamp":
    case "PgTimestampString":
      return { is: "timestamp", precision: details.precision ?? 6, hasTimeZone: !!details.withTimezone };
    case "PgArray":
      return { is: "array", item: details.baseColumn };
    case "SQLiteNumeric":
    case "SQLiteNumericNumber":
    case "PgNumeric":
      return { is: "numeric" };
    case "PgUUID":
      return { is: "uuid" };
    case "SQLiteTextJson":
    case "SQLiteBlobJson":
    case "PgJson":
    case "PgJsonb":
      return { is: "json" };
    case "PgDate":
    case "PgDateString":
      return { is: "day" };
    case "PgReal":
    case "PgDoublePrecision":
      return { is: "float" };
    case "PgPointTuple":
    case "PgLine":
      return { is: "figure" };
    case "PgPointObject":
      return { is: "figure", names: ["x", "y"] };
    case "PgLineABC":
      return { is: "figure", names: ["a", "b", "c"] };
    case "SQLiteBigInt":
      return { is: "digits" };
    default:
      return { is: column.columnType.startsWith("PgEnum") ? "enum" : "other" };
  }
}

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

/** What the column's values are in JavaScript. */
export function kindOf(column: Column): ValueKind {
  if (hasDimensions(column)) return "array";
  // From 1.0 on there may be a second word, as in "number int32" and "object date".
  const [type = "", detail = ""] = column.dataType.split(" ");
  return type === "object" ? (KINDS[detail] ?? "json") : (KINDS[type] ?? "custom");
}

/** The declared length of a text column. */
export const lengthOf = (column: Column): number | undefined => detailsOf(column).length;

/** The column that stands for an array's items. Undefined for any other column. */
export function itemOf(column: Column): Column | undefined {
  const type = typeOf(column);
  return type.is === "array" ? type.item : undefined;
}

/** The column that stands for the innermost items of an array. Any other column stands for itself. */
export function leafOf(column: Column): Column {
  const item = itemOf(column);
  return item ? leafOf(item) : column;
}

/** The type as Drizzle would declare it, in lower case and with no length or precision. */
export const sqlTypeOf = (column: Column): string =>
  column
    .getSQLType()
    .toLowerCase()
    .replace(/ ?\(.*?\)/, "");

export const isInteger = (column: Column): boolean => typeOf(column).is === "integer";

/** The database computes this column and refuses a value for it. */
export const isComputed = (column: Column): boolean =>
  (column.generated !== undefined && column.generated.type !== "byDefault") ||
  column.generatedIdentity?.type === "always";
