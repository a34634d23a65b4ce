import { ensure, type Row, rowId, type WriteOperation } from "#protocol";
import type { Cells, Connection, Outcome, Reply, SqlText, Statements } from "../../store/driver.js";
import type { Hosted } from "../../store/sql-session.js";
import { isInTheWay, MESSAGES, UNCONFIRMED, Violation, type Write, type WriteResult } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
import { SqliteStatement } from "./statement.js";
import { checkDecimals, decimalFields, explainReferences, violationIn } from "./violations.js";
import { WriteStatements } from "./write-statements.js";

/** A trigger has rolled the transaction back during a statement for many rows. To find which, it must run again row by row. */
export class NeedsRowByRow extends Error {}

/** One row's write, with the statement that makes it alone. */
interface Item extends Write {
  readonly at: number;
  readonly text: string;
  readonly params: readonly unknown[];
}

/**
 * Writes rows of one table with one operation. On a driver that never waits they go one at a time, which tells exactly
 * which of them is refused or skipped. On any other, rows of one shape share a statement, which is halved if it fails.
 * A server ends a transaction after a few seconds, so there the rows of a statement that has failed go singly, in one request.
 */
export class Writer {
  readonly #table: SqliteTable;
  readonly #results: WriteResult[] = [];

  constructor(
    private readonly hosted: Hosted<SqliteTable>,
    private readonly connection: Connection,
    private readonly statements: Statements,
    private readonly plan: TablePlan,
    private readonly op: WriteOperation,
  ) {
    this.#table = hosted.catalog.of(plan);
  }

  *write(writes: readonly Write[], exact: boolean, isRowByRow: boolean): Task<WriteResult[]> {
    const { plan, op } = this;
    const statements = new WriteStatements(plan, this.#table, op);
    const decimals = decimalFields(plan, this.#table);
    const goesBySet = this.hosted.driver.timing === "async" && !this.#isStrict && !isRowByRow;
    const shapes = new Map<string, Item[]>();
    for (let at = 0; at < writes.length; at++) {
      const { key, values: given } = writes[at] as Write;
      const values = plan.complete(op, given);
      const unfit = decimals.length > 0 ? checkDecimals(decimals, values) : undefined;
      const { text, params } = statements.for({ key, values });
      const item: Item = { at, key, values, text, params };
      if (unfit) this.#results[at] = unfit;
      else if (goesBySet && params.length > 0) ensure(shapes, text, () => []).push(item);
      else this.#results[at] = yield* this.#writeOne(item);
    }
    for (const items of shapes.values()) {
      const size = new SqliteStatement(plan, this.#table).mostWrites((items[0] as Item).params.length);
      for (let at = 0; at < items.length; at += size) yield* this.#writeMany(items.slice(at, at + size), exact);
    }
    return this.#results;
  }

  /** The table has a conflict clause, which a write must override. */
  get #isStrict(): boolean {
    return this.#table.hasConflictClause && this.op !== "delete";
  }

  *#writeMany(items: readonly Item[], exact: boolean): Task<void> {
    const [first] = items as [Item];
    if (items.length === 1) {
      this.#results[first.at] = yield* this.#writeOne(first);
      return;
    }
    const { tryEach } = this.connection;
    if (tryEach && exact) return yield* this.#writeEach(items);
    const violation = yield* this.#tryTogether(items);
    if (!violation) return;
    if (isInTheWay(violation) && !exact) for (const { at } of items) this.#results[at] = violation;
    else if (tryEach) yield* this.#writeEach(items);
    else
      for (const half of [items.slice(0, items.length >> 1), items.slice(items.length >> 1)])
        yield* this.#writeMany(half, exact);
  }

  *#writeEach(items: readonly Item[]): Task<void> {
    const outcomes = yield* this.#tryEach(items);
    if (!this.connection.isInTransaction) throw new NeedsRowByRow();
    const dangling: Item[] = [];
    for (const [n, item] of items.entries()) {
      const outcome = outcomes[n] as Outcome;
      const result =
        outcome.status === "fulfilled"
          ? this.#resultOf(item, outcome.value)
          : this.#violationIn(outcome.reason, item.key);
      this.#results[item.at] = result;
      if (result instanceof Violation && result.kind === "reference") dangling.push(item);
    }
    const explained = yield* this.#explainReferences(dangling);
    for (const [n, { at }] of dangling.entries()) this.#results[at] = explained[n] as Violation;
  }

