import { PARENT_VERSION } from "#protocol";
import type { RowQuery } from "../../store/sql-session.js";
import { columnOf, type PostgresColumn, type PostgresTable } from "./catalog.js";
/**
 * A driver reads all that the server sends. This wraps a query so that the server stops at a budget: it gives the rows
 * that fit, and then, if there are more, one whose last cell is null. Undefined where the query's own limit is bound enough.
 */
export function bounded(
  { reader, text, extraCells }: RowQuery,
  table: PostgresTable,
  bytes: number,
): string | undefined {
  const sizes = reader.sources.flatMap(({ name, column }, at) => {
    const stored = name === PARENT_VERSION ? undefined : columnOf(table, column.name);
    return !stored || stored.isFixedSize ? [] : [`coalesce(${sizeOf(`c${at}`, stored)}, 0)::bigint`];
  });
  if (sizes.length === 0) return undefined;
  const cells = Array.from({ length: reader.width + extraCells }, (_, at) => `c${at}`);
  // OFFSET keeps the planner from working each size out twice.
  return `select ${[...cells, "1"].map((cell) => `case when "$sum" <= ${bytes} then ${cell} end`).join(", ")} from (
    select *, sum("$size") over (rows unbounded preceding) as "$sum" from (
      select *, ${sizes.join(" + ")} as "$size" from (${text}) as "$rows"(${cells.join(", ")}) offset 0
    ) as "$sized"
  ) as "$summed" where "$sum" - "$size" <= ${bytes}`;
}

function sizeOf(cell: string, { plainType }: PostgresColumn): string {
  if (["text", "character varying", "bpchar", "bytea"].includes(plainType)) return `octet_length(${cell})`;
  if (!/^json/.test(plainType)) return `octet_length(${cell}::text)`;
  // Parsed, each object and array takes far more memory than its brackets.
  return `octet_length(replace(translate(${cell}::text, '[', '{'), '{', repeat(' ', 30)))`;
}
