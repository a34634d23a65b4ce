import { type Column, type SQL, sql } from "drizzle-orm";
import type { Condition, FieldDescription, Row } from "#protocol";
import { isComputed, typeOf } from "../drizzle/columns.js";

/** The field that marks a row as deleted. */
export interface Flag {
  readonly name: string;
  readonly column: Column;
  readonly stored: FieldDescription;
}

/** Why a field cannot be such a flag, as the rest of a sentence about that field. */
export function softDeleteProblem(
  column: Column,
  { kind, nullable }: FieldDescription,
  isKeyOrTimestamp: boolean,
): string | false {
  if (isKeyOrTimestamp || isComputed(column))
    return 'is a key, a timestamp or generated, so it cannot take "softDelete". Add a column for that.';
  return (
    !(kind === "boolean" || (nullable && typeOf(column).is === "timestamp")) &&
    'cannot take "softDelete": that needs a nullable date and time, or a boolean.'
  );
}

export const isDated = ({ stored }: Flag): boolean => stored.kind !== "boolean";

export const isFlagged = ({ name }: Flag, row: Row): boolean => !!row[name];

/** The flag's value in a row that is not deleted. */
export const unflagged = (flag: Flag): Row => ({ [flag.name]: isDated(flag) ? null : false });

export function flagged(flag: Flag, time: Date): Row {
  return { [flag.name]: !isDated(flag) || (flag.stored.kind === "string" ? time.toISOString() : time) };
}

/** With no parameter, so that a partial index on the same test can serve it. */
export function isAlive(flag: Flag): SQL {
  if (isDated(flag)) return sql`${flag.column} is null`;
  return flag.stored.nullable ? sql`${flag.column} is not true` : sql`${flag.column} = false`;
}

/** The same test, for a row from the log. */
export const aliveCondition = (flag: Flag): Condition =>
  isDated(flag) ? { op: "null", field: flag.name } : { op: "not", of: { op: "eq", field: flag.name, value: true } };
