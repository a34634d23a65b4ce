import { pick, type Row, sameFields, sameValue } from "#protocol";
import type { Bases, EditedRow } from "../bases/bases.js";
import type { SavedWrite } from "../bases/saved-write.js";
import { type Base, baseOn } from "../ledger/base.js";
import type { Change } from "../ledger/change.js";
import { CLIENT, writerOf } from "../ledger/changeset.js";
import { expectedBase, expectedRow, withBase } from "../ledger/expected-row.js";
import type { Ledger } from "../ledger/ledger.js";
import { misuse } from "../model/misuse.js";
import type { SetModel } from "../model/sets.js";
import { addsUp } from "./merge-fields.js";

// A field that merges, in a change that is built on another writer's. That one may yet be merged, or dropped, so one rule
// holds throughout: from its original to its value, a change has its own writer's pending amounts, and nobody else's.
// What the row showed of the others is in both. Such an original need not be a value that the store ever had, so the
// change is written as it is only where the store has just that. Anywhere else it conflicts, and is merged.

export function mergingFieldsOf(set: SetModel, { values }: Change): string[] {
  return [...set.merges.keys()].filter((field) => field in values);
}

const originalOf = (change: Change, field: string): unknown => expectedRow(change)?.[field];

/** Any of these may show in a field that no later one sets, also one that an edit of the row does not stand on. */
const sealedChangesTo = (ledger: Ledger, { set, id }: EditedRow): Change[] =>
  ledger.changesTo(set.name, id).filter(({ slot }) => !ledger.isIn(slot, "open"));

/** The last of the changes to set a field, and the last of the editing writer's own to do so. */
export function lastSetters(ledger: Ledger, { seen, changes }: EditedRow, field: string): (Change | undefined)[] {
  const setters = changes.filter(({ values }) => field in values);
  return [setters.at(-1), setters.findLast((change) => ledger.writerOf(change) === seen.writer)];
}

/** What is left of a shown value without its writer's `own` amounts. Undefined if they cannot be taken out. */
export function withoutOwn(set: SetModel, field: string, shown: unknown, own: Change): unknown {
  const original = originalOf(own, field);
  return original === undefined ? undefined : set.merges.get(field)?.(own.values[field], original, shown);
}

/**
 * For an edit that does not merge with its writer's pending value. If it was made from another writer's, no change could
 * have just this writer's edits: it would lose an earlier one, or repeat the other's.
 */
export function refuseIfMadeFromOthers(ledger: Ledger, row: EditedRow, field: string, shown: unknown): void {
  const { seen, set } = row;
  const isSource = (change: Change): boolean =>
    ledger.writerOf(change) !== seen.writer && sameValue(change.values[field], shown);
  if (!sealedChangesTo(ledger, row).some(isSource)) return;
  throw misuse(
    `${set.name}.${field} shows another editor's queued value, which does not merge with the one queued here. Edit it once both are saved.`,
  );
}

/**
 * The row as an edit of these shown values stands on it. Another writer's value may hide this writer's pending amount.
 * The edit then goes on from its own writer's changes alone.
 */
export function footingOf(
  ledger: Ledger,
  row: EditedRow,
  shownValues: readonly { field: string; shown: unknown }[],
): EditedRow {
  const isOwn = (change: Change): boolean => ledger.writerOf(change) === row.seen.writer;
  if (!row.builtOn) {
    if (!ledger.hasEditors) return row;
    // An editor's own count too: once it is closed, the client may resolve them without the open change that it has kept.
    const involvesEditor = (change: Change): boolean => row.seen.writer !== CLIENT || !isOwn(change);
    const isShared = sealedChangesTo(ledger, row).some(involvesEditor) || row.changes.some(({ builtOn }) => builtOn);
    return isShared ? { ...row, builtOn: [] } : row;
  }
  const hidesOwn = shownValues.some(({ field, shown }) => {
    const [last, own] = lastSetters(ledger, row, field);
    if (!last || !own || last === own || own.op === "insert") return false;
    const showsOwn = last.builtOn?.includes(own.slot) && sameValue(last.values[field], shown);
    return !showsOwn || withoutOwn(row.set, field, shown, own) === undefined;
  });
  return hidesOwn ? { ...row, changes: row.changes.filter(isOwn), builtOn: [] } : row;
}

/** An edit has no amount but those that its writer has sealed. Another writer's change may have its value by chance. */
export function addsNothing(ledger: Ledger, row: EditedRow, field: string, original: unknown, value: unknown): boolean {
  const [, own] = lastSetters(ledger, { ...row, changes: sealedChangesTo(ledger, row) }, field);
  if (!own) return sameValue(value, original);
  return sameValue(value, own.values[field]) && sameValue(original, originalOf(own, field));
}

