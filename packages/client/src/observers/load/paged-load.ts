import type { IfmatchError } from "#protocol";
import { Listeners } from "../observer.js";
import { fetchPages, type LoadableSet, type LoadRequest, type Pages, withNextPage } from "./pages.js";

export interface Progress {
  /** Undefined until the first reply. */
  readonly pages: Pages | undefined;
  readonly isLoading: boolean;
  readonly isLoadingMore: boolean;
  readonly error: IfmatchError | null;
}

/** Puts one load's further pages and its reloads in order. What it shows changes in one step, when a reply is in. */
export class PagedLoad {
  progress: Progress;
  /** Told of each change to `progress`. */
  readonly changes: Listeners = new Listeners();
  /** Told when a reload has ended, or a page was added. */
  readonly replies: Listeners = new Listeners();
  #pageCount = 1;
  /** Counts the reloads. Only the latest is shown, and a further page only if none has begun since it was asked for. */
  #reloads = 0;
  #reloading: Promise<void> | undefined;
  #extending: Promise<void> | undefined;

  constructor(
    private readonly set: LoadableSet,
    private readonly request: LoadRequest,
    initial: Pages | undefined,
  ) {
    this.progress = { pages: initial, isLoading: !initial, isLoadingMore: false, error: null };
  }

  get isReloading(): boolean {
    return !!this.#reloading;
  }

  /** Resolves when the requests that are under way have ended. */
  idle(): Promise<unknown> {
    return Promise.all([this.#reloading, this.#extending]);
  }

  /** Asks again for as many pages as there are. It never rejects. */
  reload(): Promise<void> {
    return this.#reload({ isLoading: true, error: null });
  }

  /** The same, without saying that it is loading, so that nothing flickers. */
  reloadQuietly(): Promise<void> {
    return this.#reload(undefined);
  }

  #reload(meanwhile: Partial<Progress> | undefined): Promise<void> {
    const reload = ++this.#reloads;
    if (meanwhile) this.#show(meanwhile);
    const end = (changes: Partial<Progress>): void => {
      if (reload !== this.#reloads) return;
      this.#reloading = undefined;
      this.#show({ ...changes, isLoading: false });
      this.replies.notify();
    };
    this.#reloading = fetchPages(this.set, this.request, this.#pageCount).then(
      (pages) => end({ pages, error: null }),
      (error: IfmatchError) => end({ error }),
    );
    return this.#reloading;
  }

  /** Adds the next page. A call while one is on its way adds no other. It never rejects. */
  loadMore(): Promise<void> {
    if (!this.#extending && this.progress.pages?.next) {
      const end = (changes: Partial<Progress>): void => {
        this.#extending = undefined;
        this.#show({ ...changes, isLoadingMore: false });
      };
      this.#show({ isLoadingMore: true });
      this.#extending = this.#extend().then(
        () => end({}),
        (error: IfmatchError) => end({ error }),
      );
    }
    return this.#extending ?? Promise.resolve();
  }

  async #extend(): Promise<void> {
    while (this.#reloading) await this.#reloading;
    const reloads = this.#reloads;
    const { pages } = this.progress;
    if (!pages?.next) return;
    const longer = await withNextPage(this.set, this.request, pages);
    // The page would follow rows that have been replaced, and so leave a gap.
    if (reloads !== this.#reloads) return this.#extend();
    this.#pageCount++;
    this.#show({ pages: longer, error: null });
    this.replies.notify();
  }

  #show(changes: Partial<Progress>): void {
    this.progress = { ...this.progress, ...changes };
    this.changes.notify();
  }
}
