import { follow, type Link, type Row, type RowId, rowId, sameFields } from "#protocol";
import type { SetModel } from "../model/sets.js";
import { draftOf } from "../state/change.js";
import { expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";

/** Names a row. Without an id, it names "some row of this set", when the client cannot tell which. */
export const nameOf = (set: string, id?: RowId): string => (id === undefined ? set : `${set} ${id}`);

/** Every state of a row that the client knows of: as cached, as each change expects it, and as each leaves it. */
export function versionsOf({ cache, ledger }: State, set: SetModel, id: RowId): Row[] {
  const versions = [cache.get(set, id)];
  let edited: Row | undefined;
  for (const change of ledger.stack(set.name, id)?.changes ?? []) {
    edited = { ...(draftOf(change) ?? edited ?? expectedRow(change)), ...change.values };
    const stored = change.conflict?.set === set.name ? change.conflict.store : null;
    versions.push(...[expectedRow(change), stored].filter((row) => !!row), edited);
  }
  return versions.filter((row) => !!row);
}

/** The ids of the rows that `row` points at. Undefined stands for one that the client cannot name. */
export function targetsOf(state: State, { set: name, from, to }: Link, row: Row): (RowId | undefined)[] {
  const [set, target] = [state.sets.get(name) as SetModel, follow(row, from, to)];
  if (!target) return [];
  if (set.key.every((field) => field in target)) return [rowId(set.key, target)];
  // The foreign key names its row by another unique value.
  const ids = state.cache.find(set, to, rowId(to, target));
  for (const [id] of state.ledger.stacks(name))
    if (versionsOf(state, set, id).some((each) => sameFields(to, each, target))) ids.push(id);
  return ids.length > 0 ? ids : [undefined];
}

/**
 * Adds a row to `names`, with every row from which a delete could cascade to it. A client is not told which foreign
 * keys cascade, so it follows them all. A row that it does not have may lie under any row of the sets above.
 */
export function addWithAncestors(state: State, names: Set<string>, set: string, id: RowId | undefined): void {
  const waiting: [set: string, id: RowId | undefined][] = [[set, id]];
  for (const [name, each] of waiting) {
    const model = state.sets.get(name);
    if (!model || names.has(nameOf(name, each))) continue;
    names.add(nameOf(name, each));
    const versions = each === undefined ? [] : versionsOf(state, model, each);
    for (const link of model.description.references ?? []) {
      const targets = versions.length > 0 ? versions.flatMap((row) => targetsOf(state, link, row)) : [undefined];
      for (const target of targets) waiting.push([link.set, target]);
    }
  }
}
