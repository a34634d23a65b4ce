import { sql } from "drizzle-orm";
import { ensure, pick, type Row, type WriteOperation } from "#protocol";
import { isInteger } from "../../drizzle/columns.js";
import { isSql, literal } from "../../drizzle/fragments.js";
import type { Cells, DatabaseError, SqlText, Statements } from "../../store/driver.js";
import { EarlierFailure } from "../../store/joining.js";
import { needsTransaction } from "../../store/only-batches.js";
import { newKeyOf } from "../../store/plan/by-keys.js";
import type { AnswerSql } from "../../store/plan/ending.js";
import type { Raise } from "../../store/plan/guards.js";
import { isNewKey, type KeyOrigin, type Path, PlanFailed } from "../../store/plan/plan.js";
import { type PlanAccess, SqlPlan } from "../../store/plan/sql-plan.js";
import { raisedFor, withRaised } from "../../store/raised.js";
import type { OnlyIf } from "../../store/statement.js";
import { Violation, type Write, type WriteResult } from "../../store/store.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import type { Later, Task } from "../../store/task.js";
import { NOTE, sqliteAnswerSql } from "./answer-sql.js";
import type { SqliteTable } from "./catalog.js";
import { fold, hasWords } from "./ddl.js";
import { SCRATCH_TABLE } from "./quiet-update.js";
import { SqliteStatement } from "./statement.js";
import { checkDecimals, decimalFields, isTransient, violationIn } from "./violations.js";
import { WriteStatements } from "./write-statements.js";

/** The message is no JSON path, and SQLite's error quotes it. RAISE would need a trigger. */
export const raise: Raise = (test, message) => `json_extract('1', case when ${test} then '$' else ${message} end)`;

/** One row's write, with the statement that makes it alone. */
interface Item extends Write, SqlText {
  readonly at: number;
}

/** What the writes of one call share. */
interface Writing {
  readonly plan: TablePlan;
  readonly table: SqliteTable;
  readonly op: WriteOperation;
  readonly onlyIf: OnlyIf | undefined;
  readonly results: WriteResult[];
}

/**
 * On a server, a guard of `changes()` follows each write, and an insert's last rowid is noted in `_ifmatch_scratch`. On
 * a file each statement runs at once, so its count and its keys are at hand.
 */
export class SqlitePlan extends SqlPlan<SqliteTable> {
  protected readonly ordersLocks = false;
  protected readonly answerSql: AnswerSql;
  readonly #written = new Set<TablePlan>();
  #notes = 0;

  constructor(
    path: Path,
    access: PlanAccess<SqliteTable>,
    private readonly statements: Statements,
  ) {
    super(path, access);
    this.answerSql = sqliteAnswerSql(access, () => this.#notes++);
  }

  /** A write overrides a table's conflict clause. */
  protected mayTakeKeyTwice(): boolean {
    return false;
  }

  protected *holdWrites(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    onlyIf: OnlyIf | undefined,
  ): Task<WriteResult[]> {
    const { catalog, driver } = this.access.hosted;
    const table = catalog.of(plan);
    const writing: Writing = { plan, table, op, onlyIf, results: new Array(writes.length) };
    const statements = new WriteStatements(plan, table, op, onlyIf);
    const decimals = decimalFields(plan, table);
    const shapes = new Map<string, Item[]>();
    this.#written.add(plan);
    for (let at = 0; at < writes.length; at++) {
      const { key, values: given, store } = writes[at] as Write;
      const values = plan.complete(op, given);
      const unfit = decimals.length > 0 ? checkDecimals(decimals, values) : undefined;
      writing.results[at] = unfit ?? key;
      if (unfit) continue;
      const { text, params } = statements.for({ key, values, store });
      const item: Item = { at, key, values, store, text, params };
      if (driver.timing === "sync" || this.#goesAlone(writing, item)) yield* this.#write(writing, [item]);
      else ensure(shapes, text, () => []).push(item);
    }
    for (const items of shapes.values()) {
      const size = new SqliteStatement(plan, table, driver).mostWrites((items[0] as Item).params.length);
      for (let at = 0; at < items.length; at += size) yield* this.#write(writing, items.slice(at, at + size));
    }
    return writing.results;
  }

  /** The rows of one insert get consecutive rowids, unless a trigger adds others, or they are given. */
  #goesAlone({ plan, op }: Writing, { values, params }: Item): boolean {
    if (params.length === 0) return true;
    if (op !== "insert" || hasOwnKey(plan, values)) return false;
    const mayBeRowid = ({ field }: ColumnPlan): boolean =>
      field.name in values && isInteger(field.column) && (field.column.primary || plan.set.key.includes(field.name));
    return this.hasTriggers(plan) || plan.columns.some(mayBeRowid);
  }

  /** The items have one shape. */
  *#write(writing: Writing, items: readonly Item[]): Task<void> {
    const { plan, op, results } = writing;
    const { text, params } = this.#statementFor(writing, items);
    if (!this.isDistant) return yield* this.#writeNow(writing, items, text, params);
    const returned = yield* this.access.writeLater(text, params);
    const wroteAll = this.wroteAll(plan, "changes()", items.length);
    if (op === "insert" && !hasOwnKey(plan, (items[0] as Item).values))
      return yield* this.#noteKeys(writing, items, wroteAll, returned);
    yield* this.access.writeLater(`select ${wroteAll}`);
    if (op === "insert") for (const { at, values } of items) results[at] = pick(plan.set.key, values);
  }

