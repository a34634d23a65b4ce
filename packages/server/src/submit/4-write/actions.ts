import { mapLeaves, type Row, sameValue, withIssues } from "#protocol";
import { parseWith } from "../../call/input.js";
import type { Action } from "../../define/definition.js";
import { isSql } from "../../drizzle/fragments.js";
import { needsTransaction } from "../../store/only-batches.js";
import { isNewKey } from "../../store/plan/plan.js";
import { type Session, UNCONFIRMED, Violation, visible } from "../../store/store.js";
import { type Task, wait } from "../../store/task.js";
import { actionIssues } from "../2-admit/validate.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import { type Change, issueOn, type QueuedAction } from "../changeset/change.js";
import type { PlannedWrites } from "../changeset/planned-write.js";
import { refusalOf } from "../changeset/refusal.js";
import { confirmUpdates } from "./confirm.js";
import { copyOf, resolveReference, runCode, settle, type Work } from "./handlers.js";

/**
 * One at a time, each on the row as it then is: an earlier action may have written any row through `tx`.
 * It gives the way to a change's stored row, with all the values that the changeset has given it.
 */
export function* runActions(
  work: Work,
  changes: readonly Change[],
  { before }: LockedRows,
  writes: PlannedWrites,
): Task<(change: Change) => Row | undefined> {
  const fromActions = new Map<Change, Row>();
  function asWritten(change: Change): Row | undefined {
    const stored = change.op === "insert" ? undefined : visible(before[change.index]);
    return stored && { ...stored, ...writes.byChange[change.index]?.values, ...fromActions.get(change) };
  }
  for (const change of changes.filter(({ actions }) => actions.length > 0)) {
    for (const action of change.actions) {
      const values = yield* runAction(work, change, action, asWritten(change));
      fromActions.set(change, { ...fromActions.get(change), ...values });
    }
  }
  return asWritten;
}

/** `asWritten` is the stored row with the values that the changeset has given it so far. Gives those that the action sets. */
function* runAction(work: Work, change: Change, queued: QueuedAction, asWritten: Row | undefined): Task<Row> {
  const { session, ctx } = work;
  const { set, index } = change;
  const { name } = queued;
  const key = work.keyOf(index);
  const action = set.actions[name] as Action;
  const input = queued.isParsed ? queued.input : yield* parseWithKeys(work, change, queued);
  // There are two, so that a change inside one of the draft's objects shows against the row.
  const [row, draft] = session.plan?.onlyBatches
    ? foretold(session, `${set.name}.${name}`, asWritten)
    : (yield* session.find(set, [key, key])).map(visible);
  if (!row || !draft)
    throw withIssues("UNPROCESSABLE_CONTENT", [issueOn(change, null, `The row was deleted before ${name} could run.`)]);

  const handed = { ...draft };
  const returned = yield* runCode(work, change, (defer) =>
    action.run({ ctx, input, row: draft, tx: session.tx, defer }),
  );
  const assigned = Object.fromEntries(
    Object.entries(draft).filter(([field, value]) => !Object.is(value, handed[field]) || !sameValue(value, row[field])),
  );
  const values = settle(`The action ${set.name}.${name}`, set, assigned, returned, row);
  if (Object.keys(values).length === 0) return values;
  yield* work.watching.beforeValues(values);
  yield* work.watching.beforeOwnWrite();
  const [result] = yield* session.write(set, "update", [{ key, values }], true);
  const [verdict] = result === UNCONFIRMED ? yield* confirmUpdates(session, set, [{ key, values }]) : [result];
  if (verdict instanceof Violation) throw refusalOf([[{ change, set }, verdict]]);
  return values;
}

/** The input refers to a new row, so its schema could not judge it earlier. */
function* parseWithKeys(work: Work, change: Change, { name, input }: QueuedAction): Task<unknown> {
  const withKeys = mapLeaves(input, (leaf) => {
    const value = resolveReference(work, leaf);
    if (isNewKey(value))
      throw needsTransaction(work.session.plan ?? {}, `Giving ${name} a key that this save generates`);
    return value;
  });
  const parsed = yield* wait(parseWith((change.set.actions[name] as Action).input, withKeys));
  if ("problems" in parsed) throw withIssues("UNPROCESSABLE_CONTENT", actionIssues(change, name, parsed));
  return parsed.value;
}

/** With only batches, the row cannot be read between two writes. */
function foretold({ plan }: Session, action: string, asWritten: Row | undefined): Row[] {
  if (asWritten && !Object.values(asWritten).some(isSql)) return [asWritten, copyOf(asWritten) as Row];
  throw needsTransaction(plan ?? {}, `Running ${action} on a row that this save adds, or sets by SQL,`);
}
