import { IfmatchError, type Row, type WriteOperation } from "#protocol";
import type { SetModel } from "../../define/model.js";
import type { Defer } from "../../define/rules.js";
import { type Budget, bytesOfRow } from "../../store/budget.js";
import type { Cells, Fragment, Query, QueryLater } from "../../store/driver.js";
import { markAsHosted } from "../../store/installation.js";
import { EarlierFailure, type JoiningConnection } from "../../store/joining.js";
import { needsTransaction } from "../../store/only-batches.js";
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
import type { TablePlan } from "../../store/table-plan.js";
import { type Later, type Task, wait } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { bounded, withinShares } from "./bounded.js";
import type { PostgresTable } from "./catalog.js";
import { asRefusedRead, violationIn } from "./errors.js";
import { type BusyRows, FamilyLocks } from "./family-locks.js";
import type { Setting } from "./inspect.js";
import type { LargeReads, Take } from "./large-reads.js";
import { PostgresLog } from "./log.js";
import { NOW_MS, WATCH_TABLE } from "./names.js";
import { PostgresPlan, raise } from "./plan.js";
import { readReaches, schemaMark } from "./reaches.js";
import { PostgresStatement } from "./statement.js";
import type { Resolved, TableGuard } from "./table-guard.js";
import { type Care, NeedsCare } from "./transact.js";
import { PostgresWatch } from "./watch.js";
import { Writer } from "./writer.js";
export interface PostgresHosted extends Hosted<PostgresTable> {
  readonly setting: Setting;
  readonly canWatch: boolean;
  readonly guard: TableGuard;
}

type Caller = [resolved: Resolved, searchPath: string, role: string];

const placeholder = (n: number): string => `$${n}`;

