import { PARENT_VERSION, pick, type Row, type RowId, sameValue } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { sameStored } from "../model/spelling.js";
import { isTemporary } from "../model/temporary-keys.js";
import { type Base, baseOn, movedTo } from "../state/base.js";
import type { Change } from "../state/change.js";
import { expectedBase, expectedRow } from "../state/expected-row.js";
import type { State } from "../state/state.js";
import { withRealKeys } from "../state/views.js";
import { draftFor } from "./draft.js";
import { fieldsSetBy, type Intent } from "./intent.js";
import { mergeBases } from "./merge-bases.js";

/**
 * The server's row behind the row that the caller saw, moved over this client's own accepted writes and nobody
 * else's. Null for a draft that has not been saved.
 */
export function baseOf(state: State, set: SetModel, id: RowId, seen: Row): Base | null {
  const { cache, ledger, lineage } = state;
  const cached = cache.get(set, id);
  if (seen === cached) return baseOn(cached);
  const known = lineage.recall(seen);
  const top = ledger.stack(set.name, id)?.changes.at(-1);
  const pending = (top && expectedRow(top)) ?? undefined;
  const start = known ? (known.base?.row ?? null) : recognise(set, withRealKeys(state, seen), cached, pending);
  // Tokens can return to earlier values, so a row that is current must not be taken for one from before a write.
  const { always, whenChanged } = set.roles;
  const isCurrent =
    !known && start && cached && [...always, ...whenChanged].every((field) => sameValue(start[field], cached[field]));
  const row =
    isCurrent && always.length + whenChanged.length > 0 ? start : lineage.catchUp(set, id, start, known?.at ?? 0);
  const base = movedTo(known?.base, row);
  // A form that keeps one row through many saves then needs only the steps since its last edit.
  if (Object.isFrozen(seen)) lineage.remember(seen, base, known?.beneath);
  return base && set.key.some((field) => isTemporary(base.row[field])) ? null : base;
}

/** A copy may have been altered or have lost precision, so the row that has the same tokens stands in for it. */
function recognise(set: SetModel, seen: Row, ...candidates: (Row | undefined)[]): Row {
  const { timestamp, names, always } = set.roles;
  const row: Record<string, unknown> = {};
  const twin = timestamp && candidates.find((each) => each && sameValue(each[timestamp], seen[timestamp]));
  for (const field of names) {
    const source =
      twin && field !== PARENT_VERSION ? twin : candidates.find((each) => each && sameStored(set, field, each, seen));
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
 * The user edits a draft, and its key has turned out to be that of the `stored` row. The user has seen nothing of that
 * row, so the base is blank in its timestamp and in all that the edit overwrites, and the save conflicts.
 */
function blankBase(set: SetModel, draft: Row, stored: Row, intent: Intent): Row {
  const blank = draftFor(set, pick(set.key, draft));
  if (intent.kind === "remove") return blank;
  return { ...stored, ...pick([set.roles.timestamp ?? "", ...fieldsSetBy(intent)], blank) };
}

/** The base for a new change to `seen`, on top of the row's `changes` so far. Null while the row awaits its insert. */
export function nextBase(
  state: State,
  set: SetModel,
  id: RowId,
  seen: Row,
  changes: readonly Change[],
  intent: Intent,
): Base | null {
  const top = changes.at(-1);
  if (!top) {
    const base = baseOf(state, set, id, seen);
    if (!base) throw misuse(`This row of ${set.name} was added and then removed or rejected. Add it again.`);
    return base;
  }
  const old = top.op === "insert" ? null : expectedBase(top);
  if (!old) return null;
  const offered = baseOf(state, set, id, seen)?.row ?? blankBase(set, seen, old.row, intent);
  return mergeBases(set, { old, seen: offered, cached: state.cache.get(set, id), changes, intent });
}
