/**
 * A write that finds a unique value taken has *stalled*: another write of the changeset may yet free that value. The
 * stalled writes are tried again in passes. Each reverses the updates of the one before, and keeps its other means.
 *
 * | Pass         | Adds                                                  | Solves                           | If writes stall again                 |
 * | ------------ | ----------------------------------------------------- | -------------------------------- | ------------------------------------- |
 * | `first`      |                                                       | Nearly every changeset           | `reversed`                            |
 * | `reversed`   | Updates go in the opposite order                      | Rows that each move up one place | `spares`                              |
 * | `spares`     | A row lets go of its value by taking a spare, briefly | Rows that swap values            | `row-by-row`                          |
 * | `row-by-row` | The store says exactly which writes of a batch failed | Sound writes held up by bad ones | Again, if it wrote a row; else refuse |
 */
export type Pass =
  { readonly kind: "first" | "reversed" | "spares" } | { readonly kind: "row-by-row"; readonly repeatsLeft: number };

export const FIRST_PASS: Pass = { kind: "first" };

/** A changeset in which each pass frees one more row must not hold its locks for a pass per row. */
const ROW_BY_ROW_REPEATS = 9;

/** The pass to try after one that left writes stalled. Undefined means that they are refused. */
export function passAfter(pass: Pass, hasWrittenRow: boolean): Pass | undefined {
  switch (pass.kind) {
    case "first":
      return { kind: "reversed" };
    case "reversed":
      return { kind: "spares" };
    case "spares":
      return { kind: "row-by-row", repeatsLeft: ROW_BY_ROW_REPEATS };
    case "row-by-row":
      return hasWrittenRow && pass.repeatsLeft > 0 ? { ...pass, repeatsLeft: pass.repeatsLeft - 1 } : undefined;
  }
}

export const usesSpares = ({ kind }: Pass): boolean => kind === "spares" || kind === "row-by-row";

/** In any other pass, a store may report a whole batch as stalled when only one of its writes is. */
export const blamesExactly = ({ kind }: Pass): boolean => kind === "row-by-row";
