import type { Column } from "drizzle-orm";
import { CasingCache } from "drizzle-orm/casing";

/** The `casing` option of `drizzle()`. */
export type CasingOption = "snake_case" | "camelCase" | undefined;

/** How an instance names the columns that were declared without a name. */
export type Casing = CasingCache;

/** For a command, which has the option and no instance. */
export const casingFor = (option: CasingOption): Casing => new CasingCache(option);

/** Drizzle remembers names by their table's name. So it has none for a column that only a second table of that name has. */
export const columnName = (casing: Casing, column: Column): string | undefined => casing.getColumnCasing(column);
