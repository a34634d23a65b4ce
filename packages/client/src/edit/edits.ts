import {
  decodeValue,
  encodeValue,
  IfmatchError,
  isPlainObject,
  own,
  quoted,
  type Row,
  type RowId,
  rowId,
  sameValue,
  type WriteOperation,
  whyUnwritable,
} from "#protocol";
import { newId } from "../model/ids.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { type Change, type QueuedAction, trimmed, viewOf } from "../state/change.js";
import type { State } from "../state/state.js";
import { idOf, rowAt, withRealKeys } from "../state/views.js";
import { baseOf, blankBase, mergeBases } from "./base.js";
import { draftFor, withParentVersion } from "./draft.js";
import { fold } from "./fold.js";
import { rejectChildren } from "./reject.js";

/** A private copy: the caller may go on to alter what it passed. */
const detached = (value: unknown): unknown => (typeof value === "object" ? decodeValue(encodeValue(value)) : value);

function mustAllow(set: SetModel, op: WriteOperation): void {
  if (!set.description.allow.includes(op))
    throw new IfmatchError("FORBIDDEN", `The service does not allow ${op} on ${set.name}.`);
}

/** `undefined` is no edit. Nor is a field that cannot be written and has the value that either row shows. */
export function readValues(set: SetModel, writable: ReadonlySet<string>, given: unknown, row?: Row, other?: Row): Row {
  if (!isPlainObject(given)) throw misuse(`The values for ${set.name} must be a plain object.`);
  const values: Record<string, unknown> = {};
  for (const field in given) {
    const value = given[field];
    if (value === undefined) continue;
    if (writable.has(field)) values[field] = detached(value);
    else if (sameValue(row?.[field], value) || sameValue(other?.[field], value)) continue;
    else if (own(set.description.fields, field))
      throw new IfmatchError("FORBIDDEN", `${set.name}.${field}: ${whyUnwritable(set.description, field)}`);
    else throw misuse(`${set.description.entity} has no field ${quoted(field)}.`);
  }
  return values;
}

type Recorded = Omit<Change, "slot" | "set" | "id" | "order">;

const NONE: readonly never[] = [];

/** Adds an edit to the open changeset. Sealed ones are never edited, so each stays the unit that it was sealed as. */
function record(state: State, set: SetModel, id: RowId, edit: Recorded): void {
  const { ledger } = state;
  const changes = ledger.stack(set.name, id)?.changes ?? NONE;
  const slot = ledger.open?.slot ?? newId();
  const open = changes.at(-1)?.slot === slot ? changes.at(-1) : undefined;
  const below = open ? changes.slice(0, -1) : changes;
  // Spelled out, so that every change has one shape, whichever fields its edit gives.
  const { op, base, draft, values, actions, isGuarded, errors } = edit;
  const order = open?.order ?? ledger.nextOrder();
  const made: Change = { slot, set: set.name, id, order, op, base, draft, values, actions, isGuarded, errors };
  let next = open && (made.op === "insert" || made.op === "delete") ? fold(open, made) : trimmed(made);

  // An edit that undoes all that a parked changeset did to the row leaves nothing to send.
  const parked = below[0];
  if (
    next &&
    parked &&
    below.length === 1 &&
    ledger.changeset(parked.slot)?.state === "parked" &&
    !fold(parked, next)
  ) {
    ledger.replace(parked, undefined);
    next = undefined;
  }
  if (next && !ledger.open)
    ledger.putChangeset(slot, {
      slot,
      order: 0,
      state: "open",
      user: ledger.user,
      id: null,
      attempts: 0,
      replaces: [],
    });
  if (open) ledger.replace(open, next);
  else if (next) ledger.putChange(slot, set.name, id, next);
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
    record(state, set, id, { op: "insert", base: null, draft, values: withRealKeys(state, values), actions: [] });
    return rowAt(state, set, id) as Row;
  });
}

interface Edit {
  readonly values?: Row;
  readonly action?: QueuedAction;
  readonly isGuarded?: boolean;
}

