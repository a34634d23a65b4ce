import type { Row, WriteOperation } from "#protocol";
import { isPromise } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import { CachedTables } from "../drizzle/cache.js";
import { Budget, bytesOfRow } from "./budget.js";
import type { Catalog, StoredTable } from "./catalog.js";
import type { Cells, Connection, Driver, Query } from "./driver.js";
import { keepDigits } from "./keep-digits.js";
import type { RowReader } from "./row-reader.js";
import { passedTests } from "./row-tests.js";
import type { Statement } from "./statement.js";
import {
  type Found,
  HIDDEN,
  type Page,
  type RowTest,
  type Selection,
  Violation,
  type Write,
  type WriteResult,
} from "./store.js";
import type { Plans, TablePlan } from "./table-plan.js";
import type { Task } from "./task.js";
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
  #isInHandler = false;
  readonly cachedTables: CachedTables = new CachedTables();
  #tx: unknown;

  constructor(
    protected readonly hosted: Hosted<Table>,
    protected readonly connection: Connection,
    protected readonly query: Query,
  ) {}

  get tx(): unknown {
    this.#tx ??= this.connection.lease(() => this.#isInHandler, this.cachedTables);
    return this.#tx;
  }

  /** The application's code has been handed `tx`. */
  protected get hasLentTx(): boolean {
    return this.#tx !== undefined;
  }

  *runHandler(code: () => unknown): Task<unknown> {
    this.#isInHandler = true;
    try {
      const returned = code();
      if (this.#tx && !isPromise(returned) && this.connection.finishUnawaited) yield* this.connection.finishUnawaited();
      return yield* wait(returned);
    } finally {
      this.#isInHandler = false;
    }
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
