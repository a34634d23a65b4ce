import type { RowId } from "#protocol";
import { noteDiscarded } from "../bases/entered.js";
import { childrenOf } from "../compositions/family.js";
import type { Change } from "../ledger/change.js";
import { leaveOutOfLater } from "../merges/across-writers.js";
import { type SetModel, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Writer } from "../state/writer.js";
import { linksTo } from "./link-rows.js";

type Test = (change: Change) => boolean;

/** Drops the changes that pass `test` from every row that this one owns through a composition. */
export function rejectChildren(writer: Writer, set: SetModel, id: RowId, test: Test): boolean {
  let isComplete = true;
  for (const child of set.children) {
    for (const each of childrenOf(writer, child, id)) isComplete = rejectRow(writer, child, each, test) && isComplete;
  }
  return isComplete;
}

export function rejectRow(writer: Writer, set: SetModel, id: RowId, test: Test): boolean {
  const isComplete = rejectChildren(writer, set, id, test);
  const changes = answeredFor(writer, set.name, id);
  // Without its insert, a new row's later changes have no row.
  const insert = changes.findIndex((change) => change.op === "insert" && test(change));
  const dropped = changes.filter((change, at) => (insert >= 0 && at > insert) || test(change));
  return dropUnsent(writer.state, dropped) && isComplete;
}

/** An open editor's changes are never dropped by another writer. */
function answeredFor(writer: Writer, set: string, id: RowId): Change[] {
  return writer.state.ledger.changesTo(set, id).filter(writer.answersFor);
}

/** With `areAmountsOut`, the caller has already taken their amounts out of later changes. */
export function dropUnsent(state: State, changes: readonly Change[], { areAmountsOut = false } = {}): boolean {
  const { ledger, bases, sets } = state;
  const unsent = changes.filter(({ slot }) => !ledger.isIn(slot, "sent"));
  const inserts = unsent.filter(({ op }) => op === "insert").map((each) => [state.writerOf(each), each] as const);
  for (const change of unsent) noteDiscarded(bases, sets.get(change.set), change);
  if (!areAmountsOut) leaveOutOfLater(ledger, sets, unsent);
  for (const change of unsent) ledger.replace(change, undefined);
  for (const [writer, insert] of inserts) dropLooseLinks(writer, insert);
  return unsent.length === changes.length;
}

/** A change has been dropped. If that was the insert of its row, the links to the row could never be saved. */
export function dropLooseLinks(writer: Writer, { op, set: name, id }: Change): void {
  const { ledger, sets, editors } = writer.state;
  const set = sets.get(name);
  if (op !== "insert" || !set?.linkTables.length || writer.rowAt(set, id)) return;
  // An open editor never touches a save that is queued.
  const mayDrop = (change: Change): boolean =>
    writer.answersFor(change) && !(editors.has(writer.id) && ledger.isIn(change.slot, "queued"));
  dropUnsent(writer.state, linksTo(writer, set, id).filter(mayDrop));
}

/** False if some of the edits are in a changeset that the server may have, and so had to stay. */
export function rejectChanges(writer: Writer, set?: SetModel, target?: unknown): boolean {
  const { state } = writer;
  if (set && target !== undefined)
    return state.run(() => rejectRow(writer, set, state.bases.keys.idOf(set, target), () => true));
  const all = writer.changesets.filter(writer.answersFor).flatMap(({ slot }) => [...state.ledger.contents(slot)]);
  const names = set && withDescendants(set).map(({ name }) => name);
  // By row, so that running it again spares what another tab has just added, which this user never saw.
  const rows = all.filter((change) => names?.includes(change.set) ?? true);
  return state.run(() =>
    rows.reduce((done, { set: name, id }) => dropUnsent(state, answeredFor(writer, name, id)) && done, true),
  );
}
