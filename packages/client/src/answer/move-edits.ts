import { type Row, type RowId, rowId } from "#protocol";
import { intentOf, REMOVE } from "../bases/intent.js";
import { mergeBases } from "../bases/merge-bases.js";
import { baseAfter, movesOnto, unseenRow } from "../bases/saved-write.js";
import type { Base } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import { expectedBase, expectedRow, rowSeenBy, withBase } from "../ledger/expected-row.js";
import { fold } from "../ledger/fold.js";
import { usedTemporaryKeys } from "../ledger/temporary-keys.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { State } from "../state/state.js";
import type { FiledWrite } from "./writes.js";

/** A new row was edited again while its insert was on its way. Move those changes onto the row and the key that it got. */
export function moveOntoInsert(state: State, { set, filedUnder, write }: FiledWrite): void {
  for (const change of changesToMove(state, set, filedUnder)) {
    const seen = state.bases.keys.within(rowSeenBy(change));
    const standsOnIt = movesOnto(state.ledger.standpointOf(change), write, seen);
    // Another writer's change of a stored row that had this key is left to conflict.
    if (!standsOnIt && filedUnder === write.id && expectedRow(change)) continue;
    const moved = withBase({ ...change, id: write.id }, standsOnIt ? baseAfter(write) : unseenRow(set, write, seen));
    if (filedUnder === write.id) state.ledger.replace(change, moved);
    else refile(state, set, change, moved);
  }
}

/** From a writer's later insert of a new row on, its changes are to another row under the same key. */
export function changesToMove({ ledger }: State, set: SetModel, id: RowId): readonly Change[] {
  const inserts: Change[] = [];
  return ledger.changesTo(set.name, id).filter((change) => {
    if (change.op === "insert" && !change.replacedRow) inserts.push(change);
    return inserts.length === 0 || ledger.standingUnder(ledger.standpointOf(change), inserts).length === 0;
  });
}

/**
 * Files a change under its row's real key. A load can bring a new row before its save's answer does, so the same
 * changeset may already have a twin there. The two become one.
 */
export function refile(state: State, set: SetModel, change: Change, moved: Change): void {
  const { ledger } = state;
  const twin = ledger.changeAt(change.slot, set.name, moved.id);
  const next = twin ? joinTwins(state, set, moved, twin) : moved;
  if (twin && !next) ledger.replace(twin, undefined);
  ledger.replace(change, next);
}

function joinTwins({ cache }: State, set: SetModel, a: Change, b: Change): Change | undefined {
  const [first, second] = a.order < b.order ? [a, b] : [b, a];
  // The user has added a row under the key that the draft then got. It replaces a draft that was removed. Otherwise it
  // conflicts with the stored row, and takes the draft's edits along, so that the user sees them there.
  if (b.op === "insert" && !b.replacedRow)
    return a.op === "delete" ? fold(a, b) : fold(b, { ...a, values: { ...first.values, ...second.values } });
  // Each expects a row: the one that the insert stored, or the one that the load brought.
  const base = mergeBases(set, {
    old: expectedBase(first) as Base,
    seen: expectedRow(second) as Row,
    cached: cache.get(set, a.id),
    changes: [first],
    intent: second.op === "delete" ? REMOVE : intentOf(second.values),
  });
  return fold(withBase(first, base), withBase(second, base));
}

/**
 * A changeset may refer to rows that have just been inserted. Give it the real keys. A draft's own key can include its
 * parent's, and then its insert and the changes that follow it are filed under a new id.
 */
export function replaceTemporaryKeys(state: State, slot: string): void {
  const { ledger, sets } = state;
  const { keys } = state.bases;
  for (const change of [...ledger.contents(slot)]) {
    if (usedTemporaryKeys(change).every((key) => isTemporary(keys.of(key)))) continue;
    let next: Change = { ...change, ...keys.withinEdit(change) };
    if (next.op === "insert") next = { ...next, draft: keys.within(next.draft) };
    ledger.replace(change, next);
    const set = sets.get(change.set);
    const id = set && next.op === "insert" ? rowId(set.key, next.draft) : change.id;
    if (id !== change.id)
      for (const each of ledger.changesTo(change.set, change.id)) ledger.replace(each, { ...each, id });
  }
}
