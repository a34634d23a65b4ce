import type { Column } from "drizzle-orm";
import { toCamelCase, toSnakeCase } from "drizzle-orm/casing";

/** The `casing` option of `drizzle()`. From 1.0 on, a table has its casing, and each column its final name. */
export type CasingOption = "snake_case" | "camelCase" | undefined;

/** How an instance names the columns that were declared without a name. */
export interface Casing {
  /** Drizzle remembers names by their table's name. So it has none for a column that only a second table of that name has. */
  getColumnCasing(column: Column): string | undefined;
}

/** For a command, which has the option and no instance. */
export function casingFor(option: CasingOption): Casing {
  const convert = option === "snake_case" ? toSnakeCase : option === "camelCase" ? toCamelCase : undefined;
  return { getColumnCasing: ({ name, keyAsName }) => (keyAsName && convert ? convert(name) : name) };
}

export const columnName = (casing: Casing, column: Column): string | undefined => casing.getColumnCasing(column);
