import type { SQL } from "drizzle-orm";
import type { Row, WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { type Cells, type Connection, type Driver, logged } from "../../store/driver.js";
import { SqlReceipts } from "../../store/receipts.js";
import { SqlSession } from "../../store/sql-session.js";
import { type Found, HIDDEN, MESSAGES, type Session, Violation, type Write } from "../../store/store.js";
import { type Plans, type TablePlan, toDriver } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import { SqliteLog } from "./log.js";
import { SqliteStatement } from "./statement.js";
import { explainCommit, explainReference, violationIn } from "./violations.js";
import { WriteStatements } from "./write-statements.js";
/** Rows are written one at a time, which tells exactly which of them breaks a constraint. */
export class SqliteSession extends SqlSession implements Session {
  readonly receipts: SqlReceipts;
  readonly log: SqliteLog;
  readonly #written = new Set<TablePlan>();

  constructor(
    model: ServiceModel,
    plans: Plans,
    private readonly driver: Driver,
    connection: Connection,
  ) {
    super(plans, logged(connection.query, driver), connection);
    this.receipts = new SqlReceipts(model.name, this.query, () => "?");
    this.log = new SqliteLog(model, plans, this.query);
  }

  protected statement(plan: TablePlan): SqliteStatement {
    return new SqliteStatement(plan);
  }

  /** It takes no lock: a write transaction has the whole database to itself. */
  *find(set: SetModel, keys: readonly Row[], scope?: SQL, _lock?: unknown, only?: readonly string[]): Task<Found[]> {
    const plan = this.plan(set);
    const reader = plan.reader(only);
    const statement = this.statement(plan);
    const read = (cells: Cells): Found => (scope && !cells[reader.width] ? HIDDEN : reader.decode(cells));
    const found: Found[] = new Array(keys.length).fill(undefined);
    const joined = keys.length > 1 && statement.findMany(reader, scope, keys);
    if (joined) {
      for (const cells of yield* this.query(joined, statement.params))
        found[cells[cells.length - 1] as number] = read(cells);
      return found;
    }
    const text = statement.find(reader, scope);
    for (const [at, key] of keys.entries()) {
      const parts = plan.key.map((column) => toDriver(column, key[column.field.name]));
      const [cells] = yield* this.query(text, [...statement.params, ...parts]);
      found[at] = cells && read(cells);
    }
    return found;
  }

  *write(set: SetModel, op: WriteOperation, writes: readonly Write[]): Task<(Row | Violation)[]> {
    const plan = this.plan(set);
    this.#written.add(plan);
    const statements = new WriteStatements(plan, op);
    const results: (Row | Violation)[] = [];
    for (const { key, values: given } of writes) {
      const values = plan.complete(op, given);
      const { text, params } = statements.for(key, values);
      try {
        const [returned] = yield* this.query(text, params);
        if (op !== "insert") results.push(key);
        else results.push(returned ? plan.decodeKey(returned) : new Violation("other", MESSAGES.trigger));
      } catch (error) {
        results.push(yield* this.#explain(error, plan, op, { key, values }));
      }
    }
    return results;
  }

  /** The violation behind a write's error. Any other error is thrown again. */
  *#explain(error: unknown, plan: TablePlan, op: WriteOperation, { key, values }: Write): Task<Violation> {
    const violation = violationIn(this.driver.errorIn(error), plan);
    if (!violation) throw error;
    // RAISE(ROLLBACK) has ended the transaction, and any further write would be committed by itself.
    if (!this.connection.isInTransaction)
      throw new Violation("other", violation.message, violation.fields, plan.set.entity.name, key);
    return violation.kind === "reference" ? yield* explainReference(this.query, plan, op, values) : violation;
  }

  *commit(): Task<void> {
    try {
      yield* this.connection.commit();
    } catch (error) {
      throw this.violationIn(error)?.kind === "reference" ? yield* explainCommit(this.query, this.#written) : error;
    }
  }

  *deferConstraints(): Task<void> {
    yield* this.connection.query("pragma defer_foreign_keys = on");
  }

  /** Each table's floor is one row here, so nothing piles up. */
  tidy(): Task<void> {
    return wait(undefined);
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(this.driver.errorIn(error));
  }
}
