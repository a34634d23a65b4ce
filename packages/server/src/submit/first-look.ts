import { IfmatchError } from "#protocol";
import type { Call } from "../call/call.js";
import { Budget } from "../store/budget.js";
import type { Receipt, ReceiptKey, Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { admissionRunsHooks, runsHandlers } from "./2-admit/hooks.js";
import { mayGoUnread } from "./3-compare/unread.js";
import { type Change, groupBySet } from "./changeset/change.js";
import type { SeenRows } from "./changeset/seen-rows.js";

/** The rows of a larger changeset are not read for a caller whom no rule has admitted yet. */
const MAX_EARLY_ROWS = 100;

/**
 * The transaction looks for the receipt too. Looking first is worth a round trip only to keep a retry from the
 * application's code. A plan runs handlers before it sends anything, so those count.
 */
export function needsFirstLook({ runtime: { model, database } }: Call, changes: readonly Change[]): boolean {
  return admissionRunsHooks(model, changes) || (database.isDistant && changes.some(runsHandlers));
}

export const findReceipt = (call: Call, key: ReceiptKey): Promise<Receipt | undefined> =>
  call.read(({ receipts }) => receipts.find(key), "one statement");

/** Looks for the receipt. The stored rows that the save will need come in the same round trip, and are added to `seen`. */
export async function firstLook(
  call: Call,
  key: ReceiptKey,
  changes: readonly Change[],
  seen: SeenRows,
): Promise<Receipt | undefined> {
  try {
    const reads = await earlyReads(call, changes, seen);
    if (reads.length > 0) {
      return await call.read(function* (session) {
        return (yield* session.together([session.receipts.find(key), ...reads.map((read) => read(session))]))[0];
      }, "one statement");
    }
  } catch (error) {
    // Whatever is wrong with a rule or a row is met again in its turn.
    if (error instanceof IfmatchError && error.retryable) throw error;
  }
  return findReceipt(call, key);
}

async function earlyReads(
  call: Call,
  changes: readonly Change[],
  seen: SeenRows,
): Promise<((session: Session) => Task<void>)[]> {
  const { database, limits } = call.runtime;
  const stored = changes.filter(({ op }) => op !== "insert");
  if (!database.isDistant || stored.length > MAX_EARLY_ROWS || mayGoUnread(groupBySet(changes), database.reaches))
    return [];
  // An interceptor comes before any rule is asked.
  if (changes.some(({ set }) => call.interceptorsOf(set).some(({ uploadRequest }) => uploadRequest))) return [];
  const reads: ((session: Session) => Task<void>)[] = [];
  const bySet = groupBySet(stored);
  const bytes = limits.maxReplyBytes / bySet.size;
  for (const [set, group] of bySet) {
    if (!(await call.mayRead(set))) return [];
    const [keys, scope] = [group.map(({ key }) => key), await call.scopeOf(set)];
    reads.push((session) => seen.add(session, set, keys, { scope, budget: Budget.page(bytes) }));
  }
  return reads;
}
