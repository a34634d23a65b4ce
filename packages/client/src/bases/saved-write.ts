import { type OwnWrite, pick, type Row, type RowId, rebase, sameFields, sameValue } from "#protocol";
import { type Base, baseOn, type StandIns } from "../ledger/base.js";
import { type WriterId, writerOf } from "../ledger/changeset.js";
import { differing } from "../ledger/fold.js";
import { type Standpoint, standsOn } from "../ledger/standpoint.js";
import { draftFor, standInFields } from "../model/draft.js";
import { without } from "../model/rows.js";
import type { SetModel } from "../model/sets.js";

/** What one of this client's accepted saves did to one row. */
export interface SavedWrite extends OwnWrite {
  readonly set: string;
  readonly id: RowId;
  /** Whose changeset it was. Absent for the client's own. */
  readonly writer?: WriterId | undefined;
  /** That changeset's slot. A tab that knows no editors does not say. */
  readonly slot?: string | undefined;
  readonly isInsert: boolean;
  /** It removed the row. `before` then has only the tokens. */
  readonly isGone?: boolean;
  /** It ran an action, whose effect no row showed before it was saved. */
  readonly hasActions?: true;
  /** The fields that the user set: any other change was server code's. A tab that knows no side effects does not say. */
  readonly edited?: readonly string[];
  /** Those of `after`'s fields that have only their draft's stand-ins. */
  readonly standIns?: StandIns;
}

export type Signature = Pick<SavedWrite, "writer" | "slot">;

/**
 * Whether an edit moves over one of this client's saves, and so does not conflict with it.
 *
 * | The save is                                                          | The edit      |
 * | -------------------------------------------------------------------- | ------------- |
 * | its own writer's                                                     | moves over it |
 * | another writer's, and ran an action on the row                       | conflicts     |
 * | another writer's, and its row showed that save (`shown.ts`)          | moves over it |
 * | any other, such as by another editor of this user                    | conflicts     |
 *
 * `rebase`, in the protocol, then says how far it moves: only from the version that the save found.
 */
export function movesOver(edit: Standpoint, write: SavedWrite): boolean {
  return write.hasActions ? writerOf(write) === edit.writer : standsOn(edit, write);
}

/** The base that a new row's later edits get from its insert. */
export const baseAfter = ({ after, standIns }: SavedWrite): Base => baseOn(after, standIns);

/**
 * Whether an edit moves onto a new row. `seen` is the row that it was made on. A resolution may since have made another
 * writer's insert anew, with values that this edit never showed.
 */
export function movesOnto(edit: Standpoint, write: SavedWrite, seen: Row | null | undefined): boolean {
  if (writerOf(write) === edit.writer) return true;
  return movesOver(edit, write) && (!seen || sameFields(write.edited ?? [], seen, write.before));
}

/** The base for an edit of a draft that was saved, but not as the edit saw it. It has no version, so that the edit conflicts. */
export function unseenRow(set: SetModel, { after, edited = [] }: SavedWrite, seen: Row | null | undefined): Base {
  const key = pick([...set.key, ...(set.parent?.from ?? [])], after);
  const known = { ...differing(pick(edited, seen ?? {}), draftFor(set, key)), ...key };
  return baseOn(draftFor(set, known), standInFields(set, known));
}

/** The same base if the write does not move it. */
export function rebased(set: SetModel, base: Base, write: SavedWrite): Base {
  const row = rebase(set.roles, base.row, write);
  if (row === base.row) return base;
  return baseOn(row, write.standIns ?? (write.isWhole ? undefined : base.standIns));
}

/** `next` gives the whole row, and began from the version that `write` left. */
export function isContinued({ roles: { timestamp = "" } }: SetModel, write: SavedWrite, next: SavedWrite): boolean {
  return next.isWhole && sameValue(write.after[timestamp], next.before[timestamp]);
}

/**
 * One write that takes a row from before both to after both, or undefined if something came between them. A row from
 * between the two has another version than this found, and so conflicts. It has no slot: an edit that showed one of the
 * two may not have shown the other.
 */
export function combined({ roles }: SetModel, first: SavedWrite, next: SavedWrite): SavedWrite | undefined {
  const { timestamp } = roles;
  const isPlain = ({ isInsert, isGone, standIns, edited }: SavedWrite): boolean =>
    !isInsert && !isGone && !standIns && !!edited;
  if (!isPlain(first) || !isPlain(next) || writerOf(first) !== writerOf(next)) return undefined;
  if (timestamp && !sameValue(first.after[timestamp], next.before[timestamp])) return undefined;
  const found = without(Object.keys(first.after), pick(Object.keys(next.after), next.before));
  return {
    ...first,
    slot: undefined,
    // With no timestamp, someone else may have set a field that only `next` writes.
    before: { ...next.before, ...first.before, ...(!timestamp && found) },
    after: next.isWhole ? next.after : rebase(roles, { ...found, ...first.after }, next),
    isWhole: first.isWhole || next.isWhole,
    edited: [...new Set([first, next].flatMap(({ edited = [] }) => edited))],
  };
}

/**
 * A write that `next` has followed, with no more than it takes to move a row over both: the fields that it changed or,
 * if `next` continues it, only its version. What server code replaced stays in `before`, since a form may hand it back.
 */
export function slimmed(set: SetModel, write: SavedWrite, next: SavedWrite): SavedWrite {
  const { before, after, edited } = write;
  const { timestamp = "" } = set.roles;
  const isVersionEnough = isContinued(set, write, next);
  if (write.isInsert || write.isGone || (write.isWhole && !isVersionEnough)) return write;
  const kept = Object.keys(after).filter(
    (field) => !sameValue(before[field], after[field]) && !(isVersionEnough && edited?.includes(field)),
  );
  return {
    ...write,
    before: pick([timestamp, ...kept], before),
    after: pick(isVersionEnough ? [timestamp] : [timestamp, ...kept], after),
    isWhole: false,
  };
}
