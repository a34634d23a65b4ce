import { IfmatchError } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import type { Plans, TablePlan } from "./table-plan.js";
import { type VersionKind, versionKindOf } from "./version-kind.js";
export interface StoredColumn {
  readonly name: string;
  /** As the table declares it. */
  readonly type: string;
  /** The SQL of its default. */
  readonly default: string | null;
}

/** By column names. `table` is SQL, and `name` the table's name alone. */
export interface StoredForeignKey {
  readonly from: readonly string[];
  readonly table: string;
  readonly name: string;
  readonly to: readonly string[];
}

/** A set's table as the database has it, which can be more than Drizzle declares. */
export interface StoredTable {
  readonly kind: "table" | "view" | "materialized view" | "foreign table" | "virtual table";
  readonly columns: readonly StoredColumn[];
  /** The columns of each unique index that covers every row. */
  readonly keys: readonly (readonly string[])[];
  readonly foreignKeys: readonly StoredForeignKey[];
  readonly hasRowSecurity: boolean;
  /** Its policies apply to its owner too. */
  readonly forcesRowSecurity?: boolean;
  /** Undefined if the set has no timestamp. */
  readonly version: VersionKind | undefined;
  /** The columns that the installed triggers keep of an old row, in their order: for the log, and for a save's watch. */
  readonly logged?: readonly string[];
  readonly watched?: readonly string[];
}

export class Catalog<Table extends StoredTable = StoredTable> {
  constructor(
    readonly tables: ReadonlyMap<TablePlan, Table>,
    /** The name of every table and view in the database. */
    readonly names: readonly string[] = [],
  ) {}

  of(plan: TablePlan): Table {
    return this.tables.get(plan) as Table;
  }
}

/** The table as Drizzle declares it, for a script that is printed with no database at hand. */
export function declaredTable(plan: TablePlan): StoredTable {
  return {
    kind: "table",
    columns: plan.columns.map(({ name, field }) => ({ name, type: field.column.getSQLType(), default: null })),
    keys: [plan.key.map(({ name }) => name)],
    foreignKeys: [],
    hasRowSecurity: plan.set.entity.hasRowSecurity,
    version: versionKindOf(plan, {}),
  };
}

/** A table is not what its entity describes. */
export class UnfitTable extends IfmatchError {
  constructor(message: string) {
    super("SETUP", message);
  }
}

/** Checks an entity against the table that the database really has. `fold` is how the database compares names. */
export function checkTable(
  model: ServiceModel,
  plan: TablePlan,
  table: Pick<StoredTable, "kind" | "columns" | "keys"> | undefined,
  fold: (name: string) => string,
): asserts table {
  const { entityName } = plan.set.entity;
  if (!table)
    throw new UnfitTable(
      `${entityName} needs the table ${plan.table}, which does not exist. Run your migrations first.`,
    );
  const present = new Set(table.columns.map(({ name }) => fold(name)));
  const missing = plan.columns.find((column) => !present.has(fold(column.name)));
  if (missing) {
    throw new UnfitTable(
      `${entityName}.${missing.field.name} needs the column ${missing.qualified}, which does not exist. Run your migrations, or check Drizzle's "casing" option.`,
    );
  }
  if (table.kind !== "table") {
    const need = needForTable(model, plan.set);
    if (!need) return;
    throw new UnfitTable(
      `${entityName} is on ${plan.table}, which is a ${table.kind}. That can only be read, and ${need}. Put the entity on the table behind it, or make it a read-only set of a service that does not sync.`,
    );
  }
  const key = new Set(plan.key.map((column) => fold(column.name)));
  if (!table.keys.some((unique) => unique.length > 0 && unique.every((name) => key.has(fold(name))))) {
    throw new UnfitTable(
      `${entityName}'s key (${plan.set.key.join(", ")}) is not unique in ${plan.table}, so one write could hit many rows. Add a primary key or a unique index on it.`,
    );
  }
}

/** Why a set needs a real table, with a unique key and our triggers. Undefined if it does not. */
function needForTable(model: ServiceModel, set: SetModel): string | undefined {
  if (set.description.allow.length + Object.keys(set.actions).length > 0) return `${set.name} allows writes`;
  if (set.entity.timestamp) return `its timestamp ${set.entity.timestamp.name} needs a trigger`;
  if (set.parent) return "a composition's child needs a trigger";
  return model.sync ? `${model.name} syncs, which needs a trigger` : undefined;
}

/** The sets whose writes are logged. A composition's children travel with their parent, which their writes move. */
export function loggedPlans(model: ServiceModel, plans: Plans): TablePlan[] {
  return model.sync ? [...plans.values()].filter((plan) => !plan.parent) : [];
}

/** An update's entry leaves out a longer value that it has not changed. A later entry has it, or else the row still does. */
export const LONGEST_LOGGED_VALUE = 128;

/**
 * The columns that the log keeps of an old row, the key first. Where a scope or a policy decides who could see that row,
 * these are all of the table's, because either may read any. Another release may have the scope, and may be reading the
 * log by position, so what is logged already stays, and keeps its place.
 */
export function loggedColumns(plan: TablePlan, table: StoredTable, fold: (name: string) => string): string[] {
  const key = plan.key.map(({ name }) => name);
  const logged = table.logged ?? [];
  if (!plan.set.rules.scope && !table.hasRowSecurity && logged.length <= key.length) return key;
  const names = [...key, ...logged, ...[...plan.columns, ...table.columns].map(({ name }) => name)];
  return names.filter((name, at) => names.findIndex((other) => fold(other) === fold(name)) === at);
}
