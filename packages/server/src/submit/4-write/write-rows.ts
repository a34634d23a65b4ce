import type { Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { OverBudget } from "../../store/budget.js";
import { isInTheWay, UNCONFIRMED, Violation, visible, type WriteResult } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet, hasValues } from "../changeset/change.js";
import { type PlannedWrite, type PlannedWrites, plannedWrite } from "../changeset/planned-write.js";
import { type Failed, refusalOf } from "../changeset/refusal.js";
import { storedOperation, storedWrite } from "../soft-delete/seams.js";
import { confirmDeletes, confirmUpdates } from "./confirm.js";
import type { Dependency } from "./dependencies.js";
import { Detacher } from "./detach.js";
import { hasHandler, runHandler, type Work, withKeys } from "./handlers.js";
import { WriteOrder } from "./order-writes.js";
import { blamesExactly, FIRST_PASS, type Pass, passAfter, usesSpares } from "./passes.js";
import { Spares } from "./spare-values.js";
import { untangle } from "./untangle.js";

/**
 * Makes every write, or throws with every constraint that failed, unless the store gives up first. `WriteOrder` says
 * when, and `Pass` how to retry.
 */
export class RowWriter {
  readonly #order: WriteOrder;
  readonly #spares: Spares;
  readonly #detacher: Detacher;
  readonly #failed: Failed[] = [];
  /** The writes that found a unique value taken in this pass. */
  readonly #stalled = new Map<PlannedWrite, Violation>();
  /** The exact failures of the last row-by-row pass that have not succeeded since, kept in case the store gives up. */
  #blamed = new Map<PlannedWrite, Violation>();
  /** Values that were left out to break a circle of new rows, to set once all of those exist. */
  readonly #postponed = new Map<PlannedWrite, Row>();
  #pass: Pass = FIRST_PASS;
  #hasWrittenInPass = false;
  /** Until a write or a handler has run, every row is as it was locked. */
  #isUntouched = true;

  constructor(
    private readonly work: Work,
    writes: PlannedWrites,
    reaches: Reaches,
  ) {
    this.#order = new WriteOrder(writes, reaches);
    this.#spares = new Spares(work.session, reaches);
    this.#detacher = new Detacher(work.session, reaches);
  }

