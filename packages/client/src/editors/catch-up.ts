import { refile } from "../answer/move-edits.js";
import { movesOver } from "../bases/saved-write.js";
import { type Change, shownDraftOf } from "../ledger/change.js";
import { expectedBase, withBase } from "../ledger/expected-row.js";
import { looksSame } from "../ledger/stack.js";
import type { Standpoint } from "../ledger/standpoint.js";
import { withShownOriginals } from "../merges/across-writers.js";
import { pastSavedEdits } from "../merges/count-once.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";

// An accepted save moves the changes that are in the ledger of the tab which takes in its answer. These were not: they
// were in another tab's memory, or in an editor's history. They are moved by the lineage instead.

/** The change as it would be, had it been moved over the writes after number `since`. */
export function caughtUp(writer: Writer, set: SetModel, change: Change, since: number): Change {
  const { keys, lineage } = writer.state.bases;
  const edit: Standpoint = { writer: writer.id, builtOn: change.builtOn };
  const id = keys.idAfter(set, change.id);
  let next: Change = { ...change, id, ...keys.withinEdit(change) };
  if (next.op === "insert") {
    next = { ...next, draft: lineage.catchUpParent(edit, set, keys.within(next.draft), since) };
    if (!next.replacedRow) return next;
  }
  const from = expectedBase(change);
  let base = lineage.catchUp(
    edit,
    set,
    id,
    from && { ...from, row: keys.within(from.row) },
    since,
    keys.within(shownDraftOf(change)),
  );
  if (!base) return next;
  const writes = lineage.writesAfter(set, id, since);
  for (const write of writes) if (movesOver(edit, write)) base = pastSavedEdits(set, base, write);
  return withBase(next, withShownOriginals(set, change, writer.id, base, writes));
}

export function catchUpOpenEdits(writer: Writer, since: number): void {
  const { state, open } = writer;
  for (const change of open ? state.ledger.changesOf(open.slot) : []) {
    const set = state.sets.get(change.set) as SetModel;
    // It may have become one with its twin.
    if (!state.ledger.contents(change.slot).has(change)) continue;
    const next = caughtUp(writer, set, change, since);
    if (next.id !== change.id) refile(state, set, change, next);
    else if (!looksSame(next, change) || next.actions !== change.actions) state.ledger.replace(change, next);
  }
}
