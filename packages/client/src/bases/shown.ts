import { PARENT_VERSION, type Row, sameFields, sameValue } from "#protocol";
import { type Base, baseOn } from "../ledger/base.js";
import { type Change, shownDraftOf } from "../ledger/change.js";
import { expectedBase, expectedRow } from "../ledger/expected-row.js";
import { differing } from "../ledger/fold.js";
import type { Ledger } from "../ledger/ledger.js";
import { editedFields, type Stack, viewOf } from "../ledger/stack.js";
import { noVersion } from "../model/draft.js";
import { without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";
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
 * The server's row that a view shows beneath its edits, or null for a draft. That is its last change's base, unless other
 * writers' changes were made on another version of the row:
 *
 * | The view has                                                   | The base then has                        |
 * | -------------------------------------------------------------- | ---------------------------------------- |
 * | its unedited fields from the first change, which is another's  | those fields, and so that version        |
 * | another's value, which was made from another original          | that original, and a version of no row's |
 */
export function baseShown(ledger: Ledger, set: SetModel, { changes, view }: Stack): Base | null {
  const [first, top] = [changes[0], changes.at(-1)] as [Change, Change];
  const base = top.op === "insert" ? null : expectedBase(top);
  if (!base || !view || !ledger.hasEditors) return base;
  if (!expectedRow(first) || changes.some(({ op }) => op === "insert" || op === "delete")) return base;
  const isOthers = (change: Change): boolean => ledger.writerOf(change) !== ledger.writerOf(top);
  const edited = [...editedFields(changes)];
  const shown: Record<string, unknown> = isOthers(first) ? { ...differing(without(edited, view), base.row) } : {};
  // A field that merges has an original of its own in each change.
  for (const field of edited.filter((each) => !set.merges.has(each))) {
    const setter = changes.findLast(({ values }) => field in values) as Change;
    const theirs = isOthers(setter) && expectedRow(setter);
    if (!theirs || sameValue(theirs[field], base.row[field])) continue;
    shown[field] = theirs[field];
    if (set.roles.timestamp) shown[set.roles.timestamp] = noVersion(set);
    if (set.parent) shown[PARENT_VERSION] = noVersion(set.parent.set);
  }
  return Object.keys(shown).length > 0 ? baseOn({ ...base.row, ...shown }, base.standIns) : base;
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