/** Where an edit of `seen` starts: its row's changes so far, and the base that the new change gets. A removal has no `touched`. */
function locate(
  state: State,
  set: SetModel,
  seen: Row,
  touched?: readonly string[],
): { id: RowId; changes: readonly Change[]; base: Row | null } {
  const id = idOf(state, set, seen);
  const changes = state.ledger.stack(set.name, id)?.changes ?? NONE;
  const top = changes.at(-1);
  if (top && (top.op === "insert" || !top.base)) return { id, changes, base: null };
  const own = baseOf(state, set, id, seen);
  if (!top?.base) {
    if (!own) throw misuse(`This row of ${set.name} was added and then removed or rejected. Add it again.`);
    return { id, changes, base: own };
  }
  const from = own ?? blankBase(set, seen, top.base, touched);
  return { id, changes, base: mergeBases(set, top.base, from, state.cache.get(set, id), changes, touched) };
}

function amend(state: State, set: SetModel, seen: Row, edit: Edit): Row {
  // Taken now: if another tab makes this run again, the caller's object may have changed.
  const row = Object.isFrozen(seen) ? seen : { ...seen };
  return state.run((foreign) => {
    const patch = withRealKeys(state, edit.values ?? {});
    const { id, changes, base } = locate(state, set, row, Object.keys(patch));
    const top = changes.at(-1);
    if (top?.op === "delete" || (set.parent && !rowAt(state, set, id) && (top || state.cache.get(set, id)))) {
      // Another tab removed it in the same instant, which is as if it had done so just after this edit.
      if (foreign) return row;
      throw misuse(`This row of ${set.name} has been removed. Call rejectChanges to bring it back.`);
    }
    const open = top?.slot === state.ledger.open?.slot ? top : undefined;
    const isInsert = open?.op === "insert";
    // A value is no edit if the row will have it anyway, by its base or by an earlier changeset.
    const values: Record<string, unknown> = { ...open?.values };
    let isSame = !edit.action && !edit.isGuarded;
    for (const field in patch) {
      let beneath = base;
      for (const change of changes)
        if (change !== open && (change.op === "insert" || field in change.values)) beneath = change.values;
      const had = values[field];
      if (!isInsert && beneath && field in beneath && sameValue(patch[field], beneath[field])) delete values[field];
      else values[field] = patch[field];
      isSame &&= sameValue(had, values[field]);
    }
    const action = edit.action && withRealKeys(state, edit.action);
    const next: Recorded = {
      op: isInsert ? "insert" : "update",
      draft: open?.draft,
      base: isInsert ? open.base : base,
      values,
      actions: action ? [...(open?.actions ?? []), action] : (open?.actions ?? NONE),
      isGuarded: open?.isGuarded || edit.isGuarded,
      errors: open?.errors?.filter(({ field }) => field !== null && !(field in patch)),
    };
    if (isInsert && !isSame) state.ledger.replace(open, { ...open, ...next });
    else if (!isSame) record(state, set, id, next);
    return rowAt(state, set, id) ?? viewOf(changes) ?? row;
  });
}

/** A changeset that new edits are joined with, so that its changes can still be altered or dropped. */
const isAmendable = ({ ledger }: State, { slot }: Change): boolean =>
  ["open", "parked"].includes(ledger.changeset(slot)?.state as string);

/** An edit of the row will become part of its insert, and so needs no other permission. */
function isUninserted(state: State, set: SetModel, id: RowId): boolean {
  const insert = state.ledger.stack(set.name, id)?.changes.findLast(({ op }) => op === "insert");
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
  return amend(state, set, seen, { values: readValues(set, writable, patch, seen, state.cache.get(set, id)) });
}

export function queueAction(state: State, set: SetModel, seen: Row, name: string, input: unknown): void {
  amend(state, set, seen, { action: { name, input: detached(input) } });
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
    const { id, changes, base } = locate(state, set, row);
    const top = changes.at(-1);
    if (top?.op === "delete") return;
    const isUnsent = isUninserted(state, set, id);
    if (!isUnsent) mustAllow(set, "delete");
    rejectChildren(state, set, id, (change) => isUnsent || isAmendable(state, change));
    // Until a queued insert gives it the stored row, the draft stands in, so that a further `add` replaces that row.
    record(state, set, id, {
      op: "delete",
      base: base ?? viewOf(changes) ?? null,
      values: {},
      actions: [],
      isGuarded: top?.isGuarded,
    });
  });
}
