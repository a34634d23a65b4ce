import { ensure, type PullReply, type Row, type RowId, rowId, unpackRows } from "#protocol";
import type { Link } from "../link/link.js";
import { parentId, type SetModel, withDescendants } from "../model/sets.js";
import type { Watch } from "../state/cache.js";
import type { State } from "../state/state.js";

/** Stored under the address `cursor`. The `pages` batches before it are stored as they came, and not yet shown. */
interface Cursor {
  readonly cursor: string;
  readonly pages: number;
  readonly received: number;
  readonly total: number | null;
  /** Some pull has been completed, so a new download means that what the client has can no longer be trusted. */
  readonly isEstablished: boolean;
}

type Outcome = Map<SetModel, Map<RowId, Row | undefined>>;

const MAX_DOUBTS = 3;

/**
 * Pulls until the server says that the client has caught up. Batches are held back until then and shown at once, so
 * that observers never see half of someone's changeset; they are stored meanwhile, so that a restart resumes.
 */
export async function pull(link: Link, roots: readonly SetModel[]): Promise<void> {
  const { state, status } = link;
  const cursorNow = (): Cursor | undefined => state.feed.get("cursor") as Cursor | undefined;
  status.set({ activity: "pulling" });
  for (let doubts = 0, isDone = false; !isDone; ) {
    const from = cursorNow();
    await state.cache.watching(async (watch) => {
      const { reply, text } = await link.callForText<PullReply>("pull", {
        sets: roots.map(({ name }) => name),
        cursor: from?.cursor ?? null,
      });
      const kept = reply.reset ? undefined : from;
      const earlier = Array.from({ length: kept?.pages ?? 0 }, (_, at) => at);
      // The cache was cleared meanwhile, or another tab got further: this reply continues something that is gone.
      const continues = (): boolean =>
        cursorNow()?.cursor === from?.cursor && (reply.user ?? state.ledger.user) === state.ledger.user;
      if (!continues()) return;
      const batches = reply.done
        ? [...earlier.map((at): PullReply => JSON.parse(state.feed.get(at) as string)), reply]
        : [];
      const replaced = !batches[0]?.reset
        ? []
        : from?.isEstablished
          ? [...state.sets.values()]
          : roots.flatMap(withDescendants);
      const outcome = addUp(state, batches, replaced);
      const isInDoubt = (by: Watch | undefined): boolean =>
        [...outcome].some(([set, rows]) =>
          [...rows].some(([id, row]) => state.cache.judge(by, set, id, row) === "doubt"),
        );
      // A load has overlapped this batch. Skipping its rows could leave them stale for good, so one more batch settles it.
      const mustWait = !reply.done || (isInDoubt(watch) && ++doubts <= MAX_DOUBTS);
      if (!mustWait)
        for (const [set, rows] of outcome)
          for (const [id, row] of rows) if (state.cache.judge(watch, set, id, row) === "skip") rows.delete(id);
      const progress = {
        received: (kept?.pages ? kept.received : 0) + reply.rows.rows.length,
        total: reply.total ?? (kept?.pages ? kept.total : null),
      };

      state.run((foreign) => {
        if (!continues()) return;
        const isHeld = mustWait || isInDoubt(foreign);
        if (!isHeld || !kept) for (let at = 0; at < (from?.pages ?? 0); at++) state.putFeed(at, undefined);
        if (isHeld) state.putFeed(earlier.length, text);
        else show(state, outcome, replaced, foreign);
        const next: Cursor = {
          cursor: reply.cursor,
          pages: isHeld ? earlier.length + 1 : 0,
          ...progress,
          isEstablished: !isHeld || !!from?.isEstablished,
        };
        state.putFeed("cursor", next);
        isDone = !isHeld;
      });
      if (!isDone) status.set({ progress });
    });
    // A storage that is full must not keep fresh rows from the screen. Its error is in the status.
    await link.persist().catch(() => {});
  }
}

function show({ cache }: State, outcome: Outcome, replaced: readonly SetModel[], foreign: Watch | undefined): void {
  for (const [set, rows] of outcome)
    for (const [id, row] of rows) if (cache.judge(foreign, set, id, row) === "take") cache.put(set, id, row);
  for (const set of replaced) for (const watch of cache.watches) watch.cover(set, () => true);
}

/** What each row comes to after all the batches; undefined for one that is gone. */
function addUp({ cache, sets }: State, batches: readonly PullReply[], replaced: readonly SetModel[]): Outcome {
  const outcome: Outcome = new Map();
  const rowsOf = (set: SetModel): Map<RowId, Row | undefined> => ensure(outcome, set, () => new Map());
  for (const set of replaced) for (const id of cache.rows(set).keys()) rowsOf(set).set(id, undefined);
  const pulledChildren = new Map<SetModel, Map<RowId | undefined, RowId[]>>();
  const childrenOf = (set: SetModel, parent: RowId | undefined): RowId[] =>
    ensure(
      ensure(pulledChildren, set, () => new Map()),
      parent,
      () => [],
    );
  // A parent comes with all of its children, so whichever of the old ones do not follow it are gone.
  const dropChildren = (set: SetModel, id: RowId): void => {
    for (const child of set.children) {
      for (const each of [...cache.find(child, child.parent?.from ?? [], id), ...childrenOf(child, id).splice(0)]) {
        const pulled = rowsOf(child).get(each);
        if (pulled && parentId(child, pulled) !== id) continue;
        rowsOf(child).set(each, undefined);
        dropChildren(child, each);
      }
    }
  };
  for (const batch of batches) {
    for (const { set: name, row, gone } of unpackRows(batch.rows)) {
      const set = sets.get(name);
      if (!set) continue;
      const id = rowId(set.key, row);
      dropChildren(set, id);
      rowsOf(set).set(id, gone ? undefined : row);
      if (set.parent) childrenOf(set, parentId(set, row)).push(id);
    }
  }
  return outcome;
}
