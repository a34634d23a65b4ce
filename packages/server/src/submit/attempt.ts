import { type Row, sameFields } from "#protocol";
import type { SetModel } from "../define/model.js";
import { Budget } from "../store/budget.js";
import { type Receipt, type ReceiptKey, type Session, Violation, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Reaches } from "../store/watch.js";
import type { Admitted } from "./2-admit/admit.js";
import { mayHaveSideEffects } from "./2-admit/reach.js";
import { needsRowValidation } from "./2-admit/validate.js";
import { findConflicts } from "./3-compare/find-conflicts.js";
import { type LockedRows, lockRows } from "./3-compare/lock-rows.js";
import { mergedUnderLock } from "./3-compare/merge-as-asked.js";
import { type NeededFields, neededFields } from "./3-compare/needed-fields.js";
import { showConflicts } from "./3-compare/show-conflicts.js";
import { confirmMoves } from "./4-write/confirm-moves.js";
import { GeneratedValues } from "./4-write/generated-values.js";
import { runActions, type Work } from "./4-write/handlers.js";
import { planWrites } from "./4-write/plan-writes.js";
import { restorePointers } from "./4-write/renames.js";
import { RowWriter } from "./4-write/write-rows.js";
import { type Applied, answerFor } from "./5-answer/answer.js";
import { type FreshAnswer, toReceiptBody } from "./5-answer/server-answer.js";
import type { Change } from "./changeset/change.js";
import type { FoundConflict } from "./changeset/conflict.js";
import { refusalFor } from "./changeset/refusal.js";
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

export interface AttemptOptions {
  /** Absent for a changeset without an id, which gets no receipt. */
  readonly receiptKey: ReceiptKey | undefined;
  readonly digest: string | null;
  /** Called before the commit. It throws if the answer could not be sent. */
  readonly inspect: ((answer: FreshAnswer) => void) | undefined;
}

/** Tries a changeset once, in one transaction. */
export async function attempt(admitted: Admitted, options: AttemptOptions): Promise<AttemptResult> {
  try {
    return await admitted.call.write((session) => transaction(session, admitted, options));
  } catch (error) {
    throw error instanceof Violation ? refusalFor(error, admitted.changes) : error;
  }
}

function* transaction(session: Session, admitted: Admitted, options: AttemptOptions): Task<AttemptResult> {
  const { receiptKey, digest, inspect } = options;
  const { call, changes, bySet, validatedRows, watched } = admitted;
  // The rows are locked before the claim's answer is looked at, so that the two share a round trip.
  const claim = receiptKey && (yield* session.receipts.claim(receiptKey));
  const early = yield* readRows(session, admitted, admitted.reaches);
  const receipt = claim && (yield* claim());
  if (receipt) return { kind: "duplicate", receipt };

  const reaches = yield* session.reaches();
  if (!watched && reaches !== admitted.reaches && mayHaveSideEffects(call.runtime.model, reaches, bySet))
    return { kind: "schema-changed" };
  // After a migration, more of the rows' fields may be needed.
  const { locked, needed, budget } = reaches === admitted.reaches ? early : yield* readRows(session, admitted, reaches);

  // Compare. Every token is checked before the first write. A row outside the scope is not `visible`, and counts as gone.
  const hasMovedFrom = (seen: Row | undefined, { index }: Change): boolean =>
    !sameRow(seen, visible(locked.before[index]));
  const staleResolutions = changes.filter((change) => change.settled && hasMovedFrom(change.settled.store, change));
  if (staleResolutions.length > 0) return { kind: "moved-since-settled", changes: staleResolutions };
  const restores = locked.graves.unauthorizedRestores;
  if (restores.length > 0) return { kind: "restores", changes: restores };
  // The writes are planned now, because inserting a key that this changeset also deletes is no conflict.
  const writes = yield* planWrites(session, admitted, locked, budget);
  const conflicts = findConflicts(admitted, locked, writes);
  if (conflicts.length > 0) {
    const shown = yield* showConflicts(session, admitted, locked, conflicts);
    const unreported = conflicts.length - shown.length;
    const merged = unreported === 0 && mergedUnderLock(admitted, shown);
    return merged ? yield* transaction(session, merged, options) : { kind: "conflicted", conflicts: shown, unreported };
  }
  const needsValidatingAgain = (change: Change): boolean =>
    change.op === "update" && needsRowValidation(change) && hasMovedFrom(validatedRows.get(change), change);
  if (changes.some(needsValidatingAgain)) return { kind: "moved-since-validated" };

  // Write.
  keepStoredValues(writes.all, (insert) => locked.graves.restoredBy(insert));
  const keyOf = (index: number): Row => (writes.byChange[index] ?? (changes[index] as Change)).key;
  const work: Work = {
    session,
    ctx: call.ctx,
    twins: admitted.twins,
    keyOf,
    generated: new GeneratedValues(session, changes, keyOf, locked.before),
  };
  const watch = watched && session.watch;
  if (watch) yield* watch.start();
  yield* new RowWriter(work, writes, needed, reaches).run();
  yield* restorePointers(session, writes.all, reaches);
  if (watched) yield* confirmMoves(session, writes.all, reaches, budget);
  yield* followFlags(session, writes.all, budget);
  yield* runActions(work, changes);
  yield* followBins(session, bySet, locked.before, budget);
  if (watch && [...reaches.values()].some(({ hasTriggers }) => hasTriggers)) yield* watch.runDeferred();

  // Answer.
  const applied = yield* answerFor(work, admitted, locked, writes, watch, needed);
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
  readonly needed: ReadonlyMap<SetModel, NeededFields>;
  /** What is left of it. */
  readonly budget: Budget;
}

/** Locks the changeset's rows, and reads as much of them as is needed where writes have these reaches. */
function* readRows(session: Session, admitted: Admitted, reaches: Reaches): Task<ReadRows> {
  const budget = Budget.whole(admitted.call.runtime.limits.maxReplyBytes);
  const needed = neededFields(admitted, reaches);
  return { locked: yield* lockRows(session, admitted, needed, budget), needed, budget };
}

const sameRow = (a: Row | undefined, b: Row | undefined): boolean =>
  a && b ? sameFields(Object.keys(a), a, b) : a === b;
