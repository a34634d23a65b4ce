import { PARENT_VERSION } from "#protocol";
import type { RowReader } from "../../store/row-reader.js";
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
  const sizes = reader.sources.flatMap((source, at) => {
    const stored = growing(source, table);
    return stored ? [`coalesce(${sizeOf(`c${at}`, stored)}, 0)::bigint`] : [];
  });
  for (const [at, { canGrow }] of extraCells.entries()) {
    if (canGrow) sizes.push(`coalesce(octet_length(c${reader.width + at}::text), 0)::bigint`);
  }
  if (sizes.length === 0) return undefined;
  const cells = Array.from({ length: reader.width + extraCells.length }, (_, at) => `c${at}`);
  // OFFSET keeps the planner from working each size out twice.
  return `select ${[...cells, "1"].map((cell) => `case when "$sum" <= ${bytes} then ${cell} end`).join(", ")} from (
    select *, sum("$size") over (rows unbounded preceding) as "$sum" from (
      select *, ${sizes.join(" + ")} as "$size" from (${text}) as "$rows"(${cells.join(", ")}) offset 0
    ) as "$sized"
  ) as "$summed" where "$sum" - "$size" <= ${bytes}`;
}

/**
 * A bound for one row, which takes far less planning than `bounded`. It is a select list in which each cell that can grow
 * has an equal share of the budget, and is null if it is larger. One more cell follows, which is null unless any was.
 */
export function withinShares({ sources }: RowReader, table: PostgresTable, bytes: number): string {
  const share = Math.floor(bytes / sources.length);
  const tests: string[] = [];
  const cells = sources.map((source) => {
    const stored = growing(source, table);
    if (!stored) return source.sql;
    const size = sizeOf(`(${source.sql})`, stored);
    tests.push(`${size} > ${share}`);
    return `case when ${size} <= ${share} then ${source.sql} end`;
  });
  return `${cells.join(", ")}, ${tests.length > 0 ? `case when ${tests.join(" or ")} then 1 end` : "null"}`;
}

/** SQL for the bytes of a row's cells that can grow. */
export function sizeOfRow({ sources }: RowReader, table: PostgresTable): string {
  const sizes = sources.flatMap((source) => {
    const stored = growing(source, table);
    return stored ? [`coalesce(${sizeOf(`(${source.sql})`, stored)}, 0)::bigint`] : [];
  });
  return sizes.join(" + ") || "0";
}

/** The column behind a cell, if its values have no fixed size. */
function growing({ name, column }: RowReader["sources"][number], table: PostgresTable): PostgresColumn | undefined {
  const stored = name === PARENT_VERSION ? undefined : columnOf(table, column.name);
  return stored?.isFixedSize ? undefined : stored;
}

function sizeOf(cell: string, { plainType }: PostgresColumn): string {
  if (["text", "character varying", "bpchar", "bytea"].includes(plainType)) return `octet_length(${cell})`;
  if (!/^json/.test(plainType)) return `octet_length(${cell}::text)`;
  // Parsed, each object and array takes far more memory than its brackets.
  return `octet_length(replace(translate(${cell}::text, '[', '{'), '{', repeat(' ', 30)))`;
}
