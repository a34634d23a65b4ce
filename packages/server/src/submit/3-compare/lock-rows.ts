import { ensure, follow, type Issue, type Row, type RowId, rowId, withIssues } from "#protocol";
import type { Scopes } from "../../call/call.js";
import type { SetLink, SetModel } from "../../define/model.js";
import type { Budget } from "../../store/budget.js";
import { type FindOptions, type Found, MESSAGES, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import { twice } from "../1-parse/check-references.js";
import { staleFields } from "../2-admit/tokens.js";
import { type Change, existingParents, hasReference, issueOn } from "../changeset/change.js";
import { Graves } from "./graves.js";
import type { NeededFields } from "./needed-fields.js";

export interface LockedRows {
  /** Each change's row as stored, by the change's index. Where nothing reads more of it, it has only its `NeededFields`. */
  readonly before: readonly Found[];
  readonly graves: Graves;
  /** For each child that is added to an existing parent, that parent. */
  readonly parentOf: ReadonlyMap<Change, { readonly key: Row; readonly row: Row | undefined }>;
  /** Every composition parent above a child that is written. */
  readonly parents: readonly { readonly set: SetModel; readonly row: Row }[];
}

interface Wanted {
  readonly key: Row;
  readonly change?: Change;
  /** It is written, so its own parent moves. */
  moves: boolean;
  found?: Found;
}

const depthOf = (set: SetModel): number => (set.parent ? depthOf(set.parent.set) + 1 : 0);

/**
 * Reads and locks every row that the changeset depends on. All transactions take sets in one order and rows in key
 * order, so they cannot deadlock; parents come first, so a child is read with its parent's settled version.
 */
export function* lockRows(
  session: Session,
  changes: readonly Change[],
  scopes: Scopes,
  needed: ReadonlyMap<SetModel, NeededFields>,
  budget: Budget,
): Task<LockedRows> {
  const wanted = new Map<SetModel, Wanted[]>();
  const above = new Map<SetModel, Map<RowId, Wanted>>();
  const wantParent = (set: SetModel, key: Row, moves: boolean): Wanted => {
    const parent = ensure(
      ensure(above, set, () => new Map()),
      rowId(set.key, key),
      () => {
        const item: Wanted = { key, moves };
        ensure(wanted, set, () => []).push(item);
        return item;
      },
    );
    parent.moves ||= moves;
    return parent;
  };

  for (const change of changes) {
    const { set, op, key } = change;
    if (op !== "insert" || !hasReference(key))
      ensure(wanted, set, () => []).push({ key, change, moves: op === "update" || op === "delete" });
  }
  const parentOf = new Map<Change, Wanted>();
  for (const [change, key] of existingParents(changes)) {
    parentOf.set(
      change,
      hasReference(key) ? { key, moves: false } : wantParent((change.set.parent as SetLink).set, key, true),
    );
  }
  const name = ({ entity }: SetModel): string => `${entity.schema ?? ""}.${entity.name}`;
  const order = [...scopes.keys()].sort((a, b) => depthOf(a) - depthOf(b) || (name(a) < name(b) ? -1 : 1));

  for (const set of order.toReversed()) {
    const link = set.parent;
    // A child that is only checked needs its parent held too, since its token is there.
    const children = link && wanted.get(set)?.filter(({ moves, change }) => moves || change?.op === "check");
    if (!link || !children?.length) continue;
    const found = yield* session.find(
      set,
      children.map(({ key }) => key),
      { scope: scopes.get(set), only: link.from },
    );
    for (const [at, { moves }] of children.entries()) {
      const key = follow(visible(found[at]) ?? {}, link.from, link.to);
      if (key) wantParent(link.set, key, moves);
    }
  }

  const before: Found[] = new Array(changes.length);
  const graves = new Graves();
  for (const set of order) {
    const items = wanted.get(set);
    if (!items) continue;
    const lock = items.some(({ change }) => change?.op === "delete") ? "delete" : "update";
    const keys = items.map(({ key }) => key);
    const only = items.every(({ change }) => change) ? needed.get(set)?.beforeWrite : undefined;
    const options = { scope: scopes.get(set), lock, budget } as const;
    let found = yield* session.find(set, keys, { ...options, only });
    const isStale = ({ change }: Wanted, at: number): boolean =>
      staleFields(change as Change, visible(found[at]) ?? {}).length > 0;
    // A conflict shows the whole row.
    if (only && items.some(isStale)) found = yield* session.find(set, keys, options);
    else yield* findPutBack(session, set, items, found, options);
    yield* findUnlockable(session, set, items, found, options);
    const own = items.map(({ change }) => change);
    yield* graves.examine(session, set, own, found, { scope: scopes.accessTo(set), budget });
    for (let at = 0; at < items.length; at++) {
      const item = items[at] as Wanted;
      item.found = found[at];
      if (item.change) before[item.change.index] = found[at];
    }
    refuseAliases(set, items);
  }
  const parents = [...above].flatMap(([set, items]) =>
    [...items.values()].flatMap(({ found, moves }) => {
      const row = visible(found);
      return row && moves ? [{ set, row }] : [];
    }),
  );
  return {
    before,
    graves,
    parents,
    parentOf: new Map([...parentOf].map(([change, { key, found }]) => [change, { key, row: visible(found) }])),
  };
}

/** Looks again for the wanted rows that should be there and are not. Gives each with its place in `found`. */
function* lookAgain(
  items: readonly Wanted[],
  found: readonly Found[],
  lookUp: (keys: Row[]) => Task<readonly Found[]>,
): Task<{ at: number; change: Change | undefined; row: Found }[]> {
  if (!found.includes(undefined)) return [];
  const missing = items.flatMap(({ key, change }, at) =>
    !found[at] && change?.op !== "insert" ? [{ at, key, change }] : [],
  );
  const rows = missing.length > 0 ? yield* lookUp(missing.map(({ key }) => key)) : [];
  return missing.map(({ at, change }, n) => ({ at, change, row: rows[n] }));
}

/** A lock that has waited for a row misses it, if the writer before has deleted that row and inserted it again. */
function* findPutBack(
  session: Session,
  set: SetModel,
  items: readonly Wanted[],
  found: Found[],
  options: FindOptions,
): Task<void> {
  for (const { at, row } of yield* lookAgain(items, found, (keys) => session.find(set, keys, options))) found[at] = row;
}

/**
 * A row that a policy or a missing right keeps the caller from locking was not found, and is not deleted. A delete of it
 * may still be allowed, and goes on under a snapshot. Anything else needs the lock, and is refused.
 */
function* findUnlockable(
  session: Session,
  set: SetModel,
  items: readonly Wanted[],
  found: Found[],
  options: FindOptions,
): Task<void> {
  const looked = yield* lookAgain(items, found, (keys) => session.findUnlockable(set, keys, options));
  const unlockable = looked.filter(({ row }) => visible(row));
  const issues: Issue[] = [];
  for (const { change, at, row } of unlockable) {
    if (change?.op === "delete") found[at] = row;
    else if (change) issues.push(issueOn(change, null, change.op === "check" ? CANNOT_HOLD : MESSAGES.forbidden));
    else
      issues.push({
        change: null,
        set: set.name,
        field: null,
        message: "You may not update this row, and so not its children.",
      });
  }
  if (issues.length > 0) throw withIssues("FORBIDDEN", issues);
  if (unlockable.length > 0) yield* session.holdBySnapshot();
}

const CANNOT_HOLD =
  "Only a lock can keep this row unchanged, and the database gives that only to those who may update it.";

/** Under a collation that ignores case, two keys that differ can name one row. */
function refuseAliases(set: SetModel, items: readonly Wanted[]): void {
  if (set.key.every((field) => set.description.fields[field]?.kind === "number")) return;
  const seen = new Map<RowId, Change>();
  for (const { change, found } of items) {
    const row = visible(found);
    if (!change || !row || change.op === "insert") continue;
    const earlier = seen.get(rowId(set.key, row));
    if (earlier) throw twice(earlier, change);
    seen.set(rowId(set.key, row), change);
  }
}
