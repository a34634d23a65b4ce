import type { Row, WriteOperation } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Aggregation } from "../../store/aggregation.js";
import type { Budget } from "../../store/budget.js";
import type { Cells, Fragment } from "../../store/driver.js";
import { markAsHosted } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { Guards } from "../../store/plan/guards.js";
import type { Path } from "../../store/plan/plan.js";
import { SqlReceipts } from "../../store/receipts.js";
import { type RowQuery, SqlSession } from "../../store/sql-session.js";
import {
  type FindOptions,
  type Found,
  MESSAGES,
  type Session,
  Violation,
  type Write,
  type WriteResult,
} from "../../store/store.js";
import { type TablePlan, toDriver } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { bounded } from "./bounded.js";
import type { SqliteTable } from "./catalog.js";
import { SqliteLog } from "./log.js";
import { explainOverflow } from "./measures.js";
import { raise, SqlitePlan } from "./plan.js";
import { REMOTE_SCHEMA, refreshReaches } from "./reaches.js";
import { checkNotShadowed } from "./shadows.js";
import { SqliteStatement } from "./statement.js";
import { NOW_MS } from "./versions.js";
import { checkDecimals, decimalFields, explainCommit, violationIn } from "./violations.js";
import { type SqliteHosted, SqliteWatch } from "./watch.js";
import { Writer } from "./writer.js";

const placeholder = (): string => "?";

export class SqliteSession extends SqlSession<SqliteTable> implements Session {
  readonly receipts: SqlReceipts;
  readonly plan: SqlitePlan | undefined;
  readonly #guards = new Guards(raise);
  readonly #written = new Set<TablePlan>();

  constructor(
    protected override readonly hosted: SqliteHosted,
    connection: JoiningConnection,
    private readonly isRowByRow: boolean,
    /** Undefined for a read. */
    path: Path | undefined,
  ) {
    super(hosted, connection, placeholder, true);
    const { query, queryLater, writeLater, statements } = this;
    const guards = this.#guards;
    const planned = path === "plan" || hosted.driver.onlyBatches ? path : undefined;
    const claim = (_: string, isNew: Fragment): Task<unknown> => {
      const params: unknown[] = [];
      return writeLater(`select ${guards.holds(isNew(params))}`, params);
    };
    const guarding = planned && connection.isJoining ? { path: planned, claim } : undefined;
    const receipts = new SqlReceipts(hosted.model.name, placeholder, { query, queryLater, writeLater, guarding });
    const statement = (plan: TablePlan): SqliteStatement => this.statement(plan);
    const access = { hosted, connection, guards, receipts, writeLater, writeAsHost: writeLater, statement };
    this.receipts = receipts;
    this.plan = planned && new SqlitePlan(planned, access, statements);
  }

  get log(): SqliteLog {
    return new SqliteLog(this.hosted, this.query);
  }

  get watch(): SqliteWatch {
    return new SqliteWatch(this.hosted, this.connection);
  }

  *reaches(): Task<Reaches> {
    const { plans, known, driver } = this.hosted;
    if (this.plan?.path !== "plan" || !this.plan.isDistant)
      return yield* refreshReaches(this.connection.query, plans, known, driver);
    yield* this.connection.writeLater(`select ${this.#guards.holds(`(${REMOTE_SCHEMA}) = ?`)}`, [known.schema]);
    return known.reaches;
  }

  protected statement(plan: TablePlan): SqliteStatement {
    return new SqliteStatement(plan, this.hosted.catalog.of(plan), this.hosted.driver);
  }

  protected scan(rows: RowQuery, budget: Budget, take: (cells: Cells | null) => boolean): Task<void> {
    const text = this.hosted.driver.buffersRows ? bounded(rows, budget.left) : undefined;
    if (!text) return this.statements.scan(rows.text, rows.params, take);
    return this.statements.scan(text, rows.params, (cells) => take(cells.at(-1) === null ? null : cells));
  }

  nonNumbers(set: SetModel, values: Row): readonly string[] {
    const plan = this.planOf(set);
    return checkDecimals(decimalFields(plan, this.hosted.catalog.of(plan)), values)?.fields ?? [];
  }

  override *aggregate(set: SetModel, aggregation: Aggregation): ReturnType<Session["aggregate"]> {
    try {
      return yield* super.aggregate(set, aggregation);
    } catch (error) {
      throw explainOverflow(error, set.entity.entityName);
    }
  }

  /** It takes no lock: a write transaction has the whole database to itself. */
  protected *findRows(
    plan: TablePlan,
    keys: readonly Row[],
    { scope, lock, only, budget = this.newBudget() }: FindOptions,
  ): Task<Found[]> {
    if (lock) yield* checkNotShadowed(this.connection.query, [plan], this.hosted.driver);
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

  protected *writeRows(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    exact: boolean,
  ): Task<WriteResult[]> {
    this.hosted.superseded.check(plan.set);
    if (!this.#written.has(plan)) yield* checkNotShadowed(this.connection.query, [plan], this.hosted.driver);
    this.#written.add(plan);
    if (this.plan) return yield* this.plan.write(plan, op, writes);
    return yield* new Writer(this.hosted, this.connection, this.statements, plan, op).write(
      writes,
      exact,
      this.isRowByRow,
    );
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

  *deferConstraints(): Task<"all"> {
    yield* this.connection.writeLater("pragma defer_foreign_keys = on");
    return "all";
  }

  *tidy(): Task<void> {
    yield* this.query(markAsHosted(this.hosted.model, NOW_MS));
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(this.hosted.driver.errorIn(error));
  }

  // SQLite has no policies, and a write transaction holds every row.

  findUnlockable(): Task<Found[]> {
    return wait([]);
  }

  holdBySnapshot(): Task<void> {
    return wait(undefined);
  }
}
