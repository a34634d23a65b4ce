import { type Issue, type Row, withIssues } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { MESSAGES, Violation } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet, issueOn } from "../1-parse/change.js";
import { hasHandler, resolveReference, runHandler, violationIssues, type Work } from "./handlers.js";
import { WriteOrder } from "./order-writes.js";
import { blamesExactly, FIRST_PASS, type Pass, passAfter, usesStandIns } from "./passes.js";
import { Spares } from "./spare-values.js";
import type { Step, Steps } from "./steps.js";
/** Writes every step, or throws with every constraint that failed. `WriteOrder` says when, and `Pass` how to retry. */
export class RowWriter {
  readonly #order: WriteOrder;
  readonly #spares: Spares;
  readonly #issues: Issue[] = [];
  /** The writes that found a unique value taken in this pass. */
  readonly #stalled = new Map<Step, Violation>();
  /** The writes that the previous pass showed to be at fault themselves, and that have not succeeded since. */
  #blamed = new Map<Step, Violation>();
  /** Values that were left out to break a circle of new rows, to set once all of those exist. */
  readonly #postponed = new Map<Step, Row>();
  #pass: Pass = FIRST_PASS;
  #hasWrittenInPass = false;

  constructor(
    private readonly work: Work,
    steps: Steps,
  ) {
    this.#order = new WriteOrder(steps);
    this.#spares = new Spares(work.session);
  }

  /** Each turn does the first of these that there is to do. */
  *run(): Task<void> {
    if (this.#order.replacesKey) yield* this.work.session.deferConstraints();
    for (;;) {
      const ready = this.#order.take();
      if (ready.length > 0) for (const [set, steps] of groupBySet(ready)) yield* this.#write(set, steps);
      else if (this.#stalled.size > 0) yield* this.#beginNextPass();
      else if (this.#issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", this.#issues);
      // Nothing is ready and nothing has failed, so the steps that still wait are waiting for each other.
      else if (this.#order.waiting.length > 0) yield* this.#breakCircles();
      else if (this.#postponed.size > 0) this.#offerPostponed();
      else return;
    }
  }

  /** Replaces, in place, each reference to a new row with the key that the row got. */
  #withKeys(values: Record<string, unknown>): Record<string, unknown> {
    for (const field in values) values[field] = resolveReference(this.work, values[field]);
    return values;
  }

  /** Runs the handlers that have not run yet, and gives the steps that still have something to write. */
  *#prepare(steps: readonly Step[]): Task<Step[]> {
    const writes: Step[] = [];
    for (const step of steps) {
      if (!step.isPrepared) {
        step.isPrepared = true;
        this.#withKeys(step.values);
        if (hasHandler(step)) yield* runHandler(this.work, step);
      }
      // A handler may have taken back every value.
      if (step.op === "update" && hasHandler(step) && Object.keys(step.values).length === 0) this.#order.done(step);
      else writes.push(step);
    }
    return writes;
  }

  /** The steps are of one set, and have one operation. */
  *#write(set: SetModel, steps: readonly Step[]): Task<void> {
    const writes = yield* this.#prepare(steps);
    if (!writes[0]) return;
    const results = yield* this.work.session.write(set, writes[0].op, writes, blamesExactly(this.#pass));
    let hasStoreGivenUp = false;
    for (let at = 0; at < writes.length; at++) {
      const step = writes[at] as Step;
      const result = results[at] as Row | Violation;
      if (!(result instanceof Violation)) this.#succeed(step, result);
      else if (result.kind === "untried") hasStoreGivenUp = true;
      else if (result.kind === "unique") this.#stalled.set(step, result);
      else this.#issues.push(...violationIssues(step, result));
    }
    if (hasStoreGivenUp) throw this.#failureSoFar();
  }

  #succeed(step: Step, key: Row): void {
    step.key = key;
    this.#order.done(step);
    this.#blamed.delete(step);
    this.#hasWrittenInPass = true;
  }

  #refuse(failures: Iterable<readonly [Step, Violation]>): void {
    for (const [step, violation] of failures) this.#issues.push(...violationIssues(step, violation));
  }

  /** So many writes have failed that the store takes no more. Only those that are known to be at fault are named. */
  #failureSoFar(): Error {
    this.#refuse(new Map([...this.#blamed, ...(blamesExactly(this.#pass) ? this.#stalled : [])]));
    const unplaced = { change: null, set: null, field: null, message: MESSAGES.untried };
    return withIssues("UNPROCESSABLE_CONTENT", this.#issues.length > 0 ? this.#issues : [unplaced]);
  }

  /** Offers the stalled writes again, or refuses them if no pass is left. */
  *#beginNextPass(): Task<void> {
    const stalled = [...this.#stalled];
    this.#stalled.clear();
    const next = passAfter(this.#pass, this.#hasWrittenInPass);
    if (!next) return this.#refuse(stalled);
    if (blamesExactly(this.#pass)) this.#blamed = new Map(stalled);
    this.#pass = next;
    this.#hasWrittenInPass = false;
    if (usesStandIns(next)) yield* this.#spares.makeRoom(stalled, this.#order.waiting);
    // Updates go backwards: when positions 1, 2 and 3 become 2, 3 and 4, only the last of them finds its place free.
    for (const [step] of stalled.toReversed()) if (step.op === "update") this.#order.offer(step);
    for (const [step] of stalled) if (step.op !== "update") this.#order.offer(step);
  }

  /** First by inserting rows with their references null; failing that, by checking foreign keys only at the commit. */
  *#breakCircles(): Task<void> {
    const postponed = this.#order.postponeNullable();
    for (const [step, values] of postponed) this.#postponed.set(step, values);
    if (postponed.size > 0) return;
    if (this.#order.dropDeferrable()) return yield* this.work.session.deferConstraints();
    const message =
      "Depends on new rows that need each other's generated keys. Make one of those foreign keys nullable.";
    for (const { change } of this.#order.waiting) this.#issues.push(issueOn(change, null, message));
  }

  #offerPostponed(): void {
    for (const [step, values] of this.#postponed)
      this.#order.offer({ ...step, op: "update", values: this.#withKeys({ ...values }) });
    this.#postponed.clear();
  }
}
