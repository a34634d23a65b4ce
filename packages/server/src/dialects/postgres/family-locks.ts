import { setTimeout as sleep } from "node:timers/promises";
import { ensure, type Row, type RowId, rowId, type WriteOperation } from "#protocol";
import type { Driver, Query } from "../../store/driver.js";
import { isNewKey } from "../../store/plan/plan.js";
import type { Write } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { PostgresCatalog } from "./catalog.js";
import { isLockTimeout } from "./errors.js";
import { type IfBusy, PostgresStatement, type RowLock } from "./statement.js";

// A save locks a composition's parent before its children, and so does a cascade. Plain SQL on a child goes the other
// way: it has the child when our trigger asks for the parent. So a save never waits for one while it holds the other.
//
// | A save's try | Waits for                                         | If another row is busy                  |
// | ------------ | ------------------------------------------------- | --------------------------------------- |
// | The first    | Any row but a child                               | It rolls back, and tries again          |
// | A later one  | One row that was busy, first of all, and keeps it | The same, with that row as the next one |
//
// Keeping the row lets a save through to a child that plain SQL writes without pause. For the waits that no lock goes
// before, as for a unique value, the trigger itself sees to it that the save gives way (`parent-trigger.ts`).

interface WantedRows {
  readonly plan: TablePlan;
  readonly keys: readonly Row[];
  readonly lock: RowLock;
}

/** Rolls a transaction back, because another holds one of these rows. `error` is the database's. */
export class BusyRows extends Error {
  constructor(
    readonly rows: WantedRows,
    readonly error: unknown,
  ) {
    super();
  }
}

const LONGEST_PAUSE_MS = 50;

/** Runs a transaction again while it meets busy rows. Its tries share `patience`, and each is told what is left of it. */
export async function whileRowsAreBusy<T>(
  patience: number,
  transaction: (left: number, busy: BusyRows | undefined) => Promise<T>,
): Promise<T> {
  const deadline = performance.now() + patience;
  let busy: BusyRows | undefined;
  for (let tries = 0, left = patience; ; tries++) {
    try {
      return await transaction(left, busy);
    } catch (error) {
      if (!(error instanceof BusyRows)) throw error;
      busy = error;
    }
    // Two saves can each keep the row that the other needs.
    if (tries > 0) await sleep(Math.random() * Math.min(2 ** tries, LONGEST_PAUSE_MS));
    left = deadline - performance.now();
    if (left <= 0) throw busy.error;
  }
}

/** One transaction's row locks. */
export class FamilyLocks {
  readonly #children = new Map<TablePlan, Map<RowId, RowLock>>();
  #hasWaited = false;

  constructor(
    private readonly query: Query,
    private readonly driver: Driver,
    private readonly catalog: PostgresCatalog,
    /** What ended the try before this one. */
    private readonly busy: BusyRows | undefined,
  ) {}

  ifBusy(plan: TablePlan): IfBusy {
    return plan.parent || this.busy ? "fail" : "wait";
  }

  /** Runs `locking`, which locks these rows as `ifBusy` says. */
  *take<T>(rows: WantedRows, locking: Task<T>): Task<T> {
    const { plan } = rows;
    if (this.busy && !this.#hasWaited) yield* this.#waitForOne(this.busy.rows);
    this.#hasWaited = true;
    this.note(rows);
    try {
      return yield* locking;
    } catch (error) {
      throw this.ifBusy(plan) === "fail" && isLockTimeout(this.driver.errorIn(error))
        ? new BusyRows(rows, error)
        : error;
    }
  }

  /** These rows are locked by now. */
  note({ plan, keys, lock }: WantedRows): void {
    if (!plan.parent) return;
    const held = ensure(this.#children, plan, () => new Map<RowId, RowLock>());
    for (const key of keys) held.set(rowId(plan.set.key, key), lock);
  }

  /** The keys of the children that these writes would have to wait for: those that a parent takes along. */
  unlockedAmong(plan: TablePlan, op: WriteOperation, writes: readonly Write[]): Row[] {
    if (!plan.parent || op === "insert") return [];
    const isHeld = (lock: RowLock | undefined): boolean => lock === "delete" || lock === op;
    const held = this.#children.get(plan);
    const stored = writes.map(({ key }) => key).filter((key) => !Object.values(key).some(isNewKey));
    return stored.filter((key) => !isHeld(held?.get(rowId(plan.set.key, key))));
  }

  *#waitForOne(rows: WantedRows): Task<void> {
    const keys = rows.keys.length > 1 ? yield* this.#firstBusy(rows) : rows.keys;
    if (keys.length > 0) yield* this.#positions(rows.plan, keys, rows.lock, "wait");
  }

  /** Empty if all are free by now. It leaves no row locked. */
  *#firstBusy({ plan, keys, lock }: WantedRows): Task<Row[]> {
    yield* this.query("savepoint _ifmatch_busy");
    const free = new Set(yield* this.#positions(plan, keys, lock, "skip"));
    yield* this.query("rollback to savepoint _ifmatch_busy");
    yield* this.query("release savepoint _ifmatch_busy");
    const at = (yield* this.#positions(plan, keys, undefined, "wait")).find((position) => !free.has(position));
    return at === undefined ? [] : keys.slice(at, at + 1);
  }

  /** Where in `keys` the rows are that were found. */
  *#positions(plan: TablePlan, keys: readonly Row[], lock: RowLock | undefined, ifBusy: IfBusy): Task<number[]> {
    const statement = new PostgresStatement(plan, this.catalog.of(plan));
    const rows = yield* this.query(statement.find("1", keys, undefined, lock, ifBusy), statement.params);
    return rows.map((cells) => Number(cells.at(-1)));
  }
}
