import { ensure, follow, type Row, type RowId, withIssues } from "#protocol";
import type { Scopes } from "../../call/call.js";
import { linkedId, type SetLink, type SetModel } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import { type Plan, PlanFailed } from "../../store/plan/plan.js";
import { type Found, HIDDEN, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, groupBySet, issueOn } from "../changeset/change.js";
import { danglingAmong } from "../changeset/look-up.js";
import { endsOf, holdsEdits } from "./link-sets.js";

/** A changeset, with what was found under each change's key. */
export interface Compared {
  readonly changes: readonly Change[];
  readonly scopes: Scopes;
  readonly before: readonly Found[];
  /** The plan that has taken the rows to be as expected, if any has. */
  readonly presuming: Plan | undefined;
  readonly budget: Budget;
}

/**
 * The changes, with those links and unlinks settled that have nothing to write. Undefined if there are none.
 *
 * | The stored link is          | A link is                                           | An unlink is |
 * | --------------------------- | --------------------------------------------------- | ------------ |
 * | absent                      | written                                             | `done`       |
 * | there                       | `done`                                              | written      |
 * | outside the caller's scope  | `hidden`: refused just as it would be if it was new | `done`       |
 *
 * Any other change of a link row that has an end outside the caller's scope is refused.
 */
export function* settleLinks(session: Session, compared: Compared): Task<Change[] | undefined> {
  const { changes, before, presuming } = compared;
  const ofLinkSets = changes.filter((change) => endsOf(change.set).length > 0 && isAskedOrWrites(change));
  if (ofLinkSets.length === 0) return undefined;
  const outside = yield* withEndOutsideScope(session, compared, ofLinkSets);
  const issues = [...outside].filter((change) => !isAsked(change)).map((change) => issueOn(change, null, OUTSIDE));
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
  const isReplaced = replacedRows(changes);
  const settle = (change: Change): Change | undefined => {
    const found = outside.has(change) ? HIDDEN : before[change.index];
    if (change.op === "delete") return visible(found) ? undefined : done(change, undefined);
    if (found === HIDDEN) return { ...change, link: "hidden" };
    return found && !isReplaced(change) ? done(change, found) : undefined;
  };
  const settled = ofLinkSets.filter(isAsked).flatMap((change) => settle(change) ?? []);
  if (settled.length === 0) return undefined;
  // Its guards were made for the changes as they were.
  if (presuming) throw new PlanFailed();
  const all = [...changes];
  for (const change of settled) all[change.index] = change;
  return all;
}

const OUTSIDE = "This link has an end that is outside your scope.";

const isAsked = ({ link, ifMatch, settled }: Change): boolean => link === "asked" && !ifMatch && !settled;

const isAskedOrWrites = (change: Change): boolean =>
  isAsked(change) || change.op === "update" || change.op === "delete";

/** A check that compares nothing. So no handler runs and no parent moves, and the answer has the row as it is stored. */
function done(change: Change, store: Row | undefined): Change {
  const check: Change = { ...change, op: "check", link: "done", values: {}, original: {}, asSent: undefined };
  if (!store || !holdsEdits(change.set)) return check;
  // The client must know that the row has someone else's values, or its queued edits would overwrite those unseen.
  return { ...check, settled: { kind: "insert-insert", resolution: "StoreWins", store } };
}

/** Tells if the changeset deletes a link's row, or one of its ends, to insert it again. The stored link will then be gone. */
function replacedRows(changes: readonly Change[]): (link: Change) => boolean {
  const [deleted, inserted] = [new Map<SetModel, Set<RowId>>(), new Map<SetModel, Set<RowId>>()];
  for (const { set, op, key } of changes) {
    const ids = op === "delete" ? deleted : op === "insert" && inserted;
    if (ids) ensure(ids, set, () => new Set()).add(linkedId(set, set.key, key));
  }
  const isReplaced = (key: Row, { set, from, to }: SetLink): boolean =>
    [deleted, inserted].every((ids) => ids.get(set)?.has(linkedId(set, to, key, from)));
  return ({ set, key }) => [{ set, from: set.key, to: set.key }, ...endsOf(set)].some((link) => isReplaced(key, link));
}

/**
 * A link set with no scope must not be a way around the scopes of its ends. So its stored link counts as the caller's
 * only if both ends are. An end that is soft-deleted still is.
 */
function* withEndOutsideScope(session: Session, compared: Compared, changes: readonly Change[]): Task<Set<Change>> {
  const { scopes, before, presuming, budget } = compared;
  const outside = new Set<Change>();
  for (const [set, group] of groupBySet(changes.filter(({ index }) => visible(before[index])))) {
    const stored = group.map((change) => ({ change, row: change.key }));
    for (const end of scopes.accessTo(set) ? [] : endsOf(set)) {
      const scope = scopes.accessTo(end.set);
      if (!scope) continue;
      if (presuming) yield* presuming.expectTargets([{ ...end, scope }], targetsOf(group, end), () => new PlanFailed());
      else for (const { change } of yield* danglingAmong(session, stored, end, { scope, budget })) outside.add(change);
    }
  }
  return outside;
}

function targetsOf(links: readonly Change[], { set, from, to }: SetLink): Row[] {
  return [...new Map(links.map(({ key }) => [linkedId(set, to, key, from), follow(key, from, to) as Row])).values()];
}