  #statementFor({ plan, table, op, onlyIf }: Writing, items: readonly Item[]): SqlText {
    let { text, params } = items[0] as Item;
    if (items.length > 1) ({ text, params } = new SqliteStatement(plan, table).writeMany(op, items, onlyIf));
    // Under `on conflict replace`, a write would delete the row in its way, whoever owns that.
    return { text: table.hasConflictClause && op !== "delete" ? text.replace(op, `${op} or abort`) : text, params };
  }

  *#writeNow(
    { plan, op, results }: Writing,
    items: readonly Item[],
    text: string,
    params: readonly unknown[],
  ): Task<void> {
    let returned: Cells[] | undefined;
    let count: number | undefined;
    try {
      if (op === "insert" || items.length > 1) returned = yield* this.statements.query(text, params);
      else count = yield* this.statements.execute(text, params);
    } catch (error) {
      throw new EarlierFailure(error);
    }
    if ((returned?.length ?? count) !== items.length) throw new PlanFailed();
    if (op === "insert")
      for (const [n, { at }] of items.entries()) results[at] = plan.decodeKey(returned?.[n] as Cells);
  }

  *#noteKeys(
    { plan, table, results }: Writing,
    items: readonly Item[],
    wroteAll: string,
    returned: Later<Cells[]>,
  ): Task<void> {
    if (hasWords(table.sql, "without rowid") && this.path === "plan") throw new PlanFailed();
    if (hasWords(table.sql, "without rowid"))
      throw needsTransaction(this, `A generated key in ${plan.set.name}, which has no rowid,`, "Give the row its key.");
    const name = literal(`${NOTE}keys ${this.#notes++}`);
    const firstRowid = `last_insert_rowid() - ${items.length - 1}`;
    yield* this.access.writeLater(`insert into ${SCRATCH_TABLE} select ${name}, ${firstRowid} where ${wroteAll}`);
    const origins = plan.key.map(({ quoted }): KeyOrigin => {
      const first = `(select value from ${SCRATCH_TABLE} where name = ${name})`;
      const select = sql.raw(`select "$new".${quoted} from ${plan.table} as "$new" where "$new"._rowid_ = ${first}`);
      return { name: name + quoted, at: (row) => sql`(${select} + ${row})` };
    });
    for (const [row, { at }] of items.entries()) results[at] = newKeyOf(plan, origins, row, returned);
  }

  protected override *commit(): Task<void> {
    if (this.#notes > 0)
      yield* this.access.writeLater(`delete from ${SCRATCH_TABLE} where instr(name, ${literal(NOTE)}) = 1`);
    this.#notes = 0;
    try {
      yield* super.commit();
    } catch (error) {
      // A deferred foreign key has failed a commit that went alone. The careful path can say which.
      const isRefused = !(error instanceof EarlierFailure) && violationIn(this.access.hosted.driver.errorIn(error));
      throw isRefused && this.path === "plan" ? new PlanFailed() : error;
    }
  }

  protected isTransient(failure: DatabaseError): boolean {
    return isTransient(failure);
  }

  /** A batch does not say which statement has failed, but most messages name the table. */
  protected violationIn(failure: DatabaseError): Violation | undefined {
    const written = [...this.#written];
    const named = written.find(({ set }) => fold(failure.message).includes(fold(` ${set.entity.name}.`)));
    const asOf = (each: TablePlan | undefined): Violation | undefined =>
      violationIn(failure, each, each && this.access.hosted.catalog.of(each));
    // A check, or an index on an expression, goes by its own name.
    const fitting = written.length === 1 ? written : written.filter((each) => asOf(each)?.fields.length);
    // A deferred statement may have written a table that the plan knows nothing of.
    const namesTable = /(UNIQUE|NOT NULL) constraint failed: (?!index ')/.test(failure.message);
    const plan = named ?? (fitting.length === 1 && !namesTable ? fitting[0] : undefined);
    const found = asOf(plan);
    if (!found) return undefined;
    return withRaised(new Violation(found.kind, found.message, found.fields, plan?.set.entity.name), raisedFor(found));
  }
}

/** The insert's values have its whole key, or refer to one that the plan knows. */
const hasOwnKey = ({ set }: TablePlan, values: Row): boolean =>
  set.key.every((field) => (values[field] ?? null) !== null && (!isSql(values[field]) || isNewKey(values[field])));
