import { timestampKind } from "../../define/entity.js";
import { literal } from "../../drizzle/fragments.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import { countsSeconds } from "./codec.js";

// These expressions run in triggers, under whichever SQLite another process has, so they use only old functions.
export const NOW_MS = "cast(round((julianday('now') - 2440587.5) * 86400000) as integer)";
const RANDOM = "lower(hex(randomblob(8)))";

const timestampOf = (plan: TablePlan): ColumnPlan => plan.timestamp as ColumnPlan;

export const isTextVersion = (plan: TablePlan): boolean => timestampKind(timestampOf(plan).field.column) === "text";

/** The lowest version that a write may give now. */
function lowest(plan: TablePlan): string {
  const { field } = timestampOf(plan);
  if (timestampKind(field.column) === "date") return countsSeconds(field) ? `${NOW_MS} / 1000` : NOW_MS;
  return Number.isSafeInteger(field.column.default) ? String(field.column.default) : "1";
}

/** The highest version that any row had when it left this table. A new row starts above it. */
export function floorOf(plan: TablePlan): string {
  return `(select floor from _ifmatch_floors where name = ${literal(plan.set.entity.name)})`;
}

/**
 * The version after `previous`. A text version is 16 random characters and then the first 16 of the one before, which
 * lets a trigger tell its own write from a writer's attempt to put an old version back.
 */
export function nextVersion(plan: TablePlan, previous: string): string {
  if (isTextVersion(plan)) return `${RANDOM} || substr(coalesce(${previous}, ''), 1, 16)`;
  if (timestampKind(timestampOf(plan).field.column) === "integer") return `coalesce(${previous} + 1, ${lowest(plan)})`;
  return `max(coalesce(${previous} + 1, 0), ${lowest(plan)})`;
}

export function firstVersion(plan: TablePlan): string {
  return isTextVersion(plan) ? RANDOM : nextVersion(plan, floorOf(plan));
}
