import type { Cells, Fragment, Query, QueryLater } from "../../store/driver.js";
import { needsTransaction } from "../../store/only-batches.js";
import type { Guards } from "../../store/plan/guards.js";
import type { Path } from "../../store/plan/plan.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Later, Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import type { Caller } from "./caller.js";
import { readReaches, schemaMark } from "./reaches.js";
import type { PostgresHosted } from "./session.js";
import type { Resolved } from "./table-guard.js";

const LOCK_ID = "pg_advisory_xact_lock(hashtextextended($1, 0))";

/**
 * One transaction's checks that the tables' names lead to the hosted tables, and that no migration has added triggers. They
 * travel with the lock of the changeset's id, so that they cost no statement of their own.
 */
export class SchemaChecks {
  /** Its first cell is a `Resolved`. Undefined until that is asked for, and again once a handler may have changed it. */
  #resolved: Later<Cells[]> | undefined;
  /** In place of that, a guard says that the names lead where they did. */
  #areTablesGuarded = false;
  /** A handler may truncate a table, which changes the mark as a migration does. */
  #hasRunHandler = false;
  /** Its second cell stands for the schema as this transaction has found it. Undefined until it has looked. */
  #schema: Later<Cells[]> | undefined;

  constructor(
    private readonly hosted: PostgresHosted,
    private readonly sql: { readonly query: Query; readonly queryLater: QueryLater; readonly writeLater: QueryLater },
    private readonly caller: Caller,
    private readonly guards: Guards,
    /** Undefined unless the transaction is sent as guarded statements. */
    private readonly path: Path | undefined,
  ) {}

  /** After the hooks, whose look at what they left also tells where the names lead. */
  takeCallersNames(): void {
    this.#resolved = this.caller.left;
  }

  /** A handler may change the `search_path`. */
  forgetNames(): void {
    this.#resolved = undefined;
    this.#hasRunHandler = true;
    this.#areTablesGuarded = false;
  }

  /** Runs a statement that locks or writes a table's rows. The look at which table that is travels with it. */
  *onTable<T>(plan: TablePlan, statement: Task<T>): Task<T> {
    const { guard } = this.hosted;
    if (this.path === "plan" && (guard.isAsFound || this.#areTablesGuarded)) {
      if (!this.#areTablesGuarded) yield* this.sql.writeLater(`select ${this.guards.holds(guard.isAsFound as string)}`);
      this.#areTablesGuarded = true;
      return yield* statement;
    }
    this.#resolved ??= yield* this.sql.queryLater(`select ${guard.resolving}`);
    const result = yield* statement;
    const resolved = (yield* this.#resolved())[0]?.[0] as Resolved;
    if (!this.#hasRunHandler) guard.checkMark(resolved);
    yield* guard.checkSave(this.caller.asHost, plan, resolved);
    if (this.path && this.hosted.driver.onlyBatches && !this.#areTablesGuarded) yield* this.#expectResolved(resolved);
    return result;
  }

  /** A batch that only reads has none of the handlers' statements, and one of those may change the `search_path`. */
  *#expectResolved(resolved: Resolved): Task<void> {
    const { guard, driver } = this.hosted;
    const refusal = (): Error =>
      needsTransaction(driver, "A search_path that changes during a save", "Set it in onTransaction.");
    yield* this.sql.writeLater(`select ${this.guards.holds(`${guard.resolving} = $1`, refusal)}`, [resolved]);
    this.#areTablesGuarded = true;
  }

  /** A receipt's lock. The same statement tells where the tables' names lead, and whether a migration has added triggers. */
  *lock(name: string): Task<void> {
    this.#schema = yield* this.sql.queryLater(`select ${this.#look}, ${LOCK_ID}`, [name]);
    this.#resolved = this.#schema;
  }

  get #look(): string {
    return `${this.hosted.guard.resolving}, ${schemaMark(this.hosted.catalog)}`;
  }

  /**
   * The same for a plan, with guards in place of answers. If the lock's own statement looks for the receipt, it misses that
   * of a transaction which it waits for. The insert of its own receipt then fails.
   */
  *claim(name: string, isNew: Fragment): Task<void> {
    if (this.path !== "plan") {
      // A batch that only reads would let the lock go again.
      yield* this.sql.writeLater(`select ${LOCK_ID}`, [name]);
      this.#schema = yield* this.sql.queryLater(`select ${this.#look}`);
      this.#resolved = this.#schema;
      return yield* this.#expectAsHost(isNew);
    }
    const { guard, catalog, known } = this.hosted;
    const { mayHaveOtherRole } = this.caller;
    const params: unknown[] = [name];
    const isAsKnown = `${schemaMark(catalog)} is not distinct from $${params.push(known.schema)}`;
    const tests = [isAsKnown, guard.isAsFound ?? "true", mayHaveOtherRole ? "true" : isNew(params)];
    yield* this.sql.writeLater(`select ${this.guards.holds(tests.join(" and "))}, ${LOCK_ID}`, params);
    this.#areTablesGuarded = !!guard.isAsFound;
    if (mayHaveOtherRole) yield* this.#expectAsHost(isNew);
  }

  *#expectAsHost(test: Fragment): Task<void> {
    const params: unknown[] = [];
    yield* this.caller.asHostLater(this.sql.writeLater)(`select ${this.guards.holds(test(params))}`, params);
  }

  *reaches(): Task<Reaches> {
    const { known, plans } = this.hosted;
    const schema = this.#schema && (yield* this.#schema())[0]?.[1];
    if (schema !== undefined && schema !== known.schema)
      Object.assign(known, { reaches: yield* readReaches(this.sql.query, plans), schema });
    return known.reaches;
  }
}
