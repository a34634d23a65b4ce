import { ensure, follow, pick, type Row, sameValue, withIssues } from "#protocol";
import { linkedId, type SetLink, type SetModel } from "../../define/model.js";
import { isSql } from "../../drizzle/fragments.js";
import type { Budget } from "../../store/budget.js";
import { needsTransaction } from "../../store/only-batches.js";
import { isNewKey, type Plan } from "../../store/plan/plan.js";
import { type Found, HIDDEN, MESSAGES, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Admitted } from "../2-admit/admit.js";
import { type Change, isReference, issueOn } from "../changeset/change.js";
import { danglingAmong } from "../changeset/look-up.js";
import type { PlannedWrite } from "../changeset/planned-write.js";
import { refusalOf } from "../changeset/refusal.js";
import { linksToLiving, outOfScopeMessage } from "../soft-delete/seams.js";
import { isRemovedByTwin } from "../twins/twins.js";
import type { Saving } from "./saving.js";

/** A write may not put a row where its writer cannot see it. */
export function checkStillInScope({ changes, twins }: Admitted, after: readonly Found[]): void {
  const hidden = changes
    .filter(({ index, op }) => after[index] === HIDDEN && op !== "check" && op !== "delete")
    .filter((change) => !isRemovedByTwin(twins, change));
  if (hidden.length > 0) throw leavesScope(hidden);
}

export function leavesScope(changes: readonly Change[]): Error {
  const issues = changes.map((change) => issueOn(change, null, outOfScopeMessage(change.set)));
  return issues.length > 0
    ? withIssues("FORBIDDEN", issues)
    : refusalOf([], "This save would put a document outside your scope.");
}

/** A change that has pointed a foreign key somewhere new. `row` has that key's fields, `from`, and it has set `fields`. */
interface Pointer {
  readonly change: Change;
  readonly from: readonly string[];
  readonly fields: readonly string[];
  readonly row: Row;
}

/** The pointers by one foreign key. A row that any of the links leads to will do. */
interface Pointing {
  readonly links: readonly SetLink[];
  readonly pointers: readonly Pointer[];
}

type RowAfter = (change: Change) => Row | undefined;

/** With `unscopedToo`, also by the foreign keys whose targets the caller sees all of. */
function pointingIn({ admitted, locked }: Saving, rowAfter: RowAfter, unscopedToo: boolean = false): Pointing[] {
  const pointerOf = (change: Change, from: readonly string[]): Pointer[] => {
    if (!from.some((field) => field in change.values)) return [];
    const old = change.op === "insert" ? undefined : visible(locked.before[change.index]);
    const row = rowAfter(change);
    if (!row || from.some((field) => row[field] === null)) return [];
    const fields = from.filter((field) => field in change.values && !sameValue(old?.[field], row[field]));
    return fields.length > 0 ? [{ change, from, fields, row: pick(from, row) }] : [];
  };
  return [...admitted.bySet].flatMap(([set, changes]) =>
    linksByForeignKey(set)
      .filter((links) => unscopedToo || links.every((link) => admitted.scopes.get(link.set)))
      .map((links) => ({
        links,
        pointers: changes.flatMap((change) => pointerOf(change, (links[0] as SetLink).from)),
      })),
  );
}

function pointNowhere(pointers: readonly Pointer[]): Error {
  const issues = pointers.flatMap(({ change, fields }) =>
    fields.map((field) => issueOn(change, field, MESSAGES.missing)),
  );
  return withIssues("UNPROCESSABLE_CONTENT", issues);
}

/** A row outside the scope is as good as deleted, so a client cannot make a foreign key point to it. */
export function* checkTargetsInScope(
  session: Session,
  saving: Saving,
  after: readonly Found[],
  budget: Budget,
): Task<void> {
  let dangling: Pointer[] = [];
  for (const { links, pointers } of pointingIn(saving, ({ index }) => visible(after[index]))) {
    let unseen = pointers;
    for (const link of links)
      unseen = yield* danglingAmong(session, unseen, link, { scope: saving.admitted.scopes.get(link.set), budget });
    dangling = dangling.concat(unseen);
  }
  if (dangling.length > 0) throw pointNowhere(dangling);
}

