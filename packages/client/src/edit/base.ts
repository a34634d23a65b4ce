import { PARENT_VERSION, pick, type Row, type RowId, sameValue, type ValueKind } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import { compareVersions } from "../state/cache.js";
import { type Change, dependsOnWholeRow } from "../state/change.js";
import type { State } from "../state/state.js";
import { withRealKeys } from "../state/views.js";
import { draftFor, NO_VERSION } from "./draft.js";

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
 * What a draft's edit began from, when its key turned out to be taken. It has seen nothing of the `stored` row, so its
 * timestamp and all that it touches are blank. A removal, which has no list, touches everything.
 */
export function blankBase(set: SetModel, draft: Row, stored: Row, touched: readonly string[] | undefined): Row {
  const blank = draftFor(set, pick(set.key, draft));
  return touched ? { ...stored, ...pick([set.roles.timestamp ?? "", ...touched], blank) } : blank;
}

/** By base: pending values that a copy of the edited row has shown. The edit may have replaced them since. */
const ownValues = new WeakMap<Row, Row>();

/**
 * The base for a row whose edits began from two versions. It keeps the older tokens, and for each field that is
 * `touched` now, the original that its editor saw: the new value owes nothing to any other. A removal, which has no
 * list, touches them all; an action or a check, whose list is empty, depends on them all.
 */
export function mergeBases(
  set: SetModel,
  old: Row,
  seen: Row,
  cached: Row | undefined,
  changes: readonly Change[],
  touched: readonly string[] | undefined,
): Row {
  if (old === seen) return old;
  const { timestamp, always, whenChanged } = set.roles;
  const isWhole = !touched?.length;
  const tokens = isWhole || changes.some(dependsOnWholeRow) ? [...always, ...whenChanged] : always;
  const merged: Record<string, unknown> = { ...old };
  const own: Record<string, unknown> = { ...ownValues.get(old) };
  for (const field of new Set([...(touched ?? []), ...tokens])) {
    const [kept, offered] = [old[field], seen[field]];
    if (!(field in seen) || sameValue(kept, offered)) continue;
    const edits = changes.filter(({ values }) => field in values);
    const isCurrent = (value: unknown): boolean => !!cached && sameValue(value, cached[field]);
    if (edits.length > 0 && [own, ...edits.map(({ values }) => values)].some((row) => sameValue(row[field], offered))) {
      own[field] = offered;
    } else if (field === timestamp) {
      const order = compareVersions(set, old, seen) ?? (isCurrent(kept) ? 1 : isCurrent(offered) ? -1 : undefined);
      // One of two versions is certainly stale. If nothing shows which, the save names neither, and so conflicts.
      if (order === undefined) merged[field] = NO_VERSION[set.description.fields[field]?.kind as ValueKind];
      else if (order > 0) merged[field] = offered;
    } else if (!tokens.includes(field)) merged[field] = offered;
    else if (isCurrent(offered)) continue;
    else if (edits.length === 0 || (touched?.includes(field) ?? true) || (isWhole && isCurrent(kept)))
      merged[field] = offered;
  }
  ownValues.set(merged, own);
  return merged;
}
