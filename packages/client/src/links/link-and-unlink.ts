import { type Row, type RowId, rowId } from "#protocol";
import { isOrphaned } from "../compositions/family.js";
import { withParentVersion } from "../compositions/parent-version.js";
import { mustAllow, recordInsert, remove, valuesToAdd } from "../edit/edits.js";
import { takeBackRemoval } from "../edit/link-rows.js";
import { builtOnOf } from "../edit/other-writers.js";
import { recordEdit } from "../edit/record-edit.js";
import { draftFor } from "../model/draft.js";
import { misuse } from "../model/misuse.js";
import { idIn, rootOf, type SetModel } from "../model/sets.js";
import { isTemporary } from "../model/temporary-keys.js";
import type { Writer } from "../state/writer.js";

// A link is an insert of a link row's key, and an unlink a delete of that. The server takes either for done if the store
// is as wanted. So the client need not know what is stored, but must not take what it has not loaded for absent:
//
// | The link row is     | `link`    | `link`, `unlink` | `unlink`  | `unlink`, `link` |
// | ------------------- | --------- | ---------------- | --------- | ---------------- |
// | shown               | no edit   | a delete         | a delete  | no edit          |
// | known to be absent  | an insert | no edit          | a delete  | an insert        |
// | never loaded        | an insert | a delete         | a delete  | an insert        |
//
// What only another writer's unsaved change shows counts as never loaded, since that change may yet be given up.

interface End {
  readonly set: SetModel;
  readonly key: Row;
}

/** Two rows, and the key of the row of `table` that links them. */
export interface Pair {
  readonly table: SetModel;
  readonly ends: readonly End[];
  readonly key: Row;
}

export function link(writer: Writer, pair: Pair): void {
  const { state } = writer;
  const { table } = pair;
  const values = valuesToAdd(writer, table, pair.key);
  mustNeedOnlyKey(table);
  const shown = draftFor(table, values);
  state.run(() => {
    const removed = pair.ends.find((end) => isRemoved(writer, end));
    if (removed)
      throw misuse(`This row of ${removed.set.name} has been removed or rejected, so nothing can link to it.`);
    const draft = withParentVersion(writer, table, state.bases.keys.within(shown));
    const id = rowId(table.key, draft);
    takeBackRemoval(writer, table, id);
    if (writer.rowAt(table, id) && !isOthersDoing(writer, table, id)) return;
    const mayExist = table.description.allow.includes("delete") && !isKnownToBeAbsent(writer, pair, draft);
    recordInsert(writer, table, draft, values, mayExist);
  });
}

export function unlink(writer: Writer, { table, key }: Pair): void {
  writer.state.batch(() => {
    const shown = writer.get(table, key);
    if (shown) remove(writer, writer.see(table, shown));
    else removeUnseen(writer, table, key);
    // To cancel the writer's own link may uncover one that someone else has made since.
    const uncovered = writer.get(table, key);
    if (uncovered) remove(writer, writer.see(table, uncovered));
  });
}

/** Whether the row is there, or gone, by another writer's unsaved change. */
function isOthersDoing(writer: Writer, table: SetModel, id: RowId): boolean {
  const last = writer.stack(table.name, id)?.changes.findLast(({ op }) => op === "insert" || op === "delete");
  return !!last && !writer.owns(last);
}

/** The delete has only the row's key to go by. */
function removeUnseen(writer: Writer, table: SetModel, given: Row): void {
  const { state } = writer;
  mustAllow(table, "delete");
  state.run(() => {
    const key = state.bases.keys.within(table.description.spellKeys?.(given) ?? given);
    const id = idIn(table, rowId(table.key, key));
    const changes = writer.stack(table.name, id)?.changes ?? [];
    // Nothing is stored under a temporary key, and a removed parent takes its children along.
    const isNeedless = Object.values(key).some(isTemporary) || isOrphaned(writer, table, key);
    const isUnlinked = changes.at(-1)?.op === "delete" && !isOthersDoing(writer, table, id);
    if (isUnlinked || (isNeedless && changes.length === 0)) return;
    const removedRow = Object.freeze(withParentVersion(writer, table, key));
    const stacked = { set: table, id, changes };
    const builtOn = builtOnOf(writer, stacked, removedRow, undefined);
    recordEdit(writer, stacked, { op: "delete", removedRow, values: {}, actions: [], builtOn });
  });
}

function mustNeedOnlyKey({ name, key, roles, description }: SetModel): void {
  const required = [...roles.insertable].filter((field) => description.fields[field]?.required && !key.includes(field));
  if (required.length === 0) return;
  throw misuse(`A row of ${name} needs ${required.join(", ")}. Use ${name}.add, or give each such column a default.`);
}

function isRemoved(writer: Writer, { set, key }: End): boolean {
  if (writer.get(set, key)) return false;
  return Object.values(key).some(isTemporary) || !!writer.stack(set.name, idIn(set, rowId(set.key, key)));
}

/** An earlier save of this client's removes it, an end is new, or the cache would have the row if there was one. */
function isKnownToBeAbsent(writer: Writer, { table, ends }: Pair, draft: Row): boolean {
  const { cache, feed } = writer.state;
  const lastOp = ({ set, key }: End): string | undefined =>
    writer.stack(set.name, rowId(set.key, key))?.changes.findLast(({ op }) => op === "insert" || op === "delete")?.op;
  if (lastOp({ set: table, key: draft }) === "delete" || ends.some((end) => lastOp(end) === "insert")) return true;
  const { isPulled, syncFilter } = rootOf(table);
  if (isPulled && !syncFilter && feed.cursor?.isEstablished) return true;
  return cache.knownRegions.some(({ set, test }) => set === table && test(draft));
}
