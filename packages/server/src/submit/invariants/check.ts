import { type Issue, sameValue } from "#protocol";
import { Budget } from "../../store/budget.js";
import { needsTransaction } from "../../store/only-batches.js";
import type { Plan } from "../../store/plan/plan.js";
import { type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import type { LockedRows } from "../3-compare/lock-rows.js";
import type { Work } from "../4-write/handlers.js";
import { withKnownKeys } from "../4-write/new-keys.js";
import { isReference } from "../changeset/change.js";
import type { PlannedWrites } from "../changeset/planned-write.js";
import { isKeyToCome, namesParent } from "../compositions/seams.js";
import { mayBringRowsBack } from "../soft-delete/seams.js";
import { confirmForetold } from "./confirm.js";
import { checkSpelling, type Documents, readDocuments } from "./documents.js";
import { foretell } from "./foretell.js";
import { BrokenInvariants, Judge, Unforeseeable } from "./judge.js";
import { findSubjects, isUnderInvariant, refuseMove, type Subject, type WrittenRow } from "./subjects.js";

/** One attempt, once its rows are locked. */
interface Save {
  readonly admitted: Admitted;
  readonly locked: LockedRows;
  readonly writes: PlannedWrites;
}

/** Comes before a save's first write. What it gives comes after the last, and fails the save if an invariant is broken. */
export function* beginInvariants(work: Work, save: Save): Task<(() => Task<void>) | undefined> {
  if (![...save.admitted.bySet.keys()].some(isUnderInvariant)) return undefined;
  for (const { change, set, op, values, store } of save.writes.all)
    if (op === "update" && store && set === change.set) refuseMove(change, values, store);
  const { session } = work;
  const { plan } = session;
  if (!plan?.onlyBatches) return () => checkStored(session, save);
  const documents = yield* readBeforeWrites(session, save);
  return () => checkForetold(work, plan, save, documents);
}

function subjectsOf(session: Session, { admitted, locked, writes }: Save): Task<Subject[]> {
  const written = writes.all.map(({ change, set, op, key, values, store }): WrittenRow => {
    if (op !== "insert" && store && isUnderInvariant(set)) checkSpelling(set, [key], [store]);
    return { change, set, op, row: { ...(op !== "insert" && store), ...values, ...key } };
  });
  for (const change of admitted.changes) {
    const { set, op, key, index, actions } = change;
    if (actions.length > 0 && !writes.byChange[index])
      written.push({ change, set, op, row: { ...visible(locked.before[index]), ...key } });
  }
  const budget = Budget.whole(admitted.call.runtime.limits.maxReplyBytes);
  return findSubjects(session, written, locked.parents.moved(), budget);
}

function judgeOf({ call, mayRead }: Admitted, documents: Documents, isForetold: boolean): Judge {
  return new Judge(documents, { ctx: call.ctx, mayRead: (set) => mayRead.has(set), isForetold });
}

function* issuesOf(judge: Judge, subjects: readonly Subject[]): Task<Issue[]> {
  const issues: Issue[] = [];
  for (const subject of subjects) for (const issue of yield* judge.issuesOf(subject)) issues.push(issue);
  return issues;
}

/** Under a plan, the read takes the guards and the writes along. So what it shows is no longer presumed. */
function* checkStored(session: Session, save: Save): Task<void> {
  const { admitted } = save;
  const subjects: Subject[] = [];
  for (const subject of yield* subjectsOf(session, save))
    subjects.push({ ...subject, key: yield* withKnownKeys(subject.key) });
  const documents = yield* readDocuments(session, subjects, { limits: admitted.call.runtime.limits });
  const issues = yield* issuesOf(judgeOf(admitted, documents, false), subjects);
  if (issues.length > 0) throw new BrokenInvariants(issues);
}

function* readBeforeWrites(session: Session, save: Save): Task<Documents> {
  const withDeleted = save.writes.all.some(mayBringRowsBack) || save.admitted.changes.some(mayBringRowsBack);
  // An insert may bring back a deleted row, with its children.
  const mayBeStored = ({ key, isInserted }: Subject): boolean => !isKeyToCome(key) && (!isInserted || withDeleted);
  const stored = (yield* subjectsOf(session, save)).filter(mayBeStored);
  const { limits } = save.admitted.call.runtime;
  return yield* readDocuments(session, stored, { limits, guardsVersions: true, withDeleted });
}

function* checkForetold({ session, watching }: Work, plan: Plan, save: Save, documents: Documents): Task<void> {
  const { admitted } = save;
  const subjects = yield* subjectsOf(session, save);
  refuseOtherParents(plan, save);
  foretell(documents, subjects, plan.heldWrites);
  const judge = judgeOf(admitted, documents, true);
  let issues: Issue[];
  try {
    issues = yield* issuesOf(judge, subjects);
  } catch (error) {
    if (!(error instanceof Unforeseeable)) throw error;
    const what = `An invariant that reads ${error.set.name}.${error.field}, which the database sets in this save,`;
    throw needsTransaction(plan, what, "Give that field a value, or leave it out of the invariant.");
  }
  if (watching.hasBegun) yield* confirmForetold(plan, judge.reliances);
  // Only the batch can show that the documents were not stale, and were foretold rightly. So it is sent, and fails last.
  if (issues.length > 0) yield* plan.refuse(() => new BrokenInvariants(issues));
}

/** A handler has run since the documents were read. If it has given a new child another parent, that one was not. */
function refuseOtherParents(plan: Plan, { writes }: Save): void {
  for (const { set, op, change, values } of writes.all) {
    if (op !== "insert" || !isUnderInvariant(set)) continue;
    const isReplaced = (field: string): boolean =>
      namesParent(set, field) && !isReference(change.values[field]) && !sameValue(values[field], change.values[field]);
    if (Object.keys(change.values).some(isReplaced))
      throw needsTransaction(
        plan,
        `Judging a row of ${set.name} to which onInsert gives another parent`,
        "Send that one.",
      );
  }
}
