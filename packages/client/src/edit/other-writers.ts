import { type Row, type RowId, valueId } from "#protocol";
import { othersDraft } from "../bases/base-of.js";
import type { EditedRow } from "../bases/bases.js";
import type { SeenRow } from "../bases/seen-row.js";
import type { Change } from "../ledger/change.js";
import { type Changeset, writerOf } from "../ledger/changeset.js";
import { inBoth } from "../ledger/fold.js";
import { ownTemporaryKeys } from "../ledger/temporary-keys.js";
import { leaveOutOfLater } from "../merges/across-writers.js";
import type { SetModel } from "../model/sets.js";
import { isTemporary, temporaryKeysIn } from "../model/temporary-keys.js";
import type { Writer } from "../state/writer.js";
import { openChangeOf, type Stacked } from "./record-edit.js";

// What an edit has to do with the other writers of its client. None of it costs a client that has no editors anything.

/**
 * The other writers' changesets that a new change is built on. For its own row, that is what the row showed. A document's
 * other rows are not passed in. A change to them counts as shown if the writer has read the document's sets since it was
 * sealed. A new row has no older base, so for it every such change counts.
 */
export function builtOnOf(
  writer: Writer,
  row: Stacked & { readonly seen?: SeenRow },
  shows: Row,
  onRow: Change["builtOn"],
): Change["builtOn"] {
  const { ledger, bases, documents } = writer.state;
  if (!bases.hasOtherWriters(writer.id)) return undefined;
  const isShown = (slot: string): boolean => !row.seen || writer.hasRead(row.set, ledger.changeset(slot) as Changeset);
  const isBeside = (slot: string): boolean =>
    !writer.owns({ slot }) && !ledger.changeAt(slot, row.set.name, row.id) && isShown(slot);
  const beside = documents.slotsAround(row.set, shows).filter(isBeside);
  const builtOn = beside.length > 0 ? [...(onRow ?? []), ...beside] : onRow;
  const open = openChangeOf(writer, row);
  return open ? inBoth(open.builtOn, builtOn) : builtOn;
}

/** The writer has removed the row, and another's edit, which never saw that, still shows it. */
export function isRemovedBeneathOthers(writer: Writer, set: SetModel, id: RowId): boolean {
  if (!writer.state.bases.hasOtherWriters(writer.id)) return false;
  const decides = (change: Change): boolean => writer.owns(change) || change.op === "insert" || !!change.isRestore;
  return writer.stack(set.name, id)?.changes.findLast(decides)?.op === "delete";
}

/** A draft that another writer has not sealed may never be saved, so nothing may refer to it. */
export function refuseOthersDrafts(writer: Writer, set: SetModel, values: Row): void {
  const { ledger, bases } = writer.state;
  if (!bases.hasOtherWriters(writer.id)) return;
  for (const [field, value] of Object.entries(values)) {
    for (const key of temporaryKeysIn(value)) {
      if (!isTemporary(bases.keys.of(key)) || isFiledDraft(writer, key)) continue;
      const others = ledger.changesets.filter((each) => each.state === "open" && !writer.owns(each));
      if (others.some(({ slot }) => [...ledger.contents(slot)].some((change) => bringsKey(change, key))))
        throw othersDraft(`${set.name}.${field} refers to`);
    }
  }
}

const bringsKey = (change: Change, key: unknown): boolean =>
  ownTemporaryKeys(change).some(([, each]) => valueId(each) === valueId(key));

/** A draft is mostly filed under its temporary key, and a long queue need not then be read to find it. */
export function isFiledDraft(writer: Writer, key: unknown): boolean {
  return [...writer.state.sets.keys()].some((set) => {
    const first = writer.stack(set, valueId(key))?.changes[0];
    return !!first && bringsKey(first, key);
  });
}

/**
 * A closed editor's parked changeset is the client's, and an edit of its row is how the client corrects it. So the client
 * becomes the writer of all that the editor has sealed. Not if it has changes of its own to those rows, which would
 * then be joined with changes that they never showed. True if it has taken any over.
 */
export function takeOverParked(writer: Writer, { changes, builtOn }: EditedRow): boolean {
  const { ledger } = writer.state;
  const top = changes.at(-1);
  if (!builtOn || !top || writer.owns(top) || !writer.answersFor(top)) return false;
  const theirs = ledger.queue.filter((each) => writerOf(each) === ledger.writerOf(top));
  if (!theirs.some(({ state }) => state === "parked")) return false;
  const rows = theirs.flatMap(({ slot }) => [...ledger.contents(slot)]);
  if (rows.some(({ set, id }) => ledger.changesTo(set, id).some(writer.owns))) return false;
  // What a kept editor has left open was made on these, which are from now on another writer's.
  leaveOutOfLater(ledger, writer.state.sets, rows);
  const kept = ledger.openOf(ledger.writerOf(top));
  for (const { slot, set, id } of rows) {
    const later = kept && ledger.changeAt(kept.slot, set, id);
    if (later) ledger.replace(later, { ...later, builtOn: [...(later.builtOn ?? []), slot] });
  }
  for (const each of theirs) ledger.putChangeset(each.slot, { ...each, writer: writer.id });
  return true;
}
