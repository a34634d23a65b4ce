import { badRequest, type IfmatchError } from "#protocol";
import type { Field } from "../define/entity.js";
import { sqlTypeOf, typeOf } from "../drizzle/columns.js";
import type { Term } from "./ordering.js";

/** How a field's values are added up. An `integer` and a `float` are JavaScript numbers. A `decimal` may be one. */
export type Amount = "integer" | "float" | "decimal" | "bigint";

/** Undefined for a field that holds no numbers. */
export function amountOf({ column, stored }: Field): Amount | undefined {
  const type = typeOf(column).is;
  if (stored.kind === "bigint") return "bigint";
  if (stored.kind === "string") return type === "numeric" ? "decimal" : undefined;
  if (stored.kind !== "number") return undefined;
  if (type === "integer") return "integer";
  return sqlTypeOf(column) === "numeric" ? "decimal" : "float";
}

export type Cell = Pick<Term, "cell" | "canGrow">;

/** How one database adds up a column in each group. */
export interface Total {
  readonly cells: readonly Cell[];
  /** The sum as the text of a number, from the values of `cells`. Null if the group has no value. */
  read(values: readonly unknown[]): string | null;
  /** SQL for numbers that sort as the sums and the means do. They are the same each time that they are worked out. */
  readonly ranks: Readonly<Record<"sum" | "avg", string>>;
}

export const cannotAdd = (subject: string, reason: string): IfmatchError =>
  badRequest(`${subject} cannot be added up exactly: ${reason}`);
