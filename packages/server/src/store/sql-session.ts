import type { SetModel } from "../define/model.js";
import type { Connection, Query } from "./driver.js";
import type { Statement } from "./statement.js";
import type { Page, Selection } from "./store.js";
import type { Plans, TablePlan } from "./table-plan.js";
import type { Task } from "./task.js";

/** The reads that are the same on every database. */
export abstract class SqlSession {
  isInHandler: boolean = false;
  #tx: unknown;

  constructor(
    protected readonly plans: Plans,
    protected readonly query: Query,
    protected readonly connection: Connection,
  ) {}

  get tx(): unknown {
    this.#tx ??= this.connection.lease(() => this.isInHandler);
    return this.#tx;
  }

  protected abstract statement(plan: TablePlan): Statement;

  protected plan(set: SetModel): TablePlan {
    return this.plans.get(set) as TablePlan;
  }

  *select(set: SetModel, selection: Selection): Task<Page> {
    const plan = this.plan(set);
    const statement = this.statement(plan);
    const found = yield* this.query(statement.select(selection), statement.params);
    const reader = plan.reader();
    const hasMore = selection.take !== undefined && found.length > selection.take;
    if (hasMore) found.pop();
    const last = hasMore ? found.at(-1) : undefined;
    return {
      rows: found.map((cells) => reader.decode(cells)),
      last: last && (selection.sorts ?? []).map(({ field }) => last[plan.columns.indexOf(plan.column(field))]),
    };
  }

  *count(set: SetModel, selection: Selection): Task<number> {
    const statement = this.statement(this.plan(set));
    return Number((yield* this.query(`select count(*) ${statement.from(selection)}`, statement.params))[0]?.[0]);
  }
}
