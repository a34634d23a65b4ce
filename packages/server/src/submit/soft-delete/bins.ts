import type { SQL } from "drizzle-orm";
import type { Row } from "#protocol";
import type { SetLink, SetModel } from "../../define/model.js";
import { isAlive, isFlagged } from "../../define/soft-delete.js";
import type { PlannedWrite } from "../changeset/planned-write.js";

// A recycle bin is a set without the flag, on the table of a set that has it. So it shows the deleted rows, an update in
// it can restore one, and a delete in it is for good.

export const isBin = (set: SetModel): boolean => set.binOf.length > 0;

export const hidesDeletedRows = (set: SetModel): boolean => !!set.entity.softDelete;

/** A bin's rows are also those of the sets that it serves. So are their children, and the foreign keys to them. */
export const setsWithRowsOf = (set: SetModel): SetModel[] => [set, ...set.binOf];

/** Of the links from one foreign key to the sets of one table, those that cannot lead into a bin. */
export function linksToLiving(links: readonly SetLink[]): readonly SetLink[] {
  const living = links.filter(({ set }) => set.entity.softDelete);
  return living.length > 0 ? living : links;
}

/** The rows whose own flag is not set, whoever asks. Undefined stands for all. */
export const livingRowsOf = ({ entity }: SetModel): SQL | undefined => entity.softDelete && isAlive(entity.softDelete);

export const isDeleted = ({ entity }: SetModel, row: Row): boolean =>
  !!entity.softDelete && isFlagged(entity.softDelete, row);

/** Whether a write, or a change, could clear a row's flag. */
export const mayBringRowsBack = ({
  set,
  soft,
}: Pick<PlannedWrite, "set"> & Partial<Pick<PlannedWrite, "soft">>): boolean =>
  isBin(set) || (!!soft && soft.kind !== "flag");
