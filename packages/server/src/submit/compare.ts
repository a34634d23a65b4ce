import { type Row, sameFields } from "#protocol";
import type { SetModel } from "../define/model.js";
import { Budget } from "../store/budget.js";
import { PlanFailed } from "../store/plan/plan.js";
import { type Receipt, type ReceiptKey, type Session, visible } from "../store/store.js";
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
import { planWrites } from "./4-write/plan-writes.js";
import type { Saving } from "./5-answer/saving.js";
import { type Change, groupBySet } from "./changeset/change.js";
import type { FoundConflict } from "./changeset/conflict.js";
import { settleLinks } from "./links/seams.js";

/** Why a changeset is not written in this transaction. */
export type Obstacle =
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

/** Nothing stands in the way of the writes. */
export interface Cleared extends Saving {
  readonly kind: "cleared";
  readonly reaches: Reaches;
  readonly budget: Budget;
}

interface Stopped {
  readonly kind: "stopped";
  readonly obstacle: Obstacle;
  readonly isPresumed: boolean;
}

/** Claims the changeset's id, takes its rows and checks their tokens. Without `grounds` it reads the rows under locks. */
export function* compare(
  session: Session,
  admitted: Admitted,
  receiptKey: ReceiptKey | undefined,
  grounds: Grounds | undefined,
): Task<Cleared | Stopped> {
  const { call, changes, bySet, validatedRows } = admitted;
  // The rows are locked before the claim's answer is looked at, so that the two share a round trip.
  const claim = receiptKey && (yield* session.receipts.claim(receiptKey));
  const early = yield* readRows(session, admitted, admitted.reaches, grounds);
  const stop = (obstacle: Obstacle): Stopped => ({ kind: "stopped", obstacle, isPresumed: early.locked.isPresumed });
  const receipt = claim && (yield* claim());
  if (receipt) return stop({ kind: "duplicate", receipt });

  const reaches = yield* session.reaches();
  const isMigrated = reaches !== admitted.reaches;
  if (isMigrated && grounds) throw new PlanFailed();
  if (isMigrated && !admitted.reachesOthers && writesReachOthers(call.runtime.model, reaches, bySet))
    return stop({ kind: "schema-changed" });
  // After a migration, more of the rows' fields may be needed.
  const { locked, parts, budget } = isMigrated ? yield* readRows(session, admitted, reaches, undefined) : early;

  const presuming = grounds && session.plan;
  const linked = yield* settleLinks(session, { ...admitted, before: locked.before, presuming, budget });
  if (linked)
    return yield* compare(session, { ...admitted, changes: linked, bySet: groupBySet(linked) }, receiptKey, undefined);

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
    if (merged) return yield* compare(session, merged, receiptKey, undefined);
    return stop({ kind: "conflicted", conflicts: shown, unreported });
  }
  const needsValidatingAgain = (change: Change): boolean =>
    change.op === "update" && needsRowValidation(change) && hasMovedFrom(validatedRows.get(change), change);
  if (changes.some(needsValidatingAgain)) return stop({ kind: "moved-since-validated" });
  return { kind: "cleared", admitted, locked, parts, writes, reaches, budget };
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
