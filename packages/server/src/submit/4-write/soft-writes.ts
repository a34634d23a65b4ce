import { decodeValue, type Row, type WriteOperation, withIssues } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { type Flag, flagged, isDated, isFlagged, unflagged } from "../../define/soft-delete.js";
import { isComputed } from "../../drizzle/columns.js";
import type { Budget } from "../../store/budget.js";
import type { Write } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { groupBySet, issueOn } from "../1-parse/change.js";
import type { Work } from "./handlers.js";
import { asDate, type Turned, turnChildren } from "./soft-children.js";
import type { Step } from "./steps.js";

export const storedOperation = ({ op, soft }: Step): WriteOperation => (soft ? "update" : op);

/** What the database is sent for a step of a set that deletes softly. */
export function softWrite(step: Step, flag: Flag): Write {
  const { set, op, key, values, soft } = step;
  if (soft?.is === "flag") return { key, values: flagged(flag, soft.time) };
  if (soft) return { key, values: { ...revivedValues(set, values, soft.row), ...unflagged(flag) } };
  if (op !== "insert") return step;
  const generated = set.key.find(
    (name) => name in values && isComputed(set.entity.fields.get(name)?.column ?? flag.column),
  );
  if (generated) throw withIssues("FORBIDDEN", [issueOn(step.change, generated, "Only the database sets this key.")]);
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

/** Once the rows are written, the children of each that was flagged or restored follow it. A recycle bin restores by an update. */
export function* followFlags({ session }: Work, steps: readonly Step[], budget: Budget): Task<void> {
  for (const [written, group] of groupBySet(steps.filter(({ set, soft }) => soft || set.binOf.length > 0))) {
    for (const set of written.binOf.length > 0 ? written.binOf : [written]) {
      const flag = set.entity.softDelete as Flag;
      if (!isDated(flag)) continue;
      const deleted = group.flatMap(({ store, soft }): Turned[] =>
        store && soft?.is === "flag" ? [{ row: store, time: soft.time }] : [],
      );
      const restored = group.flatMap(({ op, store, soft, values }): Turned[] => {
        const row = soft?.is === "revive" ? soft.row : op === "update" && values[flag.name] === null && store;
        return row && isFlagged(flag, row) ? [{ row, time: asDate(row[flag.name]) }] : [];
      });
      yield* turnChildren(session, set, deleted, "delete", budget);
      yield* turnChildren(session, set, restored, "restore", budget);
    }
  }
}
