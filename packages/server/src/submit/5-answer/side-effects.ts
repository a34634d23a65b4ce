import { type Effects, type Encoded, encodeValue, IfmatchError, type Row, type RowId, rowId } from "#protocol";
import type { Call, Scopes } from "../../call/call.js";
import type { SetModel } from "../../define/model.js";
import { Budget } from "../../store/budget.js";
import { type FindOptions, LogGap, type Session, visible } from "../../store/store.js";
import type { Task } from "../../store/task.js";
import type { Reaches, WatchedWrite, WriteWatch } from "../../store/watch.js";
import { groupBySet } from "../changeset/change.js";
import type { Located } from "../changeset/look-up.js";

/** Past this many rows of one set, or a page's bytes in all, the answer only says that the set is out of date. */
const MAX_ROWS = 1000;
/** One row can be noted several times: before and after its write, and by each trigger that writes it again. */
const MAX_NOTES_PER_ROW = 8;

interface Effect {
  readonly key: Row;
  /** Undefined if it is gone, or has left the caller's scope. */
  readonly row: Row | undefined;
  /** Null if the caller could not see it before. */
  readonly tokens: Row | null;
}

/** What the triggers that wait for the commit write must be seen too. No write may follow. */
export function* runDeferredTriggers(watch: WriteWatch, reaches: Reaches): Task<void> {
  if ([...reaches.values()].some(({ hasTriggers }) => hasTriggers)) yield* watch.runDeferred();
}

/** The rows that the transaction has written besides `own`, as far as the caller may see them. Undefined if there are none. */
export function* sideEffects(
  call: Call,
  session: Session,
  watch: WriteWatch,
  scopes: Scopes,
  own: readonly Located[],
): Task<Effects | undefined> {
  const { limits } = call.runtime;
  const counts = yield* watch.counts();
  const ownBySet = groupBySet(own);
  const packer = call.projection.packer();
  const before: Encoded[] = [];
  const stale: string[] = [];
  const budget = Budget.page(limits.maxReplyBytes);
  for (const set of scopes.keys()) {
    const count = counts.get(set.name) ?? 0;
    if (count === 0) continue;
    const ownIds = new Set(ownBySet.get(set)?.map(({ key }) => rowId(set.key, key)));
    const isTooMany = count > (ownIds.size + MAX_ROWS) * MAX_NOTES_PER_ROW;
    const effects = isTooMany
      ? undefined
      : yield* unlessUnknowable(
          watch.isolate(effectsIn(session, watch, set, scopes, ownIds, { budget, only: call.projection.toRead(set) })),
        );
    if (!effects) stale.push(set.name);
    for (const { key, row, tokens } of effects ?? []) {
      packer.add(set.name, row ?? key, !row);
      before.push(encodeValue(tokens));
    }
  }
  yield* watch.stop();
  if (before.length + stale.length === 0) return undefined;
  return { rows: packer.packed, before, ...(stale.length > 0 && { stale }) };
}

/** The save itself is sound, so it must not fail because its side effects cannot be told. */
function* unlessUnknowable<T>(reads: Task<T>): Task<T | undefined> {
  try {
    return yield* reads;
  } catch (error) {
    if (error instanceof LogGap || (error instanceof IfmatchError && !error.retryable)) return undefined;
    throw error;
  }
}

/** Undefined if there are too many. */
function* effectsIn(
  session: Session,
  watch: WriteWatch,
  set: SetModel,
  scopes: Scopes,
  ownIds: ReadonlySet<RowId>,
  reading: Pick<FindOptions, "budget" | "only">,
): Task<Effect[] | undefined> {
  // The first note of a row has it as it was before the transaction.
  const firsts = new Map<RowId, WatchedWrite>();
  for (const write of yield* watch.writesOf(set)) {
    const id = rowId(set.key, write.key);
    if (!ownIds.has(id) && !firsts.has(id)) firsts.set(id, write);
  }
  if (firsts.size > MAX_ROWS) return undefined;
  // The database's own order follows where its rows lie, and so can tell of values that the caller may not see.
  const writes = [...firsts].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, write]) => write);
  const found = yield* session.find(
    set,
    writes.map(({ key }) => key),
    { ...reading, scope: scopes.get(set) },
  );
  const seen = new Set(
    yield* watch.whichWereVisible(
      set,
      scopes.accessTo(set),
      writes.filter(({ hasOldRow }) => hasOldRow),
    ),
  );
  return writes.flatMap((write, at) => {
    const [stored, wasSeen] = [visible(found[at]), seen.has(write)];
    // Under a collation that ignores case, a key can find a row that has another by now.
    const row = stored && rowId(set.key, stored) === rowId(set.key, write.key) ? stored : undefined;
    return row || wasSeen ? [{ key: write.key, row, tokens: wasSeen ? write.tokens : null }] : [];
  });
}
