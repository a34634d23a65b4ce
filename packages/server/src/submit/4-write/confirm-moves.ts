import { decodeValue, ensure, type Row, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import type { Budget } from "../../store/budget.js";
import { type Session, Violation, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches } from "../../store/watch.js";
import { groupBySet } from "../changeset/change.js";
import { danglingAmong } from "../changeset/look-up.js";
import { memoize } from "../changeset/memoize.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { type Failed, refusalOf } from "../changeset/refusal.js";

// Rows move before the deletes run, so that the cascade from an old parent spares them. The database then has no reason
// to object to a move under a row that one of those deletes takes, and its cascade destroys the moved row without a word.
// So the moved rows are read after the writes, and the first case that fits decides:
//
// | The moved row                                                         | Verdict |
// | --------------------------------------------------------------------- | ------- |
// | Is there, and its foreign key has not been set to null or its default | Fine    |
// | Was gone before it could move                                         | Refused |
// | Has lost its new parent                                               | Refused |
// | Is gone, and has lost a parent that it did not change                 | Fine    |
// | Is gone, and moved by a key that cascades                             | Refused |
// | Otherwise: a trigger or a handler has deleted or altered it           | Fine    |
//
// The last refusal covers a parent whose table is no set, and one whose unique value another row has taken over.

const TAKEN_FIRST = "Could not move before a delete in this save took the row. Save the move first.";
const PARENT_DELETED = "Refers to a row that this save deletes.";

/** An insert, or an update, with the foreign key fields to which it gives new values. */
interface Move {
  readonly write: PlannedWrite;
  readonly fields: readonly string[];
}

/** The fields of a set's foreign keys: those that Drizzle knows of, and those that cascade. A migration brings new reaches. */
const linkingFields = memoize((reaches: Reaches) =>
  memoize((set: SetModel): readonly string[] => {
    const declared = set.references.flatMap(({ from }) => from);
    return [...new Set([...declared, ...(reaches.get(set)?.cascadingFields ?? [])])];
  }),
);

/** Throws if one of the changeset's deletes has undone one of its moves. */
export function* confirmMoves(
  session: Session,
  writes: readonly PlannedWrite[],
  reaches: Reaches,
  budget: Budget,
): Task<void> {
  if (!writes.some(({ op }) => op === "delete")) return;
  const failed: Failed[] = [];
  for (const [set, group] of groupBySet(writes.filter(({ op }) => op !== "delete"))) {
    const cascading = reaches.get(set)?.cascadingFields ?? [];
    const linking = linkingFields(reaches)(set);
    const moves = group
      .map((write): Move => ({ write, fields: linking.filter((field) => isChanged(write, field)) }))
      .filter(({ fields }) => fields.length > 0);
    if (moves.length === 0) continue;
    const found = yield* session.find(
      set,
      moves.map(({ write }) => write.key),
      { only: linking },
    );
    const suspects = moves
      .map((move, at) => ({ ...move, row: visible(found[at]) }))
      .filter(({ write, fields, row }) => !row || fields.some((field) => isReset(write, field, row)));
    const dangling = yield* danglingFields(session, set, suspects, budget);
    for (const { write, fields, row } of suspects) {
      const violation = judge({ write, fields }, row, dangling.get(write) ?? [], cascading);
      if (violation) failed.push([write, violation]);
    }
  }
  if (failed.length > 0) throw refusalOf(failed);
}

/** The table above, from its second case. `row` is the moved row as it is now. */
function judge(
  { write, fields }: Move,
  row: Row | undefined,
  dangling: readonly string[],
  cascading: readonly string[],
): Violation | undefined {
  if (!row && write.outcome !== "written") return new Violation("reference", TAKEN_FIRST, fields);
  const orphaned = fields.filter((field) => dangling.includes(field));
  if (orphaned.length > 0) return new Violation("reference", PARENT_DELETED, orphaned);
  if (row || dangling.length > 0) return undefined;
  const blamed = fields.filter((field) => cascading.includes(field) && write.values[field] !== null);
  return blamed.length > 0 ? new Violation("reference", PARENT_DELETED, blamed) : undefined;
}

/** What an SQL expression from a handler gave is not known. */
function isChanged({ op, values, store }: PlannedWrite, field: string): boolean {
  const value = values[field];
  return value !== undefined && !isSql(value) && !sameValue(value, op === "insert" ? null : store?.[field]);
}

/** Any other difference from the written value may be the database's own spelling of it. */
function isReset({ set, values }: PlannedWrite, field: string, row: Row): boolean {
  const preset = set.entity.fields.get(field)?.stored.default;
  const isDefault = preset !== undefined && sameValue(row[field], decodeValue(preset));
  return (row[field] === null || isDefault) && !sameValue(row[field], values[field]);
}

/** For each row as it was written, the fields of its links to other sets that now lead nowhere. */
function* danglingFields(
  session: Session,
  set: SetModel,
  moves: readonly Move[],
  budget: Budget,
): Task<Map<PlannedWrite, string[]>> {
  const dangling = new Map<PlannedWrite, string[]>();
  const written = moves.map(({ write }) => ({ write, row: { ...write.store, ...write.values } }));
  for (const link of set.references) {
    const known = written.filter(({ row }) => !link.from.some((field) => isSql(row[field])));
    for (const { write } of yield* danglingAmong(session, known, link, { budget }))
      ensure(dangling, write, () => []).push(...link.from);
  }
  return dangling;
}
