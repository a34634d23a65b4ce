import { ensure, type Row, type RowId, rebaseOverParent } from "#protocol";
import type { Bases } from "../bases/bases.js";
import { movesOver, type SavedWrite } from "../bases/saved-write.js";
import { CACHED } from "../cache/admission.js";
import { baseOn } from "../ledger/base.js";
import { expectedBase, withBase } from "../ledger/expected-row.js";
import { looksSame } from "../ledger/stack.js";
import { parentId, type SetModel } from "../model/sets.js";

/** The writes of some rows of one set, by the row. */
type WritesByRow = Map<RowId, SavedWrite[]>;

/** A parent's new version is a save's own doing, so its other children, cached or edited, are still current. Move them onto it. */
export function moveChildren(bases: Bases, writes: readonly { set: SetModel; write: SavedWrite }[]): void {
  const bySet = new Map<SetModel, WritesByRow>();
  for (const { set, write } of writes) {
    if (set.children.length === 0 || write.isGone) continue;
    const byRow = ensure(bySet, set, (): WritesByRow => new Map());
    ensure(byRow, write.id, () => []).push(write);
  }
  for (const [parent, byRow] of bySet) for (const child of parent.children) moveRows(bases, parent, child, byRow);
}

function moveRows({ cache, ledger }: Bases, parent: SetModel, child: SetModel, byRow: WritesByRow): void {
  const moved = (row: Row, isPassed: (write: SavedWrite) => boolean): Row => {
    const writes = byRow.get(parentId(child, row) as RowId) ?? [];
    return writes.filter(isPassed).reduce((current, write) => rebaseOverParent(parent.roles, current, write), row);
  };
  for (const id of [...byRow.keys()].flatMap((each) => cache.childrenOf(child, each))) {
    const row = cache.get(child, id);
    if (row) cache.admit(CACHED, child, id, Object.freeze(moved(row, () => true)));
  }
  for (const change of ledger.editedIds(child.name).flatMap((id) => ledger.changesTo(child.name, id))) {
    const isPassed = (write: SavedWrite): boolean => movesOver(ledger.standpointOf(change), write);
    const base = expectedBase(change);
    let next = withBase(change, base && baseOn(moved(base.row, isPassed), base.standIns));
    if (next.op === "insert") next = { ...next, draft: moved(next.draft, isPassed) };
    if (!looksSame(next, change)) ledger.replace(change, next);
  }
}
