import type { ColumnPlan } from "./table-plan.js";

/** An expression that rows or groups are sorted by. */
export interface Term {
  /** The SQL by which it is compared and sorted. */
  readonly value: string;
  /** The SQL for the cell that a cursor keeps of it. */
  readonly cell: string;
  readonly nullable: boolean;
  /** Its cell has no fixed size. */
  readonly canGrow: boolean;
  /** SQL that compares it with what `cell` gave. It binds a parameter. */
  compare(operator: string, driverValue: unknown): string;
}

export interface ColumnTerm extends Term {
  readonly column: ColumnPlan;
}

export interface SortTerm extends Term {
  readonly descending: boolean;
}

/** What follows a statement's WHERE or HAVING. Nulls sort lowest. */
export function orderBy(terms: readonly SortTerm[]): string {
  const parts = terms.map(({ value, descending, nullable }) => {
    const nulls = nullable ? ` nulls ${descending ? "last" : "first"}` : "";
    return `${value}${descending ? " desc" : ""}${nulls}`;
  });
  return parts.length > 0 ? ` order by ${parts.join(", ")}` : "";
}

/** SQL that is true for whatever sorts after the row whose cells had these values. */
export function sortsAfter(
  [term, ...laterTerms]: readonly SortTerm[],
  [value, ...laterValues]: readonly unknown[],
): string {
  if (!term) return "false";
  const { descending, nullable } = term;
  const breaksTie = (): string => sortsAfter(laterTerms, laterValues);
  const isNull = `(${term.value}) is null`;
  if (value === null) return descending ? `(${isNull} and ${breaksTie()})` : `(not ${isNull} or ${breaksTie()})`;

  const beyond = descending ? "<" : ">";
  // The leading inclusive bound is what lets the database seek in an index.
  const amongValues =
    laterTerms.length === 0
      ? term.compare(beyond, value)
      : `(${term.compare(`${beyond}=`, value)} and (${term.compare(beyond, value)} or ${breaksTie()}))`;
  return descending && nullable ? `(${amongValues} or ${isNull})` : amongValues;
}
