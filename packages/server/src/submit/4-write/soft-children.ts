import { pick, type Row, rowId, sameValue } from "#protocol";
import { type SetLink, type SetModel, withDescendants } from "../../define/model.js";
import { type Flag, flagged, isDated, unflagged } from "../../define/soft-delete.js";
import { typeOf } from "../../drizzle/columns.js";
import { readLinked } from "../../load/include.js";
import type { Budget } from "../../store/budget.js";
import { type Session, Violation } from "../../store/store.js";
import type { Task } from "../../store/task.js";

// A soft-deleted parent hides its children. Those that have a date of deletion of their own also get the parent's, so that
// plain SQL and partial indexes see them go. That date then tells them from the children that were deleted before.

const datedFlagOf = ({ entity: { softDelete } }: SetModel): Flag | undefined =>
  softDelete && isDated(softDelete) ? softDelete : undefined;

/** In milliseconds, the least step that every flag of the set and its children can hold. */
function tickOf(set: SetModel): number {
  const precisions = withDescendants(set).map((each) => {
    const type = each.entity.softDelete && typeOf(each.entity.softDelete.column);
    return type?.is === "timestamp" ? type.precision : 3;
  });
  return 10 ** (3 - Math.min(3, ...precisions));
}

export function deletionTime(set: SetModel): Date {
  const tick = tickOf(set);

  return new Date(Math.floor(Date.now() / tick) * tick);
}

/** A row that was deleted at `time`, or has come back from that. */
export interface Turned {
  readonly row: Row;
  readonly time: Date;
}

/** A flag in string mode is a date in UTC, with or without its zone. */
export const asDate = (value: unknown): Date =>
  typeof value === "string" ? new Date(`${value.replace(" ", "T").replace(/(Z|\+00(:00)?)$/, "")}Z`) : (value as Date);

/** Flags the rows below these parents, or clears the flags that they got with them. */
export function* turnChildren(
  session: Session,
  set: SetModel,
  parents: readonly Turned[],
  way: "delete" | "restore",
  budget: Budget,
): Task<void> {
  if (parents.length === 0) return;
  const times = new Map(parents.map(({ row, time }) => [rowId(set.key, row), time]));
  for (const child of set.children.filter((each) => withDescendants(each).some(datedFlagOf))) {
    const { from, to } = child.parent as SetLink;
    const flag = datedFlagOf(child);
    const only = [...new Set([...child.key, ...from, ...(flag ? [flag.name] : [])])];
    const rows = yield* readLinked(
      session,
      parents.map(({ row }) => row),
      { set: child, from: to, to: from },
      { budget, only },
    );
    const turned = rows
      .map((row) => ({ row, time: times.get(rowId(from, row)) as Date }))
      .filter(
        ({ row, time }) =>
          !flag || (way === "delete" ? !row[flag.name] : !!row[flag.name] && sameValue(asDate(row[flag.name]), time)),
      );
    const writes = flag
      ? turned.map(({ row, time }) => ({
          key: pick(child.key, row),
          values: way === "delete" ? flagged(flag, time) : unflagged(flag),
        }))
      : [];
    // One that was deleted within the same tick of the clock must not pass for one that goes with its parent.
    for (const row of flag && way === "delete" ? rows : []) {
      const time = times.get(rowId(from, row)) as Date;
      if (flag && row[flag.name] && sameValue(asDate(row[flag.name]), time))
        writes.push({ key: pick(child.key, row), values: flagged(flag, new Date(time.getTime() - tickOf(child))) });
    }
    const violation = (yield* session.write(child, "update", writes, false)).find(
      (result) => result instanceof Violation,
    );
    if (violation) throw new Violation("other", violation.message, [], set.entity.name);
    yield* turnChildren(session, child, turned, way, budget);
  }
}
