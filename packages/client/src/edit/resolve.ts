import { PARENT_VERSION, pick, type Resolution, type Row, rowId } from "#protocol";
import { cachedParent, onParent } from "../compositions/parent-version.js";
import { type Base, baseOn } from "../ledger/base.js";
import { type Change, type ChangeConflict, makeChange, trimmed } from "../ledger/change.js";
import { CLIENT } from "../ledger/changeset.js";
import { expectedBase, expecting } from "../ledger/expected-row.js";
import { differing } from "../ledger/fold.js";
import { editedFields, untilRemoved, viewOf } from "../ledger/stack.js";
import { mergedInEach } from "../merges/merge-fields.js";
import { draftFor, storedDefaultOf } from "../model/draft.js";
import { lazyFields, without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { spansRevisions } from "./compare.js";
import { copiedOrigins, insertedAgain, unknownFields } from "./copied-values.js";
import { remedyFor } from "./remedy.js";
import { seenWith } from "./seen-values.js";

/** What becomes of one change. `to` is undefined if it is dropped. */
export interface Rewrite {
  readonly from: Change;
  readonly to: Change | undefined;
}

type Kept = Rewrite & { readonly to: Change };

/**
 * Carries out the remedy for the conflict on the first of a row's changes. The later ones were made on top of it, and
 * the application was shown them all as one row, so they follow it. A change that is not in the result stays as it is.
 * `chosen` has the values that the application gave, and `merged` those that the conflict showed.
 */
export function resolveChanges(
  writer: Writer,
  set: SetModel,
  changes: readonly Change[],
  conflict: ChangeConflict,
  resolution: Resolution,
  chosen: Row,
  merged: Row = {},
): Rewrite[] {
  const edits = untilRemoved(changes);
  const [first, ...laterEdits] = edits;
  if (!first) return [];
  const removal = changes[1 + laterEdits.length];
  const store = caughtUp(writer, conflict);
  const cleared: Change = { ...first, conflict: undefined, isTaken: undefined };
  const firstBecomes = (to: Change | undefined): Rewrite => ({ from: first, to });
  const onto = (row: Row | null, moved: readonly Change[]): Kept[] =>
    moved.map((from) => ({ from, to: expecting(from, row) }));
  // An editor's Cancel drops the parked changeset and leaves its queued ones, so each later edit must stand alone.
  const mustStandAlone = writer.id !== CLIENT;
  const ontoStore = ({ from, to }: Kept): Kept => ({ from, to: expecting(to, store) });
  // To merge edits is not to agree to delete what the other side wrote, so a later removal then keeps what it saw.
  const removalOntoStore = removal && store && resolution !== "Merge" ? onto(store, [removal]) : [];

  switch (remedyFor(first, conflict, resolution)) {
    case "give-up":
      return giveUp(changes, conflict);
    case "follow-parent":
      return [firstBecomes(withVersionOf(set, cleared, store))];
    case "skip-delete":
      return [firstBecomes(first.op === "insert" ? expecting(cleared, null) : undefined)];
    case "delete-again":
      return [firstBecomes(expecting(cleared, store))];
    case "check-again": {
      // The resolution was about the check. The edits behind it must not undo a change that they can be merged with.
      const later = withFieldsMerged(set, laterEdits, store, merged, mustStandAlone).map(ontoStore);
      return [firstBecomes(expecting(cleared, store)), ...later, ...removalOntoStore];
    }
    case "insert-again": {
      const insert = asInsert(writer.state, set, cleared, !!conflict.restorable);
      // With editors, the insert may be dropped from under the later edits, which must still know their row.
      const shownDraft = writer.state.ledger.hasEditors ? viewOf([insert]) : undefined;
      const onDraft = ({ from, to }: Kept): Kept => ({ from, to: "base" in to ? { ...to, shownDraft } : to });
      return [firstBecomes(insert), ...onto(null, laterEdits).map(onDraft)];
    }
    case "write-over": {
      const kept =
        resolution === "Merge" ? withFieldsMerged(set, edits, store, merged, mustStandAlone) : edits.map(unaltered);
      const moved = kept.map((edit) =>
        edit.from === first
          ? {
              from: first,
              to: asUpdate(set, { ...cleared, values: edit.to.values, seen: edit.to.seen }, store, resolution),
            }
          : ontoStore(edit),
      );
      const rewrites = withValues(moved, chosen, mustStandAlone).map(({ from, to }) => ({
        from,
        to: trimmed(
          from === first && !spansRevisions(edits, store) ? { ...to, values: differing(to.values, store) } : to,
        ),
      }));
      return [...rewrites, ...removalOntoStore];
    }
  }
}

/** While the conflict was open, a side effect of one of this client's other saves may have moved the store's row on. */
function caughtUp({ id, state }: Writer, { set: name, store }: ChangeConflict): Row | null {
  const set = state.sets.get(name);
  const { lineage } = state.bases;
  if (!set || !store) return store;
  // Other tokens can return to earlier values, so they do not show that a save came after the conflict.
  if (!set.roles.timestamp) return lineage.catchUpParent({ writer: id }, set, store, 0);
  return (lineage.catchUp({ writer: id }, set, rowId(set.key, store), baseOn(store), 0) as Base).row;
}

/** A row that was added again later is another row. The conflict did not show it, so it is not given up. */
function giveUp(changes: readonly Change[], conflict: ChangeConflict): Rewrite[] {
  const addedAgain = changes.find(({ op, set }, at) => at > 0 && op === "insert" && set === conflict.set);
  const dropped = addedAgain ? changes.slice(0, changes.indexOf(addedAgain)) : changes;
  const rewrites = dropped.map((from): Rewrite => ({ from, to: undefined }));
  // If the store's row is gone, that insert has nothing to replace.
  if (addedAgain && !conflict.store) rewrites.push({ from: addedAgain, to: expecting(addedAgain, null) });
  return rewrites;
}

function withVersionOf(set: SetModel, child: Change, parent: Row | null): Change {
  return child.op === "insert" ? { ...child, draft: onParent(set, child.draft, parent) } : child;
}

/** What a change's base has to say of its row. */
function knownValues(change: Change): Row {
  const base = expectedBase(change);
  return base ? without(base.standIns ?? [], base.row) : {};
}

/** An insert that `restores` a soft-deleted row leaves its lazy fields as they are stored. */
function asInsert({ cache }: State, set: SetModel, change: Change, restores: boolean): Change {
  const known = without(restores ? lazyFields(set) : [], knownValues(change));
  const row = { ...known, ...change.values };
  const { values, origins } = insertedAgain(set, row, [change]);
  const parent = cachedParent(cache, set, row);
  const draft = { ...draftFor(set, values), ...pick([PARENT_VERSION], parent ? onParent(set, row, parent) : row) };
  const seen = seenWith(set, known, change);
  return makeChange(change, {
    ...change,
    op: "insert",
    draft,
    replacedRow: null,
    values,
    seen,
    origins,
    isGuarded: false,
  });
}

/** `Merge` writes the fields that the client set. `ClientWins` writes the client's whole row. */
function asUpdate(set: SetModel, change: Change, store: Row | null, resolution: Resolution): Change {
  // In the fields that an insert left out, the defaults are the client's word. Its draft's stand-ins are not.
  const defaults = Object.entries(set.description.fields).map(([name, field]) => [name, storedDefaultOf(field)]);
  const unedited = change.op === "insert" ? Object.fromEntries(defaults) : knownValues(change);
  // A lazy field that the conflict has not brought was never shown as the other side's, so it is left to them.
  const whole = resolution === "ClientWins" && pick(Object.keys(store ?? unedited), unedited);
  const values = pick([...set.roles.updatable, ...unknownFields(set, change.values)], { ...whole, ...change.values });
  const origins = whole ? copiedOrigins(unedited, [change]) : change.origins;
  const seen = seenWith(set, change.op === "insert" ? without(Object.keys(change.values), unedited) : unedited, change);
  return makeChange(change, { ...change, op: "update", base: store && baseOn(store), values, seen, origins });
}

const unaltered = (change: Change): Kept => ({ from: change, to: change });

/** Merges the fields that have a `merge` attribute. Where only the last of the edits merges, its value stands for all. */
function withFieldsMerged(
  set: SetModel,
  changes: readonly Change[],
  store: Row | null,
  merged: Row,
  mustStandAlone: boolean,
): readonly Kept[] {
  let edits: readonly Kept[] = changes.map(unaltered);
  for (const field of editedFields(changes)) {
    if (!store || !set.merges.has(field) || spansRevisions(changes, store)) continue;
    const current = edits.map(({ to }) => to);
    const each = mergedInEach(set, current, field, store);
    if (each) edits = edits.map(({ from }, at) => ({ from, to: each[at] as Change }));
    else edits = withValues(edits, pick([field], merged), mustStandAlone);
    // Made anew on the stored value, it no longer has the other writers' amounts that it was built on.
    edits = edits.map(({ from, to }) => ({ from, to: to.builtOn ? { ...to, builtOn: [] } : to }));
  }
  return edits;
}

/**
 * Each value goes to the first edit that sets its field, or else to the first of all. The others that set it lose the
 * field, or get the value too if they must stand alone.
 */
function withValues(edits: readonly Kept[], values: Row, mustStandAlone: boolean): readonly Kept[] {
  return Object.entries(values).reduce((all, [field, value]) => {
    const holder = all.find(({ to }) => field in to.values) ?? all[0];
    return all.map((edit) => {
      const { [field]: _, ...rest } = edit.to.values;
      const getsIt = edit === holder || (mustStandAlone && field in edit.to.values);
      return { from: edit.from, to: { ...edit.to, values: getsIt ? { ...rest, [field]: value } : rest } };
    });
  }, edits);
}
