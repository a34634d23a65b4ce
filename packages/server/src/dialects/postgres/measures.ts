import { type ColumnPlan, cellOf } from "../../store/table-plan.js";
import { amountOf, type Total } from "../../store/totals.js";

/** The types that have `min` and `max` in every version of PostgreSQL that is supported. */
const HAS_EXTREMES =
  /^(smallint|integer|bigint|numeric|real|double precision|text|character varying|bpchar|date|interval|time(stamp)? with(out)? time zone)$/;

/** The decimal places to which means are compared. */
const MEAN_SCALE = 40;

export function extremeOf(op: "min" | "max", { value }: ColumnPlan, plainType: string): string {
  if (HAS_EXTREMES.test(plainType)) return `${op}(${value})`;
  if (plainType === "boolean") return `${op === "min" ? "bool_and" : "bool_or"}(${value})`;
  // It sorts each group, and so takes any type that has an order, such as a uuid.
  return `(percentile_disc(${op === "min" ? 0 : 1}) within group (order by ${value}))`;
}

/** PostgreSQL adds integers and decimals exactly, at any size. */
export function totalOf(column: ColumnPlan, plainType: string): Total {
  const { qualified } = column;
  const isFloat = amountOf(column.field) === "float";
  // A sum of floats depends on the order of the rows, which parallel workers change. A cursor would miss its own group.
  const exact = isFloat ? `sum(${qualified}::text::numeric)` : `sum(${qualified})`;
  // A sum of reals would have only their six digits. The text has the value that a load shows.
  const float = plainType === "real" ? `sum(${qualified}::text::float8)` : `sum(${qualified})`;
  return {
    cells: [{ cell: isFloat ? cellOf(column, float) : `${exact}::text`, canGrow: plainType === "numeric" }],
    read: ([sum]) => sum as string | null,
    ranks: { sum: exact, avg: `((${exact} + 0.${"0".repeat(MEAN_SCALE)}) / count(${qualified}))` },
  };
}
