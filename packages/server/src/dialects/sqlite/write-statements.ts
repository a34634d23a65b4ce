import type { WriteOperation } from "#protocol";
import { isSql } from "../../drizzle/fragments.js";
import type { StoredTable } from "../../store/catalog.js";
import type { SqlText } from "../../store/driver.js";
import type { OnlyIf } from "../../store/statement.js";
import type { Write } from "../../store/store.js";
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

  /** The end of each statement. */
  readonly #scope: SqlText;

  constructor(
    private readonly plan: TablePlan,
    private readonly table: StoredTable,
    private readonly op: WriteOperation,
    private readonly onlyIf?: OnlyIf,
  ) {
    const statement = new SqliteStatement(plan, table);
    this.#scope = { text: statement.meetsScope(onlyIf), params: statement.params };
  }

  for(write: Write): SqlText {
    const { plan, op, onlyIf } = this;
    const { key, values, store } = write;
    const fields = Object.keys(values);
    const cells = fields.map((field) => toDriver(plan.column(field), values[field]));
    if (op !== "insert") for (const column of plan.key) cells.push(toDriver(column, key[column.field.name]));
    if (onlyIf) for (const column of onlyIf.tokens) cells.push(toDriver(column, store?.[column.field.name]));

    const name = this.#nameOf(fields);
    const shape = this.#shapes.get(name);
    if (shape && cells.every((cell, at) => (isSql(cell) ? cell : undefined) === shape.expressions[at]))
      return this.#bound(shape.text, shape.expressions.some(Boolean) ? cells.filter((cell) => !isSql(cell)) : cells);

    const statement = new SqliteStatement(plan, this.table);
    const text = statement.write(op, write, onlyIf) + this.#scope.text;
    const expressions = cells.map((cell) => (isSql(cell) ? cell : undefined));
    if (statement.params.length === expressions.filter((each) => !each).length)
      this.#shapes.set(name, { text, expressions });
    return this.#bound(text, statement.params);
  }

  #bound(text: string, params: unknown[]): SqlText {
    for (const value of this.#scope.params) params.push(value);
    return { text, params };
  }
}
