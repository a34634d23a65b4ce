import { follow, type Issue, type Row, rowId, type WriteOperation, whyUnwritable, withIssues } from "#protocol";
import type { Call } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { visible } from "../../store/store.js";
import { type Change, existingParents, groupBySet, hasReference, issueOn, knownKey } from "../changeset/change.js";

type Question = { op: WriteOperation | "action"; action?: string; key?: Row; values?: Row };

export async function permits(call: Call, set: SetModel, question: Question): Promise<boolean> {
  if (question.op !== "action" && !set.description.allow.includes(question.op)) return false;
  return !set.rules.authorize || (await set.rules.authorize({ ctx: call.ctx, ...question })) === true;
}

/** Refuses with every change that this caller may not make. */
export async function authorize(call: Call, changes: readonly Change[]): Promise<void> {
  const issues: Issue[] = [];
  for (const [set, group] of groupBySet(changes)) {
    const mayRead = await call.mayRead(set);
    for (const change of group) {
      const { op, values, actions } = change;
      const refuse = (act: string): number => issues.push(issueOn(change, null, `You may not ${act} ${set.name}.`));
      // Any other change could bring the stored row back in a conflict.
      if (op !== "insert" && !mayRead) refuse("read");
      const writable = op === "insert" ? set.roles.insertable : set.roles.updatable;
      const fields = Object.keys(values);
      for (const field of fields)
        if (!writable.has(field)) issues.push(issueOn(change, field, whyUnwritable(set.description, field)));

      // An action is its own permission, and needs no `allow`.
      if (op !== "check" && !(op === "update" && fields.length === 0 && actions.length > 0)) {
        const isPermitted = set.rules.authorize
          ? await permits(call, set, { op, key: { ...knownKey(change) }, values: { ...values } })
          : set.description.allow.includes(op);
        if (!isPermitted) refuse(op === "insert" ? "insert into" : op === "delete" ? "delete from" : op);
      }
      for (const { name } of actions) {
        if (!(await permits(call, set, { op: "action", action: name, key: { ...knownKey(change) } })))
          refuse(`run ${name} on`);
      }
    }
  }
  refuseAll(issues);
}

/** Comes after keys have their final values, since it must know which parents the changeset itself adds. */
export async function authorizeCompositions(call: Call, changes: readonly Change[]): Promise<void> {
  const issues: Issue[] = [];
  const parents = existingParents(changes);
  for (const [set, group] of groupBySet(changes.filter(({ set }) => set.parent))) {
    const writes = group.filter((change) => (change.op === "insert" ? parents.has(change) : change.op !== "check"));
    const subjects = writes.map((change) => ({ change, row: change.op === "insert" ? change.values : change.key }));
    issues.push(...(await authorizeParents(call, set, subjects)));
  }
  refuseAll(issues);
}

function refuseAll(issues: Issue[]): void {
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
}

/** A write to a composition's child is an update of each row above it. */
async function authorizeParents(
  call: Call,
  set: SetModel,
  subjects: readonly { change: Change; row: Row }[],
): Promise<Issue[]> {
  const link = set.parent;
  if (!link || subjects.length === 0) return [];
  // A child never changes parents, so what is read here still holds in the transaction.
  const unplaced = isGuarded(link.set)
    ? subjects.filter(
        ({ row }) => !follow(row, link.from, link.to) && follow(row, set.key, set.key) && !hasReference(row),
      )
    : [];
  const found =
    unplaced.length > 0
      ? await call.read((session) =>
          session.find(
            set,
            unplaced.map(({ row }) => row),
            { only: link.from },
          ),
        )
      : [];
  const stored = new Map(unplaced.map((subject, at) => [subject, visible(found[at])]));

  const answers = new Map<unknown, boolean>();
  const issues: Issue[] = [];
  const above: { change: Change; row: Row }[] = [];
  for (const subject of subjects) {
    const key = follow(stored.get(subject) ?? subject.row, link.from, link.to) ?? {};
    const id = rowId(link.to, key);
    if (!answers.has(id)) answers.set(id, await permits(call, link.set, { op: "update", key, values: {} }));
    if (answers.get(id)) above.push({ change: subject.change, row: key });
    else issues.push(issueOn(subject.change, null, `You may not update ${link.set.name}, which this row is part of.`));
  }
  return [...issues, ...(await authorizeParents(call, link.set, above))];
}

const isGuarded = (set: SetModel): boolean => !!set.rules.authorize || (!!set.parent && isGuarded(set.parent.set));
