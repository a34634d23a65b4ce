import { type Condition, type Row, rowId } from "#protocol";
import type { Scope } from "../call/scopes.js";
import type { SetModel } from "../define/model.js";
import type { LogEntry, LogPosition, Session } from "../store/store.js";
import type { Task } from "../store/task.js";
import { changedRows, whileAlive } from "./changes.js";
import { MAX_PULLED } from "./progress.js";

/** The rows of a set that are in one scope and pass one filter. */
export interface Audience {
  readonly set: SetModel;
  /** Undefined to count every write to the set, without looking at its rows. */
  readonly scope: Scope | undefined;
  readonly where: readonly Condition[];
}

/**
 * The audiences with a row that was written after a position: one that they have now, or had before the write. Many
 * audiences share each statement. Throws a `LogGap` if the log cannot tell.
 */
export function* touchedSince(
  session: Session,
  from: LogPosition,
  audiences: readonly Audience[],
): Task<{ touched: Set<Audience>; position: LogPosition }> {
  const { log } = session;
  const touched = new Set<Audience>();
  const untouchedIn = (set: SetModel): Audience[] => audiences.filter((each) => each.set === set && !touched.has(each));

  function* checkSet(set: SetModel, keys: readonly Row[], entries: readonly LogEntry[]): Task<void> {
    for (const audience of untouchedIn(set)) if (!audience.scope) touched.add(audience);
    const now = untouchedIn(set).map((audience) => ({
      audience,
      scope: audience.scope?.visible,
      where: audience.where,
    }));
    for (const { audience } of yield* session.passedByAny(set, keys, now)) touched.add(audience);
    const before = untouchedIn(set).map((audience) => ({
      audience,
      scope: audience.scope?.access,
      where: whileAlive(set, audience.where),
    }));
    for (const { audience } of yield* log.passedByAnyOldRow(set, entries, before)) touched.add(audience);
    const filtered = untouchedIn(set).filter(({ where }) => where.length > 0);
    if (filtered.length === 0) return;
    // A client can hold a row from outside its filter, and must hear that it is deleted.
    const anywhere = filtered.map((audience) => ({
      audience,
      scope: audience.scope?.access,
      where: whileAlive(set, []),
    }));
    const removals = yield* entriesOfDeleted(session, set, entries);
    if (removals.length === 0) return;
    for (const { audience } of yield* log.passedByAnyOldRow(set, removals, anywhere)) touched.add(audience);
  }

  for (let position = from; ; ) {
    const sets = new Set(audiences.flatMap((each) => (touched.has(each) ? [] : [each.set])));
    const read = yield* log.read(position, [...sets], MAX_PULLED);
    for (const [set, changed] of changedRows(read.entries))
      yield* checkSet(
        set,
        changed.map(({ key }) => key),
        changed.flatMap(({ entries }) => entries),
      );
    if (read.caughtUp) return { touched, position: read.position };
    if (touched.size === audiences.length) return { touched, position: yield* log.head() };
    position = read.position;
  }
}

/** The updates and deletes of those rows that are deleted by now, softly or for good. */
function* entriesOfDeleted(session: Session, set: SetModel, entries: readonly LogEntry[]): Task<LogEntry[]> {
  const writes = entries.filter(({ hasOldRow }) => hasOldRow);
  if (writes.length === 0) return [];
  const among = { fields: set.key, rows: writes.map(({ key }) => key) };
  const { rows } = yield* session.select(set, { where: whileAlive(set, []), among, only: set.key });
  const living = new Set(rows.map((row) => rowId(set.key, row)));
  return writes.filter(({ key }) => !living.has(rowId(set.key, key)));
}
