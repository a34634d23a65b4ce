import { PARENT_VERSION } from "#protocol";
import type { RowReader } from "../../store/row-reader.js";
import type { RowQuery } from "../../store/sql-session.js";
import { columnOf, type PostgresColumn, type PostgresTable } from "./catalog.js";

/** A smaller share than this would too often be passed by an ordinary text. */
const LEAST_SHARE = 8192;

const cellsOf = ({ reader, extraCells }: RowQuery): string[] =>
  Array.from({ length: reader.width + extraCells.length }, (_, at) => `c${at}`);

/** SQL for the bytes of each cell that can grow, by that cell's name in `cellsOf`. */
function sizesOf({ reader, extraCells }: RowQuery, table: PostgresTable): Map<string, string> {
  const sizes = new Map<string, string>();
  for (const [at, source] of reader.sources.entries()) {
    const stored = growing(source, table);
    if (stored) sizes.set(`c${at}`, sizeOf(`c${at}`, stored));
  }
  for (const [at, { canGrow }] of extraCells.entries()) {
    const cell = `c${reader.width + at}`;
    if (canGrow) sizes.set(cell, `octet_length(${cell}::text)`);
  }
  return sizes;
}

/**
 * A driver reads all that the server sends. This wraps a query so that the server stops at a budget: it gives the rows
 * that fit, and then, if there are more, one whose last cell is null. Undefined where the query's own limit is bound enough.
 */
export function bounded(rows: RowQuery, table: PostgresTable, bytes: number): string | undefined {
  const sizes = [...sizesOf(rows, table).values()].map((size) => `coalesce(${size}, 0)::bigint`);
  if (sizes.length === 0) return undefined;
  const cells = cellsOf(rows);
  // OFFSET keeps the planner from working each size out twice.
  return `select ${[...cells, "1"].map((cell) => `case when "$sum" <= ${bytes} then ${cell} end`).join(", ")} from (
    select *, sum("$size") over (rows unbounded preceding) as "$sum" from (
      select *, ${sizes.join(" + ")} as "$size" from (${rows.text}) as "$rows"(${cells.join(", ")}) offset 0
    ) as "$sized"
  ) as "$summed" where "$sum" - "$size" <= ${bytes}`;
}

/**
 * A bound for a few rows, which takes the database half the time of `bounded`. Each cell that can grow has an equal share of
 * the budget, and is null if it is larger. One more cell follows, which is null unless any was. Undefined if there are too many rows.
 */
export function fewWithinShares(rows: RowQuery, table: PostgresTable, bytes: number): string | undefined {
  const sizes = sizesOf(rows, table);
  const share = Math.floor(bytes / (sizes.size * Math.max(rows.mostRows ?? Number.POSITIVE_INFINITY, 1)));
  if (sizes.size === 0 || share < LEAST_SHARE) return undefined;
  const cells = cellsOf(rows);
  const shown = cells.map((cell) =>
    sizes.has(cell) ? `case when ${sizes.get(cell)} <= ${share} then ${cell} end` : cell,
  );
  const isTooLarge = `case when greatest(${[...sizes.values()].join(", ")}) > ${share} then 1 end`;
  return `select ${shown.join(", ")}, ${isTooLarge} from (${rows.text}) as "$rows"(${cells.join(", ")})`;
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
