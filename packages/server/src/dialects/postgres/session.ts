import { IfmatchError, type Row, type WriteOperation } from "#protocol";
import { isDecimal, type SetModel } from "../../define/model.js";
import type { Defer } from "../../define/rules.js";
import { type Budget, bytesOfRow } from "../../store/budget.js";
import type { Cells } from "../../store/driver.js";
import { markAsHosted } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { Guards } from "../../store/plan/guards.js";
import type { Path } from "../../store/plan/plan.js";
import { SqlReceipts } from "../../store/receipts.js";
import type { RowReader } from "../../store/row-reader.js";
import { type Hosted, type RowQuery, SqlSession } from "../../store/sql-session.js";
import {
  type FindOptions,
  type Found,
  type HandlerUse,
  HIDDEN,
  MESSAGES,
  type Session,
  Violation,
  type Write,
  type WriteResult,
} from "../../store/store.js";
import type { Superseded } from "../../store/superseded.js";
import type { TablePlan } from "../../store/table-plan.js";
import { type Task, wait } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { bounded, fewWithinShares, withinShares } from "./bounded.js";
import { Caller } from "./caller.js";
import type { PostgresTable } from "./catalog.js";
import { asRefusedRead, violationIn } from "./errors.js";
import { type BusyRows, FamilyLocks } from "./family-locks.js";
import type { Setting } from "./inspect.js";
import type { LargeReads, Take } from "./large-reads.js";
import { PostgresLog } from "./log.js";
import { NOW_MS, WATCH_TABLE } from "./names.js";
import { PostgresPlan, raise } from "./plan.js";
import { SchemaChecks } from "./schema-checks.js";
import { PostgresStatement } from "./statement.js";
import type { TableGuard } from "./table-guard.js";
import { type Care, NeedsCare } from "./transact.js";
import { PostgresWatch } from "./watch.js";
import { Writer } from "./writer.js";

/** All that any version takes for a `numeric`, and a little more. */
const MAY_BE_NUMERIC = /^\s*[+-]?([\d_.]+(e\s*[+-]?[\d_]+)?|0[xob][\da-f_]+|nan|inf(inity)?)\s*$/i;

export interface PostgresHosted extends Hosted<PostgresTable> {
  readonly superseded: Superseded;
  readonly setting: Setting;
  readonly canWatch: boolean;
  readonly guard: TableGuard;
  /** The tables in which a read has met a cell that is too large for `fewWithinShares`. */
  readonly withLargeCells: Set<TablePlan>;
}

const placeholder = (n: number): string => `$${n}`;

export class PostgresSession extends SqlSession<PostgresTable> implements Session {
  readonly receipts: SqlReceipts;
  readonly plan: PostgresPlan | undefined;
  readonly #writer: Writer;
  readonly #locks: FamilyLocks;
  readonly #caller: Caller;
  readonly #checks: SchemaChecks;
  #log: PostgresLog | undefined;