export class PostgresSession extends SqlSession<PostgresTable> implements Session {
  readonly receipts: SqlReceipts;
  readonly plan: PostgresPlan | undefined;
  readonly #guards = new Guards(raise);
  readonly #writer: Writer;
  readonly #locks: FamilyLocks;
  #log: PostgresLog | undefined;
  /** What `onTransaction` has left: a `Resolved`, the `search_path` and the role. Undefined if there is no such hook. */
  #caller: Later<Cells[]> | undefined;
  /** The same, once it is known. */
  #callerCells: Caller | undefined;
  /** Its first cell is a `Resolved`. Undefined until that is asked for, and again once a handler may have changed it. */
  #resolved: Later<Cells[]> | undefined;
  /** In place of that, a guard says that the names lead where they did. */
  #areTablesGuarded = false;
  /** Its second cell stands for the schema as this transaction has found it. Undefined until it has looked. */
  #schema: Later<Cells[]> | undefined;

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
    const guarding =
      path && (hosted.driver.onlyBatches || (path === "plan" && mayPlan))
        ? { path, claim: (name: string, isNew: Fragment) => this.#claim(path, name, isNew) }
        : undefined;
    const writeAsHost = this.#asHostLater(this.writeLater);
    this.receipts = new SqlReceipts(hosted.model.name, placeholder, {
      query: this.#asHost,
      queryLater: this.#asHostLater(this.queryLater),
      writeLater: writeAsHost,
      guarding,
      lock: (name) => this.#lock(name),
    });
    const { receipts, writeLater } = this;
    const statement = (plan: TablePlan): PostgresStatement => this.statement(plan);
    const access = { hosted, connection, guards: this.#guards, receipts, writeLater, writeAsHost, statement };
    this.plan = guarding && new PostgresPlan(guarding.path, access, this.#locks, () => this.#mayHaveOtherRole);
    this.#writer = new Writer(this.statements, this.#asHost, hosted.driver, hosted.catalog, care.has("savepoints"));
  }

  protected override *read(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    try {
      return yield* this.statements.query(text, params);
    } catch (error) {
      throw asRefusedRead(error, this.hosted.driver);
    }
  }

  /** Runs a transaction's work, and says why if a hook's `search_path` has hidden ifmatch's own tables from it. */
  *run<T>(work: (session: PostgresSession) => Task<T>): Task<T> {
    try {
      return yield* this.plan ? this.plan.run(work(this)) : work(this);
    } catch (error) {
      const failure = this.hosted.driver.errorIn(error instanceof EarlierFailure ? error.error : error);
      if (!this.#caller || failure?.code !== UNDEFINED_TABLE || !failure.message.includes("_ifmatch_")) throw error;
      if (!this.#callerCells) throw new NeedsCare("caller");
      const [resolved, searchPath] = this.#callerCells;
      throw this.hosted.guard.outOfReach(resolved, searchPath);
    }
  }

  /** One for the session, since it remembers where its last read began. */
  get log(): PostgresLog {
    this.#log ??= new PostgresLog(this.hosted, {
      asCaller: this.statements.query,
      asHost: this.#asHost,
      asCallerLater: this.queryLater,
      asHostLater: this.#asHostLater(this.queryLater),
      resolvedForCaller: this.#caller,
    });
    return this.#log;
  }

  get watch(): PostgresWatch | undefined {
    const { hosted } = this;
    return hosted.canWatch
      ? new PostgresWatch(hosted, {
          asCaller: this.statements.query,
          asHost: this.#asHost,
          asCallerLater: this.writeLater,
          asHostLater: this.#asHostLater(this.writeLater),
        })
      : undefined;
  }

  override runHandler(code: (defer: Defer) => unknown, before: (use: HandlerUse) => Task<void>): Task<unknown> {
    return super.runHandler(code, (use) => {
      this.#resolved = undefined;
      this.#areTablesGuarded = false;
      return before(use);
    });
  }

  override *runHooks(hooks: readonly ((defer: Defer) => unknown)[]): Task<void> {
    yield* super.runHooks(hooks);
    const { guard, setting } = this.hosted;
    this.#caller = yield* this.queryLater(
      `select ${guard.resolving}, current_setting('search_path'), current_setting('role')`,
    );
    this.#resolved = this.#caller;
    // Otherwise the host's statements put any role aside, without knowing whether there is one.
    if (!this.connection.isJoining || !setting.maySetConfig || this.care.has("caller"))
      this.#callerCells = (yield* this.#caller())[0] as Caller;
  }

  /** Runs a statement that locks or writes a table's rows. The look at which table that is travels with it. */
  *#onGuardedTable<T>(plan: TablePlan, statement: Task<T>): Task<T> {
    const { guard } = this.hosted;
    if (plan.set.entity.schema !== undefined) return yield* statement;
    if (this.plan?.path === "plan" && (guard.isAsFound || this.#areTablesGuarded)) {
      if (!this.#areTablesGuarded) yield* this.writeLater(`select ${this.#guards.holds(guard.isAsFound as string)}`);
      this.#areTablesGuarded = true;
      return yield* statement;
    }
    this.#resolved ??= yield* this.queryLater(`select ${guard.resolving}`);
    const result = yield* statement;
    const resolved = (yield* this.#resolved())[0]?.[0] as Resolved;
    yield* guard.checkSave(this.#asHost, plan, resolved);
    if (this.plan?.onlyBatches && !this.#areTablesGuarded) yield* this.#expectResolved(resolved);
    return result;
  }

  /** A batch that only reads has none of the handlers' statements, and one of those may change the `search_path`. */
  *#expectResolved(resolved: Resolved): Task<void> {
    const { guard, driver } = this.hosted;
    const refusal = (): Error =>
      needsTransaction(driver, "A search_path that changes during a save", "Set it in onTransaction.");
    yield* this.writeLater(`select ${this.#guards.holds(`${guard.resolving} = $1`, refusal)}`, [resolved]);
    this.#areTablesGuarded = true;
  }

  /** A receipt's lock. The same statement tells where the tables' names lead, and whether a migration has added triggers. */
  *#lock(name: string): Task<void> {
    this.#schema = yield* this.queryLater(`select ${this.#look}, ${LOCK_ID}`, [name]);
    this.#resolved = this.#schema;
  }

  get #look(): string {
    return `${this.hosted.guard.resolving}, ${schemaMark(this.hosted.catalog)}`;
  }

  /**
   * The same for a plan, with guards in place of answers. If the lock's own statement looks for the receipt, it misses that
   * of a transaction which it waits for. The insert of its own receipt then fails.
   */
  *#claim(path: Path, name: string, isNew: Fragment): Task<void> {
    const { guard, catalog, known } = this.hosted;
    const params: unknown[] = [name];
    const isAlongside = path === "plan" && !this.#mayHaveOtherRole;
    if (path === "plan") {
      const isAsKnown = `${schemaMark(catalog)} is not distinct from $${params.push(known.schema)}`;
      const tests = [isAsKnown, guard.isAsFound ?? "true", isAlongside ? isNew(params) : "true"];
      yield* this.writeLater(`select ${this.#guards.holds(tests.join(" and "))}, ${LOCK_ID}`, params);
      this.#areTablesGuarded = !!guard.isAsFound;
    } else {
      // A batch that only reads would let the lock go again.
      yield* this.writeLater(`select ${LOCK_ID}`, params);
      this.#schema = yield* this.queryLater(`select ${this.#look}`);
      this.#resolved = this.#schema;
    }
    if (isAlongside) return;
    const own: unknown[] = [];
    yield* this.#asHostLater(this.writeLater)(`select ${this.#guards.holds(isNew(own))}`, own);
  }

  *reaches(): Task<Reaches> {
    const { known, plans } = this.hosted;
    const schema = this.#schema && (yield* this.#schema())[0]?.[1];
    if (schema !== undefined && schema !== known.schema)
      Object.assign(known, { reaches: yield* readReaches(this.statements.query, plans), schema });
    return known.reaches;
  }

  get #mayHaveOtherRole(): boolean {
    return !!this.#caller && this.#callerCells?.[2] !== this.hosted.setting.role;
  }

