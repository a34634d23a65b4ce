import { decodeValue, pick, type Row } from "#protocol";
import type { Field } from "../../define/entity.js";
import type { SetModel } from "../../define/model.js";
import { unflagged } from "../../define/soft-delete.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Change } from "../changeset/change.js";
import {
  childrenOf,
  type DatedRow,
  datedChildSets,
  datedFlagOf,
  type Following,
  hasItsTime,
  updateChildren,
} from "./dated-children.js";

// What a restore writes. An insert under a deleted row's key (graves.ts), which is also what `ClientWins` makes of an edit
// of that row, runs `onInsert` and is then stored as one update of the old row:
//
// | The field                             | Gets                                                                  |
// | ------------------------------------- | --------------------------------------------------------------------- |
// | is in the key                         | nothing                                                               |
// | is the flag                           | null, false or 0                                                      |
// | is restricted or lazy, and not sent   | nothing                                                               |
// | is a client's, and the insert has it  | that value                                                            |
// | is a client's, and the insert has not | its constant default; else null, if it is nullable; else nothing      |
// | is the server's                       | nothing, unless `onInsert` gives null, or a value where it holds null |
//
// An update that asks to restore its row, as `"Restore"` makes one, writes only its own values and the flag. So does a
// restore through a recycle bin, which is an ordinary update.
//
// After any of these, if the flag is a date, it is cleared in each row below that has the same date: those went with this row.
// No other child is written. One without a flag shows again with its parent, and one that was deleted earlier stays so.

/** `given` has the insert's values, after its handler. */
export function restoredValues({ set, values: sent }: Change, given: Row, deleted: Row): Row {
  const { entity, key, roles, parent } = set;
  const values: Record<string, unknown> = {};
  for (const field of entity.fields.values()) {
    const { name } = field;
    if (key.includes(name)) continue;
    if (roles.optional.includes(name) && !(name in sent)) continue;
    const value = roles.insertable.has(name)
      ? clientValue(field, given[name])
      : serverValue(given[name], deleted[name]);
    if (value !== undefined) values[name] = value;
  }
  // A child that comes back with its parent may have no flag and be all key, and an update needs something to set.
  const mark = entity.softDelete ? unflagged(entity.softDelete) : pick(parent?.from ?? [], deleted);
  return { ...values, ...mark };
}

/** As near as an update can come to what an insert would store. */
function clientValue({ stored }: Field, given: unknown): unknown {
  if (given !== undefined) return given;
  if (stored.default !== undefined) return decodeValue(stored.default);
  return stored.nullable ? null : undefined;
}

/** It is the same row as before, so `onInsert` must not give it another author or date of creation. */
function serverValue(given: unknown, stored: unknown): unknown {
  return given === null || stored === null ? given : undefined;
}

export function* restoreChildren(
  session: Session,
  set: SetModel,
  parents: readonly DatedRow[],
  following: Following,
): Task<void> {
  if (parents.length === 0) return;
  for (const child of datedChildSets(set)) {
    const flag = datedFlagOf(child);
    const rows = yield* childrenOf(session, child, parents, following);
    const returning = flag ? rows.filter((each) => hasItsTime(flag, each)) : rows;
    if (flag) {
      const writes = returning.map(({ row }) => ({ key: pick(child.key, row), values: unflagged(flag) }));
      yield* updateChildren(session, child, writes);
    }
    yield* restoreChildren(session, child, returning, following);
  }
}

/** Before anything is read: whether an insert could name a deleted row, and so bring back children. */
export function mayRestoreChildren({ set, values }: Change): boolean {
  return !!set.entity.softDelete && set.children.length > 0 && set.key.every((field) => field in values);
}
