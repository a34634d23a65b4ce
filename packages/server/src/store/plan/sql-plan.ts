import type { SQL } from "drizzle-orm";
import { pick, type Row, type WriteOperation } from "#protocol";
import type { SetLink, SetModel } from "../../define/model.js";
import type { StoredTable } from "../catalog.js";
import type { DatabaseError, QueryLater } from "../driver.js";
import { EarlierFailure, type JoiningConnection } from "../joining.js";
import { lacksTransactions } from "../only-batches.js";
import type { SqlReceipts } from "../receipts.js";
import type { Hosted } from "../sql-session.js";
import { join, type OnlyIf, type Statement } from "../statement.js";
import { MESSAGES, Violation, type Write, type WriteResult } from "../store.js";
import { type ColumnPlan, type TablePlan, toDriver } from "../table-plan.js";
import type { Task } from "../task.js";
import { inParts, markOf } from "./by-keys.js";
import { type AnswerSql, canKeep, endPlan } from "./ending.js";
import type { Guards } from "./guards.js";
import {
  BatchRefused,
  type Ended,
  type Ending,
  type HeldWrite,
  type Holding,
  type Path,
  type Plan,
  PlanFailed,
  type Refusal,
} from "./plan.js";

/** What a plan needs of its session. */
export interface PlanAccess<Table extends StoredTable = StoredTable> {
  readonly hosted: Hosted<Table>;
  readonly connection: JoiningConnection;
  readonly guards: Guards;
  readonly receipts: SqlReceipts;
  readonly writeLater: QueryLater;
  /** For a statement on ifmatch's own tables. */
  readonly writeAsHost: QueryLater;
  statement(plan: TablePlan): Statement;
}

/** One row for a guard, with a value for each of its tests. */
interface Expected {
  readonly key: Row;
  readonly values: readonly unknown[];
}

interface RowGuard {
  /** SQL for a row to pass. `cells` stand for its `values`. */
  test(statement: Statement, cells: readonly string[]): string;
  readonly passing: "all" | "none";
  readonly lock?: Holding["lock"];
  readonly refusal?: Refusal;
}

/** The part of a plan that is the same on every database. */
export abstract class SqlPlan<Table extends StoredTable> implements Plan {
  readonly heldWrites: HeldWrite[] = [];
  /** For the tables whose updates are their own guards. */
  readonly #onlyIf = new Map<TablePlan, OnlyIf>();

  constructor(
    readonly path: Path,
    protected readonly access: PlanAccess<Table>,
  ) {}

  /** Whether locks must be taken in one order, and so before the writes. */
  protected abstract readonly ordersLocks: boolean;
  protected abstract readonly answerSql: AnswerSql;
  /** Whether an insert of a key that is taken could succeed. */
  protected abstract mayTakeKeyTwice(plan: TablePlan): boolean;
  protected abstract holdWrites(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    onlyIf: OnlyIf | undefined,
  ): Task<WriteResult[]>;
  /** The failure says nothing of the plan, and would meet the careful path too. */
  protected abstract isTransient(failure: DatabaseError): boolean;
  protected abstract violationIn(failure: DatabaseError): Violation | undefined;

  /** For a dialect that keeps track of its locks. */
  protected noteLocked?(plan: TablePlan, keys: readonly Row[], lock: NonNullable<Holding["lock"]>): void;

  get isDistant(): boolean {
    return this.access.connection.isJoining;
  }

  get onlyBatches(): string | undefined {
    return this.access.hosted.driver.onlyBatches;
  }

  protected planOf(set: SetModel): TablePlan {
    return this.access.hosted.plans.get(set) as TablePlan;
  }

  protected hasTriggers({ set }: TablePlan): boolean {
    return !!this.access.hosted.known.reaches.get(set)?.hasTriggers;
  }

  /** Runs a transaction's work and commits it. A failure of the plan's own statements is thrown as what it means. */
  *run<T>(work: Task<T>): Task<T> {
    try {
      const result = yield* work;
      if (this.isDistant) yield* this.commit();
      return result;
    } catch (error) {
      throw error instanceof EarlierFailure ? this.#meaningOf(error) : error;
    }
  }

  protected commit(): Task<void> {
    return this.access.connection.commit();
  }

