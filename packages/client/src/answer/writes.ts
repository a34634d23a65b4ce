import { type AnswerForm, ownDoing, type Row, type RowId, rowId, type WriteCause } from "#protocol";
import type { SavedWrite, Signature } from "../bases/saved-write.js";
import { type Base, baseOn } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import { ownedBy } from "../ledger/changeset.js";
import { expectedBase, expectedRow } from "../ledger/expected-row.js";
import { revisionOf } from "../ledger/origins.js";
import { standInFields } from "../model/draft.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import type { Acceptance, AcceptedChange } from "./read-answer.js";
import { hasSavedVersion, removalOf, writeOfEffect } from "./side-effects.js";

/** An accepted write, and the id under which the ledger has its row's later changes. For a new row that is temporary. */
export interface FiledWrite {
  readonly set: SetModel;
  readonly filedUnder: RowId;
  readonly write: SavedWrite;
}

/** What a writer's accepted save did to each row. The new rows' keys must have been learnt. */
export function writesOf(
  writer: Writer,
  slot: string,
  { changes, effects, form }: Acceptance,
  hasNewKeys: boolean,
): FiledWrite[] {
  const { sets, bases } = writer.state;
  const real = (row: Row): Row => (hasNewKeys ? bases.keys.within(row) : row);
  const hasDelete = changes.some(({ sent }) => sent.op === "delete");
  const by: Signature = { ...ownedBy(writer.id), slot };
  const writes: FiledWrite[] = [];
  for (const accepted of changes) {
    const { change, op } = accepted.sent;
    const set = sets.get(change.set);
    // The insert speaks for a row that is replaced.
    if (!set || op !== change.op) continue;
    const write = writeOf(by, set, accepted, form, real);
    // Without a delete to cascade from, a written row that is `gone` is only one that the user may not read.
    const isGone = hasDelete && accepted.saved.gone && accepted.current.gone;
    if (op !== "delete" || !isGone) writes.push({ set, filedUnder: change.id, write });
    if (!isGone) continue;
    const removal = removalOf(by, set, write.id, { ...write.before, ...write.after });
    writes.push({ set, filedUnder: write.id, write: removal });
  }
  for (const effect of effects) {
    const set = sets.get(effect.saved.set);
    const write = set && writeOfEffect(writer, by, set, effect, form);
    if (write) writes.push({ set, filedUnder: write.id, write });
  }
  return writes;
}

/** A delete whose row is still there, because a trigger only flagged it, counts as an update. */
function writeOf(
  by: Signature,
  set: SetModel,
  accepted: AcceptedChange,
  form: AnswerForm,
  real: (row: Row) => Row,
): SavedWrite {
  const { change } = accepted.sent;
  const isInsert = change.op === "insert";
  const values = real(change.values);
  // An update that had no base could not have been packed.
  const before = isInsert ? real({ ...change.draft, ...change.values }) : (expectedRow(change) as Row);
  const asSent = (): Base => rowAsSent(set, change, before, values);
  const stored = storedRow(set, accepted, form, asSent);
  // Tokens that are compared by value cannot move to the values of another revision.
  const isAcross = !isInsert && !set.roles.timestamp && revisionOf(before) !== revisionOf(stored.row);
  const cause: WriteCause = isAcross
    ? { kind: "unproven", sent: values }
    : causeOf(accepted, isInsert ? before : values);
  const { after, isWhole } = ownDoing(set.roles, cause, stored.row);
  const hasEveryField = isInsert || isWhole;
  const standIns = hasEveryField ? (cause.kind === "unproven" ? asSent() : stored).standIns : undefined;
  const id = rowId(set.key, stored.row);
  return {
    set: set.name,
    id,
    ...by,
    before,
    after,
    isWhole,
    isInsert,
    ...(change.actions.length > 0 && { hasActions: true }),
    edited: Object.keys(values),
    standIns,
  };
}

function causeOf({ sent: { change }, saved, wasResolved, derived = [] }: AcceptedChange, sent: Row): WriteCause {
  if (wasResolved) return { kind: "unproven", sent };
  if (change.op === "insert") return { kind: "insert" };
  return saved.gone ? { kind: "unproven", sent } : { kind: "change", change, derived };
}

function rowAsSent(set: SetModel, change: Change, before: Row, values: Row): Base {
  if (change.op !== "insert") return baseOn({ ...before, ...values }, expectedBase(change)?.standIns);
  const standIns = standInFields(set, values);
  return baseOn(before, standIns.length > 0 ? standIns : undefined);
}

/**
 * | The answer has of the row                                | It is taken to be stored       |
 * | -------------------------------------------------------- | ------------------------------ |
 * | every field                                              | as the answer has it           |
 * | its key and its version, which the store still has       | as the store has it now        |
 * | its key, and at most a version that the store has left   | as it was sent, on those       |
 */
function storedRow(set: SetModel, { saved, current }: AcceptedChange, form: AnswerForm, asSent: () => Base): Base {
  const isPruned = form === "pruned";
  if (!isPruned && !saved.gone) return baseOn(saved.row);
  const isStillCurrent = isPruned && !saved.gone && !current.gone && hasSavedVersion(set, current.row, saved.row);
  const { row, standIns } = isStillCurrent ? baseOn(current.row) : asSent();
  return baseOn({ ...row, ...saved.row }, standIns);
}
