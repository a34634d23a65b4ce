import { IfmatchError, type Row, sameFields } from "#protocol";
import type { SetModel } from "../define/model.js";
import { Budget } from "../store/budget.js";
import { BatchRefused, PlanFailed } from "../store/plan/plan.js";
import { type Receipt, type Session, Violation, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Reaches } from "../store/watch.js";
import type { Admitted } from "./2-admit/admit.js";
import { writesReachOthers } from "./2-admit/reach.js";
import { needsRowValidation } from "./2-admit/validate.js";
import type { Grounds } from "./3-compare/expect-rows.js";
import { findConflicts } from "./3-compare/find-conflicts.js";
import { type LockedRows, lockRows } from "./3-compare/lock-rows.js";
import { mergedUnderLock } from "./3-compare/merge-as-asked.js";
import { type RowParts, rowParts } from "./3-compare/row-parts.js";
import { showConflicts } from "./3-compare/show-conflicts.js";
import { mayGoUnread } from "./3-compare/unread.js";
import { runActions } from "./4-write/actions.js";
import { confirmMoves } from "./4-write/confirm-moves.js";
import { GeneratedValues } from "./4-write/generated-values.js";
import type { Work } from "./4-write/handlers.js";
import { learnKeys } from "./4-write/new-keys.js";
import { planWrites } from "./4-write/plan-writes.js";
import { restorePointers } from "./4-write/renames.js";
import { Watching } from "./4-write/watching.js";
import { RowWriter } from "./4-write/write-rows.js";
import { type Applied, answerFor } from "./5-answer/answer.js";
import { type EndOptions, endPlan, mayEndAtOnce } from "./5-answer/end-plan.js";
import type { Saving } from "./5-answer/saving.js";
import { toReceiptBody } from "./5-answer/server-answer.js";
import type { Change } from "./changeset/change.js";
import type { FoundConflict } from "./changeset/conflict.js";
import { refusalFor } from "./changeset/refusal.js";
import { existingParents } from "./compositions/seams.js";
import { placeViolation } from "./place-violation.js";
import { keptOf } from "./receipts/keep.js";
import { keepStoredValues } from "./schemas/seams.js";
import { followBins, followFlags } from "./soft-delete/seams.js";

/** How one transaction ended. Only `applied` has written anything. A refusal is thrown. */
export type AttemptResult =
  /** `json` is the answer's, if the receipt has made that. */
  | { readonly kind: "applied"; readonly applied: Applied; readonly json: string | undefined }
  /** Another copy of this request committed first. */
  | { readonly kind: "duplicate"; readonly receipt: Receipt }
  /** `unreported` counts the further conflicts, whose rows do not fit a reply. */
  | { readonly kind: "conflicted"; readonly conflicts: readonly FoundConflict[]; readonly unreported: number }
  /** `onConflict` settled these changes against stored rows that someone has written since. */
  | { readonly kind: "moved-since-settled"; readonly changes: readonly Change[] }
  /** Someone has written a row since `validate` judged it, though not one of its tokens. */
  | { readonly kind: "moved-since-validated" }
  /** These inserts would bring back soft-deleted rows, which `authorize` did not know. */
  | { readonly kind: "restores"; readonly changes: readonly Change[] }
  /** A migration has added a trigger or a cascade since the changeset was admitted as one with no side effects. */
  | { readonly kind: "schema-changed" };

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
function groundsForPlan({ call, changes, bySet, twins, reachesOthers, reaches }: Admitted): Grounds | undefined {
  const followsConflict = changes.some(
    ({ settled, mergeFrom, isRestore, mayRestore }) => settled || mergeFrom || isRestore || mayRestore,
  );
  if (changes.length === 0 || followsConflict || twins.size > 0) return undefined;
  if (!reachesOthers && existingParents(changes).size === 0 && mayGoUnread(bySet, reaches)) return "originals";
  return call.runtime.database.isDistant ? "seen" : undefined;
}

/** What was only presumed of the rows is no cause to refuse a changeset. A driver that gains nothing from a plan has none. */
function* asPlan(session: Session, admitted: Admitted, options: AttemptOptions, grounds: Grounds): Task<AttemptResult> {
  try {
    return yield* transaction(session, admitted, options, session.plan && grounds);
  } catch (error) {
    throw session.plan && error instanceof IfmatchError && error.issues.length > 0 ? new PlanFailed() : error;
  }
}

function* transaction(
  session: Session,
  admitted: Admitted,
  options: AttemptOptions,
  grounds: Grounds | undefined,
): Task<AttemptResult> {
  const result = yield* compare(session, admitted, options, grounds);
  if (result.kind === "cleared") return yield* save(session, result, options);
  // Nor is it cause to report a conflict.
  if (session.plan?.path === "plan" && result.isPresumed) throw new PlanFailed();
  session.plan?.abandon();
  return result.outcome;
}

/** Nothing stands in the way of the writes. */
interface Cleared extends Saving {
  readonly kind: "cleared";
  readonly reaches: Reaches;
  readonly budget: Budget;
}

interface Stopped {
  readonly kind: "stopped";
  readonly outcome: AttemptResult;
  readonly isPresumed: boolean;
}

