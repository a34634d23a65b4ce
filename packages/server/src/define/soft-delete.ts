import { type Column, is, type SQL, sql } from "drizzle-orm";
import { SQLiteColumn } from "drizzle-orm/sqlite-core";
import type { Condition, FieldDescription, Row } from "#protocol";
import { isComputed, lengthOf, typeOf } from "../drizzle/columns.js";

/** The field that marks a row as deleted. */
export interface Flag {
  readonly name: string;
  readonly column: Column;
  readonly stored: FieldDescription;
}

/**
 * | A flag that is | Holds in a deleted row | And in any other |
 * | -------------- | ---------------------- | ---------------- |
 * | `boolean`      | true                   | false, or null   |
 * | `date`         | the time               | null             |
 * | `number`       | the time, or 1         | 0, or null       |
 * | `text`         | the time               | "", or null      |
 */
type FlagKind = "boolean" | "date" | "number" | "text";

/** `2000-01-01 00:00:00` */
const SHORTEST_TIME = 19;

/** Of a count of seconds since 1970. */
const DIGITS_OF_TIME = 10;

/** How many digits fit before the point. Only a numeric with a precision has a limit. */
function wholeDigitsOf(column: Column): number {
  const [, precision = Number.POSITIVE_INFINITY, scale = 0] =
    /^numeric\((\d+)(?:, ?(-?\d+))?\)$/.exec(column.getSQLType()) ?? [];
  return Number(precision) - Number(scale);
}

function kindOf({ column, stored }: Omit<Flag, "name">): FlagKind | undefined {
  const type = typeOf(column);
  if (stored.kind === "boolean") return "boolean";
  if (wholeDigitsOf(column) < 1) return undefined;
  // `drizzle-kit pull` makes a numeric() of SQLite's DATETIME.
  const isPulledDate = type.is === "numeric" && stored.kind === "string";
  if (type.is === "timestamp" || column.getSQLType() === "date" || isPulledDate) return "date";
  // PostgreSQL's real has too few digits for a time.
  const holdsTime = is(column, SQLiteColumn) || column.getSQLType() !== "real";
  if (type.is === "integer" || (stored.kind === "number" && holdsTime)) return "number";
  const isFreeText = type.is === "text" && !type.isPadded && !column.enumValues?.length;
  return isFreeText && (lengthOf(column) ?? SHORTEST_TIME) >= SHORTEST_TIME ? "text" : undefined;
}

/** What stands for "not deleted" beside null. */
function blankOf(flag: Omit<Flag, "name">): unknown {
  const zero = flag.stored.kind === "bigint" ? 0n : 0;
  return { boolean: false, number: zero, text: "", date: undefined }[kindOf(flag) ?? "date"];
}

/** Why a field cannot be such a flag, as the rest of a sentence about that field. */
export function softDeleteProblem(column: Column, stored: FieldDescription, isKeyOrTimestamp: boolean): string | false {
  if (isKeyOrTimestamp || isComputed(column))
    return 'is a key, a timestamp or generated, so it cannot take "softDelete". Add a column for that.';
  const kind = kindOf({ column, stored });
  if (kind === "boolean") return false;
  if (!kind || (!stored.nullable && (kind === "date" || (kind === "text" && column.default !== ""))))
    return 'cannot take "softDelete": that needs a boolean, a number, or a nullable date or text with room for the time.';
  return (
    kind !== "date" &&
    stored.default !== undefined &&
    !!column.default &&
    'cannot take "softDelete": its default would mark every new row as deleted. Remove the default.'
  );
}

const NAMES_A_TIME = /(at|on|date|time|ts)$/i;

/** Whether it holds the time. A number holds 1 if it is too small for more, or is declared like a flag and not named like a time. */
export function isDated(flag: Flag): boolean {
  const { name, column } = flag;
  const [kind, type] = [kindOf(flag), typeOf(column)];
  if (wholeDigitsOf(column) < DIGITS_OF_TIME) return false;
  if (kind !== "number") return kind !== "boolean";
  if (type.is === "integer" && type.bits === 16) return false;
  return NAMES_A_TIME.test(name) || !(column.notNull || column.hasDefault || /^is[A-Z_]/.test(name));
}

export const isFlagged = ({ name }: Flag, row: Row): boolean => !!row[name];

/** The flag's value in a row that is not deleted. */
export function unflagged(flag: Flag): Row {
  const { name, column, stored } = flag;
  const isBlank = stored.kind === "boolean" || column.notNull || column.default === blankOf(flag);
  return { [name]: (isBlank ? blankOf(flag) : null) ?? null };
}

/** With no parameter, so that a partial index on the same test can serve it. */
export function isAlive(flag: Flag): SQL {
  const { column, stored } = flag;
  const kind = kindOf(flag);
  if (kind === "date") return sql`${column} is null`;
  if (kind === "boolean") return stored.nullable ? sql`${column} is not true` : sql`${column} = false`;
  const isBlank = kind === "text" ? sql`${column} = ''` : sql`${column} = 0`;
  return stored.nullable ? sql`(${column} is null or ${isBlank})` : isBlank;
}

/** The same test, for a row from the log. */
export function aliveCondition(flag: Flag): Condition {
  const { name: field } = flag;
  const [isNull, value] = [{ op: "null", field } as const, blankOf(flag)];
  if (value === false) return { op: "not", of: { op: "eq", field, value: true } };
  return value === undefined ? isNull : { op: "or", of: [isNull, { op: "eq", field, value }] };
}

/** How a flag is written. A `tick` is the least step of its time, in milliseconds. */
export type FlagForm =
  /** It holds no time. */
  | { readonly is: "mark" }
  | { readonly is: "date"; readonly tick: number }
  /** It counts units since 1970, of which so many make a second. */
  | { readonly is: "epoch"; readonly tick: number; readonly perSecond: number }
  /** It is in UTC. With a tick of a day, it has no more than the day. */
  | { readonly is: "text"; readonly tick: number; readonly separator: string; readonly zone: string };
