import { ensure, type Row, type WriteOperation } from "#protocol";
import { isSql } from "../../drizzle/fragments.js";
import type { Driver, Query } from "../../store/driver.js";
import { MESSAGES, Violation, type Write } from "../../store/store.js";
import { listNamer, type TablePlan, toDriver } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { Catalog } from "./catalog.js";
import { toText } from "./codec.js";
import { violationIn } from "./errors.js";
import { PostgresStatement } from "./statement.js";

/** A constraint failed with no savepoint to return to. The transaction is run again, with savepoints. */
export class NeedsSavepoints extends Error {}

/** Each failure costs a few round trips to find. */
const MAX_FAILURES = 1000;
const UNTRIED = new Violation("untried", MESSAGES.untried);

interface Item {
  readonly at: number;
  readonly key: Row;
  readonly values: readonly unknown[];
}

interface Batch {
  readonly plan: TablePlan;
  readonly op: WriteOperation;
  readonly fields: readonly string[];
  readonly exact: boolean;
  readonly results: (Row | Violation)[];
}

/** Writes rows of one shape in one statement. When that fails, it halves the batch until it has the rows at fault. */
export class Writer {
  #failures = 0;

  constructor(
    private readonly query: Query,
    private readonly driver: Driver,
    private readonly catalog: Catalog,
    private readonly useSavepoints: boolean,
  ) {}

  *write(plan: TablePlan, op: WriteOperation, writes: readonly Write[], exact: boolean): Task<(Row | Violation)[]> {
    const shapes = new Map<string, { fields: string[]; items: Item[] }>();
    const nameOf = listNamer();
    for (const [at, write] of writes.entries()) {
      const completed = plan.complete(op, write.values);
      const fields = Object.keys(completed).sort();
      const values = fields.map((field) => toDriver(plan.column(field), completed[field]));
      const keyValues = op === "insert" ? [] : plan.key.map((column) => toDriver(column, write.key[column.field.name]));
      const shape = nameOf(fields) + this.#expressions(plan, [...values, ...keyValues]);
      ensure(shapes, shape, () => ({ fields, items: [] })).items.push({ at, key: write.key, values });
    }
    const results: (Row | Violation)[] = new Array(writes.length);
    for (const { fields, items } of shapes.values()) {
      if (op === "insert") sortByKey(plan, fields, items);
      yield* this.#attempt({ plan, op, fields, exact, results }, items);
    }
    return results;
  }

  #expressions(plan: TablePlan, values: readonly unknown[]): string {
    if (!values.some(isSql)) return "";
    const statement = new PostgresStatement(plan, this.catalog);
    return JSON.stringify([
      values.map((value) => isSql(value) && statement.embed(value)),
      statement.params.map(toText),
    ]);
  }

  *#attempt(batch: Batch, items: readonly Item[]): Task<void> {
    const { plan, op, results } = batch;
    let violation = this.#failures >= MAX_FAILURES ? UNTRIED : yield* this.#guarded(plan, op, this.#send(batch, items));
    if (!violation) return;
    const isFinal = violation === UNTRIED || (violation.kind === "unique" && !batch.exact);
    if (!isFinal && items.length > 1) {
      const half = items.length >> 1;
      yield* this.#attempt(batch, items.slice(0, half));
      return yield* this.#attempt(batch, items.slice(half));
    }
    if (!isFinal) this.#failures++;
    if (violation.message === MESSAGES.unfit) violation = yield* this.#findUnfit(batch, items[0] as Item);
    for (const item of items) results[item.at] = violation;
  }

  *#send({ plan, op, fields, results }: Batch, items: readonly Item[]): Task<void> {
    const statement = new PostgresStatement(plan, this.catalog);
    const keys = yield* this.query(statement.write(op, fields, items), statement.params);
    if (op === "insert" && keys.length !== items.length) throw new Violation("other", MESSAGES.trigger);
    for (const [n, item] of items.entries())
      results[item.at] = op === "insert" ? plan.decodeKey(keys[n] as unknown[]) : item.key;
  }

  *#cast(value: unknown, type: string | undefined): Task<unknown> {
    return yield* this.query(`select $1::text::${type} is null`, [toText(value)]);
  }

  *#guarded(plan: TablePlan, op: WriteOperation, work: Task<unknown>): Task<Violation | undefined> {
    if (this.useSavepoints) yield* this.query("savepoint _ifmatch");
    let violation: Violation | undefined;
    try {
      yield* work;
    } catch (error) {
      violation = error instanceof Violation ? error : violationIn(this.driver.errorIn(error), this.catalog, op, plan);
      if (!violation) throw error;
      if (!this.useSavepoints) throw new NeedsSavepoints();
      yield* this.query("rollback to savepoint _ifmatch");
    }
    if (this.useSavepoints) yield* this.query("release savepoint _ifmatch");
    return violation;
  }

  /** A data exception names no column, so each value is cast by itself. */
  *#findUnfit({ plan, op, fields }: Batch, { values }: Item): Task<Violation> {
    const unfit: string[] = [];
    for (const [at, field] of fields.entries()) {
      if (isSql(values[at])) continue;
      const type = this.catalog.types.get(plan.column(field))?.exact;
      if (yield* this.#guarded(plan, op, this.#cast(values[at], type))) unfit.push(field);
    }
    return new Violation("other", MESSAGES.unfit, unfit);
  }
}

/** Two transactions that insert the same keys in opposite orders would deadlock. */
function sortByKey(plan: TablePlan, fields: readonly string[], items: Item[]): void {
  const positions = plan.set.key.map((field) => fields.indexOf(field));
  if (positions.includes(-1) || items.length < 2 || items[0]?.values.some(isSql)) return;
  const ids = new Map(items.map((item) => [item, positions.map((at) => toText(item.values[at])).join("\0")]));
  items.sort((a, b) => ((ids.get(a) as string) < (ids.get(b) as string) ? -1 : 1));
}
