import { IfmatchError, type Row, type WriteOperation } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { type Budget, bytesOfRow } from "../../store/budget.js";
import { type Cells, logged, type Query, type Statements } from "../../store/driver.js";
import { markAsHosted } from "../../store/installation.js";
import { SqlReceipts } from "../../store/receipts.js";
import type { RowReader } from "../../store/row-reader.js";
import { type Hosted, type RowQuery, SqlSession } from "../../store/sql-session.js";
import {
  type FindOptions,
  type Found,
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
import { EarlierFailure, type JoiningConnection } from "./joining.js";
import type { LargeReads, Take } from "./large-reads.js";
import { PostgresLog } from "./log.js";
import { NOW_MS, WATCH_TABLE } from "./names.js";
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

export class PostgresSession extends SqlSession<PostgresTable> implements Session {
  readonly receipts: SqlReceipts;
  readonly #statements: Statements;
  readonly #writer: Writer;
  readonly #locks: FamilyLocks;
  #log: PostgresLog | undefined;
  /** What `onTransaction` has made of the tables' names. */
  #lookup: { readonly searchPath: string; readonly resolved: Resolved } | undefined;
  /** Its first cell is a `Resolved`. Undefined until that is asked for, and again once a handler may have changed it. */
  #resolved: Later<Cells[]> | undefined;
  /** The role that `onTransaction` has taken, if it has. */
  #callerRole: string | undefined;
  /** Its second cell stands for the schema as this transaction has found it. Undefined until it has looked. */
  #schema: Later<Cells[]> | undefined;

  constructor(
    protected override readonly hosted: PostgresHosted,
    protected override readonly connection: JoiningConnection,
    private readonly care: ReadonlySet<Care>,
    private readonly largeReads: LargeReads,
    busy: BusyRows | undefined,
  ) {
    const statements = logged(connection, hosted.driver);
    super(hosted, connection, function* (text, params) {
      try {
        return yield* statements.query(text, params);
      } catch (error) {
        throw asRefusedRead(error, hosted.driver);
      }
    });
    this.#statements = statements;
    this.#locks = new FamilyLocks(statements.query, hosted.driver, hosted.catalog, busy);
    this.receipts = new SqlReceipts(hosted.model.name, this.#asHost, (n) => `$${n}`, {
      lock: (name) => this.#lock(name),
      queryLater: (text, params) => this.#asHostLater(text, params),
    });
    this.#writer = new Writer(statements, this.#asHost, hosted.driver, hosted.catalog, care.has("savepoints"));
  }

  /** Runs a transaction's work, and says why if a hook's `search_path` has hidden ifmatch's own tables from it. */
  *run<T>(work: (session: PostgresSession) => Task<T>): Task<T> {
    try {
      return yield* work(this);
    } catch (error) {
      const failure = this.hosted.driver.errorIn(error instanceof EarlierFailure ? error.error : error);
      if (!this.#lookup || failure?.code !== UNDEFINED_TABLE || !failure.message.includes("_ifmatch_")) throw error;
      throw this.hosted.guard.outOfReach(this.#lookup.resolved, this.#lookup.searchPath);
    }
  }

  /** One for the session, since it remembers where its last read began. */
  get log(): PostgresLog {
    this.#log ??= new PostgresLog(this.hosted, this.#statements.query, this.#asHost, this.#lookup?.resolved);
    return this.#log;
  }

  get watch(): PostgresWatch | undefined {
    const { hosted } = this;
    return hosted.canWatch
      ? new PostgresWatch(hosted, {
          asCaller: this.#statements.query,
          asHost: this.#asHost,
          asCallerLater: (text, params) => this.#queryLater(text, params),
          asHostLater: (text, params) => this.#asHostLater(text, params),
        })
      : undefined;
  }

  override *runHandler(code: () => unknown): Task<unknown> {
    yield* this.connection.flush();
    const result = yield* super.runHandler(code);
    if (this.hasLentTx) this.#resolved = undefined;
    return result;
  }

  /** Runs a statement that locks or writes a table's rows. The look at which table that is travels with it. */
  *#onGuardedTable<T>(plan: TablePlan, statement: Task<T>): Task<T> {
    const { guard } = this.hosted;
    if (plan.set.entity.schema !== undefined) return yield* statement;
    this.#resolved ??= yield* this.#queryLater(`select ${guard.resolving}`);
    const result = yield* statement;
    yield* guard.checkSave(this.#asHost, plan, (yield* this.#resolved())[0]?.[0] as Resolved);
    return result;
  }

  #queryLater(text: string, params: readonly unknown[] = []): Task<Later<Cells[]>> {
    this.hosted.driver.drizzle.logger.logQuery(text, params as unknown[]);
    return this.connection.queryLater(text, params);
  }

  /** A receipt's lock. The same statement tells where the tables' names lead, and whether a migration has added triggers. */
  *#lock(name: string): Task<void> {
    const { guard, catalog } = this.hosted;
    const text = `select ${guard.resolving}, ${schemaMark(catalog)}, pg_advisory_xact_lock(hashtextextended($1, 0))`;
    this.#schema = yield* this.#queryLater(text, [name]);
    this.#resolved = this.#schema;
  }

  *reaches(): Task<Reaches> {
    const { known, plans } = this.hosted;
    const schema = this.#schema && (yield* this.#schema())[0]?.[1];
    if (schema !== undefined && schema !== known.schema)
      Object.assign(known, { reaches: yield* readReaches(this.#statements.query, plans), schema });
    return known.reaches;
  }

  *noteCaller(): Task<void> {
    const { resolving } = this.hosted.guard;
    const rows = yield* this.query(`select ${resolving}, current_setting('search_path'), current_setting('role')`);
    const [resolved, searchPath, role] = rows[0] as [Resolved, string, string];
    this.#lookup = { searchPath, resolved };
    this.#resolved = () => wait(rows);
    this.#callerRole = role === this.hosted.setting.role ? undefined : role;
  }

  readonly #asHost: Query = (text, params) => this.#inHostRole(() => this.#statements.query(text, params));

  #asHostLater(text: string, params?: readonly unknown[]): Task<Later<Cells[]>> {
    return this.#inHostRole(() => this.#queryLater(text, params));
  }

  /** A caller's role has no rights on ifmatch's own tables, so it is put aside for each statement on those. */
  *#inHostRole<T>(statement: () => Task<T>): Task<T> {
    if (this.#callerRole === undefined) return yield* statement();
    yield* this.#queryLater(SET_ROLE, [this.hosted.setting.role]);
    const result = yield* statement();
    yield* this.#queryLater(SET_ROLE, [this.#callerRole]);
    return result;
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
      yield* this.#statements.scan(text ?? rows.text, rows.params, (cells) =>
        take(text && cells.at(-1) === null ? null : cells),
      );
    } catch (error) {
      throw asRefusedRead(error, this.hosted.driver);
    }
  }

  find(set: SetModel, keys: readonly Row[], options: FindOptions = {}): Task<Found[]> {
    const plan = this.plan(set);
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
    const plan = this.plan(set);
    if (!(yield* this.#holds(`not ${MAY_LOCK} or ${IS_UNDER_POLICIES}`, plan))) return [];
    // A role that may only insert has no rows to show.
    if (!(yield* this.#holds("has_any_column_privilege($1::regclass, 'select')", plan))) return [];
    const readable = yield* this.find(set, keys, { ...options, lock: undefined });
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
    wanted: readonly string[] | undefined,
  ): Task<WriteResult[]> {
    const unlocked = this.#locks.unlockedAmong(plan, op, writes);
    yield* this.find(plan.set, unlocked, { lock: op === "delete" ? op : "update", only: plan.set.key });
    return yield* this.#onGuardedTable(plan, this.#writer.write(plan, op, writes, exact, wanted));
  }

  *whySkipped(set: SetModel): Task<Violation> {
    const isPolicy = yield* this.#holds(IS_UNDER_POLICIES, this.plan(set));
    return isPolicy ? new Violation("forbidden", MESSAGES.forbidden) : new Violation("other", MESSAGES.trigger);
  }

  *deferConstraints(): Task<"some"> {
    yield* this.#statements.query("set constraints all deferred");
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
const UNDEFINED_TABLE = "42P01";
const SET_ROLE = "select set_config('role', $1, true)";
const MAY_LOCK = "has_any_column_privilege($1::regclass, 'update')";
const IS_UNDER_POLICIES = "row_security_active($1::regclass)";
