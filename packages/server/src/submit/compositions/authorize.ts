import { follow, type Issue, type Row, type RowId, rowId, withIssues } from "#protocol";
import type { Call } from "../../call/call.js";
import { parentLink, type SetModel, withAncestors } from "../../define/model.js";
import { visible } from "../../store/store.js";
import { type Change, groupBySet, hasReference, issueOn } from "../changeset/change.js";
import type { SeenRows } from "../changeset/seen-rows.js";
import { existingParents } from "./parents.js";

/** A row on the way up from a change. `row` has its key, or the fields that name its parent, or both. */
interface Subject {
  readonly change: Change;
  readonly row: Row;
}

/**
 * A write to a child is authorized as an update of each row above it, unless the changeset adds that row. So this comes
 * after keys have their final values.
 */
export async function authorizeCompositions(call: Call, changes: readonly Change[], seen: SeenRows): Promise<void> {
  const issues: Issue[] = [];
  const parents = existingParents(changes);
  for (const [set, group] of groupBySet(changes.filter(({ set }) => set.parent))) {
    const writes = group.filter((change) => (change.op === "insert" ? parents.has(change) : change.op !== "check"));
    const subjects = writes.map((change) => ({ change, row: change.op === "insert" ? change.values : change.key }));
    issues.push(...(await authorizeParents(call, set, subjects, seen)));
  }
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
}

async function authorizeParents(
  call: Call,
  set: SetModel,
  subjects: readonly Subject[],
  seen: SeenRows,
): Promise<Issue[]> {
  if (!set.parent || subjects.length === 0) return [];
  const { set: parent, from, to } = set.parent;
  const stored = await readParentFields(call, set, subjects, seen);
  const answers = new Map<RowId, boolean>();
  const issues: Issue[] = [];
  const above: Subject[] = [];
  for (const subject of subjects) {
    const { change } = subject;
    const key = follow(stored.get(subject) ?? subject.row, from, to) ?? {};
    const id = rowId(to, key);
    if (!answers.has(id)) answers.set(id, await call.permits(parent, { op: "update", key, values: {} }));
    if (answers.get(id)) above.push({ change, row: key });
    else issues.push(issueOn(change, null, `You may not update ${parent.name}, which this row is part of.`));
  }
  return [...issues, ...(await authorizeParents(call, parent, above, seen))];
}

/**
 * Reads which parent each row has, where the subject does not say and a rule above will want to know. A child never
 * changes parents, so what is read here still holds in the transaction.
 */
async function readParentFields(
  call: Call,
  set: SetModel,
  subjects: readonly Subject[],
  seen: SeenRows,
): Promise<Map<Subject, Row | undefined>> {
  const { set: parent, from, to } = parentLink(set);
  if (!withAncestors(parent).some(({ rules }) => rules.authorize)) return new Map();
  const isStored = (row: Row): boolean => !!follow(row, set.key, set.key) && !hasReference(row);
  const unplaced = subjects.filter(({ row }) => !follow(row, from, to) && isStored(row));
  if (unplaced.length === 0) return new Map();
  const keys = unplaced.map(({ row }) => row);
  const found =
    seen.all(set, keys) ?? (await call.read((session) => session.find(set, keys, { only: from }), "one statement"));
  return new Map(unplaced.map((subject, at) => [subject, visible(found[at])]));
}