/** The originals of a change, once the amounts from `before` to `after` are no longer among its writer's pending ones. */
function pastAmounts(set: SetModel, originals: Row, before: Row, after: Row): Row {
  const moved: Record<string, unknown> = { ...originals };
  for (const [field, merge] of set.merges) {
    if (!(field in originals && field in after)) continue;
    const isOnIt = sameValue(originals[field], before[field]);
    const merged = isOnIt ? after[field] : merge(before[field], after[field], originals[field]);
    // A text that does not merge keeps its original. Any other could make someone's words look deleted.
    if (merged !== undefined) moved[field] = merged;
  }
  return moved;
}

/** A change's base after a move over some `writes`. Only its own writer's amounts move its originals. */
export function withShownOriginals(
  set: SetModel,
  change: Change,
  writer: string,
  moved: Base,
  writes: readonly SavedWrite[],
): Base {
  if (!change.builtOn) return moved;
  let originals = pick(mergingFieldsOf(set, change), expectedRow(change) ?? {});
  for (const write of writes) {
    if (writerOf(write) !== writer) continue;
    originals = pastAmounts(set, originals, write.before, pick(write.edited ?? [], write.after));
  }
  const isSame = sameFields(Object.keys(originals), originals, moved.row);
  return isSame ? moved : baseOn({ ...moved.row, ...originals }, moved.standIns);
}

/** The same change with other originals for some fields. */
function withOriginals(change: Change, originals: Row): Change {
  const base = expectedBase(change);
  return base ? withBase(change, { ...base, row: { ...base.row, ...originals } }) : change;
}

/** A resolution has given both changes one value, in which their edits can no longer be told apart. */
function wasChosenForBoth(set: SetModel, field: string, change: Change, later: Change): boolean {
  return !addsUp(set, field, later.values[field]) && sameValue(change.values[field], later.values[field]);
}

/** These changes are about to be dropped, or to become another writer's. Their writer's later ones must not keep their amounts. */
export function leaveOutOfLater(ledger: Ledger, sets: ReadonlyMap<string, SetModel>, leaving: readonly Change[]): void {
  if (!ledger.hasEditors) return;
  const isLeaving = new Set(leaving);
  for (const change of leaving) {
    const [set, before] = [sets.get(change.set), expectedRow(change)];
    if (!set?.merges.size || !before) continue;
    const chain = ledger
      .changesTo(change.set, change.id)
      .filter((each) => ledger.writerOf(each) === ledger.writerOf(change));
    let fields = mergingFieldsOf(set, change);
    for (const later of chain.slice(chain.indexOf(change) + 1)) {
      const shared = fields.filter((field) => field in later.values);
      // It has these amounts too, and they are left out in its turn.
      if (isLeaving.has(later)) fields = fields.filter((field) => !shared.includes(field));
      else if (later.op === "update" && later.base && shared.length > 0 && !ledger.isIn(later.slot, "sent")) {
        const separable = shared.filter((field) => !wasChosenForBoth(set, field, change, later));
        const originals = pastAmounts(set, pick(separable, later.base.row), before, change.values);
        ledger.replace(later, { ...withOriginals(later, originals), builtOn: later.builtOn ?? [] });
      }
    }
  }
}

/** Two changes are about to become one, on the later one's base. The earlier one's amounts need their originals there. */
export function withEarlierOriginals(set: SetModel | undefined, earlier: Change, later: Change): Change {
  if (!set || later.op !== "update" || !(earlier.builtOn ?? later.builtOn)) return later;
  const fields = mergingFieldsOf(set, earlier).filter((field) => !(field in later.values));
  return fields.length > 0 ? withOriginals(later, pick(fields, expectedRow(earlier) ?? {})) : later;
}

/** Whether a change will find the values that it was made from, once the row's changes `ahead` of it are saved. */
export function findsOriginals(
  { ledger, cache }: Bases,
  set: SetModel,
  change: Change,
  ahead: readonly Change[],
): boolean {
  if (!change.builtOn || change.op !== "update" || !change.base) return true;
  const isOwn = (each: Change): boolean => ledger.writerOf(each) === ledger.writerOf(change);
  return mergingFieldsOf(set, change).every((field) => {
    const original = originalOf(change, field);
    const setters = ahead.filter(({ values }) => field in values);
    const last = setters.at(-1);
    if (!last) return sameValue(original, cache.get(set, change.id)?.[field]);
    if (isOwn(last)) return sameValue(original, originalOf(last, field));
    return !setters.some(isOwn) && sameValue(original, last.values[field]);
  });
}
