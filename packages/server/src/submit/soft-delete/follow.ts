import { pick, type Row, rowId } from "#protocol";
import { type Flag, isFlagged } from "../../define/soft-delete.js";
import { isSql } from "../../drizzle/fragments.js";
import type { Budget } from "../../store/budget.js";
import { needsTransaction } from "../../store/only-batches.js";
import { type Found, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, type ChangesBySet, groupBySet } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { type DatedRow, datedFlagOf, deletedAt, type Following } from "./dated-children.js";
import { flagChildren } from "./flag.js";
import { restoreChildren } from "./restore.js";
import { storedOperation, storedWrite } from "./stored-form.js";

/** Once the rows are written, the children of each that was flagged or restored follow it. */
export function* followFlags(session: Session, writes: readonly PlannedWrite[], budget: Budget): Task<void> {
  const following: Following = { budget, withUnsent: session.plan?.onlyBatches ? asLeftBy(writes) : undefined };
  for (const [set, group] of groupBySet(writes.filter(({ soft }) => soft))) {
    const flag = datedFlagOf(set);
    if (!flag) continue;
    const restored = group.flatMap(({ soft }) => (soft && soft.kind !== "flag" ? [soft.row] : []));
    const flagged = group.flatMap(({ store, soft }) =>
      store && soft?.kind === "flag" ? [{ row: store, time: soft.time }] : [],
    );
    // A row that is removed and added again at once keeps its children.
    const restoredIds = new Set(restored.map((row) => rowId(set.key, row)));
    const gone = flagged.filter(({ row }) => !restoredIds.has(rowId(set.key, row)));
    yield* flagChildren(session, set, gone, following);
    yield* restoreChildren(session, set, deletedAmong(flag, restored), following);
  }
}

/** A new row is not among the stored ones. It has no flag to clear, and its parent is not one that this save deletes. */
function asLeftBy(writes: readonly PlannedWrite[]): Following["withUnsent"] {
  return (set, stored) => {
    const rows = new Map(stored.map((row) => [rowId(set.key, row), row]));
    for (const write of writes) {
      const op = storedOperation(write);
      if (write.set.entity.table !== set.entity.table || op === "insert") continue;
      const id = rowId(set.key, write.key);
      if (op === "delete") rows.delete(id);
      else if (rows.has(id)) rows.set(id, { ...rows.get(id), ...storedWrite(write).values });
    }
    return [...rows.values()];
  };
}

/**
 * Once the actions have run, the children of each row that a recycle bin has restored follow it. An update, a handler or
 * an action may have done that, so this asks the store. `before` has each change's row as it was locked. With
 * only batches the store cannot tell yet, and `asWritten` does.
 */
export function* followBins(
  session: Session,
  bySet: ChangesBySet,
  before: readonly Found[],
  asWritten: (change: Change) => Row | undefined,
  budget: Budget,
): Task<void> {
  for (const [bin, changes] of bySet) {
    for (const set of bin.binOf) {
      const flag = datedFlagOf(set);
      if (!flag || set.children.length === 0) continue;
      const updates = changes.filter(({ op }) => op === "update");
      const rows = updates.map(({ index }) => visible(before[index]) ?? {});
      const binned = deletedAmong(flag, rows);
      if (binned.length === 0) continue;
      const keys = binned.map(({ row }) => pick(bin.key, row));
      const changeOf = new Map(rows.map((row, at) => [row, updates[at] as Change]));
      const now = session.plan?.onlyBatches
        ? binned.map(({ row }) => asWritten(changeOf.get(row) as Change))
        : yield* session.find(bin, keys, { only: [flag.name] });
      const restored = binned.filter((_, at) => {
        const row = visible(now[at]);
        if (isSql(row?.[flag.name]))
          throw needsTransaction(session.plan ?? {}, `Setting ${bin.name}.${flag.name} by SQL`, "Give it a value.");
        return !!row && !isFlagged(flag, row);
      });
      yield* restoreChildren(session, set, restored, { budget });
    }
  }
}

function deletedAmong(flag: Flag, rows: readonly Row[]): DatedRow[] {
  return rows.flatMap((row) => {
    const time = deletedAt(flag, row);
    return time ? [{ row, time }] : [];
  });
}
