import { PARENT_VERSION } from "#protocol";
import type { RowQuery } from "../../store/sql-session.js";

const FIXED_SIZE = ["number", "boolean", "bigint", "date"];

/**
 * For a driver that holds every row of a result. This wraps a query so that it stops at a budget: it gives the rows that
 * fit, and then, if there are more, one whose last cell is null. Undefined where the query's own limit is bound enough.
 */
export function bounded({ reader, text, extraCells }: RowQuery, bytes: number): string | undefined {
  const sizes = reader.sources.flatMap(({ name, column }, at) =>
    name === PARENT_VERSION || FIXED_SIZE.includes(column.field.stored.kind)
      ? []
      : [`coalesce(length(cast(c${at} as blob)), 0)`],
  );
  if (sizes.length === 0) return undefined;
  const cells = Array.from({ length: reader.width + extraCells }, (_, at) => `c${at}`);
  const size = sizes.join(" + ");

  return `with "$rows"(${cells.join(", ")}) as (${text}) select ${[...cells, "1"].map((cell) => `case when "$sum" <= ${bytes} then ${cell} end`).join(", ")} from (
    select *, ${size} as "$size", sum(${size}) over (rows unbounded preceding) as "$sum" from "$rows"
  ) where "$sum" - "$size" <= ${bytes}`;
}
