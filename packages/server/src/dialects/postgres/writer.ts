import type { WriteOperation } from "#protocol";
import { isSql } from "../../drizzle/fragments.js";
import type { Cells, Driver, Query, Statements } from "../../store/driver.js";
import { toText } from "../../store/postgres-text.js";
import { isInTheWay, MESSAGES, UNCONFIRMED, Violation, type Write, type WriteResult } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { columnOf, type PostgresCatalog } from "./catalog.js";
import { violationIn } from "./errors.js";
import { type Item, shapesOf } from "./shapes.js";
import { PostgresStatement } from "./statement.js";
import { NeedsCare } from "./transact.js";
import { UnseenWrites } from "./unseen-rows.js";

/** Each failure costs a few round trips to find. */
const MAX_FAILURES = 1000;
const UNTRIED = new Violation("untried", MESSAGES.untried);

interface WriteGroup {
  readonly plan: TablePlan;
  readonly op: WriteOperation;
  readonly fields: readonly string[];
  readonly exact: boolean;
  readonly results: WriteResult[];
}

/** Writes rows of one shape in one statement. When that fails, it halves the group until it has the rows at fault. */
export class Writer {
  #failures = 0;

  constructor(
    private readonly statements: Statements,
    private readonly asHost: Query,
    private readonly driver: Driver,
    private readonly catalog: PostgresCatalog,
    private readonly useSavepoints: boolean,
  ) {}

  *write(plan: TablePlan, op: WriteOperation, writes: readonly Write[], exact: boolean): Task<WriteResult[]> {
    const results: WriteResult[] = new Array(writes.length);
    for (const { fields, items } of shapesOf(plan, this.catalog.of(plan), op, writes))
      yield* this.#attempt({ plan, op, fields, exact, results }, items);
    return results;
  }

  *#attempt(group: WriteGroup, items: readonly Item[]): Task<void> {
    const { plan, op, results } = group;
    let violation = this.#failures >= MAX_FAILURES ? UNTRIED : yield* this.#guarded(plan, op, this.#send(group, items));
    if (violation?.kind === "forbidden" && op !== "delete" && this.catalog.of(plan).hasRowSecurity)
      violation = yield* this.#attemptUnseen(group, items);
    if (!violation) return;
    const isFinal = violation === UNTRIED || (isInTheWay(violation) && !group.exact);
    if (!isFinal && items.length > 1) {
      const half = items.length >> 1;
      yield* this.#attempt(group, items.slice(0, half));
      return yield* this.#attempt(group, items.slice(half));
    }
    if (!isFinal) this.#failures++;
    if (violation.message === MESSAGES.unfit) violation = yield* this.#findUnfit(group, items[0] as Item);
    for (const item of items) results[item.at] = violation;
  }

  /** It may be only the select policies that have refused the new rows. */
  *#attemptUnseen({ plan, op, fields, results }: WriteGroup, items: readonly Item[]): Task<Violation | undefined> {
    const unseen = new UnseenWrites(this.statements, this.asHost, plan, this.catalog.of(plan));
    const areToHide = items.every(({ isSoftDelete }) => isSoftDelete);
    function* send(): Task<void> {
      const written = yield* op === "insert" ? unseen.insert(fields, items) : unseen.update(fields, items, areToHide);
      for (const [n, { at }] of items.entries()) results[at] = written[n] as WriteResult;
    }
    const violation = yield* this.#guarded(plan, op, send());
    if (violation?.kind !== "forbidden" || !areToHide) return violation;
    return (yield* unseen.whyNotHidden()) ?? violation;
  }

  *#send({ plan, op, fields, results }: WriteGroup, items: readonly Item[]): Task<void> {
    const statement = new PostgresStatement(plan, this.catalog.of(plan));
    const text = statement.write(op, fields, items);
    if (op === "delete") {
      // The count does not say which rows were skipped, but a look for those that are still there will.
      const count = yield* this.statements.execute(text, statement.params);
      if (count > items.length) throw new Violation("other", MESSAGES.ambiguous);
      for (const { at, key } of items) results[at] = count === items.length ? key : UNCONFIRMED;
      return;
    }
    const returned = yield* this.statements.query(text, statement.params);
    if (op === "insert") {
      if (returned.length !== items.length) throw new Violation("other", MESSAGES.trigger);
      for (const [n, { at }] of items.entries()) results[at] = plan.decodeKey(returned[n] as Cells);
      return;
    }
    const written = new Set(returned.map((cells) => Number(cells[0]) - 1));
    if (written.size < returned.length) throw new Violation("other", MESSAGES.ambiguous);
    for (const [n, { at, key }] of items.entries()) results[at] = written.has(n) ? key : UNCONFIRMED;
  }

  /** Reads a value as its type's input does. A cast would cut a text that is too long, and so not fail. */
  *#read(value: unknown, type: string): Task<unknown> {
    const text = `select from jsonb_to_record(jsonb_build_object('value', $1::text)) as t(value ${type})`;
    return yield* this.statements.query(text, [toText(value)]);
  }

  *#guarded(plan: TablePlan, op: WriteOperation, work: Task<unknown>): Task<Violation | undefined> {
    if (this.useSavepoints) yield* this.statements.query("savepoint _ifmatch");
    let violation: Violation | undefined;
    try {
      yield* work;
    } catch (error) {
      violation = error instanceof Violation ? error : violationIn(this.driver.errorIn(error), this.catalog, op, plan);
      if (!violation) throw error;
      if (!this.useSavepoints) throw new NeedsCare("savepoints");
      yield* this.statements.query("rollback to savepoint _ifmatch");
    }
    if (this.useSavepoints) yield* this.statements.query("release savepoint _ifmatch");
    return violation;
  }

  /** A data exception names no column, so each value is tried by itself. */
  *#findUnfit({ plan, op, fields }: WriteGroup, { values }: Item): Task<Violation> {
    const unfit: string[] = [];
    for (const [at, field] of fields.entries()) {
      if (isSql(values[at])) continue;
      const type = columnOf(this.catalog.of(plan), plan.column(field).name).type;
      if (yield* this.#guarded(plan, op, this.#read(values[at], type))) unfit.push(field);
    }
    return new Violation("other", MESSAGES.unfit, unfit);
  }
}
