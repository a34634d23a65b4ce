import { ensure, pick, type Row, type RowId, rowId, type WriteOperation } from "#protocol";
import type { SetLink, SetModel } from "../../define/model.js";
import { fieldsIn } from "../../drizzle/tables.js";
import { readLinked } from "../../load/include.js";
import type { Budget } from "../../store/budget.js";
import { type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import { type Change, groupBySet } from "../changeset/change.js";
import { deletionTime } from "./soft-children.js";

/** One row to write. It holds all that an attempt alters, so that the changes themselves can be tried again. */
export interface PlannedWrite {
  /** The change that it serves, on which its issues are reported. */
  readonly change: Change;
  readonly set: SetModel;
  readonly op: WriteOperation;
  key: Row;
  values: Record<string, unknown>;
  readonly store: Row | undefined;
  /** With `softDelete`, a delete is stored as an update that sets the flag, and so is an insert that brings a row back. */
  soft?: { readonly is: "flag"; readonly time: Date } | { readonly is: "revive"; readonly row: Row } | undefined;
  /** Its references are replaced and its handler has run. */
  isPrepared: boolean;
  /** `written` if the database said so, and `spared` for a delete that a trigger turned into an update. */
  outcome?: "written" | "spared" | undefined;
  /** The fields that the answer needs, if the store gave them with the write. */
  after?: Row | undefined;
}

export interface PlannedWrites {
  readonly all: PlannedWrite[];
  /** Undefined for a change that writes nothing. */
  readonly byChange: readonly (PlannedWrite | undefined)[];
  /** The rows that are deleted. */
  readonly freed: ReadonlyMap<SetModel, ReadonlySet<RowId>>;
}

/** A write for each change that writes, and one for each child that goes with a deleted parent. */
export function* planWrites(
  session: Session,
  changes: readonly Change[],
  { before, graves }: LockedRows,
  budget: Budget,
): Task<PlannedWrites> {
  const write = (change: Change, set: SetModel, op: WriteOperation, key: Row, store: Row | undefined): PlannedWrite => {
    const values = op === "delete" ? {} : { ...change.values };
    return { change, set, op, key, values, store, isPrepared: false, outcome: undefined, after: undefined };
  };
  const byChange = changes.map((change) => {
    const { set, op, key } = change;
    if (op === "check" || (op === "update" && Object.keys(change.values).length === 0)) return undefined;
    return write(change, set, op, key, visible(before[change.index]));
  });
  const all = byChange.filter((each) => each !== undefined);
  markSoft(all, graves.buried);

  const freed = new Map<SetModel, Set<RowId>>();
  const deletes = all.filter(({ op, store }) => op === "delete" && store);
  for (const { set, store } of deletes) ensure(freed, set, () => new Set()).add(rowId(set.key, store as Row));
  function* takeChildren(parents: readonly PlannedWrite[]): Task<void> {
    for (const [set, group] of groupBySet(parents.filter(({ set }) => childrenOf(set).length > 0))) {
      const owners = new Map(group.map((parent) => [rowId(set.key, parent.store as Row), parent.change]));
      for (const child of childrenOf(set)) {
        const { from, to } = child.parent as SetLink;
        const gone = ensure(freed, child, () => new Set());
        const rows = yield* readLinked(
          session,
          group.map(({ store }) => store as Row),
          { set: child, from: to, to: from },
          { budget, only: child.rules.onDelete ? undefined : linkedFields(child) },
        );
        // A child that the changeset itself removes must go for good too.
        const removed = child.entity.softDelete
          ? deletes.filter((each) => each.set === child && each.soft && owners.has(rowId(from, each.store as Row)))
          : [];
        for (const each of removed) each.soft = undefined;
        const taken = rows
          .filter((row) => !gone.has(rowId(child.key, row)))
          .map((row) =>
            write(
              owners.get(rowId(from, row)) ?? (group[0] as PlannedWrite).change,
              child,
              "delete",
              pick(child.key, row),
              row,
            ),
          );
        for (const each of taken) {
          gone.add(rowId(child.key, each.key));
          all.push(each);
        }
        yield* takeChildren([...taken, ...removed]);
      }
    }
  }
  // The children of a row that is only flagged stay stored, and come back with it.
  yield* takeChildren(deletes.filter(({ soft }) => !soft));
  // A row that goes for good with its parent cannot come back, and is inserted anew.
  const destroyed = groupBySet(all.filter(({ op, soft, store }) => op === "delete" && !soft && store));
  for (const [set, group] of destroyed) {
    const ids = new Set(group.map(({ store }) => rowId(set.key, store as Row)));
    for (const each of all)
      if (each.set === set && each.soft?.is === "revive" && ids.has(rowId(set.key, each.soft.row)))
        each.soft = undefined;
  }
  return { all, byChange, freed };
}

function markSoft(writes: readonly PlannedWrite[], buried: ReadonlyMap<Change, Row>): void {
  const times = new Map<SetModel, Date>();
  for (const write of writes) {
    const { set, op, change } = write;
    const row = buried.get(change);
    if (row) write.soft = { is: "revive", row };
    else if (op === "delete" && set.entity.softDelete)
      write.soft = { is: "flag", time: ensure(times, set, () => deletionTime(set)) };
  }
}

/** A recycle bin deletes the children of the sets that it serves. */
const childrenOf = (set: SetModel): SetModel[] => [set, ...set.binOf].flatMap(({ children }) => children);

/** All that it takes to delete a child in the right order. A parent can have more children than fit in memory whole. */
function linkedFields({ key, references, entity }: SetModel): string[] {
  const referenced = entity.uniques.flatMap(({ parts }) => parts.flatMap((part) => fieldsIn(entity.table, part)));
  return [...new Set([...key, ...references.flatMap(({ from }) => from), ...referenced])];
}