/** Each row as far as its write shows what it will be. */
const asWritten =
  ({ writes }: Saving): RowAfter =>
  ({ index, values }) => {
    const write = writes.byChange[index];
    if (!write) return undefined;
    const row: Record<string, unknown> = { ...(write.op === "update" && write.store), ...write.values };
    // In a circle of new rows, a later update sets such a field.
    for (const [field, value] of Object.entries(values))
      if (isReference(value)) row[field] ??= writes.byChange[value.change]?.key[value.field];
    return row;
  };

/**
 * Leaves out the pointers to rows that this save adds, which have a check of their own. One new key does not make it so:
 * with another tenant in its other field, a compound key leads to that tenant's row.
 */
function toStoredRows({ writes }: Saving, { links, pointers }: Pointing): readonly Pointer[] {
  if (!pointers.some(({ row }) => Object.values(row).some(isNewKey))) return pointers;
  const byNewKey = new Map<unknown, { write: PlannedWrite; link: SetLink }[]>();
  for (const link of links)
    for (const write of writes.all.filter(({ set, op }) => set === link.set && op === "insert"))
      for (const value of link.to.flatMap((field) => [write.key[field], write.values[field]]).filter(isNewKey))
        ensure(byNewKey, value, () => []).push({ write, link });
  const has = ({ key, values }: PlannedWrite, field: string, value: unknown): boolean =>
    isNewKey(value)
      ? value === key[field] || value === values[field]
      : value !== undefined && !isSql(value) && sameValue(value, values[field]);
  const isToNewRow = ({ from, row }: Pointer): boolean =>
    !!byNewKey
      .get(Object.values(row).findLast(isNewKey))
      ?.some(({ write, link }) => from.every((field, n) => has(write, link.to[n] as string, row[field])));
  return pointers.filter((pointer) => !isToNewRow(pointer));
}

/** A column's default, a handler's SQL or a new key has a part in where it leads. */
const isUnknown = ({ from, row }: Pointer): boolean =>
  from.some((field) => row[field] === undefined || isSql(row[field]));

export const pointersAreKnown = (saving: Saving): boolean =>
  !pointingIn(saving, asWritten(saving)).some((pointing) => toStoredRows(saving, pointing).some(isUnknown));

/**
 * `checkTargetsInScope`, as guards. If `mayCascade`, a delete may have taken a row that another was moved to, and no
 * foreign key would object (`4-write/confirm-moves.ts`).
 */
export function* expectTargetsInScope(plan: Plan, saving: Saving, mayCascade: boolean): Task<void> {
  const { scopes } = saving.admitted;
  const isScoped = ({ set }: SetLink): boolean => !!scopes.get(set);
  const mayLoseTargets = mayCascade && saving.writes.freed.size > 0;
  for (const pointing of pointingIn(saving, asWritten(saving), mayLoseTargets)) {
    const { links } = pointing;
    const pointers = toStoredRows(saving, pointing);
    const { set, from, to } = links[0] as SetLink;
    if (links.every(isScoped) && pointers.some(isUnknown))
      throw needsTransaction(
        plan,
        `Checking a reference to ${set.name} that the database completes`,
        "Give it all of its values.",
      );
    const known = pointers.filter((pointer) => !isUnknown(pointer));
    const targets = new Map(known.map(({ row }) => [linkedId(set, to, row, from), follow(row, from, to) as Row]));
    const scoped = links.map((link) => ({ ...link, scope: links.every(isScoped) ? scopes.get(link.set) : undefined }));
    if (targets.size > 0) yield* plan.expectTargets(scoped, [...targets.values()], () => pointNowhere(known));
  }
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
