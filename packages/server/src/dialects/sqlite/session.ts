import type { Row, WriteOperation } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import { type Cells, type Connection, logged, type Statements } from "../../store/driver.js";
import { markAsHosted } from "../../store/installation.js";
import { SqlReceipts } from "../../store/receipts.js";
import { type RowQuery, SqlSession } from "../../store/sql-session.js";
import {
  type FindOptions,
  type Found,
  MESSAGES,
  type Session,
  UNCONFIRMED,
  Violation,
  type Write,
  type WriteResult,
} from "../../store/store.js";
import { type TablePlan, toDriver } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
import { SqliteLog } from "./log.js";
import { refreshReaches } from "./reaches.js";
import { SqliteStatement } from "./statement.js";
import { NOW_MS } from "./versions.js";
import { checkDecimals, decimalFields, explainCommit, explainReference, violationIn } from "./violations.js";
import { type SqliteHosted, SqliteWatch } from "./watch.js";
import { WriteStatements } from "./write-statements.js";
/** Rows are written one at a time, which tells exactly which of them breaks a constraint or is skipped. */
export class SqliteSession extends SqlSession<SqliteTable> implements Session {
  readonly receipts: SqlReceipts;
  readonly #statements: Statements;
  readonly #written = new Set<TablePlan>();

  constructor(
    protected override readonly hosted: SqliteHosted,
    connection: Connection,
  ) {
    const statements = logged(connection, hosted.driver);
    super(hosted, connection, statements.query);
    this.#statements = statements;
    this.receipts = new SqlReceipts(hosted.model.name, this.query, () => "?");
  }

  get log(): SqliteLog {
    return new SqliteLog(this.hosted, this.query);
  }

  get watch(): SqliteWatch {
    return new SqliteWatch(this.hosted, this.connection.query);
  }

  reaches(): Task<Reaches> {
    return refreshReaches(this.connection.query, this.hosted.plans, this.hosted.known);
  }

  protected statement(plan: TablePlan): SqliteStatement {
    return new SqliteStatement(plan, this.hosted.catalog.of(plan));
  }

  protected scan({ text, params }: RowQuery, _: Budget, take: (cells: Cells) => boolean): Task<void> {
    return this.#statements.scan(text, params, take);
  }

  /** It takes no lock: a write transaction has the whole database to itself. */
  *find(
    set: SetModel,
    keys: readonly Row[],
    { scope, only, budget = this.newBudget() }: FindOptions = {},
  ): Task<Found[]> {
    const plan = this.plan(set);
    const reader = plan.reader(only);
    const statement = this.statement(plan);
    const found: Found[] = new Array(keys.length).fill(undefined);
    const joined = keys.length > 1 && statement.findMany(reader, scope, keys);
    if (joined) {
      yield* this.collect({ plan, reader, text: joined, params: statement.params }, budget, found);
      return found;
    }
    const text = statement.find(reader, scope);
    for (const [at, key] of keys.entries()) {
      const params = [...statement.params, at, ...plan.key.map((column) => toDriver(column, key[column.field.name]))];
      yield* this.collect({ plan, reader, text, params }, budget, found);
    }
    return found;
  }

  protected *writeRows(plan: TablePlan, op: WriteOperation, writes: readonly Write[]): Task<WriteResult[]> {
    const table = this.hosted.catalog.of(plan);
    this.#written.add(plan);
    const statements = new WriteStatements(plan, table, op);
    const decimals = decimalFields(plan, table);
    const results: WriteResult[] = [];
    for (const { key, values: given } of writes) {
      const values = plan.complete(op, given);
      const { text, params } = statements.for(key, values);
      try {
        const unfit = decimals.length > 0 ? checkDecimals(decimals, values) : undefined;
        if (unfit) results.push(unfit);
        else if (table.hasConflictClause && op !== "delete")
          results.push(yield* this.#sendStrictly(plan, op, key, text, params));
        else results.push(yield* this.#send(plan, op, key, text, params));
      } catch (error) {
        results.push(yield* this.#explain(error, plan, op, { key, values }));
      }
    }
    return results;
  }

  *#send(plan: TablePlan, op: WriteOperation, key: Row, text: string, params: readonly unknown[]): Task<WriteResult> {
    if (op !== "insert") return (yield* this.#statements.execute(text, params)) > 0 ? key : UNCONFIRMED;
    const [returned] = yield* this.query(text, params);
    return returned ? plan.decodeKey(returned) : new Violation("other", MESSAGES.trigger);
  }

  /**
   * Under `unique on conflict replace`, a write would delete the row in its way, whoever owns that. OR ABORT makes it
   * fail. But that also overrides the OR IGNORE and OR REPLACE in the table's triggers, so if what fails is not one of the
   * table's own unique constraints, the write is sent again as it is.
   */
  *#sendStrictly(
    plan: TablePlan,
    op: WriteOperation,
    key: Row,
    text: string,
    params: readonly unknown[],
  ): Task<WriteResult> {
    try {
      return yield* this.#send(plan, op, key, `${op} or abort${text.slice(op.length)}`, params);
    } catch (error) {
      const failure = this.hosted.driver.errorIn(error);
      const isOwnUnique = fold(failure?.message ?? "").startsWith(
        fold(`UNIQUE constraint failed: ${plan.set.entity.name}.`),
      );
      if (isOwnUnique || !violationIn(failure) || !this.connection.isInTransaction) throw error;
      return yield* this.#send(plan, op, key, text, params);
    }
  }

  /** The violation behind a write's error. Any other error is thrown again. */
  *#explain(error: unknown, plan: TablePlan, op: WriteOperation, { key, values }: Write): Task<Violation> {
    const violation = violationIn(this.hosted.driver.errorIn(error), plan);
    if (!violation) throw error;
    // RAISE(ROLLBACK) has ended the transaction, and any further write would be committed by itself.
    if (!this.connection.isInTransaction)
      throw new Violation("other", violation.message, violation.fields, plan.set.entity.name, key);
    return violation.kind === "reference" ? yield* explainReference(this.query, plan, op, values) : violation;
  }

  whySkipped(): Task<Violation> {
    return wait(new Violation("other", MESSAGES.trigger));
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

  *tidy(): Task<void> {
    yield* this.query(markAsHosted(this.hosted.model, NOW_MS));
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(this.hosted.driver.errorIn(error));
  }

  // SQLite has no roles, and a write transaction holds every row.

  noteCaller(): Task<void> {
    return wait(undefined);
  }

  findUnlockable(): Task<Found[]> {
    return wait([]);
  }

  holdBySnapshot(): Task<void> {
    return wait(undefined);
  }
}
