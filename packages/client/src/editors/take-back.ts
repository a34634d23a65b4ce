import { pick } from "#protocol";
import { SeenRow } from "../bases/seen-row.js";
import { amend, isRemoved } from "../edit/amend.js";
import { remove, update } from "../edit/edits.js";
import { dropUnsent } from "../edit/reject.js";
import { restoreRow } from "../edit/restore-row.js";
import { isConverted } from "../edit/seen-values.js";
import type { Change } from "../ledger/change.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { expectedRow } from "../ledger/expected-row.js";
import { revisionOf } from "../ledger/origins.js";
import { newId } from "../model/ids.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { schedule } from "../queue/dependencies.js";
import { isRefused } from "../queue/enter-queue.js";
import { join } from "../queue/join.js";
import { isForeign } from "../queue/revisions.js";
import type { Writer } from "../state/writer.js";
import { caughtUp } from "./catch-up.js";
import { changedFields, isStill, openChangeAt, type RowEdit, setsOnlyValues, type UndoStep } from "./undo-step.js";

// How a step is taken back. The first way that fits is used, and with none the history ends.
//
// | The step's edits are                       | Way           | It                                                    |
// | ------------------------------------------ | ------------- | ----------------------------------------------------- |
// | still open, as the step left them          | `whileOpen`   | puts each row's earlier open change back              |
// | in a changeset that the server has refused | `reopen`      | opens that changeset again, and then does the same    |
// | queued, parked by a conflict, or saved     | `afterSealing` | makes new edits that put back what the step replaced |

/** Takes a step back. */
export type TakeBack = () => void;

const isAsLeft = (writer: Writer, { rows }: UndoStep): boolean =>
  rows.every(({ set, id, after }) => isStill(writer, openChangeAt(writer, set, id), after));

/** Undefined if another tab that shares the editor has edited or sealed one of the rows. */
export function whileOpen(writer: Writer, step: UndoStep): TakeBack | undefined {
  return isAsLeft(writer, step) ? () => putChangesBack(writer, step) : undefined;
}

function putChangesBack(writer: Writer, step: UndoStep): void {
  const { state } = writer;
  const { rows, at } = step;
  state.run((foreign) => {
    // Another tab has changed these rows in the same instant, which ends the history just before this.
    if (foreign && !isAsLeft(writer, step)) return;
    for (const row of rows) {
      const current = openChangeAt(writer, row.set, row.id);
      if (row.before) {
        const { slot } = writer.open ?? writer.openIn(newId());
        const change = caughtUp(writer, row.set, row.before, at);
        state.ledger.putChange(slot, change.set, change.id, { ...change, slot });
      } else if (current) dropUnsent(state, [current]);
    }
  });
}

/** The refused changeset, if it is the last that the editor has, and nothing waits for it, so that it can be opened again. */
export function refusedSitting(writer: Writer, { sitting }: UndoStep): SealedChangeset | undefined {
  const last = writer.changesets.findLast(writer.owns);
  if (!last || last.slot !== sitting?.slot || last.state === "open" || !isRefused(last)) return undefined;
  const isWaitedFor = [...schedule(writer.state, ({ slot }) => slot === last.slot)].some(
    ({ changeset, isHeld }) => isHeld && changeset !== last,
  );
  return isWaitedFor ? undefined : last;
}

export function reopen(writer: Writer, { slot }: SealedChangeset): void {
  const { state } = writer;
  state.run(() => {
    const refused = state.ledger.changeset(slot);
    if (refused && isRefused(refused)) join(state, [refused], writer.open ?? writer.openIn(newId()));
  });
}

/** Undefined if going back could lose something, in any of the step's rows. */
export function afterSealing(writer: Writer, { rows, at }: UndoStep): TakeBack | undefined {
  const inverses = rows.map((row) => inverseOf(writer, row, at));
  if (inverses.includes(undefined)) return undefined;
  return () => {
    for (const inverse of inverses.toReversed()) inverse?.();
  };
}

/**
 * | The step                                                  | Its inverse                                          |
 * | --------------------------------------------------------- | ---------------------------------------------------- |
 * | soft-deleted the row                                      | a restore                                            |
 * | restored it                                               | a delete of the row as the step left it              |
 * | ran an action, or added the row or deleted it for good    | none: the client cannot know all that this did       |
 * | edited a row that was still new, or has since been removed | none                                                |
 * | set a field that no token guards                          | none: it could overwrite someone unseen              |
 * | set a field whose schema converts its values              | none: the old value would be converted a second time |
 * | edited a row of another revision                          | none: the old value would be read as this one's      |
 * | set any other fields                                      | an edit of the row as the step left it               |
 */
function inverseOf(writer: Writer, row: RowEdit, at: number): TakeBack | undefined {
  const { set, after, viewBefore, viewAfter, origin } = row;
  const { bases } = writer.state;
  if (after?.op === "delete") return inverseOfDelete(writer, row, after, at);
  if (after?.isRestore && !row.before?.isRestore && viewAfter)
    return () => remove(writer, new SeenRow(writer.id, set, viewAfter, false, origin));
  const wasNew = [row.before, after].some((change) => change && (change.op === "insert" || !expectedRow(change)));
  if (!viewBefore || !viewAfter || !setsOnlyValues(row) || wasNew) return undefined;
  if (revisionOf(viewBefore) || (row.before && isForeign(row.before))) return undefined;
  const fields = changedFields(row);
  // A lazy field can be set without having been loaded.
  if (!fields.every((field) => field in viewBefore && canPutBack(set, field))) return undefined;
  // A handle of its own: the application may have made further edits on the same object.
  const seen = (): SeenRow => new SeenRow(writer.id, set, viewAfter, false, origin);
  if (isRemoved(writer, bases.locate(seen()))) return undefined;
  return () => {
    if (fields.length > 0) amend(writer, bases.locate(seen()), { kind: "values", values: pick(fields, viewBefore) });
  };
}

/** The delete took the place of any open edits of the row, which come back with it. */
function inverseOfDelete(writer: Writer, row: RowEdit, removal: Change, at: number): TakeBack | undefined {
  const { set, before, viewBefore } = row;
  const removed = set.description.softDelete && expectedRow(caughtUp(writer, set, removal, at));
  const wasPlain = !before || (before.op === "update" && before.actions.length === 0);
  const isStored = !!removed && !set.key.some((field) => isTemporary(removed[field]));
  // An unlink of a row that was never loaded has only its key, and there may have been no link to bring back.
  const wasSeen = set.ends.length === 0 || !!viewBefore;
  if (!removed || !isStored || !wasSeen || !wasPlain || writer.get(set, removed)) return undefined;
  return () => {
    restoreRow(writer, set, removed);
    const restored = writer.get(set, removed);
    if (before && restored) update(writer, writer.see(set, restored), before.values);
  };
}

function canPutBack(set: SetModel, field: string): boolean {
  const { roles, parent } = set;
  const isGuarded = !!roles.timestamp || !!parent || roles.tokens.includes(field);
  return isGuarded && roles.updatable.has(field) && !isConverted(set, field);
}
