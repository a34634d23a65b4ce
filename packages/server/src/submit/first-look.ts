import { IfmatchError } from "#protocol";
import type { Call } from "../call/call.js";
import { Budget } from "../store/budget.js";
import type { Receipt, ReceiptKey, Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { Arrived } from "./2-admit/admit.js";
import { admissionRunsHooks, runsHandlers } from "./2-admit/hooks.js";
import { mayGoUnread } from "./3-compare/unread.js";
import type { Change } from "./changeset/change.js";

/** The rows of a larger changeset are not read for a caller whom no rule has admitted yet. */
const MAX_EARLY_ROWS = 100;

/**
 * The transaction looks for the receipt too. Looking first is worth a round trip only to keep a retry from the
 * application's code. A plan runs handlers before it sends anything, so those count.
 */
export function needsFirstLook({ call, changes, alongside }: Arrived): boolean {
  const { model, database } = call.runtime;
  return admissionRunsHooks(model, changes) || (database.isDistant && (!!alongside || changes.some(runsHandlers)));
}

export const findReceipt = (call: Call, key: ReceiptKey): Promise<Receipt | undefined> =>
  call.read(({ receipts }) => receipts.find(key), "one statement");

/** Looks for the receipt. The stored rows that the save will need come in the same round trip, and are added to `seen`. */
export async function firstLook(arrived: Arrived, key: ReceiptKey): Promise<Receipt | undefined> {
  const { call } = arrived;
  try {
    const reads = await earlyReads(arrived);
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

const isOfStoredRow = ({ op }: Change): boolean => op !== "insert";

async function earlyReads(arrived: Arrived): Promise<((session: Session) => Task<void>)[]> {
  const { call, changes, bySet, seen } = arrived;
  const { database, limits } = call.runtime;
  if (
    !database.isDistant ||
    changes.filter(isOfStoredRow).length > MAX_EARLY_ROWS ||
    mayGoUnread(arrived, database.reaches)
  )
    return [];
  // An interceptor comes before any rule is asked.
  if (changes.some(({ set }) => call.interceptorsOf(set).some(({ uploadRequest }) => uploadRequest))) return [];
  const reads: ((session: Session) => Task<void>)[] = [];
  const groups = [...bySet].filter(([, group]) => group.some(isOfStoredRow));
  const bytes = limits.maxReplyBytes / groups.length;
  for (const [set, group] of groups) {
    if (!(await call.mayRead(set))) return [];
    const [keys, scope] = [group.filter(isOfStoredRow).map(({ key }) => key), await call.scopeOf(set)];
    reads.push((session) => seen.add(session, set, keys, { scope, budget: Budget.page(bytes) }));
  }
  return reads;
}
