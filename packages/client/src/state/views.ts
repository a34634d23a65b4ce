import { isPlainObject, mapLeaves, type Row, type RowId, valueId } from "#protocol";
import { misuse } from "../model/misuse.js";
import { parentId, type SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { expectedBase } from "./expected-row.js";
import { isCheckOnly } from "./stack.js";
import type { State } from "./state.js";

/** `value` with each temporary key that has been saved replaced by the real one. */
export function withRealKeys<T>({ lineage }: State, value: T): T {
  if (!lineage.hasAliases) return value;
  return mapLeaves(value, (leaf) => (isTemporary(leaf) ? lineage.realValue(leaf) : leaf)) as T;
}

/** Takes a row, a key, or the value of a key that has one field. */
export function idOf({ lineage }: State, set: SetModel, target: unknown): RowId {
  const isRow =
    typeof target === "object" && target !== null && (set.key.length > 1 || (set.key[0] as string) in target);
  const ids: RowId[] = new Array(set.key.length);
  for (let at = 0; at < ids.length; at++) {
    const value = isRow
      ? (target as Row)[set.key[at] as string]
      : ids.length === 1 && !isPlainObject(target)
        ? target
        : undefined;
    if (value === undefined) throw misuse(`A row of ${set.name} is needed here, or its key (${set.key.join(", ")}).`);
    ids[at] = valueId(isTemporary(value) ? lineage.realValue(value) : value);
  }
  return ids.length === 1 ? (ids[0] as RowId) : JSON.stringify(ids);
}

/** A child goes with a parent that is removed. */
function isOrphaned(state: State, set: SetModel, row: Row): boolean {
  const id = parentId(set, row);
  if (!set.parent || id === undefined) return false;
  const stack = state.ledger.stack(set.parent.set.name, id);
  const parent = stack ? stack.view : state.cache.get(set.parent.set, id);
  return parent ? isOrphaned(state, set.parent.set, parent) : !!stack;
}

/** The row as the application sees it: its base and its edits, or else what the cache has. */
export function rowAt(state: State, set: SetModel, id: RowId): Row | undefined {
  const stack = state.ledger.stack(set.name, id);
  const row = stack && !isCheckOnly(stack) ? stack.view : state.cache.get(set, id);
  if (!row || (set.parent && isOrphaned(state, set, row))) return undefined;
  if (row === stack?.view && !state.lineage.recall(row)) {
    const top = stack.changes.at(-1);
    state.lineage.remember(
      row,
      top && top.op !== "insert" ? expectedBase(top) : null,
      top?.op === "update" ? top.base?.row : undefined,
    );
  }
  return row;
}

/**
 * Visits the rows as the application sees them, in no order: those that are edited, and of the cached ones all, or
 * those with these `ids`. Gives the number that it looked at.
 */
export function visitRows(
  state: State,
  set: SetModel,
  visit: (row: Row, id: RowId) => void,
  ids?: readonly RowId[],
): number {
  const cached = state.cache.rows(set);
  const edited = new Map(state.ledger.stacks(set.name));
  const lookUp = (id: RowId): void => {
    const row = rowAt(state, set, id);
    if (row) visit(row, id);
  };
  for (const id of edited.keys()) lookUp(id);
  if (ids || set.parent) {
    for (const id of ids ?? cached.keys()) if (!edited.has(id)) lookUp(id);
  } else {
    // A row with no edits and no parent shows as it is cached.
    cached.forEach((row, id) => {
      if (!edited.has(id)) visit(row, id);
    });
  }
  return edited.size + (ids?.length ?? cached.size);
}
