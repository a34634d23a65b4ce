import { sql } from "drizzle-orm";
import type { Row, WriteOperation } from "#protocol";
import { literal } from "../../drizzle/fragments.js";
import type { DatabaseError } from "../../store/driver.js";
import { needsTransaction } from "../../store/only-batches.js";
import { newKeyOf } from "../../store/plan/by-keys.js";
import type { AnswerSql } from "../../store/plan/ending.js";
import type { Raise } from "../../store/plan/guards.js";
import { type KeyOrigin, type Path, PlanFailed } from "../../store/plan/plan.js";
import { type PlanAccess, SqlPlan } from "../../store/plan/sql-plan.js";
import type { OnlyIf } from "../../store/statement.js";
import type { Violation, Write, WriteResult } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { postgresAnswerSql } from "./answer-sql.js";
import { columnOf, type PostgresTable } from "./catalog.js";
import { isTransient, violationIn } from "./errors.js";
import type { FamilyLocks } from "./family-locks.js";
import { type Shape, shapesOf } from "./shapes.js";
import { PostgresStatement, type RowLock } from "./statement.js";

/** The message is no boolean, so the cast fails. The planner would work out an error in a branch of the CASE at once. */
export const raise: Raise = (test, message) => `(case when ${test} then 'true' else ${message} end)::boolean`;

/** Each write is wrapped in a guard of its count. An insert leaves its keys in a setting, which ends with the transaction. */
export class PostgresPlan extends SqlPlan<PostgresTable> {
  protected readonly ordersLocks = true;
  protected readonly answerSql: AnswerSql;
  #inserts = 0;

  constructor(
    path: Path,
    access: PlanAccess<PostgresTable>,
    private readonly locks: FamilyLocks,
    mayHaveOtherRole: () => boolean,
  ) {
    super(path, access);
    this.answerSql = postgresAnswerSql(access, mayHaveOtherRole);
  }

  #tableOf(plan: TablePlan): PostgresTable {
    return this.access.hosted.catalog.of(plan);
  }

  protected override noteLocked(plan: TablePlan, keys: readonly Row[], lock: RowLock): void {
    this.locks.note({ plan, keys, lock });
  }

  /** A unique index does not cover a table's heirs. */
  protected mayTakeKeyTwice(plan: TablePlan): boolean {
    const { family, isPartitioned } = this.#tableOf(plan);
    return family.length > 1 && !isPartitioned;
  }

  protected *holdWrites(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    onlyIf: OnlyIf | undefined,
  ): Task<WriteResult[]> {
    const table = this.#tableOf(plan);
    if (op === "update" && table.hasUpdateRule)
      throw this.path === "plan"
        ? new PlanFailed()
        : needsTransaction(this, `An update of ${plan.set.name}, which a rule rewrites,`, "Use a trigger instead.");
    const results: WriteResult[] = writes.map(({ key }) => key);
    for (const shape of shapesOf(plan, table, op, writes)) {
      const statement = new PostgresStatement(plan, table);
      const write = statement.write(op, shape.fields, shape.items, onlyIf);
      const wroteAll = this.wroteAll(plan, "count(*)", shape.items.length);
      if (op === "insert") yield* this.#holdInsert(plan, shape, { write, wroteAll, params: statement.params }, results);
      else {
        const returning = op === "delete" ? " returning 1" : "";
        yield* this.access.writeLater(
          `with "$w" as (${write}${returning}) select ${wroteAll} from "$w"`,
          statement.params,
        );
      }
    }
    return results;
  }

  /** `write` ends in the list that returns the key's cells. The same columns follow as text, for the setting. */
  *#holdInsert(
    plan: TablePlan,
    { items }: Shape,
    { write, wroteAll, params }: { write: string; wroteAll: string; params: readonly unknown[] },
    results: WriteResult[],
  ): Task<void> {
    const setting = literal(`ifmatch.keys_${++this.#inserts}`);
    const [cells, texts] = ["cell", "text"].map((name) => plan.key.map((_, n) => `${name}${n}`).join(", "));
    const returned = yield* this.access.writeLater(
      `with "$w"(${cells}, ${texts}) as (${write}, ${plan.key.map(({ quoted }) => `${quoted}::text`).join(", ")})
       select ${cells} from (
         select set_config(${setting}, jsonb_agg(jsonb_build_array(${texts}))::text, true) from "$w" having ${wroteAll}
       ) as "$noted" left join "$w" on true`,
      params,
    );
    const origins = plan.key.map(({ name }, n): KeyOrigin => {
      const type = sql.raw(columnOf(this.#tableOf(plan), name).plainType);
      // The subquery is run once for a statement.
      const all = sql.raw(`(select current_setting(${setting})::jsonb)`);
      return { name: `${setting} ${n}`, at: (row) => sql`(${all} -> ${row}::int ->> ${sql.raw(String(n))})::${type}` };
    });
    for (const [row, { at }] of items.entries()) results[at] = newKeyOf(plan, origins, row, returned);
  }

  protected isTransient(failure: DatabaseError): boolean {
    return isTransient(failure);
  }

  protected violationIn(failure: DatabaseError): Violation | undefined {
    return violationIn(failure, this.access.hosted.catalog);
  }
}
