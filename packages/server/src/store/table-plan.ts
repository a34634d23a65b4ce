import type { Column } from "drizzle-orm";
import { PARENT_VERSION, type Row, type WriteOperation } from "#protocol";
import type { Field } from "../define/entity.js";
import type { ServiceModel, SetModel } from "../define/model.js";
import { type Casing, columnName } from "../drizzle/casing.js";
import { isComputed, leafOf, typeOf } from "../drizzle/columns.js";
import { isSql, quote } from "../drizzle/fragments.js";
import type { DrizzleParts } from "../drizzle/instance.js";
import type { DriverCodecs } from "../drizzle/values.js";
import { RowReader } from "./row-reader.js";
import { DriverValue, setupError } from "./store.js";

export interface Codec {
  /** Neither is called with null. */
  read(driverValue: unknown): unknown;
  write(value: unknown): unknown;
  /** Where several stored values are read as one: SQL that gives that one, so that filters and sorts agree with reads. */
  normalized?(column: string): string;
  /** SQL that gives `read` its cell, where selecting the value itself will not do. */
  selected?(value: string): string;
}

export interface ColumnPlan extends Codec {
  readonly field: Field;
  readonly name: string;
  readonly quoted: string;
  readonly qualified: string;
  /** The SQL by which it is compared and sorted. */
  readonly value: string;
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
  /** Those that hold JSON, or arrays of it. */
  readonly jsonColumns: readonly ColumnPlan[];
  readonly parent: { readonly plan: TablePlan; readonly by: readonly ColumnPlan[] } | undefined;
  readonly #byField: ReadonlyMap<string, ColumnPlan>;
  readonly #everyField: readonly string[];
  readonly #readers = new WeakMap<readonly string[], RowReader>();
  readonly #automatic: Readonly<Record<"insert" | "update", readonly ColumnPlan[]>>;

  constructor(
    readonly set: SetModel,
    readonly casing: Casing,
    codec: (field: Field, set: SetModel) => Codec,
    parent: TablePlan | undefined,
  ) {
    const { schema, name, fields, timestamp } = set.entity;
    this.alias = quote(name);
    this.table = schema === undefined ? this.alias : `${quote(schema)}.${this.alias}`;
    this.columns = [...fields.values()].map((field) => {
      const column = columnName(casing, field.column);
      if (column === undefined) {
        throw setupError(
          `Two different Drizzle tables are named ${this.table}, and only one has ${field.name}. Define every entity on one of them, and exclude the fields that it does not need.`,
        );
      }
      const [coded, qualified] = [codec(field, set), `${this.table}.${quote(column)}`];
      const value = (!set.key.includes(field.name) && coded.normalized?.(qualified)) || qualified;
      return { ...coded, field, name: column, quoted: quote(column), qualified, value };
    });
    this.#byField = new Map(this.columns.map((column) => [column.field.name, column]));
    this.key = set.key.map((field) => this.column(field));
    this.timestamp = timestamp && this.column(timestamp.name);
    this.jsonColumns = this.columns.filter(({ field }) => typeOf(leafOf(field.column)).is === "json");
    this.parent = parent && set.parent && { plan: parent, by: set.parent.from.map((field) => this.column(field)) };

    this.#everyField = [...fields.keys(), ...(parent ? [PARENT_VERSION] : [])];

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

  /** Reads whole rows, or only `fields`. Readers are kept by that array's identity. */
  reader(fields: readonly string[] = this.#everyField): RowReader {
    if (!this.#readers.has(fields)) {
      const sources = fields.map((name) => {
        const parent = name === PARENT_VERSION && this.parent?.plan;
        if (!parent) return { name, column: this.column(name), sql: cellOf(this.column(name)) };
        const column = parent.timestamp as ColumnPlan;
        return {
          name,
          column,
          sql: `(select ${cellOf(column)} from ${parent.table} where ${this.matchesParent(this.table)})`,
        };
      });
      this.#readers.set(fields, new RowReader(this.set.entity.entityName, sources));
    }
    return this.#readers.get(fields) as RowReader;
  }

  decodeKey(cells: readonly unknown[], offset: number = 0): Row {
    return this.reader(this.set.key).decode(cells, offset);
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

/** SQL for the cell that a column is read from. `value` is an expression of its type. */
export const cellOf = (column: ColumnPlan, value: string = column.value): string => column.selected?.(value) ?? value;

function insertDefault(column: Column, set: SetModel): (() => unknown) | undefined {
  if (column.default === undefined || column.default === null) return column.defaultFn ?? column.onUpdateFn;
  // Drizzle writes a SQLite column's default itself, and leaves PostgreSQL's to the database.
  return set.entity.dialect === "sqlite" ? () => column.default : column.defaultFn;
}

/** A value as the driver takes it, or as SQL. */
export function toDriver(column: ColumnPlan, value: unknown): unknown {
  if (value === null || value === undefined) return null;
  if (value instanceof DriverValue) return value.value;
  return isSql(value) ? value : column.write(value);
}

export type Plans = ReadonlyMap<SetModel, TablePlan>;

export function planTables(
  model: ServiceModel,
  { casing, codecs }: Pick<DrizzleParts, "casing" | "codecs">,
  codecFor: (field: Field, set: SetModel, codecs: DriverCodecs | undefined) => Codec,
): Plans {
  const codec = (field: Field, set: SetModel): Codec => codecFor(field, set, codecs);
  const plans = new Map<SetModel, TablePlan>();
  const plan = (set: SetModel): TablePlan => {
    if (!plans.has(set)) plans.set(set, new TablePlan(set, casing, codec, set.parent && plan(set.parent.set)));
    return plans.get(set) as TablePlan;
  };
  for (const set of model.sets.values()) plan(set);
  return plans;
}

/** Names lists of fields. A run of equal lists, as a bulk edit makes, gets one string, which is then hashed once. */
export function listNamer(): (fields: readonly string[]) => string {
  let last: readonly string[] = [];
  let name = "";
  return (fields) => {
    if (fields.length !== last.length || fields.some((field, at) => field !== last[at])) name = fields.join("\0");
    last = fields;
    return name;
  };
}
