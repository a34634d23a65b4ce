import { type Row, type RowId, rowId } from "#protocol";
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
import { withRealKeys } from "../state/views.js";
import type { Write } from "./steps.js";

/** A new row was edited again while its insert was on its way. Move those changes onto the row and the key that it got. */
export function moveOntoInsert(state: State, { set, filedUnder, step }: Write): void {
  for (const change of changesToMove(state, set, filedUnder)) {
    if (filedUnder !== step.id) refile(state, set, change, expecting({ ...change, id: step.id }, step.after));
    else state.ledger.replace(change, expecting(change, step.after));
  }
}

/** From a later insert of a new row on, the changes are to another row under the same key. */
export function changesToMove({ ledger }: State, set: SetModel, id: RowId): readonly Change[] {
  const changes = ledger.stack(set.name, id)?.changes ?? [];
  const end = changes.findIndex((change) => change.op === "insert" && !change.replacedRow);
  return end < 0 ? changes : changes.slice(0, end);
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
 * A changeset may refer to rows that have just been inserted. Give it the real keys. A draft's own key can include its
 * parent's, and then its insert and the changes that follow it are filed under a new id.
 */
export function replaceTemporaryKeys(state: State, slot: string): void {
  const { ledger, lineage, sets } = state;
  for (const change of [...ledger.contents(slot)]) {
    if (usedTemporaryKeys(change).every((key) => isTemporary(lineage.realValue(key)))) continue;
    const { values, actions } = withRealKeys(state, { values: change.values, actions: change.actions });
    let next: Change = { ...change, values, actions };
    if (next.op === "insert") next = { ...next, draft: withRealKeys(state, next.draft) };
    ledger.replace(change, next);
    const set = sets.get(change.set);
    const id = set && next.op === "insert" ? rowId(set.key, next.draft) : change.id;
    if (id !== change.id)
      for (const each of ledger.stack(change.set, change.id)?.changes ?? []) ledger.replace(each, { ...each, id });
  }
}
