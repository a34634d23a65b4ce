import type { Condition } from "#protocol";
import { ensure, type Row, type RowId, rowId } from "#protocol";
import type { Scopes } from "../call/call.js";
import type { SetModel } from "../define/model.js";
import { aliveCondition } from "../define/soft-delete.js";
import type { Budget } from "../store/budget.js";
import { fewerThan, OverBudget } from "../store/budget.js";
import type { Session } from "../store/store.js";
import { type Found, type LogBatch, type LogEntry, visible } from "../store/store.js";
import type { Task } from "../store/task.js";
import type { GoneRow, ReplyBuilder } from "./reply-builder.js";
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
export function* addChanges(reply: ReplyBuilder, log: LogBatch, done: number): Task<number | undefined> {
  let passed = 0;
  for (const [set, all] of changedRows(log.entries)) {
    const start = Math.min(Math.max(done - passed, 0), all.length);
    const rest = all.slice(start);
    const later = yield* sentLater(reply, log, set, rest);
    const due = rest.filter((each) => !later.has(each));
    const leftOver = due[yield* addRows(reply, set, due)];
    const end = leftOver ? all.indexOf(leftOver) : all.length;
    if (end < all.length || reply.family) return passed + end;
    passed += all.length;
  }
  return undefined;
}

/** A reply looks this far ahead in the log for each entry of its own, up to a most. So a pull's work stays linear. */
const LOOK_AHEAD = { forEachEntry: 200, most: 100_000 };

/**
 * The rows that a later part of this pull will bring, since the log names them again. Each write of a child names its
 * parent, which would otherwise come with its whole family in every part.
 *
 * A row that the caller cannot find now is never put off: only this entry may show that the client has it, and so must
 * drop it. If a row goes after it was put off, the entry of that write shows as much.
 */
function* sentLater(
  reply: ReplyBuilder,
  log: LogBatch,
  set: SetModel,
  changed: readonly Changed[],
): Task<Set<Changed>> {
  if (changed.length === 0) return new Set();
  const distance = Math.min(log.again.limit * LOOK_AHEAD.forEachEntry, LOOK_AHEAD.most);
  const ids = new Set(yield* log.recurring(set, distance));
  const recurring = changed.filter(({ entries }) => entries.some(({ id }) => ids.has(id)));
  if (recurring.length === 0) return new Set();
  const found = yield* findWhatFits(reply, set, recurring, set.key);
  return new Set(recurring.filter(({ key }, at) => hasKey(set, visible(found[at]), key)));
}

/** The row that a key finds may have another key by now, under a collation that ignores case. The old one is then gone. */
const hasKey = (set: SetModel, row: Row | undefined, key: Row): boolean =>
  !!row && rowId(set.key, row) === rowId(set.key, key);

/** Gives the number of the first rows that it has dealt with. */
function* addRows(reply: ReplyBuilder, set: SetModel, changed: readonly Changed[]): Task<number> {
  const found = (yield* findWhatFits(reply, set, changed, reply.projection.toRead(set))).map(visible);
  const present = found.flatMap((row, at) => (row ? [{ row, at }] : []));
  // Under a collation that ignores case, two keys can find one row.
  const distinct = present.filter(isFirstOf(({ row }) => rowId(set.key, row)));
  const taken = yield* reply.add(
    set,
    distinct.map(({ row }) => row),
  );
  const count = distinct[taken]?.at ?? found.length;

  const missing = changed.slice(0, count).filter(({ key }, at) => !hasKey(set, found[at], key));
  yield* addGone(reply, set, missing);
  return count;
}

/** A row that was inserted outside the filter is no news. If it had been inside, its next entry would show that. */
export function withTellingEntries(changed: readonly Changed[], where: readonly Condition[]): Changed[] {
  return changed
    .map(({ key, entries }) => ({ key, entries: entries.filter(({ hasOldRow }) => hasOldRow || where.length === 0) }))
    .filter(({ entries }) => entries.length > 0);
}

/** The rows that have one of the entries in `shown`. */
export function goneAmong(set: SetModel, missing: readonly Changed[], shown: readonly LogEntry[]): GoneRow[] {
  const seen = new Set(shown);
  return missing.filter(({ entries }) => entries.some((entry) => seen.has(entry))).map(({ key }) => ({ set, key }));
}

/**
 * Lists the rows that the client may have, and must drop. If it has added or loaded some outside its filter:
 *
 * | The caller can still load the row | It is listed as gone if before a write it was |
 * | --------------------------------- | --------------------------------------------- |
 * | no                                | in the scope                                  |
 * | yes, outside the filter           | in the scope and in the filter                |
 */
export function* addGone(reply: ReplyBuilder, set: SetModel, missing: readonly Changed[]): Task<void> {
  const { session, scopes, filters } = reply;
  const where = filters.of(set);
  function* shownAmong(rows: readonly Changed[], filter: readonly Condition[]): Task<GoneRow[]> {
    const entries = rows.flatMap((each) => each.entries);
    return goneAmong(set, rows, yield* wereShown(session, scopes, set, entries, filter));
  }
  const written = withTellingEntries(missing, where);
  if (!filters.outside.has(set.name)) {
    reply.gone.push(...(yield* shownAmong(written, where)));
    return;
  }
  const keys = written.map(({ key }) => key);
  const found = yield* session.find(set, keys, { scope: scopes.get(set), only: set.key });
  const isLoadable = ({ key }: Changed, at: number): boolean => hasKey(set, visible(found[at]), key);
  const absent = written.filter((each, at) => !isLoadable(each, at));
  reply.gone.push(...(yield* shownAmong(written.filter(isLoadable), where)));
  reply.absent.push(...(yield* shownAmong(absent, [])));
}

/** The entries whose old rows the caller could see. Where the log has only keys, a deleted or filtered one counts too. */
export function wereShown(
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

/** The stored rows of as many of the first keys as fit, with `only` some fields, or else whole. */
function* findWhatFits(
  reply: ReplyBuilder,
  set: SetModel,
  changed: readonly Changed[],
  only: readonly string[] | undefined,
): Task<Found[]> {
  for (let count = changed.length; ; count = fewerThan(count)) {
    const keys = changed.slice(0, count).map(({ key }) => key);
    try {
      return yield* findMatching(reply, set, keys, reply.budgetFor(count), only);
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
  only: readonly string[] | undefined,
): Task<Found[]> {
  const [scope, where] = [scopes.get(set), filters.of(set)];
  if (where.length === 0) return yield* session.find(set, keys, { scope, budget, only });
  const { rows, end } = yield* session.select(set, {
    scope,
    where,
    among: { fields: set.key, rows: keys },
    budget,
    only,
  });
  if (end === "budget") throw budget.exceeded();
  const byKey = new Map(rows.map((row) => [rowId(set.key, row), row]));
  return keys.map((key) => byKey.get(rowId(set.key, key)));
}