  constructor(
    protected override readonly hosted: PostgresHosted,
    connection: JoiningConnection,
    private readonly care: ReadonlySet<Care>,
    private readonly largeReads: LargeReads,
    /** Undefined for a read. */
    path: Path | undefined,
    busy: BusyRows | undefined,
  ) {
    super(hosted, connection, placeholder, !care.has("late-end"));
    this.#locks = new FamilyLocks(this.statements.query, hosted.driver, hosted.catalog, busy);
    // Where each statement is a round trip, a plan has more of them than the careful path.
    const mayPlan = connection.isJoining && hosted.setting.maySetConfig;
    const planned = hosted.driver.onlyBatches || (path === "plan" && mayPlan) ? path : undefined;
    const { queryLater, writeLater } = this;
    const { query } = this.statements;
    const caller = new Caller(hosted, query, queryLater);
    const guards = new Guards(raise);
    const checks = new SchemaChecks(hosted, { query, queryLater, writeLater }, caller, guards, planned);
    this.#caller = caller;
    this.#checks = checks;
    const writeAsHost = caller.asHostLater(writeLater);
    this.receipts = new SqlReceipts(hosted.model.name, placeholder, {
      query: caller.asHost,
      queryLater: caller.asHostLater(queryLater),
      writeLater: writeAsHost,
      guarding: planned && { path: planned, claim: (name, isNew) => checks.claim(name, isNew) },
      lock: (name) => checks.lock(name),
    });
    const { receipts } = this;
    const statement = (plan: TablePlan): PostgresStatement => this.statement(plan);
    const access = { hosted, connection, guards, receipts, writeLater, writeAsHost, statement };
    this.plan = planned && new PostgresPlan(planned, access, this.#locks, () => caller.mayHaveOtherRole);
    this.#writer = new Writer(this.statements, caller.asHost, hosted.driver, hosted.catalog, care.has("savepoints"));
  }

  protected override *read(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    try {
      return yield* this.statements.query(text, params);
    } catch (error) {
      throw asRefusedRead(error, this.hosted.driver);
    }
  }

  /** Runs a transaction's work. */
  *run<T>(work: (session: PostgresSession) => Task<T>): Task<T> {
    try {
      return yield* this.plan ? this.plan.run(work(this)) : work(this);
    } catch (error) {
      throw this.#caller.explain(error);
    }
  }

  /** One for the session, since it remembers where its last read began. */
  get log(): PostgresLog {
    this.#log ??= new PostgresLog(this.hosted, {
      asCaller: this.statements.query,
      asHost: this.#caller.asHost,
      asCallerLater: this.queryLater,
      asHostLater: this.#caller.asHostLater(this.queryLater),
      resolvedForCaller: this.#caller.left,
    });
    return this.#log;
  }

  get watch(): PostgresWatch | undefined {
    const { hosted } = this;
    return hosted.canWatch
      ? new PostgresWatch(hosted, {
          asCaller: this.statements.query,
          asHost: this.#caller.asHost,
          asCallerLater: this.writeLater,
          asHostLater: this.#caller.asHostLater(this.writeLater),
        })
      : undefined;
  }

  override runHandler(code: (defer: Defer) => unknown, before: (use: HandlerUse) => Task<void>): Task<unknown> {
    return super.runHandler(code, (use) => {
      this.#checks.forgetNames();
      return before(use);
    });
  }

  override *runHooks(hooks: readonly ((defer: Defer) => unknown)[]): Task<void> {
    yield* super.runHooks(hooks);
    yield* this.#caller.look(
      !this.connection.isJoining || !this.hosted.setting.maySetConfig || this.care.has("caller"),
    );
    this.#checks.takeCallersNames();
  }

  reaches(): Task<Reaches> {
    return this.#checks.reaches();
  }

  protected statement(plan: TablePlan): PostgresStatement {
    return new PostgresStatement(plan, this.hosted.catalog.of(plan));
  }

  protected scan(rows: RowQuery, budget: Budget, take: Take): Task<void> {
    return this.largeReads.scan(budget, take, (bytes, each) => this.#scanUpTo(bytes, rows, each));
  }

  *#scanUpTo(bytes: number, rows: RowQuery, take: Take): Task<void> {
    const few = yield* this.#readFew(bytes, rows);
    if (few) return void few.every(take);
    const text = bounded(rows, this.hosted.catalog.of(rows.plan), bytes);
    try {
      yield* this.statements.scan(text ?? rows.text, rows.params, (cells) =>
        take(text && cells.at(-1) === null ? null : cells),
      );
    } catch (error) {
      throw asRefusedRead(error, this.hosted.driver);
    }
  }

  nonNumbers(set: SetModel, values: Row): readonly string[] {
    const isUnfit = (value: unknown): boolean => typeof value === "string" && !MAY_BE_NUMERIC.test(value);
    return Object.keys(values).filter((field) => isDecimal(set, field) && isUnfit(values[field]));
  }

  /** The quick way to a small page. It gives up on a very large cell, and is then not tried on that table again. */
  *#readFew(bytes: number, rows: RowQuery): Task<Cells[] | undefined> {
    const { catalog, withLargeCells } = this.hosted;
    const text = !withLargeCells.has(rows.plan) && fewWithinShares(rows, catalog.of(rows.plan), bytes);
    if (!text) return undefined;
    const found = yield* this.query(text, rows.params);
    if (found.every((cells) => cells.at(-1) === null)) return found;
    withLargeCells.add(rows.plan);
    return undefined;
  }

  protected findRows(plan: TablePlan, keys: readonly Row[], options: FindOptions): Task<Found[]> {
    const finding = this.#find(plan, keys, options);
    const { lock } = options;
    if (!lock || keys.length === 0) return finding;
    return this.#checks.onTable(plan, this.#locks.take({ plan, keys, lock }, finding));
  }

  *#find(
    plan: TablePlan,
    keys: readonly Row[],
    { scope, lock, only, budget = this.newBudget() }: FindOptions,
  ): Task<Found[]> {
    const found: Found[] = new Array(keys.length).fill(undefined);
    // A lock needs the right to update, also for a row that is only checked or deleted.
    const asksFirst = this.care.has("lock-rights");
    if (keys.length === 0 || (lock && asksFirst && !(yield* this.#holds(MAY_LOCK, plan)))) return found;
    const reader = plan.reader(only);
    try {
      const one = keys.length === 1 ? yield* this.#findOne(plan, reader, keys, { scope, lock }, budget) : TOO_LARGE;
      if (one !== TOO_LARGE) return [one];
      const statement = this.statement(plan);
      const text = statement.find(reader.selection, keys, scope, lock, this.#locks.ifBusy(plan));
      yield* this.collect({ plan, reader, text, params: statement.params }, budget, found);
    } catch (error) {
      const wasDenied = error instanceof IfmatchError && error.code === "FORBIDDEN";
      throw wasDenied && lock && !asksFirst ? new NeedsCare("lock-rights") : error;
    }
    return found;
  }

  /** The quick way to one row. It gives up on one with a very large cell, for which the exact bound is needed. */
  *#findOne(
    plan: TablePlan,
    reader: RowReader,
    keys: readonly Row[],
    { scope, lock }: FindOptions,
    budget: Budget,
  ): Task<Found | typeof TOO_LARGE> {
    const statement = this.statement(plan);
    const selection = withinShares(
      reader,
      this.hosted.catalog.of(plan),
      Math.min(budget.left, this.largeReads.freeBytes),
    );
    const [cells] = yield* this.query(
      statement.find(selection, keys, scope, lock, this.#locks.ifBusy(plan)),
      statement.params,
    );
    if (!cells) return undefined;
    const [isTooLarge, isInScope] = cells.slice(reader.width);
    if (isTooLarge !== null) return TOO_LARGE;
    if (isInScope === null) return HIDDEN;
    const row = reader.decode(cells);
    if (!budget.spend(bytesOfRow(row))) throw budget.exceeded();
    return row;
  }

  *findUnlockable(set: SetModel, keys: readonly Row[], options: FindOptions): Task<Found[]> {
    const plan = this.planOf(set);
    if (!(yield* this.#holds(`not ${MAY_LOCK} or ${IS_UNDER_POLICIES}`, plan))) return [];
    // A role that may only insert has no rows to show.
    if (!(yield* this.#holds("has_any_column_privilege($1::regclass, 'select')", plan))) return [];
    const unlocked = { ...options, lock: undefined };
    // With only batches, the snapshot that will hold them begins later than this read.
    const readable = yield* this.plan?.onlyBatches
      ? this.findAndGuard(this.plan, set, keys, unlocked)
      : this.find(set, keys, unlocked);
    // A row that was inserted just now is readable too, and must not be taken for one that cannot be locked.
    const lockable = readable.some(Boolean) ? yield* this.find(set, keys, { ...options, only: set.key }) : [];
    return readable.map((row, at) => (lockable[at] ? undefined : row));
  }

  holdBySnapshot(): Task<void> {
    if (!this.care.has("snapshot")) throw new NeedsCare("snapshot");
    return wait(undefined);
  }

  /** `test` is SQL, with the table's name as its parameter. */
  *#holds(test: string, plan: TablePlan): Task<boolean> {
    return (yield* this.query(`select where ${test}`, [plan.table])).length > 0;
  }

  protected *writeRows(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    exact: boolean,
  ): Task<WriteResult[]> {
    this.hosted.superseded.check(plan.set);
    const unlocked = this.#locks.unlockedAmong(plan, op, writes);
    const lock = op === "delete" ? op : "update";
    if (this.plan)
      yield* this.plan.expectTokens(plan.set, unlocked, [], { scope: undefined, lock, onlyUpdates: undefined });
    else yield* this.find(plan.set, unlocked, { lock, only: plan.set.key });
    const writing = this.plan?.write(plan, op, writes) ?? this.#writer.write(plan, op, writes, exact);
    return yield* this.#checks.onTable(plan, writing);
  }

  *whySkipped(set: SetModel): Task<Violation> {
    const isPolicy = yield* this.#holds(IS_UNDER_POLICIES, this.planOf(set));
    return isPolicy ? new Violation("forbidden", MESSAGES.forbidden) : new Violation("other", MESSAGES.trigger);
  }

  *deferConstraints(): Task<"some"> {
    yield* this.writeLater("set constraints all deferred");
    // Only those that were declared `deferrable`.
    return "some";
  }

  *tidy(): Task<void> {
    yield* this.#caller.asHost(markAsHosted(this.hosted.model, NOW_MS));
    // Only someone who sets the watch's setting by hand leaves rows there.
    if (this.hosted.canWatch) yield* this.#caller.asHost(`delete from ${WATCH_TABLE}`);
    yield* this.#caller.asHost(
      "delete from _ifmatch_floors f where floor < (select max(floor) from _ifmatch_floors where name = f.name)",
    );
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(this.hosted.driver.errorIn(error), this.hosted.catalog);
  }
}

const TOO_LARGE: unique symbol = Symbol("too large");
const MAY_LOCK = "has_any_column_privilege($1::regclass, 'update')";
const IS_UNDER_POLICIES = "row_security_active($1::regclass)";
