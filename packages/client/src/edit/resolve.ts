import { PARENT_VERSION, pick, type Resolution, type Row, type RowId } from "#protocol";
import { parentId, type SetModel } from "../model/sets.js";
import { type Change, trimmed, untilRemoved } from "../state/change.js";
import type { State } from "../state/state.js";
import { defaultOf, draftFor } from "./draft.js";
import { differing } from "./fold.js";

/**
 * What becomes of each of a row's changes. The first has the conflict; those in later changesets were made on top of
 * it, and the application was shown them all as one row, so the resolution covers them too, up to a removal.
 */
export function resolveChanges(
  state: State,
  set: SetModel,
  changes: readonly Change[],
  resolution: Resolution,
  merged: Row,
): (Change | undefined)[] {
  const [{ conflict, ...first }, ...later] = changes as [Change, ...Change[]];
  const { kind, store, set: name } = conflict as NonNullable<Change["conflict"]>;
  if (resolution === "StoreWins") {
    // A row that was added again later is another row. The conflict did not show it, so it is not given up.
    const from = changes.findIndex(({ op }, at) => at > 0 && op === "insert" && name === set.name);
    return changes.map((change, at) =>
      from < 0 || at < from ? undefined : at === from && !store ? { ...change, base: null } : change,
    );
  }
  const edits = untilRemoved(changes);
  const [removal, ...afterRemoval] = changes.slice(edits.length);
  const onto = (base: Row | null): Change[] => edits.slice(1).map((change) => ({ ...change, base }));
  // Merging edits is no consent to delete what the other side wrote, so a later removal then keeps what it saw.
  const removing = (base: Row | null): Change[] =>
    removal ? [resolution === "Merge" || !base ? removal : { ...removal, base }, ...afterRemoval] : [];

  if (name !== set.name) {
    const version = store?.[set.parent?.set.roles.timestamp as string];
    return [{ ...first, draft: { ...first.draft, [PARENT_VERSION]: version } }, ...later];
  }
  if (kind === "delete-delete") return [first.op === "insert" ? { ...first, base: null } : undefined, ...later];
  if (kind === "delete-update") return [{ ...first, base: store }, ...later];
  if (first.op === "check") return [{ ...first, base: store }, ...onto(store), ...removing(store)];

  const { insertable, updatable } = set.roles;
  if (!store) {
    const row = { ...first.base, ...first.values };
    const values = pick([...insertable], row);
    const parent = set.parent && state.cache.get(set.parent.set, parentId(set, row) as RowId);
    const version = parent ? parent[set.parent?.set.roles.timestamp as string] : row[PARENT_VERSION];
    const draft = { ...draftFor(set, values), ...(set.parent && { [PARENT_VERSION]: version }) };
    return [{ ...first, op: "insert", base: null, draft, values, isGuarded: false }, ...onto(null), ...removing(null)];
  }

  // A draft's stand-ins are not the client's word, but its defaults are.
  const defaults = Object.entries(set.description.fields).map(([field, description]) => [
    field,
    defaultOf(description),
  ]);
  const whole = first.op === "insert" ? Object.fromEntries(defaults) : first.base;
  const own = pick([...updatable], { ...(resolution === "ClientWins" && whole), ...first.values });
  const all: Change[] = [{ ...first, op: "update", draft: undefined, base: store, values: own }, ...onto(store)];
  for (const [field, value] of Object.entries(merged)) {
    const holder = Math.max(
      all.findIndex(({ values }) => field in values),
      0,
    );
    for (const [at, change] of all.entries()) {
      const { [field]: _, ...rest } = change.values;
      all[at] = { ...change, values: at === holder ? { ...rest, [field]: value } : rest };
    }
  }
  const kept = all.map((change, at) =>
    trimmed(at === 0 ? { ...change, values: differing(change.values, store) } : change),
  );
  return [...kept, ...removing(store)];
}
