import { PARENT_VERSION } from "#protocol";
import type { RowReader } from "../../store/row-reader.js";
import type { RowQuery } from "../../store/sql-session.js";

const FIXED_SIZE = ["number", "boolean", "bigint", "date"];

const canGrow = ({ name, column }: RowReader["sources"][number]): boolean =>
  name !== PARENT_VERSION && !FIXED_SIZE.includes(column.field.stored.kind);

const sizeOf = (cell: string): string => `coalesce(length(cast(${cell} as blob)), 0)`;

/** SQL for the bytes of a row's cells that can grow. */
export function sizeOfRow({ sources }: RowReader): string {
  return (
    sources
      .filter(canGrow)
      .map(({ sql }) => sizeOf(sql))
      .join(" + ") || "0"
  );
}

/**
 * For a driver that holds every row of a result. This wraps a query so that it stops at a budget: it gives the rows that
 * fit, and then, if there are more, one whose last cell is null. Undefined where the query's own limit is bound enough.
 */
export function bounded({ reader, text, extraCells }: RowQuery, bytes: number): string | undefined {
  const sizes = reader.sources.flatMap((source, at) => (canGrow(source) ? [sizeOf(`c${at}`)] : []));
  for (const [at, { canGrow }] of extraCells.entries()) if (canGrow) sizes.push(sizeOf(`c${reader.width + at}`));
  if (sizes.length === 0) return undefined;
  const cells = Array.from({ length: reader.width + extraCells.length }, (_, at) => `c${at}`);
  const size = sizes.join(" + ");

  return `with "$rows"(${cells.join(", ")}) as (${text}) select ${[...cells, "1"].map((cell) => `case when "$sum" <= ${bytes} then ${cell} end`).join(", ")} from (
    select *, ${size} as "$size", sum(${size}) over (rows unbounded preceding) as "$sum" from "$rows"
  ) where "$sum" - "$size" <= ${bytes}`;
}