  #meaningOf(thrown: EarlierFailure): unknown {
    const failure = this.access.hosted.driver.errorIn(thrown.error);
    // With the connection lost, nobody knows whether the plan was committed.
    if (isRetryable(thrown.error) || (failure && this.isTransient(failure))) return thrown;
    const guard = failure && this.access.guards.failureIn(failure);
    if (this.path === "plan" || guard?.kind === "stale") return new PlanFailed();
    const violation = !guard && failure && this.violationIn(failure);
    return guard?.error ?? (violation ? new BatchRefused(violation, this.onlyBatches) : thrown);
  }

  abandon(): void {
    if (this.onlyBatches) this.access.connection.dropHeld();
  }

  *#guardRows(plan: TablePlan, rows: readonly Expected[], { test, passing, lock, refusal }: RowGuard): Task<void> {
    const { guards, writeLater } = this.access;
    if (lock)
      this.noteLocked?.(
        plan,
        rows.map(({ key }) => key),
        lock,
      );
    const width = rows[0]?.values.length ?? 0;
    for (const part of inParts(this.access.statement(plan), rows, width)) {
      const statement = this.access.statement(plan);
      const found = statement.byKeys(
        part.map(({ key }) => key),
        Array.from({ length: width }, (_, n) => part.map(({ values }) => values[n])),
      );
      const passed = `${found.with}select 1 ${found.from} and ${test(statement, found.beside)}${statement.guardLock(lock)}`;
      const isAsExpected = guards.holds(`count(*) = ${passing === "all" ? part.length : 0}`, refusal);
      yield* writeLater(`select ${isAsExpected} from (${passed}) as "$passed"`, statement.params);
    }
  }

  #withTokens(plan: TablePlan, rows: readonly Row[], tokens: readonly ColumnPlan[]): Expected[] {
    return rows.map((row) => ({
      key: pick(plan.set.key, row),
      values: tokens.map((column) => toDriver(column, row[column.field.name])),
    }));
  }

  *expectTokens(...[set, rows, fields, { scope, lock, onlyUpdates }]: Parameters<Plan["expectTokens"]>): Task<void> {
    const plan = this.planOf(set);
    const tokens = fields.map((field) => plan.column(field));
    if (onlyUpdates === "alone" || (onlyUpdates && !this.ordersLocks && !this.#readsOtherRows(plan, scope)))
      return void this.#onlyIf.set(plan, { tokens, scope });
    yield* this.#guardRows(plan, this.#withTokens(plan, rows, tokens), {
      test: (statement, cells) => statement.meets({ tokens, scope }, cells),
      passing: "all",
      lock,
    });
  }

  /** Such a scope must be tested before the first write, which could bring a row into it. `in` also takes a table's name. */
  #readsOtherRows(plan: TablePlan, scope: SQL | undefined): boolean {
    return !!scope && /\bselect\b|\bin\b(?!\s*\()/i.test(this.access.statement(plan).embed(scope));
  }

  expectMarks(set: SetModel, keys: readonly Row[], marks: readonly string[], { scope, lock }: Holding): Task<void> {
    const plan = this.planOf(set);
    return this.#guardRows(
      plan,
      keys.map((key, at) => ({ key, values: [marks[at]] })),
      { test: (statement, [mark]) => `${markOf(statement, plan, scope)} = ${mark}`, passing: "all", lock },
    );
  }

  /** Mostly the key's unique index is the guard. No other could be, since a row that is not there cannot be locked. */
  *expectAbsent(set: SetModel, keys: readonly Row[]): Task<void> {
    const plan = this.planOf(set);
    if (!this.hasTriggers(plan) && !this.mayTakeKeyTwice(plan)) return;
    yield* this.#guardRows(plan, this.#withTokens(plan, keys, []), { test: () => "true", passing: "none" });
  }

  *expectMoved(set: SetModel, rows: readonly Row[], refusal: Refusal): Task<void> {
    const plan = this.planOf(set);
    // Only these can keep our own trigger from moving it.
    if (!this.hasTriggers(plan) && !this.access.hosted.catalog.of(plan).hasRowSecurity) return;
    const tokens = [plan.timestamp as ColumnPlan];
    yield* this.#guardRows(plan, this.#withTokens(plan, rows, tokens), {
      test: (statement, cells) => statement.meets({ tokens, scope: undefined }, cells),
      passing: "none",
      refusal,
    });
  }

  *expectTargets(
    links: readonly (SetLink & { readonly scope: SQL | undefined })[],
    targets: readonly Row[],
    refusal: Refusal,
  ): Task<void> {
    const params: unknown[] = [];
    const first = links[0] as SetLink;
    const selects = links.map(({ set, to, scope }) => {
      const plan = this.planOf(set);
      const statement = Object.assign(this.access.statement(plan), { params });
      const rows = targets.map((target) =>
        Object.fromEntries(to.map((field, n) => [field, target[first.to[n] as string]])),
      );
      const columns = to.map((field) => plan.column(field).qualified);
      return `select ${columns.join(", ")} ${statement.from({ scope, among: { fields: to, rows } })}`;
    });
    const areAllThere = this.access.guards.holds(`count(*) >= ${targets.length}`, refusal);
    yield* this.access.writeLater(`select ${areAllThere} from (${selects.join(" union ")}) as "$targets"`, params);
  }

  expectForetold(...[set, rows, { fields, counts, scope }, refusal]: Parameters<Plan["expectForetold"]>): Task<void> {
    const plan = this.planOf(set);
    const tokens = fields.map((field) => plan.column(field));
    const expected = rows.map((row) => ({
      key: row.key,
      values: [...tokens.map((column) => toDriver(column, row.values[column.field.name])), ...row.counts.map(String)],
    }));
    const test = (statement: Statement, cells: readonly string[]): string => {
      const hasValues = statement.meets({ tokens, scope }, cells);
      const hasCounts = counts.map(
        (count, at) => `cast(${statement.embed(count)} as text) = ${cells[tokens.length + at]}`,
      );
      return join([hasValues, ...hasCounts], "and");
    };
    return this.#guardRows(plan, expected, { test, passing: "all", refusal });
  }

  *refuse(refusal: Refusal): Task<void> {
    yield* this.access.writeLater(`select ${this.access.guards.holds("false", refusal)}`);
  }

  /** Takes each write for made. A guard sees to it that it is. */
  write(plan: TablePlan, op: WriteOperation, writes: readonly Write[]): Task<WriteResult[]> {
    // The updates that finish a circle of new rows have no tokens to compare.
    const isOfStoredRows = op === "update" && writes.some(({ store }) => store);
    const onlyIf = isOfStoredRows ? this.#onlyIf.get(plan) : undefined;
    return this.onlyBatches ? this.#holdAndNote(plan, op, writes, onlyIf) : this.holdWrites(plan, op, writes, onlyIf);
  }

  *#holdAndNote(
    plan: TablePlan,
    op: WriteOperation,
    writes: readonly Write[],
    onlyIf: OnlyIf | undefined,
  ): Task<WriteResult[]> {
    const completed = writes.map(({ key, values, store, isSoftDelete = false }): Write => {
      return { key, values: plan.complete(op, values), store, isSoftDelete };
    });
    const results = yield* this.holdWrites(plan, op, completed, onlyIf);
    for (const [at, { values }] of completed.entries()) {
      const key = results[at];
      if (typeof key === "object" && !(key instanceof Violation))
        this.heldWrites.push({ set: plan.set, op, key, values });
    }
    return results;
  }

  /** SQL that fails unless a write has made `count`, which is SQL, as many rows as it was given. */
  protected wroteAll(plan: TablePlan, count: string, given: number): string {
    const refusal: Refusal = () => {
      const isPolicy = this.access.hosted.catalog.of(plan).hasRowSecurity && !this.hasTriggers(plan);
      const skipped = lacksTransactions(
        this,
        "A trigger in the database has skipped this change. To see what it did instead",
      );
      const [kind, message] = isPolicy ? (["forbidden", MESSAGES.forbidden] as const) : (["other", skipped] as const);
      return new BatchRefused(new Violation(kind, message, [], plan.set.entity.name), this.onlyBatches);
    };
    return this.access.guards.holds(`${count} = ${given}`, refusal);
  }

  canKeep(set: SetModel, field: string): boolean {
    return canKeep(this.answerSql, this.planOf(set), field);
  }

  *end(ending: Ending): Task<Ended> {
    const ended = yield* endPlan(this.access, this.answerSql, ending);
    yield* this.commit();
    return yield* ended();
  }
}

const isRetryable = (error: unknown): boolean => !!(error as { retryable?: boolean } | undefined)?.retryable;
