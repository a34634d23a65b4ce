import { checkKind, type Issue, pick, type Row } from "#protocol";
import type { Call } from "../../call/call.js";
import { Budget } from "../../store/budget.js";
import type { HeldWrite } from "../../store/plan/plan.js";
import type { Session } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, isReference, writesNothing } from "../changeset/change.js";
import { isKeyToCome, namesParent } from "../compositions/seams.js";
import { readDocuments } from "./documents.js";
import { foretell } from "./foretell.js";
import { Judge } from "./judge.js";
import { findSubjects, type Subject, type WrittenRow } from "./subjects.js";

/**
 * What the invariants would say to a changeset that is not going to be written. `foreseen` has the changes of which it is
 * known what they would write, with their rows. A row is judged only if all the changes in and below it are among those.
 */
export function* foreseeInvariants(
  session: Session,
  call: Call,
  changes: readonly Change[],
  foreseen: ReadonlyMap<Change, Row>,
): Task<Issue[]> {
  const { limits } = call.runtime;
  const written = changes
    .filter((change) => change.op !== "check" && !writesNothing(change))
    .map((change): WrittenRow => {
      const { set, op, key, values } = change;
      return { change, set, op, row: { ...(foreseen.get(change) ?? values), ...key } };
    });
  if (written.some(namesNoParent)) return [];
  const all = yield* findSubjects(session, written, [], Budget.whole(limits.maxReplyBytes));
  const subjects = all.filter((subject) => subject.changes.every((change) => foreseen.has(change)));
  const isStored = ({ key, isInserted }: Subject): boolean => !isInserted && !isKeyToCome(key);
  const documents = yield* readDocuments(session, subjects.filter(isStored), { limits });

  const known = written.filter(({ change }) => foreseen.has(change));
  // A delete goes first, since an insert may take its key.
  const inOrder = [...known.filter(({ op }) => op === "delete"), ...known.filter(({ op }) => op !== "delete")];
  const writes = inOrder.map(({ change: { set, op, key, values }, row }) => {
    return { set, op, key, values: pick(Object.keys(values), row) } as HeldWrite;
  });
  foretell(documents, subjects, writes);
  // A change is foreseen only if the caller can see its row, and so all above that.
  const judge = new Judge(documents, { ctx: call.ctx, mayRead: () => true, isForetold: true });
  const issues: Issue[] = [];
  for (const subject of subjects) {
    try {
      for (const issue of yield* judge.issuesOf(subject)) issues.push(issue);
    } catch {
      // It has asked for a value that is not known yet, or has tripped over one that is refused.
    }
  }
  return issues;
}

/** Such a new child could be meant for any of the documents. */
function namesNoParent({ set, op, row }: WrittenRow): boolean {
  const fields = op === "insert" ? [...set.entity.fields.values()].filter(({ name }) => namesParent(set, name)) : [];
  return fields.some(({ name, stored }) => !isReference(row[name]) && checkKind(stored.kind, row[name]));
}
