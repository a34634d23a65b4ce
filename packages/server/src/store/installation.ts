import { createHash } from "node:crypto";
import { IfmatchError } from "#protocol";
import type { ServiceModel } from "../define/model.js";
import { RECEIPTS_DDL } from "./receipts.js";
import { STORE_FORMAT, setupError } from "./store.js";
import type { Plans, TablePlan } from "./table-plan.js";

export const SHARED_TABLES: readonly string[] = ["_ifmatch_meta", "_ifmatch_receipts", "_ifmatch_floors"];

/** What both databases hold for every service. */
export const SHARED_DDL: readonly string[] = [
  "create table if not exists _ifmatch_meta (name text not null primary key, value text not null)",
  `insert into _ifmatch_meta (name, value) values ('format', '${STORE_FORMAT}') on conflict do nothing`,
  ...RECEIPTS_DDL,
];

export const FORMAT_QUERY = "select value from _ifmatch_meta where name = 'format'";

export const shortHash = (text: string): string => createHash("sha256").update(text).digest("hex").slice(0, 8);

export function checkFormat(found: unknown): void {
  if (found === undefined || Number(found) === STORE_FORMAT) return;
  throw new IfmatchError(
    "UNSUPPORTED_VERSION",
    `The _ifmatch tables have format ${found}, and this ifmatch reads format ${STORE_FORMAT}. Upgrade ifmatch; nothing was changed.`,
  );
}

export function notInstalled(model: ServiceModel, problems: readonly string[]): IfmatchError {
  return setupError(
    `The database lacks what ${model.name} needs: ${problems.slice(0, 5).join("; ")}${problems.length > 5 ? "; and more" : ""}. Put the output of "ifmatch sql" in a migration, or remove "install: false".`,
  );
}

export function repairWarning(model: ServiceModel, problems: readonly string[]): string {
  return `Brought the triggers of ${model.name} up to date (${problems.slice(0, 3).join("; ")}). Plain SQL that ran while one was missing moved no timestamp.`;
}

export interface ActualTable {
  readonly columns: readonly string[];
  /** The columns of each unique index that covers every row. */
  readonly uniques: readonly (readonly string[])[];
}

/** Checks an entity against the table that the database really has. `fold` is how the database compares names. */
export function checkTable(plan: TablePlan, actual: ActualTable, fold: (name: string) => string): void {
  const { entityName } = plan.set.entity;
  if (actual.columns.length === 0)
    throw setupError(`${entityName} needs the table ${plan.table}, which does not exist. Run your migrations first.`);
  const present = new Set(actual.columns.map(fold));
  const missing = plan.columns.find((column) => !present.has(fold(column.name)));
  if (missing) {
    throw setupError(
      `${entityName}.${missing.field.name} needs the column ${missing.qualified}, which does not exist. Run your migrations, or check Drizzle's "casing" option.`,
    );
  }
  const key = new Set(plan.key.map((column) => fold(column.name)));
  if (!actual.uniques.some((unique) => unique.length > 0 && unique.every((name) => key.has(fold(name))))) {
    throw setupError(
      `${entityName}'s key (${plan.set.key.join(", ")}) is not unique in ${plan.table}, so one write could hit many rows. Add a primary key or a unique index on it.`,
    );
  }
}

/** The sets whose writes are logged. A composition's children travel with their parent, which their writes move. */
export function loggedPlans(model: ServiceModel, plans: Plans): TablePlan[] {
  return model.sync ? [...plans.values()].filter((plan) => !plan.parent) : [];
}
