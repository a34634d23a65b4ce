import type { Row, WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import type { Defer } from "../define/rules.js";
import { CachedTables } from "../drizzle/cache.js";
import { Budget, bytesOfRow } from "./budget.js";
import type { Catalog, StoredTable } from "./catalog.js";
import { type Cells, type Driver, logged, type Query, type QueryLater, type Statements } from "./driver.js";
import type { JoiningConnection } from "./joining.js";
import { keepDigits } from "./keep-digits.js";
import { Lender, type Terms } from "./lender.js";
import type { RowReader } from "./row-reader.js";
import { passedTests } from "./row-tests.js";
import type { Statement } from "./statement.js";
import {
  type Found,
  type HandlerUse,
  HIDDEN,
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
  /** How many cells follow the row. */
  readonly extraCells: 0 | 2;
}

/** What is the same on every database. */
export abstract class SqlSession<Table extends StoredTable> {
  readonly cachedTables: CachedTables = new CachedTables();
  /** The connection's statements, as the application's logger is shown them. */
  protected readonly statements: Statements;
  readonly #lender: Lender;

  constructor(
    protected readonly hosted: Hosted<Table>,
    protected readonly connection: JoiningConnection,
    placeholder: (n: number) => string,
    /** False when the transaction runs again, after `"last"` has proved wrong. */
    private readonly mayEndEarly: boolean,
  ) {
    this.statements = logged(connection, hosted.driver);
    this.#lender = new Lender(connection, hosted.driver, this.cachedTables, placeholder);
  }

  /** For a read of the application's tables. */
  protected readonly query: Query = (text, params) => this.read(text, params);

  protected read(text: string, params: readonly unknown[] | undefined): Task<Cells[]> {
    return this.statements.query(text, params);
  }

  protected readonly queryLater: QueryLater = (text, params = []) => {
    this.#log(text, params);
    return this.connection.queryLater(text, params);
  };

  protected readonly writeLater: QueryLater = (text, params = []) => {
    this.#log(text, params);
    return this.connection.writeLater(text, params);
  };

  #log(text: string, params: readonly unknown[]): void {
    this.hosted.driver.drizzle.logger.logQuery(text, params as unknown[]);
  }

  get isOneSnapshot(): boolean {
    return !this.hosted.driver.onlyBatches;
  }

  get tx(): unknown {
    return this.#lender.tx;
  }

  runHandler(code: (defer: Defer) => unknown, before: (use: HandlerUse) => Task<void>): Task<unknown> {
    const { query } = this.statements;
    return this.#lender.run(code, {
      beforeOwn: () => before({ kind: "awaited" }),
      *runDeferred({ text, params }) {
        yield* before({ kind: "deferred", text });
        yield* query(text, params);
      },
    });
  }

  *runHooks(hooks: readonly ((defer: Defer) => unknown)[]): Task<void> {
    const terms: Terms = {
      beforeOwn: () => wait(undefined),
      runDeferred: ({ text, params }) => {
        this.#log(text, params);
        return this.connection.setUp(text, params);
      },
    };
    for (const hook of hooks) yield* this.#lender.run(hook, terms);
  }

  together<const Tasks extends readonly Task<unknown>[]>(tasks: Tasks, place?: "last"): Task<ResultsOf<Tasks>> {
    return this.connection.together(tasks, !!place && this.mayEndEarly) as Task<ResultsOf<Tasks>>;
  }

  protected abstract statement(plan: TablePlan): Statement;

  /** Hands over rows until `take` says no. Null stands for one that the database held back, as too large for the budget. */
  protected abstract scan(rows: RowQuery, budget: Budget, take: (cells: Cells | null) => boolean): Task<void>;

  protected abstract writeRows(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    exact: boolean,
    wanted: readonly string[] | undefined,
  ): Task<WriteResult[]>;

  protected plan(set: SetModel): TablePlan {
    return this.hosted.plans.get(set) as TablePlan;
  }

  protected newBudget(): Budget {
    return Budget.whole(this.hosted.maxReplyBytes);
  }

  #selecting(plan: TablePlan, { relatedScopes }: Selection): Statement {
    const statement = this.statement(plan);
    statement.onSet = (name) => {
      const set = this.hosted.model.sets.get(name) as SetModel;
      if (!relatedScopes?.has(set)) throw new Error(`A filter reads ${name}, whose scope was not asked for.`);
      return { statement: this.statement(this.plan(set)), scope: relatedScopes.get(set) };
    };
    return statement;
  }

  *select(set: SetModel, selection: Selection): Task<Page> {
    const { take = Number.POSITIVE_INFINITY, budget = this.newBudget(), sorts = [] } = selection;
    const plan = this.plan(set);
    const reader = plan.reader(selection.only);
    const statement = this.#selecting(plan, selection);
    const text = statement.select(reader, selection, Math.min(take, budget.mostRows));
    const rows: Row[] = [];
    const stored: Cells[] = [];
    let end: Page["end"] = "last-row";
    yield* this.scan({ plan, reader, text, params: statement.params, extraCells: 0 }, budget, (cells) => {
      const row = cells && rows.length < take && reader.decode(cells);
      if (!cells || !row || !budget.spend(bytesOfRow(row))) {
        end = rows.length === take ? "take" : "budget";
        return false;
      }
      rows.push(row);
      stored.push(cells);
      return true;
    });
    return { rows, end, sortValuesAt: (at) => sorts.map(({ field }) => stored[at]?.[reader.positionOf(field)]) };
  }

  /** Fills `found` from a statement whose cells are a row, whether it is in scope, and its key's position. */
  protected collect(rows: Omit<RowQuery, "extraCells">, budget: Budget, found: Found[]): Task<void> {
    const { reader } = rows;
    return this.scan({ ...rows, extraCells: 2 }, budget, (cells) => {
      const row = cells && (cells[reader.width] === null ? HIDDEN : reader.decode(cells));
      if (!cells || !row || (row !== HIDDEN && !budget.spend(bytesOfRow(row)))) throw budget.exceeded();
      found[Number(cells[reader.width + 1])] = row;
      return true;
    });
  }

  *count(set: SetModel, selection: Selection): Task<number> {
    const statement = this.#selecting(this.plan(set), selection);
    return Number((yield* this.query(`select count(*) ${statement.from(selection)}`, statement.params))[0]?.[0]);
  }

  passedByAny<Test extends RowTest>(set: SetModel, keys: readonly Row[], tests: readonly Test[]): Task<Test[]> {
    const newStatement = (): Statement => this.statement(this.plan(set));
    return passedTests(tests, newStatement, (statement, cells) =>
      this.query(`select ${cells} ${statement.from({ among: { fields: set.key, rows: keys } })}`, statement.params),
    );
  }

  *write(
    set: SetModel,
    op: WriteOperation,
    writes: readonly Write[],
    exact: boolean,
    wanted?: readonly string[],
  ): Task<WriteResult[]> {
    const plan = this.plan(set);
    for (let each: SetModel | undefined = set; each; each = each.parent?.set) this.cachedTables.add(each.entity.table);
    if (op !== "update" || plan.jsonColumns.length === 0) return yield* this.writeRows(plan, op, writes, exact, wanted);
    const kept = yield* keepDigits(this.query, plan, () => this.statement(plan), writes);
    const sound = kept.filter((each): each is Write => !(each instanceof Violation));
    const results = (yield* this.writeRows(plan, op, sound, exact, wanted)).values();
    return kept.map((each) => (each instanceof Violation ? each : (results.next().value as WriteResult)));
  }
}