function* compare(
  session: Session,
  admitted: Admitted,
  options: AttemptOptions,
  grounds: Grounds | undefined,
): Task<Cleared | Stopped> {
  const { receiptKey } = options;
  const { call, changes, bySet, validatedRows } = admitted;
  // The rows are locked before the claim's answer is looked at, so that the two share a round trip.
  const claim = receiptKey && (yield* session.receipts.claim(receiptKey));
  const early = yield* readRows(session, admitted, admitted.reaches, grounds);
  const stop = (outcome: AttemptResult): Stopped => ({ kind: "stopped", outcome, isPresumed: early.locked.isPresumed });
  const receipt = claim && (yield* claim());
  if (receipt) return stop({ kind: "duplicate", receipt });

  const reaches = yield* session.reaches();
  const isMigrated = reaches !== admitted.reaches;
  if (isMigrated && grounds) throw new PlanFailed();
  if (isMigrated && !admitted.reachesOthers && writesReachOthers(call.runtime.model, reaches, bySet))
    return stop({ kind: "schema-changed" });
  // After a migration, more of the rows' fields may be needed.
  const { locked, parts, budget } = isMigrated ? yield* readRows(session, admitted, reaches, undefined) : early;

  // Every token is checked before the first write. A row outside the scope is not `visible`, and counts as gone.
  const hasMovedFrom = (seen: Row | undefined, { index }: Change): boolean =>
    !sameRow(seen, visible(locked.before[index]));
  const staleResolutions = changes.filter((change) => change.settled && hasMovedFrom(change.settled.store, change));
  if (staleResolutions.length > 0) return stop({ kind: "moved-since-settled", changes: staleResolutions });
  const restores = locked.graves.unauthorizedRestores;
  if (restores.length > 0) return stop({ kind: "restores", changes: restores });
  // The writes are planned now, because inserting a key that this changeset also deletes is no conflict.
  const writes = yield* planWrites(session, admitted, locked, budget);
  const conflicts = findConflicts(admitted, locked, writes);
  if (conflicts.length > 0) {
    const shown = yield* showConflicts(session, admitted, locked, conflicts);
    const unreported = conflicts.length - shown.length;
    const merged = unreported === 0 && mergedUnderLock(admitted, shown);
    if (merged) return yield* compare(session, merged, options, undefined);
    return stop({ kind: "conflicted", conflicts: shown, unreported });
  }
  const needsValidatingAgain = (change: Change): boolean =>
    change.op === "update" && needsRowValidation(change) && hasMovedFrom(validatedRows.get(change), change);
  if (changes.some(needsValidatingAgain)) return stop({ kind: "moved-since-validated" });
  return { kind: "cleared", admitted, locked, parts, writes, reaches, budget };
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
  if (admitted.reachesOthers) yield* watching.watchThroughout();
  yield* new RowWriter(work, writes, reaches).run();

  const mayEnd = !!plan && mayEndAtOnce(plan, work, cleared, options);
  if (plan && !mayEnd) yield* learnKeys(writes.all);
  yield* restorePointers(session, writes.all, reaches);
  if (watching.isOn && !mayEnd) yield* confirmMoves(session, writes.all, reaches, budget);
  yield* followFlags(session, writes.all, budget);
  const asWritten = yield* runActions(work, changes, locked, writes);
  yield* followBins(session, bySet, locked.before, asWritten, budget);

  const ended = mayEnd && (yield* endPlan(plan, work, cleared, reaches, options));
  if (ended) return { kind: "applied", applied: ended, json: undefined };
  if (mayEnd) yield* learnKeys(writes.all);
  const applied = yield* answerFor(work, cleared, reaches);
  const { receiptKey, digest, inspect } = options;
  inspect?.(applied.answer);
  if (!receiptKey) return { kind: "applied", applied, json: undefined };
  const kept = keptOf(call.runtime.model, applied, changes);
  const body = toReceiptBody(kept);
  yield* session.receipts.add(receiptKey, { body, digest });
  // A client that asks for lean answers reads them in the receipt's form too.
  return { kind: "applied", applied, json: kept.unwritten ? undefined : body };
}

interface ReadRows {
  readonly locked: LockedRows;
  readonly parts: ReadonlyMap<SetModel, RowParts>;
  /** What is left of it. */
  readonly budget: Budget;
}

/** Locks the changeset's rows, and reads as much of them as is needed where writes have these reaches. */
function* readRows(
  session: Session,
  admitted: Admitted,
  reaches: Reaches,
  grounds: Grounds | undefined,
): Task<ReadRows> {
  const budget = Budget.whole(admitted.call.runtime.limits.maxReplyBytes);
  // With only batches, an action is given the row from this read.
  const isForActions = session.plan?.onlyBatches && admitted.changes.some(({ actions }) => actions.length > 0);
  const parts = isForActions ? new Map() : rowParts(admitted, reaches);
  return { locked: yield* lockRows(session, admitted, parts, budget, grounds), parts, budget };
}

const sameRow = (a: Row | undefined, b: Row | undefined): boolean =>
  a && b ? sameFields(Object.keys(a), a, b) : a === b;
