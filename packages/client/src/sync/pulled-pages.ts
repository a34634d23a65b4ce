import { type PullReply, type RowId, sameValue } from "#protocol";
import type { Source } from "../cache/admission.js";
import type { Cursor, Feed } from "../cache/feed.js";
import type { Watch } from "../cache/watch.js";
import { isUndoneIn, nameOf } from "../model/rows.js";
import { type SetModel, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import { addUp, type PulledRows, restartedBy } from "./add-up.js";
import { disownLostBases } from "./lost-bases.js";

/** One reply to a pull. */
export interface PulledPage {
  /** The cursor that it was asked for with. */
  readonly from: Cursor | undefined;
  readonly reply: PullReply;
  /** The reply as it came, which is how a held page is stored. */
  readonly text: string;
  /** The count of unconfirmed rows when it was asked for. It was read after their writes. */
  readonly notedBefore: number;
}

/** What the last page of a pull and those held before it have to show. */
export interface Pulled {
  readonly rows: PulledRows;
  /** The sets of which `rows` has every row. */
  readonly replaced: readonly SetModel[];
  /** They are a download of every set. */
  readonly isWhole: boolean;
  /** They lack a write that the cache has taken in since the last pull, so the database has lost it. */
  readonly showsLoss: boolean;
}

/** False if, since it was asked for, the cache was cleared, another tab got further, or another user signed in. */
export function continuesFeed({ feed, ledger }: State, { from, reply }: PulledPage): boolean {
  // Another tab may have shown the held pages and found nothing more, which leaves the text of the cursor as it was.
  return sameValue(feed.cursor, from) && (reply.user ?? ledger.user) === ledger.user;
}

/** How many held pages come before this one. A page that begins a whole download makes them void. */
const heldBefore = ({ from, reply }: PulledPage): number => (reply.reset ? 0 : (from?.pages ?? 0));

export function progressAfter(page: PulledPage): Pick<Cursor, "received" | "total"> {
  const earlier = heldBefore(page) > 0 ? page.from : undefined;
  return {
    received: (earlier?.received ?? 0) + page.reply.rows.rows.length,
    total: page.reply.total ?? earlier?.total ?? null,
  };
}

/**
 * Adds up the held pages and the `last`.
 *
 * | The first of them                                | They replace                                  |
 * | ------------------------------------------------ | --------------------------------------------- |
 * | continues from a cursor                          | nothing                                       |
 * | begins this client's first download              | the sets that are pulled                      |
 * | begins a download after an earlier one was shown | every set: what was loaded is suspect as well |
 */
export function gather(state: State, roots: readonly SetModel[], last: PulledPage): Pulled {
  const held = Array.from(
    { length: heldBefore(last) },
    (_, at): PullReply => JSON.parse(state.feed.page(at) as string),
  );
  const replies = [...held, last.reply];
  let replaced: readonly SetModel[] = [];
  if (replies[0]?.reset)
    replaced = last.from?.isEstablished ? [...state.sets.values()] : roots.flatMap(withDescendants);
  if (replies[0]?.reset && last.from?.isEstablished) state.feed.freshDownloads++;
  const kept = new Set<string>();
  const rows = addUp(state, replies, replaced, (set, id) => kept.add(nameOf(set.name, id)));
  replaced = [...replaced, ...replies.flatMap((reply) => restartedBy(state.sets, reply))];

  // A tab that keeps no notes may have pulled since, and have left these behind.
  const due = last.from?.downloads === undefined ? [] : [...state.feed.unconfirmed.upTo(last.notedBefore)];
  const continued = new Set(roots.filter((set) => !replaced.includes(set)));
  const isConfirmed = (set: SetModel, id: RowId): boolean => {
    const [cached, pulled] = [state.cache.get(set, id), rows.get(set)?.get(id)];
    if (cached && pulled) return !isUndoneIn(set, cached, pulled);
    return rows.get(set)?.has(id) || kept.has(nameOf(set.name, id));
  };
  const showsLoss = due.some(([set, id]) => continued.has(set) && !isConfirmed(set, id));
  return { rows, replaced, isWhole: !!replies[0]?.reset, showsLoss };
}

/** Puts a cursor that no server can go on from. The cache stays as it is until the download that follows is shown. */
export function beginAgain({ feed }: State, page: PulledPage): void {
  dropHeld(feed, page);
  feed.putCursor({ ...(page.from as Cursor), cursor: "", pages: 0 });
}

/** Keeps a page for later, and moves the cursor past it. */
export function hold({ feed }: State, page: PulledPage): void {
  const { from, reply, text } = page;
  if (reply.reset) dropHeld(feed, page);
  const at = heldBefore(page);
  feed.putPage(at, text);
  feed.putCursor({
    cursor: reply.cursor,
    pages: at + 1,
    ...progressAfter(page),
    isEstablished: !!from?.isEstablished,
    downloads: from?.downloads,
  });
}

/**
 * Puts what was pulled in the cache, except where another tab has written a later row, and moves the cursor past it.
 */
export function show(
  state: State,
  last: PulledPage,
  { rows, replaced, isWhole }: Pulled,
  foreign: Watch | undefined,
): void {
  const { cache, feed } = state;
  dropHeld(feed, last);
  if (isWhole) disownLostBases(state, rows);
  for (const [set, byId] of rows) {
    const isAfresh = !!last.from?.isEstablished && replaced.includes(set);
    const source: Source = { kind: "pull", watches: [foreign], isAfresh };
    for (const [id, row] of byId) cache.admit(source, set, id, row);
  }
  for (const set of replaced) cache.cover(set);
  feed.unconfirmed.forgetUpTo(last.notedBefore);
  const downloads = (last.from?.downloads ?? 0) + Number(isWhole);
  feed.putCursor({ cursor: last.reply.cursor, pages: 0, ...progressAfter(last), isEstablished: true, downloads });
}

function dropHeld(feed: Feed, { from }: PulledPage): void {
  for (let at = 0; at < (from?.pages ?? 0); at++) feed.putPage(at, undefined);
}