  #tryEach(statements: readonly SqlText[]): Task<Outcome[]> {
    for (const { text, params } of statements) this.hosted.driver.drizzle.logger.logQuery(text, params as unknown[]);
    return (this.connection.tryEach as NonNullable<Connection["tryEach"]>)(statements);
  }

  #explainReferences(items: readonly Item[]): Task<Violation[]> {
    const rows = items.map(({ values }) => values);
    return explainReferences(this.statements.query, (queries) => this.#findEach(queries), this.plan, this.op, rows);
  }

  *#findEach(queries: readonly SqlText[]): Task<boolean[]> {
    if (this.connection.tryEach)
      return (yield* this.#tryEach(queries)).map((each) => each.status === "fulfilled" && each.value.rows.length > 0);
    const found: boolean[] = [];
    for (const { text, params } of queries) {
      try {
        found.push((yield* this.statements.query(text, params)).length > 0);
      } catch {
        found.push(false);
      }
    }
    return found;
  }

  /** Writes all of the rows or, if it gives a violation, none. */
  *#tryTogether(items: readonly Item[]): Task<Violation | undefined> {
    const { plan, op, statements } = this;
    const { text, params } = new SqliteStatement(plan, this.#table).writeMany(op, items);
    // RAISE(FAIL) keeps the rows before the one that fails, and RAISE(IGNORE) all but that one.
    yield* statements.query("savepoint _ifmatch");
    let violation: Violation | undefined;
    try {
      violation = this.#takeReturned(items, yield* statements.query(text, params));
    } catch (error) {
      violation = this.#violationIn(error, undefined);
    }
    if (violation) yield* statements.query("rollback to _ifmatch");
    yield* statements.query("release _ifmatch");
    return violation;
  }

  #takeReturned(items: readonly Item[], returned: readonly Cells[]): Violation | undefined {
    const { plan, op } = this;
    const keys = returned.map((cells) => plan.decodeKey(cells));
    if (op === "insert") {
      if (keys.length !== items.length) return new Violation("other", MESSAGES.trigger);
      for (const [n, { at }] of items.entries()) this.#results[at] = keys[n] as Row;
      return undefined;
    }
    const written = new Set(keys.map((key) => rowId(plan.set.key, key)));
    for (const item of items) {
      const isWritten = keys.length === items.length || written.has(rowId(plan.set.key, item.key));
      this.#results[item.at] = isWritten ? item.key : UNCONFIRMED;
    }
    return undefined;
  }

  *#writeOne(item: Item): Task<WriteResult> {
    try {
      return yield* this.#isStrict ? this.#sendStrictly(item) : this.#send(item, item.text);
    } catch (error) {
      const violation = this.#violationIn(error, item.key);
      return violation.kind === "reference" ? ((yield* this.#explainReferences([item]))[0] as Violation) : violation;
    }
  }

  *#send(item: Item, text: string): Task<WriteResult> {
    const { params } = item;
    if (this.op === "insert")
      return this.#resultOf(item, { rows: yield* this.statements.query(text, params), count: 0 });
    return this.#resultOf(item, { rows: [], count: yield* this.statements.execute(text, params) });
  }

  /** For a row's own statement. An insert is judged by what it returns, and any other write by its count. */
  #resultOf(item: Item, { rows: [returned], count }: Reply): WriteResult {
    if (this.op !== "insert") return count > 0 ? item.key : UNCONFIRMED;
    return returned ? this.plan.decodeKey(returned) : new Violation("other", MESSAGES.trigger);
  }

  /**
   * Under `unique on conflict replace`, a write would delete the row in its way, whoever owns that. OR ABORT makes it
   * fail. But that also overrides the OR IGNORE and OR REPLACE in the table's triggers, so if what fails is not one of the
   * table's own unique constraints, the write is sent again as it is.
   */
  *#sendStrictly(item: Item): Task<WriteResult> {
    const { plan, op } = this;
    try {
      return yield* this.#send(item, `${op} or abort${item.text.slice(op.length)}`);
    } catch (error) {
      const failure = this.hosted.driver.errorIn(error);
      const isOwnUnique = fold(failure?.message ?? "").startsWith(
        fold(`UNIQUE constraint failed: ${plan.set.entity.name}.`),
      );
      if (isOwnUnique || !violationIn(failure) || !this.connection.isInTransaction) throw error;
      return yield* this.#send(item, item.text);
    }
  }

  /** The violation behind a write's error. Any other error is thrown again. */
  #violationIn(error: unknown, key: Row | undefined): Violation {
    const violation = violationIn(this.hosted.driver.errorIn(error), this.plan, this.#table);
    if (!violation) throw error;
    // RAISE(ROLLBACK) has ended the transaction, and any further write would be committed by itself.
    if (this.connection.isInTransaction) return violation;
    throw key
      ? new Violation("other", violation.message, violation.fields, this.plan.set.entity.name, key)
      : new NeedsRowByRow();
  }
}
