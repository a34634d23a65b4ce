import { pick } from "#protocol";
import { SeenRow } from "../bases/seen-row.js";
import { amend, isRemoved } from "../edit/amend.js";
import { dropUnsent } from "../edit/reject.js";
import type { Change } from "../ledger/change.js";
import type { SealedChangeset } from "../ledger/changeset.js";
import { newId } from "../model/ids.js";
import type { SetModel } from "../model/sets.js";
import { isRefused } from "../queue/enter-queue.js";
import { join } from "../queue/join.js";
import type { Writer } from "../state/writer.js";
import { caughtUp } from "./catch-up.js";
import { changedFields, type RowEdit, sameEdit, setsOnlyValues, type UndoStep } from "./undo-step.js";

// How a step is taken back. The first way that fits is used, and with none the history ends.
//
// | The step's edits are                       | Way           | It                                                    |
// | ------------------------------------------ | ------------- | ----------------------------------------------------- |
// | still open, as the step left them          | `whileOpen`   | puts each row's earlier open change back              |
// | in a changeset that the server has refused | `reopen`      | opens that changeset again, and then does the same    |
// | queued, parked by a conflict, or saved     | `afterSealing` | makes new edits that put back what the step replaced |

/** Takes a step back. */
export type TakeBack = () => void;

function openChangeAt(writer: Writer, { set, id }: RowEdit): Change | undefined {
  const { ledger, bases } = writer.state;
  return writer.open && ledger.changeAt(writer.open.slot, set.name, bases.keys.idAfter(set, id));
}

/** Undefined if another tab that shares the editor has edited or sealed one of the rows. */
export function whileOpen(writer: Writer, step: UndoStep): TakeBack | undefined {
  const { keys } = writer.state.bases;
  const isAsLeft = (row: RowEdit): boolean => {
    const left = row.after && {
      ...row.after,
      values: keys.within(row.after.values),
      actions: keys.within(row.after.actions),
    };
    return sameEdit(openChangeAt(writer, row), left);
  };
  return step.rows.every(isAsLeft) ? () => putChangesBack(writer, step) : undefined;
}

function putChangesBack(writer: Writer, { rows, at }: UndoStep): void {
  const { state } = writer;
  state.run(() => {
    for (const row of rows) {
      const current = openChangeAt(writer, row);
      if (row.before) {
        const { slot } = writer.open ?? writer.openIn(newId());
        const change = caughtUp(writer, row.set, row.before, at);
        state.ledger.putChange(slot, change.set, change.id, { ...change, slot });
      } else if (current) dropUnsent(state, [current]);
    }
  });
}

/** The refused changeset, if it is the last that the editor has, so that it can be opened again. */
export function refusedSitting(writer: Writer, { sitting }: UndoStep): SealedChangeset | undefined {
  const last = writer.changesets.findLast(writer.owns);
  return last && last.slot === sitting?.slot && last.state !== "open" && isRefused(last) ? last : undefined;
}

export function reopen(writer: Writer, { slot }: SealedChangeset): void {
  const { state } = writer;
  state.run(() => {
    const refused = state.ledger.changeset(slot);
    if (refused && isRefused(refused)) join(state, [refused], writer.open ?? writer.openIn(newId()));
  });
}

/** Undefined if going back could lose something, in any of the step's rows. */
export function afterSealing(writer: Writer, { rows }: UndoStep): TakeBack | undefined {
  const inverses = rows.map((row) => inverseOf(writer, row));
  if (inverses.includes(undefined)) return undefined;
  return () => {
    for (const inverse of inverses.toReversed()) inverse?.();
  };
}

/**
 * | The step                                                  | Its inverse                                          |
 * | --------------------------------------------------------- | ---------------------------------------------------- |
 * | ran an action, or added or removed the row                | none: the client cannot know all that this did       |
 * | edited a row that was still new, or has since been removed | none                                                |
 * | set a field that no token guards                          | none: it could overwrite someone unseen              |
 * | set a field whose schema converts its values              | none: the old value would be converted a second time |
 * | set any other fields                                      | an edit of the row as the step left it               |
 */
function inverseOf(writer: Writer, row: RowEdit): TakeBack | undefined {
  const { set, after, viewBefore, viewAfter, origin } = row;
  const { bases } = writer.state;
  const wasNew = !!after && after.op !== "delete" && (after.op === "insert" || !after.base);
  if (!viewBefore || !viewAfter || !setsOnlyValues(row) || wasNew) return undefined;
  const fields = changedFields(row);
  if (!fields.every((field) => canPutBack(set, field))) return undefined;
  // A handle of its own: the application may have made further edits on the same object.
  const seen = (): SeenRow => new SeenRow(writer.id, set, viewAfter, false, origin);
  if (isRemoved(writer, bases.locate(seen()))) return undefined;
  return () => {
    if (fields.length > 0) amend(writer, bases.locate(seen()), { kind: "values", values: pick(fields, viewBefore) });
  };
}

function canPutBack({ roles, parent, description }: SetModel, field: string): boolean {
  const isGuarded = !!roles.timestamp || !!parent || roles.tokens.includes(field);
  return isGuarded && roles.updatable.has(field) && !description.fields[field]?.converted;
}
