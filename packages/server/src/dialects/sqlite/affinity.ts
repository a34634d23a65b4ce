import type { StoredTable } from "../../store/catalog.js";
import { fold } from "./ddl.js";

/** The kind of value into which SQLite converts what a column is given, where it can. `blob` converts nothing. */
export type Affinity = "integer" | "text" | "blob" | "real" | "numeric";

/**
 * The rules of https://sqlite.org/datatype3.html#determination_of_column_affinity, in their order. They look for parts of
 * words, so FLOATING POINT is `integer`.
 */
export function affinityOf(declaredType: string): Affinity {
  if (hasAny(declaredType, ["int"])) return "integer";
  if (hasAny(declaredType, ["char", "clob", "text"])) return "text";
  if (hasAny(declaredType, ["blob"]) || declaredType === "") return "blob";
  if (hasAny(declaredType, ["real", "floa", "doub"])) return "real";
  return "numeric";
}

/** `numeric` is also the affinity of every name that SQLite does not know, such as DATETIME or UUID. Those hold texts. */
export function isForNumbers(declaredType: string): boolean {
  const affinity = affinityOf(declaredType);
  if (affinity === "numeric") return hasAny(declaredType, ["numeric", "decimal"]);
  return affinity === "integer" || affinity === "real";
}

/** Empty for a column that has no type. */
export function declaredTypeOf(table: StoredTable, column: string): string {
  return table.columns.find(({ name }) => fold(name) === fold(column))?.type ?? "";
}

function hasAny(declaredType: string, parts: readonly string[]): boolean {
  return parts.some((part) => fold(declaredType).includes(part));
}
