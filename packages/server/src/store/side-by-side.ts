import { type Budget, OverBudget } from "./budget.js";
import type { Session } from "./store.js";
import type { Task } from "./task.js";

/** Charges its rows to the budget, and throws `OverBudget` if they do not fit. It may be called again. */
export type BudgetedRead = (budget: Budget) => Task<void>;

/**
 * `Session.together` for reads that have one budget. A driver holds all their rows at once, so each gets only a share of
 * it. One that needs more runs again afterwards, with all that is left.
 */
export function* readSideBySide(
  session: Session,
  budget: Budget,
  reads: readonly BudgetedRead[],
  place?: "last",
): Task<void> {
  if (!session.isJoining || reads.length <= 1) {
    const tasks = reads.map(function* (read): Task<void> {
      yield* read(budget);
    });
    yield* session.together(tasks, place);
    return;
  }
  const share = budget.share(reads.length);
  const tooLarge: BudgetedRead[] = [];
  function* withinShare(read: BudgetedRead): Task<void> {
    const own = share.copy();
    try {
      yield* read(own);
      budget.spend(share.left - own.left);
    } catch (error) {
      if (!(error instanceof OverBudget)) throw error;
      tooLarge.push(read);
    }
  }
  yield* session.together(reads.map(withinShare), place);
  for (const read of tooLarge) yield* read(budget);
}
