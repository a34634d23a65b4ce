import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import type { SqliteTable } from "./catalog.js";

interface Displacement {
  readonly event: "insert" | "update";
  /** The trigger's time and event. */
  readonly before: string;
  /** The same event, once the row is written. */
  readonly after: string;
  /** The FROM and WHERE of the rows that are in the write's way. */
  readonly rows: string;
}

/** REPLACE deletes the rows in its way without firing their delete triggers, so they are looked for beforehand. */
export function displacements(plan: TablePlan, { uniques }: SqliteTable): Displacement[] {
  const rows = `from ${plan.table} where (${[...new Set(uniques.map(({ collides }) => `(${collides})`))].join(" or ")})`;
  const watched = [...new Set(uniques.flatMap(({ columns }) => columns ?? []))].join(", ");
  const update = uniques.every(({ columns }) => columns) ? `update of ${watched}` : "update";
  return [
    { event: "insert", before: "before insert", after: "after insert", rows },
    {
      event: "update",
      before: `before ${update}`,
      after: `after ${update}`,
      rows: `${rows} and not (${isRow(plan, "old")})`,
    },
  ];
}

export const namesOf = (columns: readonly ColumnPlan[]): string => columns.map((column) => column.quoted).join(", ");
export const isRow = (plan: TablePlan, row: "old" | "new"): string =>
  plan.key.map(({ quoted }) => `${quoted} = ${row}.${quoted}`).join(" and ");
export const changed = (columns: readonly ColumnPlan[]): string =>
  `(${columns.map(({ quoted }) => `new.${quoted} is not old.${quoted} collate binary`).join(" or ")})`;