  readonly #asHost: Query = (text, params) =>
    this.#mayHaveOtherRole ? this.#queryInHostRole(text, params) : this.statements.query(text, params);

  *#queryInHostRole(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    const rows = yield* this.#asHostLater(this.queryLater)(text, params);
    return yield* rows();
  }

  /** A caller's role has no rights on ifmatch's own tables, so it is put aside for each statement on those. */
  #asHostLater(later: QueryLater): QueryLater {
    const { role } = this.hosted.setting;
    function* inHostRole(text: string, params: readonly unknown[] | undefined): Task<Later<Cells[]>> {
      yield* later(PUT_ROLE_ASIDE, [role]);
      const rows = yield* later(text, params);
      yield* later(TAKE_ROLE_AGAIN);
      return rows;
    }
    return (text, params) => (this.#mayHaveOtherRole ? inHostRole(text, params) : later(text, params));
  }

  protected statement(plan: TablePlan): PostgresStatement {
    return new PostgresStatement(plan, this.hosted.catalog.of(plan));
  }

  protected scan(rows: RowQuery, budget: Budget, take: Take): Task<void> {
    return this.largeReads.scan(budget, take, (bytes, each) => this.#scanUpTo(bytes, rows, each));
  }

  *#scanUpTo(bytes: number, rows: RowQuery, take: Take): Task<void> {
    const text = bounded(rows, this.hosted.catalog.of(rows.plan), bytes);
    try {
      yield* this.statements.scan(text ?? rows.text, rows.params, (cells) =>
        take(text && cells.at(-1) === null ? null : cells),
      );
    } catch (error) {
      throw asRefusedRead(error, this.hosted.driver);
    }
  }

  protected findRows(plan: TablePlan, keys: readonly Row[], options: FindOptions): Task<Found[]> {
    const finding = this.#find(plan, keys, options);
    const { lock } = options;
    if (!lock || keys.length === 0) return finding;
    return this.#onGuardedTable(plan, this.#locks.take({ plan, keys, lock }, finding));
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
    const unlocked = this.#locks.unlockedAmong(plan, op, writes);
    const lock = op === "delete" ? op : "update";
    if (this.plan)
      yield* this.plan.expectTokens(plan.set, unlocked, [], { scope: undefined, lock, onlyUpdates: undefined });
    else yield* this.find(plan.set, unlocked, { lock, only: plan.set.key });
    const writing = this.plan?.write(plan, op, writes) ?? this.#writer.write(plan, op, writes, exact);
    return yield* this.#onGuardedTable(plan, writing);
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
    yield* this.#asHost(markAsHosted(this.hosted.model, NOW_MS));
    // Only someone who sets the watch's setting by hand leaves rows there.
    if (this.hosted.canWatch) yield* this.#asHost(`delete from ${WATCH_TABLE}`);
    yield* this.#asHost(
      "delete from _ifmatch_floors f where floor < (select max(floor) from _ifmatch_floors where name = f.name)",
    );
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(this.hosted.driver.errorIn(error), this.hosted.catalog);
  }
}

const TOO_LARGE: unique symbol = Symbol("too large");
const LOCK_ID = "pg_advisory_xact_lock(hashtextextended($1, 0))";
const UNDEFINED_TABLE = "42P01";
/** A WHERE is worked out before the select list. */
const PUT_ROLE_ASIDE = `select set_config('role', $1, true) where set_config('ifmatch.role', current_setting('role'), true) is not null`;
const TAKE_ROLE_AGAIN = "select set_config('role', current_setting('ifmatch.role'), true)";
const MAY_LOCK = "has_any_column_privilege($1::regclass, 'update')";
const IS_UNDER_POLICIES = "row_security_active($1::regclass)";
