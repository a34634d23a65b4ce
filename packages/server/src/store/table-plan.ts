import { type Column, is, SQL } from "drizzle-orm";
import type { CasingCache } from "drizzle-orm/casing";
import { IfmatchError, PARENT_VERSION, type Row, type WriteOperation } from "#protocol";
import { isComputed } from "../define/column.js";
import type { Field } from "../define/entity.js";
import type { ServiceModel, SetModel } from "../define/model.js";

export const quote = (name: string): string => `"${name.replaceAll('"', '""')}"`;
export const literal = (text: string): string => `'${text.replaceAll("'", "''")}'`;

export interface Codec {
  /** Neither is called with null. */
  read(driverValue: unknown): unknown;
  write(value: unknown): unknown;
}

export interface ColumnPlan extends Codec {
  readonly field: Field;
  readonly name: string;
  readonly quoted: string;
  readonly qualified: string;
}

/** A set's SQL names and codecs, worked out once. */
export class TablePlan {
  /** The table's quoted name, with its schema. */
  readonly table: string;
  /** Its quoted name alone. */
  readonly alias: string;
  readonly columns: readonly ColumnPlan[];
  readonly key: readonly ColumnPlan[];
  readonly timestamp: ColumnPlan | undefined;
  readonly parent: { readonly plan: TablePlan; readonly by: readonly ColumnPlan[] } | undefined;
  /** The select list that `decode` reads. */
  readonly selection: string;
  readonly width: number;
  readonly #byField: ReadonlyMap<string, ColumnPlan>;
  readonly #names: readonly string[];
  readonly #readers: readonly ColumnPlan[];
  readonly #template: Row;
  readonly #automatic: Readonly<Record<"insert" | "update", readonly ColumnPlan[]>>;

  constructor(
    readonly set: SetModel,
    readonly casing: CasingCache,
    codec: (field: Field, set: SetModel) => Codec,
    parent: TablePlan | undefined,
  ) {
    const { schema, name, fields, timestamp } = set.entity;
    this.alias = quote(name);
    this.table = schema === undefined ? this.alias : `${quote(schema)}.${this.alias}`;
    this.columns = [...fields.values()].map((field) => {
      const column = casing.getColumnCasing(field.column);
      return {
        ...codec(field, set),
        field,
        name: column,
        quoted: quote(column),
        qualified: `${this.table}.${quote(column)}`,
      };
    });
    this.#byField = new Map(this.columns.map((column) => [column.field.name, column]));
    this.key = set.key.map((field) => this.column(field));
    this.timestamp = timestamp && this.column(timestamp.name);
    this.parent = parent && set.parent && { plan: parent, by: set.parent.from.map((field) => this.column(field)) };

    const selected = this.columns.map((column) => column.qualified);
    this.#names = [...fields.keys(), ...(parent ? [PARENT_VERSION] : [])];
    this.#readers = [...this.columns, ...(parent?.timestamp ? [parent.timestamp] : [])];
    if (parent)
      selected.push(
        `(select ${parent.timestamp?.qualified} from ${parent.table} where ${this.matchesParent(this.table)})`,
      );
    this.selection = selected.join(", ");
    this.width = selected.length;
    // Copying a template gives every row one compact hidden class.
    this.#template = JSON.parse(JSON.stringify(Object.fromEntries(this.#names.map((field) => [field, null]))));

    const ours = this.columns.filter((column) => column !== this.timestamp && !isComputed(column.field.column));
    this.#automatic = {
      insert: ours.filter(({ field }) => insertDefault(field.column, set) !== undefined),
      update: ours.filter(({ field }) => field.column.onUpdateFn),
    };
  }

  column(field: string): ColumnPlan {
    return this.#byField.get(field) as ColumnPlan;
  }

  /** The fields behind column names that a database error gives. */
  fieldsOf(columnNames: readonly string[]): string[] {
    const named = (name: string): ColumnPlan | undefined =>
      this.columns.find((column) => column.name === name) ??
      this.columns.find((column) => column.name.toLowerCase() === name.toLowerCase());
    return columnNames.flatMap((name) => named(name)?.field.name ?? []);
  }

  /** SQL that is true for the parent of the child that goes by `alias`. */
  matchesParent(alias: string): string {
    const { plan, by } = this.parent as NonNullable<TablePlan["parent"]>;
    return plan.key.map((column, at) => `${column.qualified} = ${alias}.${by[at]?.quoted}`).join(" and ");
  }

  decode(cells: readonly unknown[]): Row {
    const row: Record<string, unknown> = { ...this.#template };
    const names = this.#names;
    for (let at = 0; at < names.length; at++) {
      const cell = cells[at];
      if (cell !== null) row[names[at] as string] = this.#read(this.#readers[at] as ColumnPlan, cell);
    }
    return row;
  }

  decodeKey(cells: readonly unknown[], offset: number = 0): Row {
    const key: Record<string, unknown> = {};
    for (const [at, column] of this.key.entries()) {
      const cell = cells[offset + at];
      key[column.field.name] = cell === null ? null : this.#read(column, cell);
    }
    return key;
  }

  #read(column: ColumnPlan, cell: unknown): unknown {
    try {
      return column.read(cell);
    } catch (cause) {
      const subject = `${this.set.entity.entityName}${column.field.options.exclude ? "" : `.${column.field.name}`}`;
      const problem =
        cause instanceof UnsafeInteger ? cause.message : "a stored value that its column type cannot read.";
      throw new IfmatchError("INTERNAL_SERVER_ERROR", `${subject} holds ${problem}`, { cause });
    }
  }

  /** `values` with what Drizzle would add: `$defaultFn` and `$onUpdate`. */
  complete(op: WriteOperation, values: Row): Row {
    if (op === "delete" || this.#automatic[op].length === 0) return values;
    const completed: Record<string, unknown> = { ...values };
    for (const { field } of this.#automatic[op]) {
      if (completed[field.name] !== undefined) continue;
      const make = op === "insert" ? insertDefault(field.column, this.set) : field.column.onUpdateFn;
      completed[field.name] = make?.() ?? null;
    }
    return completed;
  }
}

function insertDefault(column: Column, set: SetModel): (() => unknown) | undefined {
  if (column.default === undefined || column.default === null) return column.defaultFn ?? column.onUpdateFn;
  // Drizzle writes a SQLite column's default itself, and leaves PostgreSQL's to the database.
  return set.entity.dialect === "sqlite" ? () => column.default : column.defaultFn;
}

export class UnsafeInteger extends Error {
  constructor() {
    super(
      'an integer that a JavaScript number cannot hold exactly. Give the column { mode: "bigint" }, which on SQLite takes numeric().',
    );
  }
}

/** A value as the driver takes it, or as SQL. */
export function toDriver(column: ColumnPlan, value: unknown): unknown {
  if (value === null || value === undefined) return null;
  return typeof value === "object" && is(value, SQL) ? value : column.write(value);
}

export type Plans = ReadonlyMap<SetModel, TablePlan>;

export function planTables(
  model: ServiceModel,
  casing: CasingCache,
  codec: (field: Field, set: SetModel) => Codec,
): Plans {
  const plans = new Map<SetModel, TablePlan>();
  const plan = (set: SetModel): TablePlan => {
    if (!plans.has(set)) plans.set(set, new TablePlan(set, casing, codec, set.parent && plan(set.parent.set)));
    return plans.get(set) as TablePlan;
  };
  for (const set of model.sets.values()) plan(set);
  return plans;
}
