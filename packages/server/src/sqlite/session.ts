import type { Statement as Prepared } from "better-sqlite3";
import type { SQL } from "drizzle-orm";
import type { Row, WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import { SqlReceipts } from "../store/receipts.js";
import { type Cells, SqlSession } from "../store/sql-session.js";
import { type Found, HIDDEN, MESSAGES, type Session, Violation, type Write } from "../store/store.js";
import { isSql, listNamer, type Plans, type TablePlan, toDriver } from "../store/table-plan.js";
import { type Task, wait } from "../store/task.js";
import type { Connection } from "./connection.js";
import { SqliteLog } from "./log.js";
import { SqliteStatement } from "./statement.js";
import { explainReference, violationIn } from "./violations.js";

/** A statement that serves every row with the same fields and, as column defaults are, the same expressions. */
interface Shape {
  readonly prepared: Prepared;
  /** By position among the values. None has parameters of its own. */
  readonly expressions: readonly unknown[];
}

/** Rows are written one at a time through prepared statements, which tells exactly which of them breaks a constraint. */
export class SqliteSession extends SqlSession implements Session {
  readonly receipts: SqlReceipts;
  readonly log: SqliteLog;
  readonly written: Set<TablePlan> = new Set();

  constructor(
    model: ServiceModel,
    plans: Plans,
    private readonly connection: Connection,
    private readonly lease: () => unknown,
  ) {
    super(plans, (text, params) => wait(connection.query(text, params)));
    this.receipts = new SqlReceipts(model.name, this.query, () => "?");
    this.log = new SqliteLog(model, plans, this.query);
  }

  get tx(): unknown {
    return this.lease();
  }

  protected statement(plan: TablePlan): SqliteStatement {
    return new SqliteStatement(plan);
  }

  find(set: SetModel, keys: readonly Row[], scope?: SQL, _lock?: unknown, only?: readonly string[]): Task<Found[]> {
    const plan = this.plan(set);
    const reader = plan.reader(only);
    const statement = this.statement(plan);
    const read = (cells: Cells): Found => (scope && !cells[reader.width] ? HIDDEN : reader.decode(cells));
    const joined = keys.length > 1 && statement.findMany(reader, scope, keys);
    if (joined) {
      const found: Found[] = new Array(keys.length).fill(undefined);
      for (const cells of this.connection.query(joined, statement.params))
        found[cells[cells.length - 1] as number] = read(cells);
      return wait(found);
    }
    const prepared = this.connection.prepare(statement.find(reader, scope));
    const found = keys.map((key): Found => {
      const parts = plan.key.map((column) => toDriver(column, key[column.field.name]));
      const [cells] = this.connection.all(prepared, [...statement.params, ...parts]);
      return cells && read(cells);
    });
    return wait(found);
  }

  write(set: SetModel, op: WriteOperation, writes: readonly Write[]): Task<(Row | Violation)[]> {
    const plan = this.plan(set);
    this.written.add(plan);
    const shapes = new Map<string, Shape>();
    const nameOf = listNamer();
    const key = op === "insert" ? [] : plan.key;
    const results = writes.map((write): Row | Violation => {
      const values = plan.complete(op, write.values);
      const fields = Object.keys(values);
      let params: unknown[] = new Array(fields.length + key.length);
      let at = 0;
      for (const field of fields) params[at++] = toDriver(plan.column(field), values[field]);
      for (const column of key) params[at++] = toDriver(column, write.key[column.field.name]);
      const name = nameOf(fields);
      const shape = shapes.get(name);
      let prepared: Prepared;
      if (shape && params.every((param, at) => (isSql(param) ? param : undefined) === shape.expressions[at])) {
        prepared = shape.prepared;
        if (shape.expressions.some(Boolean)) params = params.filter((param) => !isSql(param));
      } else {
        const statement = this.statement(plan);
        prepared = this.connection.prepare(statement.write(op, write.key, values));
        const expressions = params.map((param) => (isSql(param) ? param : undefined));
        if (statement.params.length === expressions.filter((each) => !each).length)
          shapes.set(name, { prepared, expressions });
        params = statement.params;
      }
      try {
        const returned = this.connection.all(prepared, params)[0];
        if (op !== "insert") return write.key;
        return returned ? plan.decodeKey(returned) : new Violation("other", MESSAGES.trigger);
      } catch (error) {
        const violation = violationIn(error, plan);
        if (!violation) throw error;
        // RAISE(ROLLBACK) has ended the transaction, and any further write would be committed by itself.
        if (!this.connection.client.inTransaction)
          throw new Violation("other", violation.message, violation.fields, set.entity.name, write.key);
        return violation.kind === "reference"
          ? explainReference(this.connection, plan, op, { ...write, values })
          : violation;
      }
    });
    return wait(results);
  }

  deferConstraints(): Task<void> {
    return wait(void this.connection.client.pragma("defer_foreign_keys = on"));
  }

  /** Each table's floor is one row here, so nothing piles up. */
  tidy(): Task<void> {
    return wait(undefined);
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(error);
  }
}
