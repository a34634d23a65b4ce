import { type Row, type RowId, rowId } from "#protocol";
import { pastSavedEdits } from "../edit/count-once.js";
import { fold } from "../edit/fold.js";
import { intentOf, REMOVE } from "../edit/intent.js";
import { mergeBases } from "../edit/merge-bases.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { usedTemporaryKeys } from "../queue/temporary-keys.js";
import type { Base } from "../state/base.js";
import type { Change } from "../state/change.js";
import { expectedBase, expectedRow, expecting, withBase } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { advance } from "../state/step.js";
import { withRealKeys } from "../state/views.js";
import type { Write } from "./steps.js";

/** The row was edited again while its save was on its way. Move those changes onto the version and key that it got. */
export function moveLaterEdits(state: State, { set, filedUnder, step }: Write): void {
  const { ledger } = state;
  for (const change of ledger.stack(set.name, filedUnder)?.changes ?? []) {
    // From a later insert of a new row on, the changes are to another row under the same key.
    if (change.op === "insert" && !change.replacedRow) return;
    const expected = expectedRow(change);
    const row = step.isInsert ? step.after : expected && pastSavedEdits(set, advance(set, expected, step), step);
    if (filedUnder !== step.id) refile(state, set, change, expecting({ ...change, id: step.id }, row));
    else if (row !== expected) ledger.replace(change, expecting(change, row));
  }
}

/**
 * Files a change under its row's real key. A load can bring a new row before its save's answer does, so the same
 * changeset may already have a twin there. The two become one.
 */
function refile(state: State, set: SetModel, change: Change, moved: Change): void {
  const { ledger } = state;
  const twin = ledger.stack(set.name, moved.id)?.changes.find(({ slot }) => slot === change.slot);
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
 * Pending changes refer to rows that have just been inserted. Give them the real keys. A draft's own key can include
 * its parent's, and then its insert, which comes first, and the changes that follow it are filed under a new id.
 */
export function replaceTemporaryKeys(state: State): void {
  const { ledger, lineage, sets } = state;
  const newIds = new Map<string, RowId>();
  for (const change of ledger.changesets.flatMap(({ slot }) => [...ledger.contents(slot)])) {
    const row = `${change.set} ${change.id}`;
    const usesSavedKey = usedTemporaryKeys(change).some((key) => !isTemporary(lineage.realValue(key)));
    if (!usesSavedKey && !newIds.has(row)) continue;
    const { values, actions } = withRealKeys(state, { values: change.values, actions: change.actions });
    let next: Change = { ...change, values, actions };
    if (next.op === "insert") {
      next = { ...next, draft: withRealKeys(state, next.draft) };
      const set = sets.get(change.set);
      if (set) newIds.set(row, rowId(set.key, next.draft));
    }
    ledger.replace(change, { ...next, id: newIds.get(row) ?? change.id });
  }
}
