import { IfmatchError, type Row } from "#protocol";
import { BatchRefused, PlanFailed } from "../store/plan/plan.js";
import { type Session, Violation } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Admitted } from "./2-admit/admit.js";
import type { Grounds } from "./3-compare/expect-rows.js";
import { mayGoUnread } from "./3-compare/unread.js";
import { runActions } from "./4-write/actions.js";
import { runAlongside } from "./4-write/alongside.js";
import { confirmMoves } from "./4-write/confirm-moves.js";
import { GeneratedValues } from "./4-write/generated-values.js";
import type { Work } from "./4-write/handlers.js";
import { learnKeys } from "./4-write/new-keys.js";
import { restorePointers } from "./4-write/renames.js";
import { Watching } from "./4-write/watching.js";
import { RowWriter } from "./4-write/write-rows.js";
import { type Applied, answerFor } from "./5-answer/answer.js";
import { type EndOptions, endPlan, mayEndAtOnce } from "./5-answer/end-plan.js";
import { toReceiptBody } from "./5-answer/server-answer.js";
import type { Change } from "./changeset/change.js";
import { refusalFor } from "./changeset/refusal.js";
import { type Cleared, compare, type Obstacle } from "./compare.js";
import { existingParents } from "./compositions/seams.js";
import { BrokenInvariants, beginInvariants } from "./invariants/seams.js";
import { placeViolation } from "./place-violation.js";
import { keptOf } from "./receipts/keep.js";
import { keepStoredValues } from "./schemas/seams.js";
import { followBins, followFlags } from "./soft-delete/seams.js";

/** How one transaction ended. Only `applied` has written anything. A refusal is thrown. */
export type AttemptResult =
  /** `json` is the answer's, if the receipt has made that. */
  { readonly kind: "applied"; readonly applied: Applied; readonly json: string | undefined } | Obstacle;

export type AttemptOptions = EndOptions;

/** Tries a changeset once: as a plan, and if that fails on the careful path, which finds out why. */
export async function attempt(admitted: Admitted, options: AttemptOptions): Promise<AttemptResult> {
  const { call, changes } = admitted;
  const grounds = groundsForPlan(admitted);
  try {
    try {
      if (grounds) return await call.write((session) => asPlan(session, admitted, options, grounds), "plan");
    } catch (error) {
      if (!(error instanceof PlanFailed)) throw error;
    }
    return await call.write((session) => transaction(session, admitted, options, undefined));
  } catch (error) {
    if (error instanceof BatchRefused) throw await placeViolation(admitted, error);
    throw error instanceof Violation ? refusalFor(error, changes) : error;
  }
}

/** Undefined if a plan would gain nothing, or would most likely fail. */
function groundsForPlan(admitted: Admitted): Grounds | undefined {
  const { call, changes, twins, reachesOthers, reaches } = admitted;
  const followsConflict = changes.some(
    ({ settled, mergeFrom, isRestore, mayRestore }) => settled || mergeFrom || isRestore || mayRestore,
  );
  if (changes.length === 0 || followsConflict || twins.size > 0) return undefined;
  if (!reachesOthers && existingParents(changes).size === 0 && mayGoUnread(admitted, reaches)) return "originals";
  return call.runtime.database.isDistant ? "seen" : undefined;
}

/** What was only presumed of the rows is no cause to refuse a changeset. A driver that gains nothing from a plan has none. */
function* asPlan(session: Session, admitted: Admitted, options: AttemptOptions, grounds: Grounds): Task<AttemptResult> {
  try {
    return yield* transaction(session, admitted, options, session.plan?.path === "plan" ? grounds : undefined);
  } catch (error) {
    // An invariant refuses only what it has read once the guards have held.
    const isRefusal = error instanceof IfmatchError && error.issues.length > 0 && !(error instanceof BrokenInvariants);
    throw session.plan && isRefusal ? new PlanFailed() : error;
  }
}

function* transaction(
  session: Session,
  admitted: Admitted,
  options: AttemptOptions,
  grounds: Grounds | undefined,
): Task<AttemptResult> {
  const result = yield* compare(session, admitted, options.receiptKey, grounds);
  if (result.kind === "cleared") return yield* save(session, result, options);
  // Nor is it cause to report a conflict.
  if (session.plan?.path === "plan" && result.isPresumed) throw new PlanFailed();
  session.plan?.abandon();
  return result.obstacle;
}

/** Writes and answers. */
function* save(session: Session, cleared: Cleared, options: AttemptOptions): Task<AttemptResult> {
  const { admitted, locked, writes, reaches, budget } = cleared;
  const { call, changes, bySet, twins } = admitted;
  const { plan } = session;
  keepStoredValues(writes.all, (insert) => locked.graves.restoredBy(insert));
  const keyOf = (index: number): Row => (writes.byChange[index] ?? (changes[index] as Change)).key;
  const generated = new GeneratedValues(session, changes, keyOf, locked.before);
  const watching = new Watching(session, call.runtime, !!admitted.watched);
  const work: Work = { session, ctx: call.ctx, twins, keyOf, generated, watching };
  const checkInvariants = yield* beginInvariants(work, cleared);
  if (admitted.reachesOthers) yield* watching.watchThroughout();
  yield* new RowWriter(work, writes, reaches).run();

  const mayEnd = !!plan && mayEndAtOnce(plan, work, cleared, options);
  if (plan && !mayEnd) yield* learnKeys(writes.all);
  yield* restorePointers(session, writes.all, reaches);
  if (watching.isOn && !mayEnd) yield* confirmMoves(session, writes.all, reaches, budget);
  yield* followFlags(session, writes.all, budget);
  const asWritten = yield* runActions(work, changes, locked, writes);
  yield* followBins(session, bySet, locked.before, asWritten, budget);
  if (admitted.alongside) yield* runAlongside(work, admitted.alongside);
  if (checkInvariants) yield* checkInvariants();

  // A statement that `alongside` has waited for may have side effects, which must be read.
  const mayStillEnd = mayEnd && (!admitted.alongside || mayEndAtOnce(plan, work, cleared, options));
  const ended = mayStillEnd && (yield* endPlan(plan, work, cleared, reaches, options));
  if (ended) return { kind: "applied", applied: ended, json: undefined };
  if (mayEnd) yield* learnKeys(writes.all);
  const applied = yield* answerFor(work, cleared, reaches);
  const { receiptKey, digest, inspect } = options;
  inspect?.(applied.answer);
  if (!receiptKey) return { kind: "applied", applied, json: undefined };
  const kept = keptOf(call.projection, applied, changes);
  const body = toReceiptBody(kept);
  yield* session.receipts.add(receiptKey, { body, digest });
  // A client that asks for lean answers reads them in the receipt's form too.
  return { kind: "applied", applied, json: kept.unwritten ? undefined : body };
}
