import type { Link, Row, WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import type { Defer } from "../define/rules.js";
import { CachedTables } from "../drizzle/cache.js";
import { type Aggregation, GroupQuery, type StoredGroup } from "./aggregation.js";
import { Budget, bytesOf, bytesOfRow } from "./budget.js";
import type { Catalog, StoredTable } from "./catalog.js";
import { type Cells, type Driver, logged, type Query, type QueryLater, type Statements } from "./driver.js";
import type { JoiningConnection } from "./joining.js";
import { keepDigits } from "./keep-digits.js";
import { Lender, type Terms } from "./lender.js";
import { needsTransaction } from "./only-batches.js";
import { readMarks } from "./plan/by-keys.js";
import { type Glimpse, type Plan, PlanFailed } from "./plan/plan.js";
import type { SqlPlan } from "./plan/sql-plan.js";
import type { RowReader } from "./row-reader.js";
import { passedTests } from "./row-tests.js";
import type { Statement } from "./statement.js";
import {
  type Counted,
  type FindOptions,
  type Found,
  type HandlerUse,
  HIDDEN,
  type Matching,
  type Page,
  type RowTest,
  type Selection,
  Violation,
  type Write,
  type WriteResult,
} from "./store.js";
import type { Plans, TablePlan } from "./table-plan.js";
import type { ResultsOf, Task } from "./task.js";
import { wait } from "./task.js";
import type { Cell } from "./totals.js";
import type { KnownReaches } from "./watch.js";

/** A service on its database. */
export interface Hosted<Table extends StoredTable = StoredTable> {
  readonly model: ServiceModel;
  readonly plans: Plans;
  readonly catalog: Catalog<Table>;
  readonly driver: Driver;
  readonly maxReplyBytes: number;
  readonly known: KnownReaches;
}

/** A statement whose first cells are a row for `reader`. */
export interface RowQuery {
  readonly plan: TablePlan;
  readonly reader: RowReader;
  readonly text: string;
  readonly params: readonly unknown[];
  /** The cells that follow the row. */
  readonly extraCells: readonly Pick<Cell, "canGrow">[];
  /** It gives no more rows than this, where that is known. */
  readonly mostRows?: number;
}

/** Whether a row is in scope, and its key's position. */
const AFTER_FOUND_ROW: RowQuery["extraCells"] = [{ canGrow: false }, { canGrow: false }];

/** What is the same on every database. */
export abstract class SqlSession<Table extends StoredTable> {
  readonly cachedTables: CachedTables = new CachedTables();
  /** The connection's statements, as the application's logger is shown them. */
  protected readonly statements: Statements;
  abstract readonly plan: SqlPlan<Table> | undefined;
  /** How many statements it has given, apart from those of a handler's own `tx`. */
  statementCount: number = 0;
  readonly #lender: Lender;
  /** The tables with writes that a driver with only batches has yet to send. */
  readonly #unsent = new Set<string>();

  constructor(
    protected readonly hosted: Hosted<Table>,
    protected readonly connection: JoiningConnection,
    placeholder: (n: number) => string,
    /** False when the transaction runs again, after `"last"` has proved wrong. */
    private readonly mayEndEarly: boolean,
  ) {
    const logger = { logQuery: this.logStatement };
    this.statements = logged(connection, { drizzle: { logger } });
    this.#lender = new Lender(connection, hosted.driver, this.cachedTables, placeholder);
  }

  /** For a read of the application's tables. */
  protected readonly query: Query = (text, params) => this.read(text, params);

  protected read(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    return this.statements.query(text, params);
  }

  protected readonly queryLater: QueryLater = (text, params = []) => {
    this.logStatement(text, params);
    return this.connection.queryLater(text, params);
  };

  protected readonly writeLater: QueryLater = (text, params = []) => {
    this.logStatement(text, params);
    return this.connection.writeLater(text, params);
  };

  protected readonly logStatement = (text: string, params: readonly unknown[]): void => {
    this.statementCount++;
    this.hosted.driver.drizzle.logger.logQuery(text, params as unknown[]);
  };

  get isOneSnapshot(): boolean {
    return !this.hosted.driver.onlyBatches;
  }

  get tx(): unknown {
    return this.#lender.tx;
  }

  runHandler(code: (defer: Defer) => unknown, before: (use: HandlerUse) => Task<void>): Task<unknown> {
    // The careful path waits, to tell whose statement has failed.
    const send = this.plan ? this.writeLater : this.statements.query;
    return this.#lender.run(code, {
      beforeOwn: () => before({ kind: "awaited" }),
      *runDeferred({ text, params, target }) {
        yield* before({ kind: "deferred", target });
        yield* send(text, params);
      },
    });
  }

  *runHooks(hooks: readonly ((defer: Defer) => unknown)[]): Task<void> {
    const terms: Terms = {
      beforeOwn: () => wait(undefined),
      runDeferred: ({ text, params }) => {
        this.logStatement(text, params);
        return this.connection.setUp(text, params);
      },
    };
    for (const hook of hooks) yield* this.#lender.run(hook, terms);
  }

  get isJoining(): boolean {
    return this.connection.isJoining;
  }

  together<const Tasks extends readonly Task<unknown>[]>(tasks: Tasks, place?: "last"): Task<ResultsOf<Tasks>> {
    return this.connection.together(tasks, !!place && this.mayEndEarly) as Task<ResultsOf<Tasks>>;
  }

  protected abstract statement(plan: TablePlan): Statement;

  /** Hands over rows until `take` says no. Null stands for one that the database held back, as too large for the budget. */
  protected abstract scan(rows: RowQuery, budget: Budget, take: (cells: Cells | null) => boolean): Task<void>;

  protected abstract findRows(plan: TablePlan, keys: readonly Row[], options: FindOptions): Task<Found[]>;

  protected abstract writeRows(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    exact: boolean,
  ): Task<WriteResult[]>;

  protected planOf(set: SetModel): TablePlan {
    return this.hosted.plans.get(set) as TablePlan;
  }

  protected newBudget(): Budget {
    return Budget.whole(this.hosted.maxReplyBytes);
  }

  #selecting(plan: TablePlan, { relatedScopes }: Matching): Statement {
    const statement = this.statement(plan);
    statement.onSet = (name) => {
      const set = this.hosted.model.sets.get(name) as SetModel;
      if (!relatedScopes?.has(set)) throw new Error(`A statement reads ${name}, whose scope was not asked for.`);
      return { statement: this.statement(this.planOf(set)), scope: relatedScopes.get(set) };
    };
    return statement;
  }

  /** Such a read would show the rows as they were before this transaction's writes. */
  #refuseIfUnsent({ table, set }: TablePlan): void {
    if (this.#unsent.has(table))
      throw needsTransaction(this.hosted.driver, `Reading ${set.name} again between the writes of this save`);
  }

  find(set: SetModel, keys: readonly Row[], options: FindOptions = {}): Task<Found[]> {
    const plan = this.planOf(set);
    this.#refuseIfUnsent(plan);
    return options.lock && this.plan?.onlyBatches
      ? this.findAndGuard(this.plan, set, keys, options)
      : this.findRows(plan, keys, options);
  }

  /**
   * A lock ends with its batch, so the rows must be the same when they are written. It is taken all the same, since policies
   * may let the caller lock fewer rows than it can read.
   */
  protected *findAndGuard(plan: Plan, set: SetModel, keys: readonly Row[], options: FindOptions): Task<Found[]> {
    const glimpses = yield* this.#withMarks(set, keys, options);
    const isThere = (_: unknown, at: number): boolean => !!glimpses[at]?.found;
    const marks = glimpses.filter(isThere).map(({ mark = "" }) => mark);
    yield* plan.expectMarks(set, keys.filter(isThere), marks, options);
    return glimpses.map(({ found }) => found);
  }

  glimpse(set: SetModel, keys: readonly Row[], options: FindOptions): Task<Glimpse[]> {
    return this.#withMarks(set, keys, { ...options, lock: undefined });
  }

  *#withMarks(set: SetModel, keys: readonly Row[], options: FindOptions): Task<Glimpse[]> {
    const { scope } = options;
    const plan = this.planOf(set);
    const marks: (string | undefined)[] = [];
    // The marks come first, for where the two take a round trip each: a write between them then fails the guard.
    const reads = readMarks(this.query, () => this.statement(plan), plan, { keys, scope }, marks);
    // A batch's failure is that of all its statements, and only the read that locks knows what to make of it.
    const failures: unknown[] = [];
    function* quietly(read: Task<void>): Task<void> {
      try {
        yield* read;
      } catch (error) {
        failures.push(error);
      }
    }
    const tasks = [...(options.lock ? reads.map(quietly) : reads), this.findRows(plan, keys, options)];
    const found = (yield* this.together(tasks)).at(-1) as Found[];
    if (failures.length > 0) throw failures[0];
    return found.map((row, at) => ({ found: row, mark: marks[at] }));
  }

  *select(set: SetModel, selection: Selection): Task<Page> {
    if (!selection.isBeforeWrites) this.#refuseIfUnsent(this.planOf(set));
    const { take = Number.POSITIVE_INFINITY, budget = this.newBudget(), sorts = [] } = selection;
    const plan = this.planOf(set);
    const reader = plan.reader(selection.only);
    const statement = this.#selecting(plan, selection);
    // A cursor needs the values that a row is sorted by, and those of other rows are not among its fields.
    const relatedSorts = sorts.filter(({ via }) => via);
    const extraCells = statement.sortTerms(relatedSorts);
    const limit = Math.min(take, budget.mostRows);
    const text = statement.select(reader, extraCells, selection, limit);
    const { among } = selection;
    const isByKey = among && set.key.every((field) => among.fields.includes(field));
    const mostRows = isByKey ? among.rows.length : limit + 1;
    const rows: Row[] = [];
    const stored: Cells[] = [];
    let end: Page["end"] = "last-row";
    yield* this.scan({ plan, reader, text, params: statement.params, extraCells, mostRows }, budget, (cells) => {
      const row = cells && rows.length < take && reader.decode(cells);
      if (!cells || !row || !budget.spend(bytesOfRow(row) + bytesFrom(cells, reader.width, extraCells.length))) {
        end = rows.length === take ? "take" : "budget";
        return false;
      }
      rows.push(row);
      stored.push(cells);
      return true;
    });
    const positions = sorts.map((sort) =>
      sort.via ? reader.width + relatedSorts.indexOf(sort) : reader.positionOf(sort.field),
    );
    return { rows, end, sortValuesAt: (at) => positions.map((position) => stored[at]?.[position]) };
  }

  /** Fills `found` from a statement whose cells are a row, whether it is in scope, and its key's position. */
  protected collect(rows: Omit<RowQuery, "extraCells">, budget: Budget, found: Found[]): Task<void> {
    const { reader } = rows;
    return this.scan({ ...rows, extraCells: AFTER_FOUND_ROW }, budget, (cells) => {
      const row = cells && (cells[reader.width] === null ? HIDDEN : reader.decode(cells));
      if (!cells || !row || (row !== HIDDEN && !budget.spend(bytesOfRow(row)))) throw budget.exceeded();
      found[Number(cells[reader.width + 1])] = row;
      return true;
    });
  }

  *count(set: SetModel, selection: Selection): Task<number> {
    const statement = this.#selecting(this.planOf(set), selection);
    return Number((yield* this.query(`select count(*) ${statement.from(selection)}`, statement.params))[0]?.[0]);
  }

  *countEach(set: SetModel, selection: Selection & Required<Pick<Selection, "among">>, onward?: Link): Task<Counted[]> {
    const plan = this.planOf(set);
    const reader = plan.reader(selection.among.fields);
    const statement = this.#selecting(plan, selection);
    const found = yield* this.query(statement.countEach(selection, onward), statement.params);
    return found.map((cells) => ({ row: reader.decode(cells), count: Number(cells[reader.width]) }));
  }

  *aggregate(set: SetModel, aggregation: Aggregation): Task<{ groups: StoredGroup[]; hasMore: boolean }> {
    const { take, budget } = aggregation;
    const plan = this.planOf(set);
    const statement = this.#selecting(plan, aggregation);
    const query = new GroupQuery(statement, aggregation);
    const { reader, text, extraCells } = query;
    const groups: StoredGroup[] = [];
    let hasMore = false;
    yield* this.scan({ plan, reader, text, params: statement.params, extraCells }, budget, (cells) => {
      hasMore = groups.length === take;
      if (hasMore) return false;
      if (!cells || !budget.spend(bytesOf(cells))) throw budget.exceeded();
      groups.push(query.decode(cells));
      return true;
    });
    return { groups, hasMore };
  }

  passedByAny<Test extends RowTest>(set: SetModel, keys: readonly Row[], tests: readonly Test[]): Task<Test[]> {
    const newStatement = (): Statement => this.statement(this.planOf(set));
    return passedTests(tests, newStatement, (statement, cells) =>
      this.query(`select ${cells} ${statement.from({ among: { fields: set.key, rows: keys } })}`, statement.params),
    );
  }

  *write(set: SetModel, op: WriteOperation, writes: readonly Write[], exact: boolean): Task<WriteResult[]> {
    const plan = this.planOf(set);
    for (let each: SetModel | undefined = set; each; each = each.parent?.set) this.cachedTables.add(each.entity.table);
    const results = yield* op === "update" && plan.jsonColumns.length > 0
      ? this.#updateJson(plan, writes, exact)
      : this.writeRows(plan, op, writes, exact);
    // Only the careful path can find every other write that fails.
    if (this.plan?.path === "plan" && results.some((result) => result instanceof Violation)) throw new PlanFailed();
    if (this.plan?.onlyBatches) this.#unsent.add(plan.table);
    return results;
  }

  *#updateJson(plan: TablePlan, writes: readonly Write[], exact: boolean): Task<WriteResult[]> {
    const kept = yield* keepDigits(this.query, plan, () => this.statement(plan), writes);
    const sound = kept.filter((each): each is Write => !(each instanceof Violation));
    const results = (yield* this.writeRows(plan, "update", sound, exact)).values();
    return kept.map((each) => (each instanceof Violation ? each : (results.next().value as WriteResult)));
  }
}

function bytesFrom(cells: Cells, first: number, count: number): number {
  let bytes = 0;
  for (let at = first; at < first + count; at++) bytes += bytesOf(cells[at]);
  return bytes;
}
