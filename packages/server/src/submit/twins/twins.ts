import { ensure, type Issue, type Row, type RowId, rowId, sameValue } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { type Change, type ChangesBySet, groupBySet, hasReference, issueOn } from "../changeset/change.js";
import { isSum } from "../merges/seams.js";
import { hidesDeletedRows } from "../soft-delete/seams.js";

// Twins are changes that name one row through different sets of its table. Each is authorized, compared, written and
// answered in its own set, since each set has rules of its own. They meet in these places:
//
// | Phase   | What differs                                                                          |
// | ------- | ------------------------------------------------------------------------------------- |
// | Admit   | They must not disagree on a column, and `validate` judges the row that they all make  |
// | Compare | Whole rows are read, so that a lean answer tells each twin what the others wrote      |
// | Write   | A handler is shown the row as it then is. An edit of a soft-deleted row is not made.  |
// | Answer  | That edit has not put its row out of scope                                            |

/** For each change that has twins, those others. */
export type Twins = ReadonlyMap<Change, readonly Change[]>;

const columnOf = ({ entity }: SetModel, field: string): string | undefined => entity.fields.get(field)?.column.name;

/** A table may be declared twice, with other names for its fields, so this goes by the names in the database. */
const tableAndKeyOf = (set: SetModel): string =>
  JSON.stringify([set.entity.schema, set.entity.name, set.key.map((field) => columnOf(set, field))]);

export function findTwins(bySet: ChangesBySet): Twins {
  const twins = new Map<Change, readonly Change[]>();
  if (bySet.size < 2) return twins;
  const tables = new Map<string, (readonly Change[])[]>();
  for (const [set, changes] of bySet) ensure(tables, tableAndKeyOf(set), () => []).push(changes);
  for (const groups of tables.values()) {
    if (groups.length < 2) continue;
    for (const changes of groupByRow(groups.flat())) {
      for (const change of changes) {
        const others = changes.filter(({ set }) => set !== change.set);
        if (others.length > 0) twins.set(change, others);
      }
    }
  }
  return twins;
}

function groupByRow(changes: readonly Change[]): Iterable<Change[]> {
  const rows = new Map<RowId, Change[]>();
  for (const change of changes)
    if (!hasReference(change.key)) ensure(rows, rowId(change.set.key, change.key), () => []).push(change);
  return rows.values();
}

/** What the twins of an update write, under the names that its own set has for those columns. */
export function valuesOfTwins(twins: Twins, change: Change): Row {
  return Object.assign({}, ...(twins.get(change) ?? []).map((twin) => valuesOf(twin, change)));
}

function valuesOf(twin: Change, change: Change): Row {
  if (twin.op !== "update" || change.op !== "update") return {};
  const written = new Map(Object.entries(twin.values).map(([field, value]) => [columnOf(twin.set, field), value]));
  const shared = [...change.set.entity.fields.keys()].filter((field) => written.has(columnOf(change.set, field)));
  return Object.fromEntries(shared.map((field) => [field, written.get(columnOf(change.set, field))]));
}

/** The later write would silently win. Two additions to a sum clash even if they give one value: one would be lost. */
export function* clashesAmong(twins: Twins): Iterable<Issue> {
  for (const [change, others] of twins) {
    for (const twin of others) {
      for (const [field, value] of Object.entries(valuesOf(twin, change))) {
        if (!(field in change.values)) continue;
        if (isSum(change.set, field) || !sameValue(value, change.values[field]))
          yield issueOn(change, field, `Is also changed through ${twin.set.name}. Keep one of the two edits.`);
      }
    }
  }
}

/**
 * An edit of a row that a twin soft-deletes is dropped, as it would be if both were made through one set. It could not
 * be checked against its set's scope, which no longer shows the row.
 */
export function isRemovedByTwin(twins: Twins, change: Change): boolean {
  const others = twins.get(change);
  if (!others || change.op !== "update" || change.actions.length > 0 || !hidesDeletedRows(change.set)) return false;
  // A delete and an insert in one set put another row in its place.
  return [...groupBySet(others).values()].some((changes) => changes.every(({ op }) => op === "delete"));
}
