import type { Condition } from "#protocol";
import { ensure, type Row, type RowId, rowId } from "#protocol";
import type { Scopes } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { aliveCondition } from "../define/soft-delete.js";
import type { Budget } from "../store/budget.js";
import { fewerThan, OverBudget } from "../store/budget.js";
import type { Session } from "../store/store.js";
import { type Found, type LogEntry, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { ReplyBuilder } from "./reply-builder.js";
/** A row that some entries of the log name. */
export interface Changed {
  readonly key: Row;
  readonly entries: LogEntry[];
}

/** Each row once, by set, in the order of its first entry. */
export function changedRows(entries: readonly LogEntry[]): Map<SetModel, Changed[]> {
  const bySet = new Map<SetModel, Map<RowId, Changed>>();
  for (const entry of entries) {
    const { set, key } = entry;
    ensure(
      ensure(bySet, set, () => new Map()),
      rowId(set.key, key),
      (): Changed => ({ key, entries: [] }),
    ).entries.push(entry);
  }
  return new Map([...bySet].map(([set, rows]) => [set, [...rows.values()]]));
}

/** Puts the changed rows in the reply, from the `done`th on. Gives how many are done by then, if some did not fit. */
export function* addChanges(reply: ReplyBuilder, entries: readonly LogEntry[], done: number): Task<number | undefined> {
  let passed = 0;
  for (const [set, all] of changedRows(entries)) {
    const start = Math.min(Math.max(done - passed, 0), all.length);
    const end = start + (yield* addRows(reply, set, all.slice(start)));
    if (end < all.length || reply.family) return passed + end;
    passed += all.length;
  }
  return undefined;
}

/** Gives the number of the first rows that it has dealt with. */
function* addRows(reply: ReplyBuilder, set: SetModel, changed: readonly Changed[]): Task<number> {
  const found = (yield* findWhatFits(reply, set, changed)).map(visible);
  const present = found.flatMap((row, at) => (row ? [{ row, at }] : []));
  // Under a collation that ignores case, two keys can find one row.
  const distinct = present.filter(isFirstOf(({ row }) => rowId(set.key, row)));
  const taken = yield* reply.add(
    set,
    distinct.map(({ row }) => row),
  );
  const count = distinct[taken]?.at ?? found.length;

  // The row that a key finds may also have another key by now, and the old one is then gone.
  const isThere = ({ key }: Changed, at: number): boolean => rowId(set.key, found[at] ?? {}) === rowId(set.key, key);
  const missing = changed.slice(0, count).filter((each, at) => !isThere(each, at));
  const entries = missing.flatMap((each) => each.entries);
  const where = reply.filters.of(set);
  // A row that was inserted outside the filter never reached the client. If it had been inside, its next entry would show that.
  const told = where.length > 0 ? entries.filter(({ hasOldRow }) => hasOldRow) : entries;
  const seen = new Set(yield* wereShown(reply.session, reply.scopes, set, told, where));
  for (const { key, entries: own } of missing) if (own.some((entry) => seen.has(entry))) reply.gone.push({ set, key });
  return count;
}

/** The entries whose old rows the caller could see. Where the log has only keys, a deleted or filtered one counts too. */
function wereShown(
  { log }: Session,
  scopes: Scopes,
  set: SetModel,
  entries: readonly LogEntry[],
  where: readonly Condition[],
): Task<readonly LogEntry[]> {
  return log.whichWereVisible(set, scopes.accessTo(set), entries, whileAlive(set, where));
}

/** A filter for old rows, which also leaves out those that were soft-deleted. */
export function whileAlive({ entity }: SetModel, where: readonly Condition[]): readonly Condition[] {
  return entity.softDelete ? [aliveCondition(entity.softDelete), ...where] : where;
}

function isFirstOf<T>(idOf: (item: T) => RowId): (item: T) => boolean {
  const seen = new Set<RowId>();
  return (item) => !seen.has(idOf(item)) && !!seen.add(idOf(item));
}

/** The stored rows of as many of the first keys as fit. */
function* findWhatFits(reply: ReplyBuilder, set: SetModel, changed: readonly Changed[]): Task<Found[]> {
  for (let count = changed.length; ; count = fewerThan(count)) {
    const keys = changed.slice(0, count).map(({ key }) => key);
    try {
      return yield* findMatching(reply, set, keys, reply.budgetFor(count));
    } catch (error) {
      if (!(error instanceof OverBudget) || (count === 1 && reply.isEmpty)) throw error;
      if (count === 1) return [];
    }
  }
}

/** Rows outside the client's filter are not found, and not read. */
function* findMatching(
  { session, scopes, filters }: ReplyBuilder,
  set: SetModel,
  keys: readonly Row[],
  budget: Budget,
): Task<Found[]> {
  const [scope, where] = [scopes.get(set), filters.of(set)];
  if (where.length === 0) return yield* session.find(set, keys, { scope, budget });
  const { rows, end } = yield* session.select(set, { scope, where, among: { fields: set.key, rows: keys }, budget });
  if (end === "budget") throw budget.exceeded();
  const byKey = new Map(rows.map((row) => [rowId(set.key, row), row]));
  return keys.map((key) => byKey.get(rowId(set.key, key)));
}
