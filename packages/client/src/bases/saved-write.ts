import { type OwnWrite, pick, type RowId, rebase, sameValue } from "#protocol";
import { type Base, baseOn, type StandIns } from "../ledger/base.js";
import { type WriterId, writerOf } from "../ledger/changeset.js";
import type { SetModel } from "../model/sets.js";

/** What one of this client's accepted saves did to one row. */
export interface SavedWrite extends OwnWrite {
  readonly set: string;
  readonly id: RowId;
  /** Whose changeset it was. Absent for the client's own. */
  readonly writer?: WriterId | undefined;
  readonly isInsert: boolean;
  /** It removed the row. `before` then has only the tokens. */
  readonly isGone?: boolean;
  /** The fields that the user set: any other change was server code's. A tab that knows no side effects does not say. */
  readonly edited?: readonly string[];
  /** Those of `after`'s fields that have only their draft's stand-ins. */
  readonly standIns?: StandIns;
}

/**
 * Whether a writer's edit moves over a save, and so does not conflict with it. It moves over its own writer's saves, and
 * no other's. `rebase`, in the protocol, then says how far: only from the version that the save found.
 */
export function movesOver(writer: WriterId, write: SavedWrite): boolean {
  return writerOf(write) === writer;
}

/** The base that a new row's later edits get from its insert. */
export const baseAfter = ({ after, standIns }: SavedWrite): Base => baseOn(after, standIns);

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
