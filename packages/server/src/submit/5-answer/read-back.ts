import { ensure, follow, type Issue, pick, type Row, rowId, sameValue, withIssues } from "#protocol";
import type { Scopes } from "../../call/call.js";
import type { SetLink, SetModel } from "../../define/model.js";
import { readLinked } from "../../load/include.js";
import type { Budget } from "../../store/budget.js";
import { type Found, HIDDEN, MESSAGES, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { type Change, groupBySet, issueOn } from "../changeset/change.js";

export interface Located {
  readonly set: SetModel;
  readonly key: Row;
}

/** The row under each key, in order, by one lookup for each set. */
export function* findAll(
  session: Session,
  places: readonly (Located | undefined)[],
  scopes: Scopes,
  budget: Budget,
  fieldsOf: (set: SetModel) => readonly string[] | undefined = () => undefined,
): Task<Found[]> {
  const rows: Found[] = new Array(places.length);
  const positions = new Map<SetModel, number[]>();
  for (let at = 0; at < places.length; at++) {
    const set = places[at]?.set;
    if (set) (positions.get(set) ?? ensure(positions, set, () => [])).push(at);
  }
  for (const [set, group] of positions) {
    const found = yield* session.find(
      set,
      group.map((at) => (places[at] as Located).key),
      { scope: scopes.get(set), only: fieldsOf(set), budget },
    );
    for (let n = 0; n < group.length; n++) rows[group[n] as number] = found[n];
  }
  return rows;
}

/** A write may not put a row where its writer cannot see it. */
export function checkStillInScope(changes: readonly Change[], after: readonly Found[]): void {
  const issues = changes
    .filter(({ index, op }) => after[index] === HIDDEN && op !== "check" && op !== "delete")
    .map((change) =>
      issueOn(
        change,
        null,
        `This change would put the row outside your scope${change.set.entity.softDelete ? ", or set the flag that only a delete may set" : ""}.`,
      ),
    );
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
}

/** A row outside the scope is as good as deleted, so a client cannot make a foreign key point to it. */
export function* checkTargetsInScope(
  session: Session,
  changes: readonly Change[],
  before: readonly Found[],
  after: readonly Found[],
  scopes: Scopes,
  budget: Budget,
): Task<void> {
  const issues: Issue[] = [];
  for (const [set, group] of groupBySet(changes.filter(({ set }) => set.references.length > 0))) {
    // Where several sets show one table, a row that any of them shows will do.
    const keys = new Map<string, SetLink[]>();
    for (const link of set.references)
      ensure(keys, JSON.stringify([link.from, link.set.entity.schema, link.set.entity.name]), () => []).push(link);
    for (const all of keys.values()) {
      // But not a recycle bin, whose rows are deleted.
      const living = all.filter((link) => link.set.entity.softDelete);
      const links = living.length > 0 ? living : all;
      const { from } = links[0] as SetLink;
      if (!links.every((link) => scopes.get(link.set))) continue;
      let unseen = group.flatMap((change) => {
        const [old, row] = [
          change.op === "insert" ? undefined : visible(before[change.index]),
          visible(after[change.index]),
        ];
        const fields = from.filter((field) => field in change.values && !sameValue(old?.[field], row?.[field]));
        return row && fields.length > 0 && follow(row, from, from) ? [{ change, fields, row: pick(from, row) }] : [];
      });
      for (const link of links) {
        const targets = yield* readLinked(
          session,
          unseen.map(({ row }) => row),
          link,
          { scope: scopes.get(link.set), only: link.to, budget },
        );
        const ids = new Set(targets.map((target) => rowId(link.to, target)));
        unseen = unseen.filter(({ row }) => !ids.has(rowId(from, row)));
      }
      for (const { change, fields } of unseen)
        issues.push(...fields.map((field) => issueOn(change, field, MESSAGES.missing)));
    }
  }
  if (issues.length > 0) throw withIssues("UNPROCESSABLE_CONTENT", issues);
}
