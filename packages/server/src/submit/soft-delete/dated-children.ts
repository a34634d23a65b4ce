import { type Row, sameValue } from "#protocol";
import { linkedId, parentLink, type SetModel, withDescendants } from "../../define/model.js";
import { type Flag, isDated, isFlagged } from "../../define/soft-delete.js";
import type { Budget } from "../../store/budget.js";
import { type Session, Violation, type Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { readChildren } from "../changeset/look-up.js";
import { memoize } from "../changeset/memoize.js";
import { timeIn } from "./flag-forms.js";

// A deleted parent hides its children. Those that have a date of deletion of their own also get the parent's, so that
// plain SQL and partial indexes see them go. That date then tells them from the children that were deleted before.

/** A row, with the time of the delete that takes it, or that it comes back from. */
export interface DatedRow {
  readonly row: Row;
  readonly time: Date;
}

/** How children are read, to follow their parents. */
export interface Following {
  readonly budget: Budget;
  /** With only batches, a read shows none of the save's writes. This gives the rows as those will leave them. */
  readonly withUnsent?: ((set: SetModel, stored: readonly Row[]) => Row[]) | undefined;
}

export const datedFlagOf = ({ entity: { softDelete } }: SetModel): Flag | undefined =>
  softDelete && isDated(softDelete) ? softDelete : undefined;

/** Undefined if the row is not deleted. */
export function deletedAt(flag: Flag, row: Row): Date | undefined {
  return isFlagged(flag, row) ? timeIn(row[flag.name]) : undefined;
}

export const hasItsTime = (flag: Flag, { row, time }: DatedRow): boolean =>
  isFlagged(flag, row) && sameValue(deletedAt(flag, row), time);

/** The child sets that have a dated flag, or that lead to one. */
export const datedChildSets = (set: SetModel): SetModel[] =>
  set.children.filter((child) => withDescendants(child).some(datedFlagOf));

const fieldsToRead = memoize((child: SetModel): string[] => {
  const flag = datedFlagOf(child);
  return [...new Set([...child.key, ...parentLink(child).from, ...(flag ? [flag.name] : [])])];
});

/** The children of these parents, each with its parent's time. */
export function* childrenOf(
  session: Session,
  child: SetModel,
  parents: readonly DatedRow[],
  { budget, withUnsent }: Following,
): Task<DatedRow[]> {
  const { set, from, to } = parentLink(child);
  const times = new Map(parents.map(({ row, time }) => [linkedId(set, to, row), time]));
  const parentRows = parents.map(({ row }) => row);
  const options = { budget, only: fieldsToRead(child), isBeforeWrites: !!withUnsent };
  const stored = yield* readChildren(session, child, parentRows, options);
  const rows = withUnsent ? withUnsent(child, stored) : stored;
  return rows.map((row) => ({ row, time: times.get(linkedId(set, to, row, from)) as Date }));
}

/** No change names these rows, so a failure is thrown as one of the parent's table. */
export function* updateChildren(session: Session, child: SetModel, writes: readonly Write[]): Task<void> {
  const results = yield* session.write(child, "update", writes, false);
  const violation = results.find((result) => result instanceof Violation);
  if (violation) throw new Violation("other", violation.message, [], parentLink(child).set.entity.name);
}
