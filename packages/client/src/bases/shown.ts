import { type Row, sameFields } from "#protocol";
import { type Base, baseOn } from "../ledger/base.js";
import { type Change, shownDraftOf } from "../ledger/change.js";
import { expectedBase, expectedRow } from "../ledger/expected-row.js";
import { differing } from "../ledger/fold.js";
import type { Ledger } from "../ledger/ledger.js";
import { editedFields, type Stack, viewOf } from "../ledger/stack.js";
import { without } from "../model/rows.js";
import type { Bases, EditedRow } from "./bases.js";
import type { SeenRow } from "./seen-row.js";

// Every writer sees the sealed changesets, so a row that is edited may show another writer's change. The edit is then
// built on that changeset: it waits for it, and moves over it. It owes nothing to one that its row did not show.

/** An action's effect shows only once it is saved. */
export const isVisible = ({ op, values, isRestore }: Change): boolean =>
  op !== "update" || !!isRestore || Object.keys(values).length > 0;

/**
 * Of a row's changes, those that its view is sure to show: the last, those that it stands on, and those whose fields no
 * later one sets. Any other may be hidden by a later one that never saw it.
 */
export function changesShown(ledger: Ledger, changes: readonly Change[]): readonly Change[] {
  const top = changes.at(-1);
  if (!top || !ledger.hasEditors || changes.length === 1) return changes;
  const shown = new Set(ledger.standingUnder(ledger.standpointOf(top), changes));
  if (shown.size === changes.length) return changes;
  const covered = new Set<string>();
  for (const change of changes.toReversed()) {
    if (change.op === "delete") break;
    const fields = Object.keys(change.values);
    if (fields.length > 0 && !fields.some((field) => covered.has(field))) shown.add(change);
    if (change.op === "insert") break;
    for (const field of fields) covered.add(field);
  }
  return changes.filter((change) => shown.has(change));
}

/**
 * The server's row that a view shows beneath its edits. That is its last change's base. But a view rests on its first
 * change, and if that is another writer's, it may have been made on an older row. Null for a draft.
 */
export function baseShown(ledger: Ledger, { changes, view }: Stack): Base | null {
  const [first, top] = [changes[0], changes.at(-1)] as [Change, Change];
  const base = top.op === "insert" ? null : expectedBase(top);
  if (!base || !view || ledger.writerOf(first) === ledger.writerOf(top)) return base;
  if (!expectedRow(first) || changes.some(({ op }) => op === "insert" || op === "delete")) return base;
  const older = differing(without([...editedFields(changes)], view), base.row);
  return Object.keys(older).length > 0 ? baseOn({ ...base.row, ...older }, base.standIns) : base;
}

/**
 * The slots of the sealed changes that a row showed, of which some may since have been saved or dropped. `pending` are
 * the row's changes now. A copy has only its values to go by: it shows them if it has every value that they set.
 */
export function slotsShown(ledger: Ledger, { origin, row, isCopy }: SeenRow, pending: readonly Change[]): string[] {
  const slotsOf = (changes: readonly Change[]): string[] => changes.filter(isVisible).map(({ slot }) => slot);
  if (origin) return slotsOf(origin.isTopOpen ? origin.changes.slice(0, -1) : origin.changes);
  const sealed = changesShown(ledger, pending).filter(({ slot }) => !ledger.isIn(slot, "open"));
  const open = pending.find(({ slot }) => ledger.isIn(slot, "open"));
  const fields = [...editedFields(sealed)].filter((field) => !(field in (open?.values ?? {})));
  const view = viewOf(sealed);
  // A frozen row may have come from the cache, and have those values by chance.
  const mayShowThem = !!view && (isCopy || fields.length > 0);
  return mayShowThem && sameFields(fields, row, view) ? slotsOf(sealed) : [];
}

/** For an edit of a row that awaits its insert, that insert as the row showed it. Only editors need it. */
export function draftShown(bases: Bases, { seen, changes }: EditedRow): Row | undefined {
  if (!bases.hasOtherWriters(seen.writer)) return undefined;
  const shown = seen.origin?.changes ?? changes;
  const insert = shown.findLast(({ op }) => op === "insert");
  const draft = insert ? viewOf([insert]) : shown.map(shownDraftOf).find(Boolean);
  return draft && bases.keys.within(draft);
}

/** What a new edit of the row is built on. Undefined if the row showed nothing of another writer's. */
export function builtOnRow(ledger: Ledger, seen: SeenRow, pending: readonly Change[]): string[] | undefined {
  const isOthers = (slot: string): boolean => !!ledger.changeset(slot) && ledger.writerOf({ slot }) !== seen.writer;
  const slots = slotsShown(ledger, seen, pending).filter(isOthers);
  const top = seen.origin?.changes.at(-1);
  return slots.length > 0 || (top && isOthers(top.slot)) ? slots : undefined;
}
