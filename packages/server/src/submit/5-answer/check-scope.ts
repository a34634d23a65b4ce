import { ensure, follow, type Issue, pick, type Row, sameValue, withIssues } from "#protocol";
import type { Scopes } from "../../call/call.js";
import type { SetLink, SetModel } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import { type Found, HIDDEN, MESSAGES, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import { type Change, type ChangesBySet, issueOn } from "../changeset/change.js";
import { danglingAmong } from "../changeset/look-up.js";
import { linksToLiving, outOfScopeMessage } from "../soft-delete/seams.js";
import { isRemovedByTwin } from "../twins/twins.js";

/** A write may not put a row where its writer cannot see it. */
export function checkStillInScope({ changes, twins }: Admitted, after: readonly Found[]): void {
  const issues = changes
    .filter(({ index, op }) => after[index] === HIDDEN && op !== "check" && op !== "delete")
    .filter((change) => !isRemovedByTwin(twins, change))
    .map((change) => issueOn(change, null, outOfScopeMessage(change.set)));
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
}

/** A change that has pointed a foreign key somewhere new. `row` has that key's fields, and `fields` those that it set. */
interface Pointer {
  readonly change: Change;
  readonly fields: readonly string[];
  readonly row: Row;
}

/** A row outside the scope is as good as deleted, so a client cannot make a foreign key point to it. */
export function* checkTargetsInScope(
  session: Session,
  bySet: ChangesBySet,
  before: readonly Found[],
  after: readonly Found[],
  scopes: Scopes,
  budget: Budget,
): Task<void> {
  const pointerOf = (change: Change, from: readonly string[]): Pointer[] => {
    const old = change.op === "insert" ? undefined : visible(before[change.index]);
    const row = visible(after[change.index]);
    if (!row || !follow(row, from, from)) return [];
    const fields = from.filter((field) => field in change.values && !sameValue(old?.[field], row[field]));
    return fields.length > 0 ? [{ change, fields, row: pick(from, row) }] : [];
  };
  const issues: Issue[] = [];
  for (const [set, changes] of bySet) {
    for (const links of linksByForeignKey(set)) {
      // Where several sets show one table, a row that any of them shows will do.
      if (!links.every((link) => scopes.get(link.set))) continue;
      const { from } = links[0] as SetLink;
      let unseen = changes.flatMap((change) => pointerOf(change, from));
      for (const link of links)
        unseen = yield* danglingAmong(session, unseen, link, { scope: scopes.get(link.set), budget });
      for (const { change, fields } of unseen)
        issues.push(...fields.map((field) => issueOn(change, field, MESSAGES.missing)));
    }
  }
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
}

/** A foreign key has a link to each set on the table that it points to. */
function linksByForeignKey({ references }: SetModel): (readonly SetLink[])[] {
  const groups = new Map<string, SetLink[]>();
  for (const link of references) {
    const { schema, name } = link.set.entity;
    ensure(groups, JSON.stringify([link.from, schema, name]), () => []).push(link);
  }
  return [...groups.values()].map(linksToLiving);
}
