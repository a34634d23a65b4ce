import type { PullReply, PullRequest } from "#protocol";
import type { Watch } from "../cache/watch.js";
import type { Link } from "../link/link.js";
import { type SetModel, withDescendants } from "../model/sets.js";
import { acceptOvertaken } from "../send/overtaken.js";
import type { State } from "../state/state.js";
import {
  beginAgain,
  continuesFeed,
  gather,
  hold,
  type Pulled,
  type PulledPage,
  progressAfter,
  show,
} from "./pulled-pages.js";

/** How one pull stands between its pages. */
interface Pull {
  readonly roots: readonly SetModel[];
  /** How many last pages it has held because they were in doubt. */
  doubts: number;
  isShown: boolean;
}

const MAX_DOUBTS = 3;

/**
 * Pulls until the server says that the client has caught up. Pages are held back until then and shown at once, so
 * that observers never see half of someone's changeset; they are stored meanwhile, so that a restart resumes. Each
 * page is fetched inside `inTurn`, which can let other work go first.
 */
export async function pull(
  link: Link,
  roots: readonly SetModel[],
  inTurn: (step: () => Promise<void>) => Promise<void> = (step) => step(),
): Promise<void> {
  const current: Pull = { roots, doubts: 0, isShown: false };
  const step = async (): Promise<void> => {
    link.status.set({ activity: "pulling" });
    await link.state.cache.watching(async (watch) => {
      const page = await fetchPulledPage(link, roots);
      if (page.reply.done) await acceptOvertaken(link, () => true);
      takePage(link, current, page, watch);
    });
    // A storage that is full must not keep fresh rows from the screen. Its error is in the status.
    await link.persist().catch(() => {});
  };
  while (!current.isShown) await inTurn(step);
}

/** The sets that a client syncs, and their filters, as a pull and a stream name them. `rows` are those outside that count. */
export function syncedParts(roots: readonly SetModel[], rows: "outside" | "added"): Omit<PullRequest, "cursor"> {
  const filters = roots.flatMap(({ name, syncFilter }) => (syncFilter ? [[name, syncFilter.where]] : []));
  const outside = withRowsOutside(roots, rows);
  return {
    sets: roots.map(({ name }) => name),
    ...(filters.length > 0 && { filters: Object.fromEntries(filters) }),
    ...(outside.length > 0 && { outside }),
  };
}

/** The sets of which the cache has rows that their filters leave out. */
export const withRowsOutside = (roots: readonly SetModel[], rows: "outside" | "added"): string[] =>
  roots.filter(({ syncFilter }) => syncFilter?.[rows].size).map(({ name }) => name);

async function fetchPulledPage(link: Link, roots: readonly SetModel[]): Promise<PulledPage> {
  const { feed } = link.state;
  const [from, notedBefore] = [feed.cursor, feed.unconfirmed.count];
  feed.hasAsked = true;
  const lazy = roots
    .flatMap(withDescendants)
    .flatMap(({ name, syncedWith }) => (syncedWith?.length ? [[name, syncedWith]] : []));
  const request = {
    ...syncedParts(roots, "outside"),
    ...(lazy.length > 0 && { with: Object.fromEntries(lazy) }),
    cursor: from?.cursor ?? null,
  };
  return { from, notedBefore, ...(await link.callForText<PullReply>("pull", request)) };
}

/**
 * The first case that fits decides:
 *
 * | The page                                            | Is                            |
 * | ---------------------------------------------------- | ----------------------------- |
 * | no longer continues the feed                         | dropped                       |
 * | is not the last                                      | held                          |
 * | shows that the database has lost a write             | dropped, for a new download   |
 * | is in doubt against a load, up to `MAX_DOUBTS` times | held                          |
 * | is in doubt against another tab's write              | held                          |
 * | is none of these                                     | shown, with all that was held |
 */
function takePage({ state, status }: Link, current: Pull, page: PulledPage, watch: Watch): void {
  if (!continuesFeed(state, page)) return;
  const pulled = page.reply.done ? readyToShow(state, current, page, watch) : undefined;
  // If another tab writes first, this is replayed before `pull` looks at `isShown`, and may then decide otherwise.
  state.run((foreign) => {
    if (!continuesFeed(state, page)) return;
    const canShow = !!pulled && !pulled.showsLoss && !isInDoubt(state, pulled, foreign);
    if (canShow) show(state, page, pulled, foreign);
    else if (pulled?.showsLoss) beginAgain(state, page);
    else hold(state, page);
    current.isShown = canShow;
  });
  if (!current.isShown) status.set({ progress: progressAfter(page) });
}

/**
 * All that was pulled, less the rows of which a load has brought a later version. Undefined to wait for one more page.
 */
function readyToShow(state: State, current: Pull, last: PulledPage, watch: Watch): Pulled | undefined {
  const pulled = gather(state, current.roots, last);
  if (pulled.showsLoss) return pulled;
  if (current.doubts < MAX_DOUBTS && isInDoubt(state, pulled, watch)) {
    current.doubts++;
    return undefined;
  }
  for (const [set, rows] of pulled.rows)
    for (const [id, row] of rows) if (state.cache.judge(watch, set, id, row) === "skip") rows.delete(id);
  return pulled;
}

/**
 * A row reached the cache while the page was on its way, and nothing shows which of the two is the later. To skip the
 * pulled row could leave the cache stale for good. One more page settles it, since that is later than both.
 */
function isInDoubt({ cache }: State, pulled: Pulled, watch: Watch | undefined): boolean {
  for (const [set, rows] of pulled.rows)
    for (const [id, row] of rows) if (cache.judge(watch, set, id, row) === "doubt") return true;
  return false;
}
