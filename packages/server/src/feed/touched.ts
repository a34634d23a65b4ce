import type { Condition, Row } from "#protocol";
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
