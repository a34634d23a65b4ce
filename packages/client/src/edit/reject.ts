import type { RowId } from "#protocol";
import { parentId, type SetModel, withDescendants } from "../model/sets.js";
import type { Change } from "../state/change.js";
import { identifyingRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { idOf } from "../state/views.js";
import { noteDiscarded } from "./count-once.js";

/** Drops the changes that pass `test` from every row that this one owns through a composition. */
export function rejectChildren(state: State, set: SetModel, id: RowId, test: (change: Change) => boolean): boolean {
  let isComplete = true;
  for (const child of set.children) {
    const ids = new Set(state.cache.childrenOf(child, id));
    for (const [each, { changes }] of state.ledger.stacks(child.name)) {
      if (changes.some((change) => parentId(child, identifyingRow(change) ?? {}) === id)) ids.add(each);
    }
    for (const each of ids) isComplete = rejectRow(state, child, each, test) && isComplete;
  }
  return isComplete;
}

export function rejectRow(state: State, set: SetModel, id: RowId, test: (change: Change) => boolean): boolean {
  const isComplete = rejectChildren(state, set, id, test);
  const changes = state.ledger.stack(set.name, id)?.changes ?? [];
  // Without its insert, a new row's later changes have no row.
  const insert = changes.findIndex((change) => change.op === "insert" && test(change));
  const dropped = changes.filter((change, at) => (insert >= 0 && at > insert) || test(change));
  return dropUnsent(state, dropped) && isComplete;
}

function dropUnsent(state: State, changes: readonly Change[]): boolean {
  const { ledger } = state;
  const unsent = changes.filter(({ slot }) => ledger.changeset(slot)?.state !== "sent");
  noteDiscarded(state, unsent);
  for (const change of unsent) ledger.replace(change, undefined);
  return unsent.length === changes.length;
}

/** False if some of the edits are in a changeset that the server may have, and so had to stay. */
export function rejectChanges(state: State, set?: SetModel, target?: unknown): boolean {
  const { ledger } = state;
  if (set && target !== undefined) return state.run(() => rejectRow(state, set, idOf(state, set, target), () => true));
  const all = ledger.changesets.flatMap(({ slot }) => [...ledger.contents(slot)]);
  const names = set && withDescendants(set).map(({ name }) => name);
  // By row, so that running it again spares what another tab has just added, which this user never saw.
  const rows = all.filter((change) => names?.includes(change.set) ?? true);
  return state.run(() =>
    rows.reduce((done, { set: name, id }) => dropUnsent(state, ledger.stack(name, id)?.changes ?? []) && done, true),
  );
}
