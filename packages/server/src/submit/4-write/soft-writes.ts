import { decodeValue, pick, type Row, rowId, type WriteOperation, withIssues } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { type Flag, flagged, isDated, isFlagged, unflagged } from "../../define/soft-delete.js";
import { isComputed } from "../../drizzle/columns.js";
import type { Budget } from "../../store/budget.js";
import { type Found, visible, type Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, groupBySet, issueOn } from "../changeset/change.js";
import type { Work } from "./handlers.js";
import type { PlannedWrite } from "./plan-writes.js";
import { asDate, type Turned, turnChildren } from "./soft-children.js";

export const storedOperation = ({ op, soft }: PlannedWrite): WriteOperation => (soft ? "update" : op);

/** What the database is sent for a write of a set that deletes softly, or for a child that comes back with its parent. */
export function softWrite(write: PlannedWrite, flag: Flag | undefined): Write {
  const { set, op, key, values, soft } = write;
  if (soft?.is === "revive") {
    // A child may be all key, and an update needs something to set.
    const mark = flag ? unflagged(flag) : pick(set.parent?.from ?? [], soft.row);
    return { key, values: { ...revivedValues(set, values, soft.row), ...mark } };
  }
  if (flag && soft) return { key, values: flagged(flag, soft.time) };
  if (!flag || op !== "insert") return write;
  const generated = set.key.find(
    (name) => name in values && isComputed(set.entity.fields.get(name)?.column ?? flag.column),
  );
  if (generated) throw withIssues("FORBIDDEN", [issueOn(write.change, generated, "Only the database sets this key.")]);
  return { key, values: { ...unflagged(flag), ...values } };
}

/**
 * | The field                                          | Gets                                     |
 * | -------------------------------------------------- | ---------------------------------------- |
 * | is a client's to write, and the insert gives it    | that value                               |
 * | is a client's to write, and the insert does not    | its constant default, or null, if it can |
 * | is the server's, and `onInsert` would fill it anew | nothing: it is the same row as before    |
 */
function revivedValues({ entity, key, roles }: SetModel, values: Row, stored: Row): Row {
  const revived: Record<string, unknown> = {};
  for (const { name, stored: column } of entity.fields.values()) {
    const given = values[name];
    if (key.includes(name)) continue;
    if (!roles.insertable.has(name)) {
      if (given === null || (given !== undefined && stored[name] === null)) revived[name] = given;
    } else if (given !== undefined) revived[name] = given;
    else if (column.default !== undefined || column.nullable)
      revived[name] = column.default === undefined ? null : decodeValue(column.default);
  }
  return revived;
}

const isDatedSet = ({ entity: { softDelete } }: SetModel): boolean => !!softDelete && isDated(softDelete);

function turnedBack(set: SetModel, row: Row): Turned[] {
  const flag = set.entity.softDelete as Flag;
  return isFlagged(flag, row) ? [{ row, time: asDate(row[flag.name]) }] : [];
}

/** Once the rows are written, the children of each that was flagged or brought back follow it. */
export function* followFlags({ session }: Work, writes: readonly PlannedWrite[], budget: Budget): Task<void> {
  for (const [set, group] of groupBySet(writes.filter(({ set, soft }) => soft && isDatedSet(set)))) {
    const revived = group.flatMap(({ soft }) => (soft?.is === "revive" ? [soft.row] : []));
    const revivedIds = new Set(revived.map((row) => rowId(set.key, row)));
    // A row that is removed and added again at once keeps its children.
    const deleted = group.flatMap(({ store, soft }): Turned[] =>
      store && soft?.is === "flag" && !revivedIds.has(rowId(set.key, store)) ? [{ row: store, time: soft.time }] : [],
    );
    yield* turnChildren(session, set, deleted, "delete", budget);
    yield* turnChildren(
      session,
      set,
      revived.flatMap((row) => turnedBack(set, row)),
      "restore",
      budget,
    );
  }
}

/** A recycle bin may restore a row by an update, a handler or an action, so this asks the store which it has restored. */
export function* followBins(
  { session }: Work,
  changes: readonly Change[],
  before: readonly Found[],
  budget: Budget,
): Task<void> {
  for (const [bin, group] of groupBySet(changes.filter(({ set, op }) => op === "update" && set.binOf.length > 0))) {
    for (const set of bin.binOf.filter((each) => isDatedSet(each) && each.children.length > 0)) {
      const flag = set.entity.softDelete as Flag;
      const binned = group.flatMap(({ index }) => turnedBack(set, visible(before[index]) ?? {}));
      if (binned.length === 0) continue;
      const now = yield* session.find(
        bin,
        binned.map(({ row }) => pick(bin.key, row)),
        { only: [flag.name] },
      );
      const restored = binned.filter((_, at) => visible(now[at])?.[flag.name] === null);
      yield* turnChildren(session, set, restored, "restore", budget);
    }
  }
}
