import { follow, IfmatchError, pick, type Row, type RowId, rowId, type WriteOperation } from "#protocol";
import { nextBase } from "../bases/base-of.js";
import type { EditedRow } from "../bases/bases.js";
import { REMOVE } from "../bases/intent.js";
import type { SeenRow } from "../bases/seen-row.js";
import { draftShown } from "../bases/shown.js";
import { readHandBack, untouchedFields } from "../bases/untouched.js";
import { withParentVersion } from "../compositions/parent-version.js";
import type { Change } from "../ledger/change.js";
import { CLIENT } from "../ledger/changeset.js";
import { isCheckOnly } from "../ledger/stack.js";
import { draftFor } from "../model/draft.js";
import { misuse } from "../model/misuse.js";
import { without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
import type { Writer } from "../state/writer.js";
import { amend } from "./amend.js";
import { isLink, linksTo, takeBackRemoval, undoesRemoval } from "./link-rows.js";
import { dropFields, lostFields } from "./lost-fields.js";
import { dropNeedlessRemoval, noteTaken } from "./needless-removal.js";
import { builtOnOf, refuseOthersDrafts, takeOverParked } from "./other-writers.js";
import { isAmendable, recordEdit } from "./record-edit.js";
import { rejectChildren, rejectRow } from "./reject.js";
import { actionInput, plainValues, readValues, writableValues } from "./values.js";

export function mustAllow(set: SetModel, op: WriteOperation): void {
  if (!set.description.allow.includes(op))
    throw new IfmatchError("FORBIDDEN", `The service does not allow ${op} on ${set.name}.`);
}

/** Where a key ignores case, a row that is added under another spelling of a shown row's key is added under that key. */
function underTakenKey(writer: Writer, set: SetModel, values: Row): Row {
  if (!set.description.foldId || !follow(values, set.key, set.key)) return values;
  const [id] = writer.state.cache.find(set, set.key, rowId(set.key, values));
  const taken = id !== undefined && writer.rowAt(set, id);
  return taken ? { ...values, ...pick(set.key, taken) } : values;
}

/** The values of a new row, as its insert will have them. */
export function valuesToAdd(writer: Writer, set: SetModel, given: unknown): Row {
  mustAllow(set, "insert");
  const values = underTakenKey(writer, set, readValues(set, set.roles.insertable, given));
  refuseOthersDrafts(writer, set, values);
  return values;
}

export function add(writer: Writer, set: SetModel, given: unknown): Row {
  const { state } = writer;
  const values = valuesToAdd(writer, set, given);
  const shown = draftFor(set, values);
  return state.run((foreign) => {
    const draft = withParentVersion(writer, set, state.bases.keys.within(shown));
    const id = rowId(set.key, draft);
    if (undoesRemoval(writer, set, id, draft, values)) {
      takeBackRemoval(writer, set, id);
      const row = writer.rowAt(set, id);
      if (row) return row;
    }
    const stack = writer.stack(set.name, id);
    if (stack?.view && !isCheckOnly(stack)) {
      throw misuse(
        `${set.name} already has ${foreign ? "another tab's " : ""}unsaved edits under this key. Update that row, or remove it first.`,
      );
    }
    recordInsert(writer, set, draft, values);
    return writer.rowAt(set, id) as Row;
  });
}

export function recordInsert(writer: Writer, set: SetModel, draft: Row, values: Row, mayExist?: boolean): void {
  const { ledger, bases } = writer.state;
  const id = rowId(set.key, draft);
  // If the store has this key, that is a conflict for the server to report, so an earlier check has no more to say.
  const top = writer.stack(set.name, id)?.changes.at(-1);
  if (top?.op === "check" && top.slot === writer.open?.slot) ledger.replace(top, undefined);
  const changes = writer.stack(set.name, id)?.changes ?? [];
  const row = { set, id, changes };
  // The key is free by another writer's removal, which must go first.
  const removals = changes.filter((change) => !writer.owns(change)).map(({ slot }) => slot);
  const builtOn = builtOnOf(writer, row, draft, removals.length > 0 ? removals : undefined);
  recordEdit(writer, row, {
    op: "insert",
    draft,
    replacedRow: null,
    mayExist,
    values: bases.keys.within(values),
    actions: [],
    builtOn,
  });
}

/** Finds the row that is to be edited. A parked change that it shows may become the writer's own by that. */
function locateForEdit(writer: Writer, seen: SeenRow): EditedRow {
  const { state } = writer;
  const row = state.bases.locate(seen);
  if (!row.builtOn || writer.id !== CLIENT) return row;
  return state.run(() => takeOverParked(writer, state.bases.locate(seen))) ? state.bases.locate(seen) : row;
}

/** An edit of the row will become part of its insert, and so needs no other permission. */
function isUninserted(writer: Writer, { changes }: EditedRow): boolean {
  const insert = writer.state.ledger.amendableEnd(changes).findLast(({ op }) => op === "insert");
  return !!insert && isAmendable(writer, insert);
}

/** Until it is inserted, a row's other fields are open too. Its key and its parent are how it is found. */
function draftFields({ roles, key, parent }: SetModel): Set<string> {
  return new Set([...roles.insertable].filter((field) => !key.includes(field) && !parent?.from.includes(field)));
}

export function update(writer: Writer, seen: SeenRow, patch: unknown): Row {
  const { state } = writer;
  const { bases } = state;
  const { set } = seen;
  let row = locateForEdit(writer, seen);
  const isDraft = isUninserted(writer, row);
  if (!isDraft) mustAllow(set, "update");

  const given = plainValues(set, patch);
  const handBack = readHandBack(seen, given);
  const lost = lostFields(state, row);
  const edits = without([...lost, ...untouchedFields(bases, row, handBack)], given);
  const values = writableValues(set, isDraft ? draftFields(set) : set.roles.updatable, edits, seen.row, row.cached);
  if (lost.length > 0) {
    const { id } = row;
    state.run(() => dropFields(writer, set, id, lost));
    row = bases.locate(seen);
  }
  const isFromCopy = seen.isCopy && handBack.isWhole;
  bases.recentEdits.add(set, row.id, { before: row.view ?? row.cached, values, isFromCopy });
  return amend(writer, row, { kind: "values", values });
}

export function queueAction(writer: Writer, seen: SeenRow, name: string, input: unknown): void {
  const action = { name, input: actionInput(seen.set, name, input) };
  amend(writer, locateForEdit(writer, seen), { kind: "action", action });
}

export function ensureUnchanged(writer: Writer, seen: SeenRow): void {
  const { roles, description } = seen.set;
  if (roles.tokens.length === 0) {
    throw misuse(
      `${description.entity} has no token, so nothing can show that a row is unchanged. Mark a timestamp or a concurrencyCheck.`,
    );
  }
  amend(writer, locateForEdit(writer, seen), { kind: "guard" });
}

/** The server would refuse a link to a row that the same changeset removes. A new row takes all its new link rows along. */
function dropNewLinks(writer: Writer, set: SetModel, id: RowId, isUnsent: boolean): void {
  const { sets } = writer.state;
  const goes = (change: Change): boolean =>
    isUnsent ? change.op === "insert" && !change.replacedRow : isLink(sets, change);
  for (const insert of linksTo(writer, set, id).filter((change) => goes(change) && isAmendable(writer, change)))
    rejectRow(writer, sets.get(insert.set) as SetModel, insert.id, (change) => change === insert);
}

export function remove(writer: Writer, seen: SeenRow): void {
  const { state } = writer;
  const { bases } = state;
  const target = locateForEdit(writer, seen);
  state.run((foreign) => {
    const row = foreign ? bases.locate(seen) : target;
    const { set, id } = row;
    const base = nextBase(bases, row, REMOVE);
    const top = row.changes.at(-1);
    if (top?.op === "delete") return;
    const isUnsent = isUninserted(writer, row);
    if (!isUnsent) mustAllow(set, "delete");
    rejectChildren(writer, set, id, (change) => (isUnsent ? writer.owns(change) : isAmendable(writer, change)));
    dropNewLinks(writer, set, id, isUnsent);
    const builtOn = builtOnOf(writer, row, seen.row, row.builtOn);
    // Until a queued insert gives it the stored row, the draft stands in, so that a further `add` replaces that row.
    const removedRow = base?.row ?? draftShown(bases, row) ?? row.view ?? null;
    recordEdit(writer, row, { op: "delete", removedRow, values: {}, actions: [], isGuarded: top?.isGuarded, builtOn });
    const removal = !row.cached && bases.lineage.removalOf(set, id);
    if (removal) noteTaken(writer, removal);
    else dropNeedlessRemoval(writer, set.name, id);
  });
}
