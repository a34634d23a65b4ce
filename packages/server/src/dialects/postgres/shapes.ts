import { ensure, type WriteOperation } from "#protocol";
import { isSql } from "../../drizzle/fragments.js";
import { isNewKey } from "../../store/plan/plan.js";
import { toText } from "../../store/postgres-text.js";
import type { Write } from "../../store/store.js";
import { listNamer, type TablePlan, toDriver } from "../../store/table-plan.js";
import type { PostgresTable } from "./catalog.js";
import { PostgresStatement, type RowToWrite } from "./statement.js";

export interface Item extends RowToWrite {
  /** Its position among the writes. */
  readonly at: number;
  readonly isSoftDelete: boolean;
}

/** Writes that share a statement: they set the same fields, and have the same SQL expressions. */
export interface Shape {
  readonly fields: readonly string[];
  readonly items: Item[];
}

export function shapesOf(plan: TablePlan, table: PostgresTable, op: WriteOperation, writes: readonly Write[]): Shape[] {
  const shapes = new Map<string, Shape>();
  const nameOf = listNamer();
  for (const [at, { key, values: given, store, isSoftDelete = false }] of writes.entries()) {
    const completed = plan.complete(op, given);
    const fields = Object.keys(completed).sort();
    const values = fields.map((field) => toDriver(plan.column(field), completed[field]));
    const keyValues = op === "insert" ? [] : plan.key.map((column) => toDriver(column, key[column.field.name]));
    const name = nameOf(fields) + expressionsIn(plan, table, [...values, ...keyValues]);
    ensure(shapes, name, () => ({ fields, items: [] })).items.push({ at, key, values, store, isSoftDelete });
  }
  if (op === "insert") for (const shape of shapes.values()) sortByKey(plan, shape);
  return [...shapes.values()];
}

function expressionsIn(plan: TablePlan, table: PostgresTable, values: readonly unknown[]): string {
  if (!values.some(isSql)) return "";
  const statement = new PostgresStatement(plan, table);
  const texts = values.map((value) => (isNewKey(value) ? value.origin.name : isSql(value) && statement.embed(value)));
  return JSON.stringify([texts, statement.params.map(toText)]);
}

/** Two transactions that insert the same keys in opposite orders would deadlock. */
function sortByKey(plan: TablePlan, { fields, items }: Shape): void {
  const positions = plan.set.key.map((field) => fields.indexOf(field));
  if (positions.includes(-1) || items.length < 2 || positions.some((at) => isSql(items[0]?.values[at]))) return;
  const ids = new Map(items.map((item) => [item, positions.map((at) => toText(item.values[at])).join("\0")]));
  items.sort((a, b) => ((ids.get(a) as string) < (ids.get(b) as string) ? -1 : 1));
}
