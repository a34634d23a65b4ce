import { IfmatchError, isPlainObject, type Row, type RowId, rowId, type WriteOperation } from "#protocol";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import type { Change } from "../state/change.js";
import { viewOf } from "../state/stack.js";
import type { State } from "../state/state.js";
import { idOf, rowAt, withRealKeys } from "../state/views.js";
import { amend } from "./amend.js";
import { nextBase } from "./base.js";
import { draftFor, withParentVersion } from "./draft.js";
import { REMOVE } from "./intent.js";
import { dropFields, lostFields } from "./lost-fields.js";
import { dropNeedlessRemoval, noteTaken } from "./needless-removal.js";
import { recordEdit } from "./record-edit.js";
import { rejectChildren } from "./reject.js";
import { untouchedFields } from "./untouched.js";
import { detached, readValues, without } from "./values.js";

function mustAllow(set: SetModel, op: WriteOperation): void {
  if (!set.description.allow.includes(op))
    throw new IfmatchError("FORBIDDEN", `The service does not allow ${op} on ${set.name}.`);
}

export function add(state: State, set: SetModel, given: unknown): Row {
  mustAllow(set, "insert");
  const values = readValues(set, set.roles.insertable, given);
  const shown = draftFor(set, values);
  return state.run((foreign) => {
    const draft = withParentVersion(state, set, withRealKeys(state, shown));
    const id = rowId(set.key, draft);
    const stack = state.ledger.stack(set.name, id);
    if (stack?.view && stack.changes.some(({ op }) => op !== "check")) {
      throw misuse(
        `${set.name} already has ${foreign ? "another tab's " : ""}unsaved edits under this key. Update that row, or remove it first.`,
      );
    }
    // If the store has this key, that is a conflict for the server to report, so an earlier check has no more to say.
    const open = stack?.changes.at(-1);
    if (open?.op === "check" && open.slot === state.ledger.open?.slot) state.ledger.replace(open, undefined);
    recordEdit(state, set, id, {
      op: "insert",
      draft,
      replacedRow: null,
      values: withRealKeys(state, values),
      actions: [],
    });
    return rowAt(state, set, id) as Row;
  });
}

/** A changeset that new edits are joined with, so that its changes can still be altered or dropped. */
const isAmendable = ({ ledger }: State, { slot }: Change): boolean => ledger.isIn(slot, "open", "parked");

/** An edit of the row will become part of its insert, and so needs no other permission. */
function isUninserted(state: State, set: SetModel, id: RowId): boolean {
  const insert = state.ledger.amendableEnd(set.name, id).findLast(({ op }) => op === "insert");
  return !!insert && isAmendable(state, insert);
}

export function update(state: State, set: SetModel, seen: Row, patch: unknown): Row {
  const id = idOf(state, set, seen);
  const isDraft = isUninserted(state, set, id);
  if (!isDraft) mustAllow(set, "update");
  // Until it is inserted, a row's other fields are open too. Its key and its parent are how it is found.
  const { insertable, updatable } = set.roles;
  const writable = isDraft
    ? new Set([...insertable].filter((field) => !set.key.includes(field) && !set.parent?.from.includes(field)))
    : updatable;
  const lost = lostFields(state, set, id);
  const edits = isPlainObject(patch)
    ? without([...lost, ...untouchedFields(state, set, id, seen, patch)], patch)
    : patch;
  const values = readValues(set, writable, edits, seen, state.cache.get(set, id));
  if (lost.length > 0) state.run(() => dropFields(state, set, id, lost));
  return amend(state, set, seen, { values });
}

export function queueAction(state: State, set: SetModel, seen: Row, name: string, input: unknown): void {
  amend(state, set, seen, { action: { name, input: detached(set, name, input) } });
}

export function ensureUnchanged(state: State, set: SetModel, seen: Row): void {
  if (set.roles.always.length + set.roles.whenChanged.length === 0) {
    throw misuse(
      `${set.description.entity} has no token, so nothing can show that a row is unchanged. Mark a timestamp or a concurrencyCheck.`,
    );
  }
  amend(state, set, seen, { isGuarded: true });
}

export function remove(state: State, set: SetModel, seen: Row): void {
  const row = Object.isFrozen(seen) ? seen : { ...seen };
  state.run(() => {
    const id = idOf(state, set, row);
    const changes = state.ledger.stack(set.name, id)?.changes ?? [];
    const base = nextBase(state, set, id, row, changes, REMOVE);
    const top = changes.at(-1);
    if (top?.op === "delete") return;
    const isUnsent = isUninserted(state, set, id);
    if (!isUnsent) mustAllow(set, "delete");
    rejectChildren(state, set, id, (change) => isUnsent || isAmendable(state, change));
    // Until a queued insert gives it the stored row, the draft stands in, so that a further `add` replaces that row.
    recordEdit(state, set, id, {
      op: "delete",
      removedRow: base?.row ?? viewOf(changes) ?? null,
      values: {},
      actions: [],
      isGuarded: top?.isGuarded,
    });
    const removal = !state.cache.get(set, id) && state.lineage.removalOf(set, id);
    if (removal) noteTaken(state, removal);
    else dropNeedlessRemoval(state, set.name, id);
  });
}
