import { type Issue, type Row, withIssues } from "#protocol";
import { MESSAGES, Violation } from "../store/store.js";
import type { Task } from "../store/task.js";
import { groupBySet, issueOn } from "./change.js";
import { hasHandler, resolveReference, runHandler, violationIssues, type Work } from "./handlers.js";
import { WriteOrder } from "./order-writes.js";
import { Spares } from "./spare-values.js";
import type { Step, Steps } from "./steps.js";

/** The rounds of retrying from which stand-in values are used and violations are traced to their rows, and the last. */
const SPARE_FROM = 2;
const EXACT_FROM = 3;
const LAST_ROUND = 12;

/**
 * Writes every step, or throws with every constraint that failed. A write that finds a unique value taken is put off
 * and tried again, since another write of the changeset may free that value.
 */
export class RowWriter {
  readonly #order: WriteOrder;
  readonly #issues: Issue[] = [];
  readonly #stalled = new Map<Step, Violation>();
  /** What the round before this one traced to its rows, and that has not been written since. */
  #traced = new Map<Step, Violation>();
  readonly #spares: Spares;
  /** Values that close a circle of new rows, to set once all of those exist. */
  readonly #postponed = new Map<Step, Row>();
  #round = 0;
  #hasProgressed = false;

  constructor(
    private readonly work: Work,
    steps: Steps,
  ) {
    this.#order = new WriteOrder(steps);
    this.#spares = new Spares(work.session);
  }

  *run(): Task<void> {
    if (this.#order.replacesKey) yield* this.work.session.deferConstraints();
    for (;;) {
      const batch = this.#order.take();
      if (batch.length > 0) yield* this.#write(batch);
      else if (this.#stalled.size > 0) yield* this.#retryStalled();
      else if (this.#issues.length > 0) break;
      else if (this.#order.waiting.length > 0) yield* this.#breakCircles();
      else if (this.#postponed.size > 0) this.#closeCircles();
      else return;
    }
    throw withIssues("UNPROCESSABLE_CONTENT", this.#issues);
  }

  #resolve(values: Record<string, unknown>): Record<string, unknown> {
    for (const field in values) values[field] = resolveReference(this.work, values[field]);
    return values;
  }

  *#write(batch: readonly Step[]): Task<void> {
    for (const [set, group] of groupBySet(batch)) {
      const writes: Step[] = [];
      for (const step of group) {
        if (!step.isPrepared) {
          step.isPrepared = true;
          this.#resolve(step.values);
          if (hasHandler(step)) yield* runHandler(this.work, step);
        }
        // A handler may have taken back every value.
        if (step.op === "update" && hasHandler(step) && Object.keys(step.values).length === 0) this.#order.done(step);
        else writes.push(step);
      }
      const results = writes[0]
        ? yield* this.work.session.write(set, writes[0].op, writes, this.#round >= EXACT_FROM)
        : [];
      let hasGivenUp = false;
      for (let at = 0; at < writes.length; at++) {
        const step = writes[at] as Step;
        const result = results[at] as Row | Violation;
        if (!(result instanceof Violation)) {
          step.key = result;
          this.#order.done(step);
          this.#traced.delete(step);
          this.#hasProgressed = true;
        } else if (result.kind === "untried") hasGivenUp = true;
        else if (result.kind === "unique") this.#stalled.set(step, result);
        else this.#issues.push(...violationIssues(step, result));
      }
      if (hasGivenUp) throw this.#failureSoFar();
    }
  }

  /** The store takes no more writes, so nothing that is stalled can be freed. */
  #failureSoFar(): Error {
    for (const [step, violation] of new Map([...this.#traced, ...(this.#round >= EXACT_FROM ? this.#stalled : [])]))
      this.#issues.push(...violationIssues(step, violation));
    const unplaced = { change: null, set: null, field: null, message: MESSAGES.untried };
    return withIssues("UNPROCESSABLE_CONTENT", this.#issues.length > 0 ? this.#issues : [unplaced]);
  }

  *#retryStalled(): Task<void> {
    const stalled = [...this.#stalled];
    this.#stalled.clear();
    if (this.#round >= LAST_ROUND || (this.#round >= EXACT_FROM && !this.#hasProgressed)) {
      for (const [step, violation] of stalled) this.#issues.push(...violationIssues(step, violation));
      return;
    }
    if (this.#round >= EXACT_FROM) this.#traced = new Map(stalled);
    this.#round++;
    this.#hasProgressed = false;
    const updates = stalled.filter(([step]) => step.op === "update");
    if (this.#round >= SPARE_FROM) yield* this.#spares.makeRoom(stalled, this.#order.waiting);
    // Backwards, because rows that each move up one place succeed from the far end.
    for (const [step] of updates.toReversed()) this.#order.offer(step);
    for (const [step] of stalled) if (step.op !== "update") this.#order.offer(step);
  }

  *#breakCircles(): Task<void> {
    const postponed = this.#order.postponeNullable();
    for (const [step, values] of postponed) this.#postponed.set(step, values);
    if (postponed.size > 0) return;
    if (this.#order.relax()) return yield* this.work.session.deferConstraints();
    for (const { change } of this.#order.waiting) {
      this.#issues.push(
        issueOn(
          change,
          null,
          "Depends on new rows that need each other's generated keys. Make one of those foreign keys nullable.",
        ),
      );
    }
  }

  #closeCircles(): void {
    for (const [step, values] of this.#postponed)
      this.#order.offer({ ...step, op: "update", values: this.#resolve({ ...values }) });
    this.#postponed.clear();
  }
}
