import { PARENT_VERSION, type Row, type RowId, sameValue } from "#protocol";
import { misuse, type SetModel } from "../model.js";
import { compareVersions } from "../state/cache.js";
import type { State } from "../state/state.js";
import { withRealKeys } from "../state/views.js";
import { isTemporary } from "./temporary-keys.js";

/**
 * The server's row behind the row that the caller saw, moved over this client's own accepted writes and nobody
 * else's. Null for a draft that has not been saved.
 */
export function baseOf(state: State, set: SetModel, id: RowId, seen: Row): Row | null {
  const { cache, ledger, lineage } = state;
  const cached = cache.get(set, id);
  if (seen === cached) return cached;
  const known = lineage.recall(seen);
  const pending = ledger.stack(set.name, id)?.changes.at(-1)?.base ?? undefined;
  const start = known ? known.base : recognise(set, withRealKeys(state, seen), cached, pending);
  // Tokens can return to earlier values, so a row that is current must not be taken for one from before a write.
  const { always, whenChanged } = set.roles;
  const isCurrent =
    !known && start && cached && [...always, ...whenChanged].every((field) => sameValue(start[field], cached[field]));
  const base =
    isCurrent && always.length + whenChanged.length > 0 ? start : lineage.catchUp(set, id, start, known?.at ?? 0);
  // A form that keeps one row through many saves then needs only the steps since its last edit.
  if (Object.isFrozen(seen)) lineage.remember(seen, base);
  return base && set.key.some((field) => isTemporary(base[field])) ? null : base;
}

/** A copy may have been altered or have lost precision, so the row that has the same tokens stands in for it. */
function recognise(set: SetModel, seen: Row, ...candidates: (Row | undefined)[]): Row {
  const { timestamp, names, always } = set.roles;
  const row: Record<string, unknown> = {};
  const twin = timestamp && candidates.find((each) => each && sameValue(each[timestamp], seen[timestamp]));
  for (const field of names) {
    const source =
      twin && field !== PARENT_VERSION ? twin : candidates.find((each) => each && sameValue(each[field], seen[field]));
    const value = (source ?? seen)[field];
    if (value !== undefined) row[field] = value;
  }
  if (
    Object.keys(row).length <= set.key.length &&
    (always.length > 0 || !candidates.some(Boolean)) &&
    names.length > set.key.length
  ) {
    throw misuse(
      `This takes the row of ${set.name} that the user saw, and not only its key: its tokens show what the edit is based on.`,
    );
  }
  return twin ? { ...twin, ...row } : row;
}

/**
 * The base for a row whose edits began from two versions. It keeps the older tokens, and for each field that is
 * `touched` for the first time, the original that its editor saw.
 */
export function mergeBases(
  set: SetModel,
  old: Row,
  seen: Row,
  cached: Row | undefined,
  edited: ReadonlySet<string>,
  touched: readonly string[],
  isWhole: boolean,
): Row {
  if (old === seen) return old;
  const { timestamp, always, whenChanged } = set.roles;
  const merged: Record<string, unknown> = { ...old };
  const tokens = isWhole ? [...always, ...whenChanged] : always;
  for (const field of touched)
    if (!edited.has(field) && !tokens.includes(field) && field in seen) merged[field] = seen[field];
  for (const field of tokens) {
    if (edited.has(field) || !(field in seen)) continue;
    const order = field === timestamp ? compareVersions(set, old, seen) : undefined;
    if (order === undefined ? sameValue(old[field], cached?.[field]) : order > 0) merged[field] = seen[field];
  }
  return merged;
}
