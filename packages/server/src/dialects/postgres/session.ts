import type { SQL } from "drizzle-orm";
import type { Row, WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../../define/model.js";
import { type Cells, type Connection, type Driver, logged } from "../../store/driver.js";
import { SqlReceipts } from "../../store/receipts.js";
import { SqlSession } from "../../store/sql-session.js";
import { type Found, HIDDEN, type Session, type Violation, type Write } from "../../store/store.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { Catalog } from "./catalog.js";
import { asBadValue, violationIn } from "./errors.js";
import { PostgresLog } from "./log.js";
import { PostgresStatement } from "./statement.js";
import { Writer } from "./writer.js";

export interface Hosted {
  readonly model: ServiceModel;
  readonly plans: Plans;
  readonly catalog: Catalog;
  readonly driver: Driver;
}

export class PostgresSession extends SqlSession implements Session {
  readonly receipts: SqlReceipts;
  readonly #writer: Writer;

  constructor(
    private readonly hosted: Hosted,
    connection: Connection,
    useSavepoints: boolean,
  ) {
    const query = logged(connection.query, hosted.driver);
    function* read(text: string, params?: readonly unknown[]): Task<Cells[]> {
      try {
        return yield* query(text, params);
      } catch (error) {
        throw asBadValue(error, hosted.driver);
      }
    }
    super(hosted.plans, read, connection);
    const lock = (name: string): Task<unknown> =>
      query("select pg_advisory_xact_lock(hashtextextended($1, 0))", [name]);
    this.receipts = new SqlReceipts(hosted.model.name, query, (n) => `$${n}`, lock);
    this.#writer = new Writer(query, hosted.driver, hosted.catalog, useSavepoints);
  }

  get log(): PostgresLog {
    return new PostgresLog(this.hosted.model, this.plans, this.hosted.catalog, this.query);
  }

  protected statement(plan: TablePlan): PostgresStatement {
    return new PostgresStatement(plan, this.hosted.catalog);
  }

  *find(
    set: SetModel,
    keys: readonly Row[],
    scope?: SQL,
    lock?: "update" | "delete",
    only?: readonly string[],
  ): Task<Found[]> {
    const plan = this.plan(set);
    const reader = plan.reader(only);
    const found: Found[] = new Array(keys.length).fill(undefined);
    if (keys.length === 0) return found;
    const statement = this.statement(plan);
    for (const cells of yield* this.query(statement.find(reader, keys, scope, lock), statement.params)) {
      found[(cells[reader.width] as number) - 1] = cells[reader.width + 1] ? reader.decode(cells) : HIDDEN;
    }
    return found;
  }

  write(set: SetModel, op: WriteOperation, writes: readonly Write[], exact: boolean): Task<(Row | Violation)[]> {
    return this.#writer.write(this.plan(set), op, writes, exact);
  }

  *deferConstraints(): Task<void> {
    yield* this.query("set constraints all deferred");
  }

  *tidy(): Task<void> {
    yield* this.query(
      "delete from _ifmatch_floors f where floor < (select max(floor) from _ifmatch_floors where name = f.name)",
    );
  }

  violationIn(error: unknown): Violation | undefined {
    return violationIn(this.hosted.driver.errorIn(error), this.hosted.catalog);
  }
}
