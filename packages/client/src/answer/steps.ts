import { pick, type Row, type RowId, rowId, sameValue } from "#protocol";
import { draftAsBase } from "../edit/draft.js";
import type { SetModel } from "../model/sets.js";
import { comparedFields } from "../queue/pack.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import type { Step } from "../state/step.js";
import { withRealKeys } from "../state/views.js";
import type { Acceptance, AcceptedChange } from "./read-answer.js";
import { removalStep, stepOfEffect } from "./side-effects.js";

/**
 * An accepted write, and the id under which the ledger has its row's later changes. For a new row that is temporary.
 */
export interface Write {
  readonly set: SetModel;
  readonly filedUnder: RowId;
  readonly step: Step;
}

/** What an acceptance did to each row. The new rows' keys must be known to the lineage. */
export function writesOf(state: State, { changes, effects, isPruned }: Acceptance, hasNewKeys: boolean): Write[] {
  const real = (row: Row): Row => (hasNewKeys ? withRealKeys(state, row) : row);
  const hasDelete = changes.some(({ sent }) => sent.op === "delete");
  const writes: Write[] = [];
  for (const accepted of changes) {
    const { change, op } = accepted.sent;
    const set = state.sets.get(change.set);
    // The insert speaks for a row that is replaced.
    if (!set || op !== change.op) continue;
    const step = stepOf(set, accepted, isPruned, real);
    // Without a delete to cascade from, a written row that is `gone` is only one that the user may not read.
    const isGone = hasDelete && accepted.saved.gone && accepted.current.gone;
    if (op !== "delete" || !isGone) writes.push({ set, filedUnder: change.id, step });
    if (isGone)
      writes.push({ set, filedUnder: step.id, step: removalStep(set, step.id, { ...step.before, ...step.after }) });
  }
  for (const effect of effects) {
    const set = state.sets.get(effect.saved.set);
    const step = set && stepOfEffect(state, set, effect, isPruned);
    if (step) writes.push({ set, filedUnder: step.id, step });
  }
  return writes;
}

/**
 * A later edit of the row moves over this step, and so may take from the stored row only what is known to be this
 * client's own doing. Anything else must still conflict. The first case that fits decides:
 *
 * | Case                                              | `after`                                              |
 * | ------------------------------------------------- | ---------------------------------------------------- |
 * | An insert whose conflict the server resolved      | the row as it was sent                               |
 * | Any other insert                                  | the stored row                                       |
 * | An update that was resolved, or whose row is gone | the values that were sent                            |
 * | An update of a row that has a timestamp           | the stored row: no other write can have come between |
 * | An update of a row that has none                  | the stored row's compared, sent and derived fields   |
 *
 * A delete whose row is still there, because a trigger only flagged it, counts as an update.
 */
function stepOf(set: SetModel, accepted: AcceptedChange, isPruned: boolean, real: (row: Row) => Row): Step {
  const { sent, saved, wasResolved, derived = [] } = accepted;
  const { change } = sent;
  const isInsert = change.op === "insert";
  const values = real(change.values);
  // An update that had no base could not have been packed.
  const before = isInsert ? real({ ...change.draft, ...change.values }) : (expectedRow(change) as Row);
  const asSent = (): Row => (isInsert ? draftAsBase(set, before, values) : { ...before, ...values });
  const stored = isPruned || saved.gone ? rebuiltRow(set, accepted, isPruned, asSent()) : saved.row;
  const step = (after: Row, isWhole: boolean): Step => ({
    set: set.name,
    id: rowId(set.key, stored),
    before,
    after,
    isWhole,
    isInsert,
    edited: Object.keys(values),
  });

  const hasTimestamp = !!set.roles.timestamp;
  if (isInsert) return wasResolved ? step(asSent(), false) : step(stored, hasTimestamp);
  if (wasResolved || saved.gone) return step(values, false);
  if (hasTimestamp) return step(stored, true);
  return step(pick([...comparedFields(set, sent), ...Object.keys(values), ...derived], stored), false);
}

/**
 * The answer has only the row's key, and from a pruned receipt its timestamp. The rest is what the store has now, if
 * that is still the saved version, or else the row as it was sent.
 */
function rebuiltRow(
  { roles: { timestamp } }: SetModel,
  { saved, current }: AcceptedChange,
  isPruned: boolean,
  asSent: Row,
): Row {
  const isStillCurrent =
    isPruned && !current.gone && !!timestamp && sameValue(current.row[timestamp], saved.row[timestamp]);
  return { ...(isStillCurrent ? current.row : asSent), ...saved.row };
}
