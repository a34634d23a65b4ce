import { type Column, is, SQL } from "drizzle-orm";
import { SQLiteColumn } from "drizzle-orm/sqlite-core";
import { checkValue, type FieldDescription, isBytes } from "#protocol";
import { itemOf } from "../drizzle/columns.js";
import { describeColumn } from "./column.js";
import type { Field } from "./entity.js";

const UNFIT = "The column cannot hold this value.";
const items = new WeakMap<Column, FieldDescription>();

/**
 * What is wrong with a client's value where its kind says too little: with an array's items, or with a value that a
 * custom type converts. Drizzle takes both on trust, and would throw or store nonsense.
 */
export function checkConvertible(
  { column, stored }: Pick<Field, "column" | "stored">,
  value: unknown,
): string | undefined {
  if (value === null || (stored.kind !== "custom" && stored.kind !== "array")) return undefined;
  const item = itemOf(column);
  if (item) return checkItems(item, value as readonly unknown[]);
  try {
    const converted = column.mapToDriverValue(value);
    return is(column, SQLiteColumn) && !sqliteBinds(converted) ? UNFIT : undefined;
  } catch {
    return UNFIT;
  }
}

function checkItems(column: Column, values: readonly unknown[]): string | undefined {
  const stored = items.get(column) ?? { ...describeColumn(column), nullable: true };
  items.set(column, stored);
  for (const [at, value] of values.entries()) {
    const problem = checkValue(stored, value) ?? checkConvertible({ column, stored }, value);
    if (problem) return `${at}: ${problem}`;
  }
  return undefined;
}

const sqliteBinds = (value: unknown): boolean =>
  value === null || ["string", "number", "bigint"].includes(typeof value) || isBytes(value) || is(value, SQL);
