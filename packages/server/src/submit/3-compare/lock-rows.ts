import { type Issue, type RowId, rowId, withIssues } from "#protocol";
import { type SetModel, withAncestors } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import { type FindOptions, type Found, MESSAGES, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { twice } from "../1-parse/check-references.js";
import type { Admitted } from "../2-admit/admit.js";
import { type Change, hasReference, issueOn } from "../changeset/change.js";
import type { WantedRow } from "../changeset/wanted-row.js";
import { findParents, type Parents } from "../compositions/seams.js";
import { Graves } from "../soft-delete/seams.js";
import { expectRows, type Grounds } from "./expect-rows.js";
import type { RowParts } from "./row-parts.js";

export interface LockedRows {
  /** Each change's row as stored, by the change's index. Where nothing reads more of it, it has only its `RowParts`. */
  readonly before: readonly Found[];
  /** The sets of which that is so. */
  readonly partlyRead: ReadonlySet<SetModel>;
  /** Some rows were not read under a lock. A plan's guards will tell if they are as it has taken them to be. */
  readonly isPresumed: boolean;
  readonly graves: Graves;
  readonly parents: Parents;
}

/**
 * Reads and locks every row that the changeset depends on. All transactions take sets in one order and rows in key
 * order, so they cannot deadlock; parents come first, so a child is read with its parent's settled version.
 */
export function* lockRows(
  session: Session,
  admitted: Admitted,
  parts: ReadonlyMap<SetModel, RowParts>,
  budget: Budget,
  grounds: Grounds | undefined,
): Task<LockedRows> {
  const { changes, bySet, scopes, seen } = admitted;
  const { plan } = session;
  const sets = [...scopes.keys()].sort(inLockOrder);
  const parents = yield* findParents(session, changes, sets, scopes, grounds && seen);
  const graves = new Graves();
  const before: Found[] = new Array(changes.length);
  const partlyRead = new Set<SetModel>();
  let isPresumed = false;
  for (const set of sets) {
    const named = (bySet.get(set) ?? []).filter(hasKnownKey).map(wantedBy);
    const above = parents.wantedIn(set);
    const rows = named.concat(above);
    if (rows.length === 0) continue;
    const only = above.length === 0 ? parts.get(set)?.beforeWrite : undefined;
    if (only) partlyRead.add(set);
    const lock = rows.some(({ change }) => change?.op === "delete") ? "delete" : "update";
    const holding = { scope: scopes.get(set), lock } as const;
    if (plan && grounds && (yield* expectRows(plan, grounds, admitted, set, rows, holding))) isPresumed = true;
    else yield* lockSet(session, set, rows, { ...holding, budget, only });
    yield* graves.examine(session, set, rows, scopes, { budget, only });
    refuseAliases(set, named);
    for (const { change, found } of rows) if (change) before[change.index] = found;
  }
  return { before, partlyRead, isPresumed, graves, parents };
}

function inLockOrder(a: SetModel, b: SetModel): number {
  const depthOf = (set: SetModel): number => withAncestors(set).length;
  const nameOf = ({ entity }: SetModel): string => `${entity.schema ?? ""}.${entity.name}`;
  return depthOf(a) - depthOf(b) || (nameOf(a) < nameOf(b) ? -1 : 1);
}

const hasKnownKey = ({ op, key }: Change): boolean => op !== "insert" || !hasReference(key);

const wantedBy = (change: Change): WantedRow => ({ key: change.key, change, found: undefined });

/** Fills in what is `found` for each row. */
function* lockSet(session: Session, set: SetModel, rows: readonly WantedRow[], options: FindOptions): Task<void> {
  yield* findInto(session, set, rows, options);
  // A lock that has waited for a row misses it, if the writer before has deleted that row and inserted it again.
  yield* findInto(session, set, rows.filter(isMissing), options);
  yield* findUnlockable(session, set, rows.filter(mayBeUnlockable), options);
}

/** It should be there, and is not. */
const isMissing = ({ change, found }: WantedRow): boolean => !found && change?.op !== "insert";

/** A link table is seldom open to updates, and a link must not be taken for absent because of that. */
const mayBeUnlockable = (wanted: WantedRow): boolean => isMissing(wanted) || (!wanted.found && !!wanted.change?.link);

function* findInto(session: Session, set: SetModel, rows: readonly WantedRow[], options: FindOptions): Task<void> {
  if (rows.length === 0) return;
  const keys = rows.map(({ key }) => key);
  const found = yield* session.find(set, keys, options);
  for (let at = 0; at < rows.length; at++) (rows[at] as WantedRow).found = found[at];
}

/**
 * A row that a policy or a missing right keeps the caller from locking was not found, and is not deleted. A delete of it
 * may still be allowed, and goes on under a snapshot. A link to be made needs nothing held, since it is there. Anything
 * else needs the lock, and is refused.
 */
function* findUnlockable(
  session: Session,
  set: SetModel,
  missing: readonly WantedRow[],
  options: FindOptions,
): Task<void> {
  if (missing.length === 0) return;
  const keys = missing.map(({ key }) => key);
  const found = yield* session.findUnlockable(set, keys, options);
  const issues: Issue[] = [];
  for (const [at, wanted] of missing.entries()) {
    if (!visible(found[at])) continue;
    if (wanted.change?.op === "delete" || wanted.change?.link) wanted.found = found[at];
    else issues.push(whyLockIsNeeded(set, wanted));
  }
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
  if (missing.some(({ change, found }) => found && change?.op === "delete")) yield* session.holdBySnapshot();
}

function whyLockIsNeeded(set: SetModel, { change }: WantedRow): Issue {
  if (change) return issueOn(change, null, change.op === "check" ? CANNOT_HOLD : MESSAGES.forbidden);
  return { change: null, set: set.name, field: null, message: "You may not update this row, and so not its children." };
}

const CANNOT_HOLD =
  "Only a lock can keep this row unchanged, and the database gives that only to those who may update it.";

/** Under a collation that ignores case, two keys that differ can name one row. */
function refuseAliases(set: SetModel, rows: readonly WantedRow[]): void {
  if (set.key.every((field) => set.description.fields[field]?.kind === "number")) return;
  const seen = new Map<RowId, Change>();
  for (const { change, found } of rows) {
    const row = visible(found);
    if (!change || !row || change.op === "insert") continue;
    const id = rowId(set.key, row);
    const earlier = seen.get(id);
    if (earlier) throw twice(earlier, change);
    seen.set(id, change);
  }
}
