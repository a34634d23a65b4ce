import { ensure, pick, type RowId, rowId } from "#protocol";
import { linkedId, parentLink, type SetModel } from "../../define/model.js";
import { fieldsIn } from "../../drizzle/tables.js";
import type { Budget } from "../../store/budget.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet } from "../changeset/change.js";
import { readChildren } from "../changeset/look-up.js";
import { memoize } from "../changeset/memoize.js";
import { type PlannedDelete, plannedWrite } from "../changeset/planned-write.js";
import { destroysRow, setsWithRowsOf } from "../soft-delete/seams.js";

export interface Cascade {
  /** A delete for each child that no change names. Its issues are reported on the change that deletes the row above. */
  readonly children: readonly PlannedDelete[];
  /** Every delete that is for good: those, and the changeset's own that destroy their row or lie below one that does. */
  readonly destroyed: ReadonlySet<PlannedDelete>;
}

/** A parent that goes for good takes all that is below it, also the rows that would otherwise only be flagged. */
export function* cascadeDeletes(session: Session, deletes: readonly PlannedDelete[], budget: Budget): Task<Cascade> {
  const named = groupBySet(deletes);
  const children: PlannedDelete[] = [];
  const destroyed = new Set<PlannedDelete>();
  /** The children that have a delete already. */
  const planned = new Map<SetModel, Set<RowId>>();

  function* destroy(rows: readonly PlannedDelete[]): Task<void> {
    for (const row of rows) destroyed.add(row);
    for (const [set, parents] of groupBySet(rows))
      for (const child of childSetsOf(set)) yield* destroy(yield* deletesBelow(parents, child));
  }

  function* deletesBelow(parents: readonly PlannedDelete[], child: SetModel): Task<PlannedDelete[]> {
    const { set: owner, from, to } = parentLink(child);
    const own = named.get(child) ?? [];
    const ids = ensure(planned, child, () => new Set(own.map(({ store }) => rowId(child.key, store))));
    const owners = new Map(parents.map(({ store, change }) => [linkedId(owner, to, store), change]));
    const only = child.rules.onDelete ? undefined : linkedFields(child);
    const parentRows = parents.map(({ store }) => store);
    const added: PlannedDelete[] = [];
    for (const row of yield* readChildren(session, child, parentRows, { budget, only })) {
      if (ids.has(rowId(child.key, row))) continue;
      ids.add(rowId(child.key, row));
      // Under a collation that its field does not declare, a child may spell its parent's key in another way.
      const change = owners.get(linkedId(owner, to, row, from)) ?? (parents[0] as PlannedDelete).change;
      const write = plannedWrite(change, { set: child, op: "delete", key: pick(child.key, row), values: {} }, row);
      added.push(write as PlannedDelete);
      children.push(write as PlannedDelete);
    }
    const reached = own.filter((each) => !destroyed.has(each) && owners.has(linkedId(owner, to, each.store, from)));
    return [...added, ...reached];
  }

  yield* destroy(deletes.filter(destroysRow));
  return { children, destroyed };
}

const childSetsOf = (set: SetModel): SetModel[] => setsWithRowsOf(set).flatMap(({ children }) => children);

/** All that it takes to delete a child in the right order. A parent can have more children than fit in memory whole. */
const linkedFields = memoize(({ key, references, entity }: SetModel): string[] => {
  const referenced = entity.uniques.flatMap(({ parts }) => parts.flatMap((part) => fieldsIn(entity.table, part)));
  return [...new Set([...key, ...references.flatMap(({ from }) => from), ...referenced])];
});