  /** Each turn does the first of these that there is to do. */
  *run(): Task<void> {
    // The rows that refer to a key which is replaced dangle between its delete and its insert.
    if (this.#order.replacesKey) yield* this.work.session.deferConstraints();
    for (;;) {
      const ready = this.#order.take();
      if (ready.length > 0) for (const [set, writes] of groupBySet(ready)) yield* this.#write(set, writes);
      else if (this.#stalled.size > 0) yield* this.#beginNextPass();
      else if (this.#failed.length > 0) throw refusalOf(this.#failed);
      // Nothing is ready and nothing has failed, so the writes that still wait are waiting for each other.
      else if (this.#order.waiting.length > 0) yield* this.#breakCircles();
      else if (!this.#offerPostponed()) return;
    }
  }

  /** Runs the handlers that have not run yet, and gives the writes that still have something to write. */
  *#prepare(writes: readonly PlannedWrite[]): Task<PlannedWrite[]> {
    const left: PlannedWrite[] = [];
    for (const write of writes) {
      if (!write.isPrepared) {
        write.isPrepared = true;
        write.values = withKeys(this.work, write.values);
        if (hasHandler(write)) {
          this.#isUntouched = false;
          yield* runHandler(this.work, write);
        }
      }
      // A handler may have taken back every value.
      if (write.op === "update" && hasHandler(write) && !hasValues(storedWrite(write))) this.#order.done(write);
      else left.push(write);
    }
    return left;
  }

  /** The writes are of one set, and have one operation. */
  *#write(set: SetModel, writes: readonly PlannedWrite[]): Task<void> {
    const prepared = yield* this.#prepare(writes);
    const isStoredAsItIs = (write: PlannedWrite): boolean => storedOperation(write) === write.op;
    if (prepared.every(isStoredAsItIs)) return yield* this.#store(set, prepared);
    yield* this.#store(
      set,
      prepared.filter((write) => !isStoredAsItIs(write)),
    );
    yield* this.#store(set, prepared.filter(isStoredAsItIs));
  }

  /** The writes are of one set, and are stored by one operation. */
  *#store(set: SetModel, writes: readonly PlannedWrite[]): Task<void> {
    if (!writes[0]) return;
    const { session, watching } = this.work;
    const op = storedOperation(writes[0]);
    const before = op === "delete" && !session.plan ? yield* this.#asTheyAre(set, writes) : [];
    yield* watching.beforeOwnWrite();
    const results = yield* session.write(set, op, writes.map(storedWrite), blamesExactly(this.#pass));
    this.#isUntouched = false;
    const unconfirmed: { write: PlannedWrite; before: Row | undefined }[] = [];
    let hasStoreGivenUp = false;
    for (let at = 0; at < writes.length; at++) {
      const write = writes[at] as PlannedWrite;
      const result = results[at] as WriteResult;
      if (result === UNCONFIRMED) unconfirmed.push({ write, before: before[at] });
      else if (!(result instanceof Violation)) this.#succeed(write, result, "written");
      else if (result.kind === "untried") hasStoreGivenUp = true;
      else if (isInTheWay(result)) this.#stalled.set(write, result);
      else this.#failed.push([write, result]);
    }
    if (hasStoreGivenUp) throw this.#failureSoFar();
    yield* this.work.generated.readAfter(set, writes);
    if (unconfirmed.length === 0) return;

    const skipped = unconfirmed.map(({ write }) => write);
    const verdicts =
      op === "delete"
        ? yield* confirmDeletes(
            session,
            set,
            skipped.map(({ key }) => key),
            unconfirmed.map((each) => each.before),
          )
        : yield* confirmUpdates(session, set, skipped.map(storedWrite));
    for (const [at, write] of skipped.entries()) {
      const verdict = verdicts[at];
      if (verdict instanceof Violation) this.#failed.push([write, verdict]);
      else this.#succeed(write, write.key, verdict === "spared" ? verdict : undefined);
    }
  }

  /** The rows just before their delete. What this changeset did to them earlier must not pass for a trigger's flag. */
  *#asTheyAre(set: SetModel, deletes: readonly PlannedWrite[]): Task<(Row | undefined)[]> {
    const isOwnRow = (write: PlannedWrite): boolean => write.set === write.change.set;
    if (this.#isUntouched && deletes.every(isOwnRow)) return deletes.map(({ store }) => store);
    try {
      return (yield* this.work.session.find(
        set,
        deletes.map(({ key }) => key),
      )).map(visible);
    } catch (error) {
      // They are too many to hold. A delete that is skipped then counts as refused.
      if (error instanceof OverBudget) return [];
      throw error;
    }
  }

  #succeed(write: PlannedWrite, key: Row, outcome: PlannedWrite["outcome"]): void {
    write.key = key;
    write.outcome = outcome;
    this.#order.done(write);
    this.#blamed.delete(write);
    this.#hasWrittenInPass = true;
  }

  /** So many writes have failed that the store takes no more. Only those that are known to be at fault are named. */
  #failureSoFar(): Error {
    return refusalOf([
      ...this.#failed,
      ...new Map([...this.#blamed, ...(blamesExactly(this.#pass) ? this.#stalled : [])]),
    ]);
  }

  /** Offers the stalled writes again, or counts them as failed if no pass is left. */
  *#beginNextPass(): Task<void> {
    const stalled = new Map(this.#stalled);
    this.#stalled.clear();
    const next = passAfter(this.#pass, this.#hasWrittenInPass);
    if (!next) {
      for (const failure of stalled) this.#failed.push(failure);
      return;
    }
    if (blamesExactly(this.#pass)) this.#blamed = new Map(stalled);
    this.#pass = next;
    this.#hasWrittenInPass = false;
    const tangles = usesSpares(next) ? yield* this.#spares.makeRoom([...stalled], this.#order.waiting) : [];
    for (const tangle of tangles) {
      const tryAlone = (write: PlannedWrite): Task<boolean> => this.#writeAlone(write, stalled);
      yield* untangle(this.work.session, tangle, tryAlone);
    }
    // Each pass reverses the updates of the one before. When positions 1, 2 and 3 become 2, 3 and 4, only the last of
    // them finds its place free.
    const left = [...stalled.keys()];
    for (const write of left.toReversed()) if (write.op === "update") this.#order.offer(write);
    for (const write of left) if (write.op !== "update") this.#order.offer(write);
  }

  /** Takes a write out of `stalled` and tries it. False if it was not written. */
  *#writeAlone(write: PlannedWrite, stalled: Map<PlannedWrite, Violation>): Task<boolean> {
    stalled.delete(write);
    yield* this.#write(write.set, [write]);
    return write.outcome === "written";
  }

  /** By the first of these that frees a write: inserts with nulls, nulls in stored rows, foreign keys checked at the commit. */
  *#breakCircles(): Task<void> {
    const postponed = this.#order.postponeNullable();
    for (const [write, values] of postponed) this.#postponed.set(write, values);
    if (postponed.size > 0) return;
    const { unmet } = this.#order;
    const withCause = (...causes: Dependency["cause"][]): Dependency[] =>
      unmet.filter(({ cause }) => causes.includes(cause));
    if ((yield* this.work.session.deferConstraints()) === "some") {
      this.#isUntouched = false;
      if (this.#order.drop(yield* this.#detacher.detach(unmet))) return;
    }
    // A rename's order goes first: a swapped value is there before and after it, so its order may not matter.
    if (this.#order.drop(withCause("joins-value", "leaves-value"))) return;
    if (this.#order.drop(withCause("joins-parent", "leaves-parent"))) return;
    const message =
      "Depends on new rows that need each other's generated keys. Make one of those foreign keys nullable.";
    for (const write of this.#order.waiting) this.#failed.push([write, new Violation("other", message)]);
  }

  /** False if there are none. */
  #offerPostponed(): boolean {
    for (const [write, values] of this.#detacher.takeSpared()) this.#postponed.set(write, values);
    if (this.#postponed.size === 0) return false;
    for (const [{ change, set, key, store }, later] of this.#postponed) {
      const update = plannedWrite(change, { set, op: "update", key, values: withKeys(this.work, later) }, store);
      // It finishes an insert or a delete, so `onUpdate` does not run.
      update.isPrepared = true;
      this.#order.offer(update);
    }
    this.#postponed.clear();
    return true;
  }
}
