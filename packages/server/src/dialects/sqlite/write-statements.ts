import type { Row, WriteOperation } from "#protocol";
import { isSql } from "../../drizzle/fragments.js";
import type { StoredTable } from "../../store/catalog.js";
import { listNamer, type TablePlan, toDriver } from "../../store/table-plan.js";
import { SqliteStatement } from "./statement.js";

/** A statement that serves every row with the same fields and, as column defaults are, the same expressions. */
interface Shape {
  readonly text: string;
  /** By position among the values. None has parameters of its own. */
  readonly expressions: readonly unknown[];
}

/** Gives the statement for each row of one operation. Rows of one shape get the same text, which is built once. */
export class WriteStatements {
  readonly #shapes = new Map<string, Shape>();
  readonly #nameOf = listNamer();

  constructor(
    private readonly plan: TablePlan,
    private readonly table: StoredTable,
    private readonly op: WriteOperation,
  ) {}

  for(key: Row, values: Row): { text: string; params: unknown[] } {
    const { plan, op } = this;
    const fields = Object.keys(values);
    const keyColumns = op === "insert" ? [] : plan.key;
    const cells: unknown[] = new Array(fields.length + keyColumns.length);
    let next = 0;
    for (const field of fields) cells[next++] = toDriver(plan.column(field), values[field]);
    for (const column of keyColumns) cells[next++] = toDriver(column, key[column.field.name]);

    const name = this.#nameOf(fields);
    const shape = this.#shapes.get(name);
    if (shape && cells.every((cell, at) => (isSql(cell) ? cell : undefined) === shape.expressions[at]))
      return {
        text: shape.text,
        params: shape.expressions.some(Boolean) ? cells.filter((cell) => !isSql(cell)) : cells,
      };

    const statement = new SqliteStatement(plan, this.table);
    const text = statement.write(op, key, values);
    const expressions = cells.map((cell) => (isSql(cell) ? cell : undefined));
    if (statement.params.length === expressions.filter((each) => !each).length)
      this.#shapes.set(name, { text, expressions });
    return { text, params: statement.params };
  }
}
