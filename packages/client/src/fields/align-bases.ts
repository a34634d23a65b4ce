import { type Access, pick, type Row, type RowId } from "#protocol";
import type { Change, ChangeConflict } from "../ledger/change.js";
import { withConflictRows } from "../ledger/conflict-rows.js";
import { expectedBase, withBase } from "../ledger/expected-row.js";
import { overlaid } from "../ledger/stack.js";
import { hasOtherTimestamp } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import { lacking } from "./held-rows.js";
import { hiddenFields } from "./levels.js";

/**
 * Gives an observer that keeps edits in line with the cache. A base gains the optional fields that a load has brought
 * since, and nothing that a change remembers of the store keeps a field that is now hidden. What its user typed stays.
 */
export function alignBases(state: State): () => void {
  const { cache, ledger } = state;
  const places = new Map<SetModel, number>();
  let alignedWith: Access | undefined;

  /** The rows of a set that have changed since the last look. After a change of access, that is any. */
  const changedIn = (set: SetModel): Iterable<RowId> => {
    const trail = state.trailOf(set.name);
    const place = places.get(set) ?? -1;
    places.set(set, trail.end);
    // A conflict can hold rows of other sets: a parent's, or a document's.
    if (cache.access !== alignedWith) return ledger.editedIds(set.name);
    if (set.roles.optional.length === 0) return [];
    return trail.since(place, Number.POSITIVE_INFINITY) ?? ledger.editedIds(set.name);
  };

  const isOutOfLine = (set: SetModel, id: RowId): boolean =>
    ledger.changesTo(set.name, id).some((change) => aligned(state, set, change) !== change);

  return () => {
    const rows = [...state.sets.values()].flatMap((set) =>
      [...changedIn(set)].filter((id) => isOutOfLine(set, id)).map((id) => [set, id] as const),
    );
    alignedWith = cache.access;
    if (rows.length === 0 || state.isClosed) return;
    state.run(() => {
      for (const [set, id] of rows)
        for (const change of ledger.changesTo(set.name, id)) {
          const next = aligned(state, set, change);
          if (next !== change) ledger.replace(change, next);
        }
    });
  };
}

/** The same change if it is in line. */
function aligned(state: State, set: SetModel, change: Change): Change {
  const hidden = hiddenFields(state.cache.access, set);
  let next = change;

  const base = expectedBase(change);
  const row = base && lacking(hidden, withLoadedFields(state, set, change, base.row));
  if (base && row && row !== base.row) next = withBase(next, { ...base, row });

  const seen = change.seen && lacking(hidden, change.seen);
  if (seen !== change.seen) next = { ...next, seen };

  const conflict = change.conflict && withoutHidden(state, change.conflict);
  return conflict === change.conflict ? next : { ...next, conflict };
}

/** Only from the base's own version, and not a field that an edit has set unseen. Any other value is no original. */
function withLoadedFields({ cache, ledger }: State, set: SetModel, { op, id }: Change, base: Row): Row {
  const cached = op === "update" && cache.get(set, id);
  if (!cached || hasOtherTimestamp(set, base, cached)) return base;
  const isEdited = (field: string): boolean => ledger.changesTo(set.name, id).some(({ values }) => field in values);
  const gained = set.roles.optional.filter((field) => field in cached && !(field in base) && !isEdited(field));
  return gained.length > 0 ? Object.freeze(overlaid(base, pick(gained, cached))) : base;
}

/** The same conflict if none of its rows has a hidden field. */
function withoutHidden({ sets, cache }: State, conflict: ChangeConflict): ChangeConflict {
  let hadHidden = false;
  const shown = <R extends Row | null>(row: R, name: string): R => {
    const set = sets.get(name);
    const rest = row && set ? lacking(hiddenFields(cache.access, set), row) : row;
    hadHidden ||= rest !== row;
    return rest as R;
  };

  const next = withConflictRows(conflict, shown);
  return hadHidden ? next : conflict;
}
