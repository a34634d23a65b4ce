import { ensure, pick, type Row, type RowId, sameFields, sameValue, valueId } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import { type Session, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet } from "../changeset/change.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { refusalOf } from "../changeset/refusal.js";

// A rename is an update of a unique field that foreign keys point to. Under `on update cascade` the database passes it on
// to the rows that have the old value, and so also to a row that this changeset has only just given that value.

export const followingFieldsOf = (reaches: Reaches, set: SetModel): readonly string[] =>
  reaches.get(set)?.followingFields ?? [];

/** The renames that the database passes on, by each old value. It goes by the catalogue, so Drizzle need not know the keys. */
export function cascadingRenames(writes: readonly PlannedWrite[], reaches: Reaches): Map<RowId, PlannedWrite[]> {
  const renames = new Map<RowId, PlannedWrite[]>();
  for (const write of writes) {
    const { set, op, values, store } = write;
    if (op !== "update" || !store) continue;
    for (const field of reaches.get(set)?.actsOnUpdateOf ?? [])
      if (field in values && !sameValue(values[field], store[field]))
        ensure(renames, valueId(store[field]), () => []).push(write);
  }
  return renames;
}

/** The renames that may give this write's row another key. */
export function renamesOfKey(
  { set, key }: PlannedWrite,
  renames: ReadonlyMap<RowId, PlannedWrite[]>,
  reaches: Reaches,
): PlannedWrite[] {
  const following = followingFieldsOf(reaches, set).filter((field) => set.key.includes(field));
  return following.flatMap((field) => renames.get(valueId(key[field])) ?? []);
}

/** Writing a foreign key again can cascade in its turn, by one level each time. */
const MAX_ROUNDS = 8;

/** A row with the foreign keys that it was given, and what it had in them when they were last written again. */
interface Pointer {
  readonly set: SetModel;
  readonly write: PlannedWrite;
  readonly given: Row;
  corrected?: Row;
}

/** Once all is written, gives each row the foreign keys that it was given, or throws if they now lead nowhere. */
export function* restorePointers(session: Session, writes: readonly PlannedWrite[], reaches: Reaches): Task<void> {
  const renames = cascadingRenames(writes, reaches);
  if (renames.size === 0) return;
  const pointers = writes.flatMap((write): Pointer[] => {
    const { set, op, values } = write;
    const hasLeftItsKey = op === "update" && renamesOfKey(write, renames, reaches).length > 0;
    const isGiven = (field: string): boolean =>
      (values[field] ?? null) !== null && !isSql(values[field]) && !set.key.includes(field);
    const fields = op === "delete" || hasLeftItsKey ? [] : followingFieldsOf(reaches, set).filter(isGiven);
    return fields.length > 0 ? [{ set, write, given: pick(fields, values) }] : [];
  });
  for (let round = 0, hasWritten = true; hasWritten && round < MAX_ROUNDS; round++) {
    hasWritten = false;
    for (const [set, group] of groupBySet(pointers))
      if (yield* correct(session, set, group, followingFieldsOf(reaches, set))) hasWritten = true;
  }
}

/** False if all of the rows were as they should be. */
function* correct(session: Session, set: SetModel, pointers: Pointer[], only: readonly string[]): Task<boolean> {
  const keys = pointers.map(({ write }) => write.key);
  const rows = (yield* session.find(set, keys, { only })).map(visible);
  const moved = pointers.filter((pointer, at) => {
    const [row, fields] = [rows[at], Object.keys(pointer.given)];
    // A difference that outlasts a second write is the database's own spelling of the value.
    const isRight = !row || [pointer.given, pointer.corrected].some((each) => each && sameFields(fields, each, row));
    if (!isRight) pointer.corrected = row;
    return !isRight;
  });
  if (moved.length === 0) return false;
  const updates = moved.map(({ write, given }) => ({ key: write.key, values: given }));
  const results = yield* session.write(set, "update", updates, true);
  const failed = moved.flatMap(({ write }, at) => {
    const result = results[at];
    return result instanceof Violation ? [[write, result] as const] : [];
  });
  if (failed.length > 0) throw refusalOf(failed);
  return true;
}
