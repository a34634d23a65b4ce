import type { IfmatchError } from "#protocol";
import { Listeners } from "../observer.js";
import { fetchPages, type Pager, type Pages, withNextPage } from "./pages.js";

export interface Progress {
  /** Undefined until the first reply. */
  readonly pages: Pages | undefined;
  /** How many pages have been asked for. */
  readonly pageCount: number;
  /** It has no pages, because the server cannot be reached. This lasts through further attempts. */
  readonly isUnreachable: boolean;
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
  /** Counts the reloads. Only the latest is shown, and a further page only if none has begun since it was asked for. */
  #reloads = 0;
  #reloading: Promise<void> | undefined;
  #extending: Promise<void> | undefined;

  constructor(
    private readonly pager: Pager,
    initial: Pages | undefined,
  ) {
    this.progress = {
      pages: initial,
      pageCount: 1,
      isUnreachable: false,
      isLoading: !initial,
      isLoadingMore: false,
      error: null,
    };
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
    this.#reloading = fetchPages(this.pager, this.progress.pageCount).then(
      (pages) => end({ pages, error: null, isUnreachable: false }),
      (error: IfmatchError) => end({ error, isUnreachable: !this.progress.pages && !!error.retryable }),
    );
    return this.#reloading;
  }

  /** For a client that knows already that it is offline. A request may take a minute to fail. */
  expectNoReply(): void {
    if (!this.progress.pages && !this.progress.error) this.#show({ isUnreachable: true });
  }

  /** While the server cannot be reached: the first reply is to have one page more. */
  wantAnotherPage(): void {
    this.#show({ pageCount: this.progress.pageCount + 1 });
    if (this.#reloading) void this.reloadQuietly();
  }

  /** Drops the pages at once, and asks again. */
  startOver(): Promise<void> {
    return this.#reload({ pages: undefined, isLoading: true, error: null });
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
    const longer = await withNextPage(this.pager, pages);
    // The page would follow rows that have been replaced, and so leave a gap.
    if (reloads !== this.#reloads) return this.#extend();
    this.#show({ pages: longer, pageCount: this.progress.pageCount + 1, error: null });
    this.replies.notify();
  }

  #show(changes: Partial<Progress>): void {
    this.progress = { ...this.progress, ...changes };
    this.changes.notify();
  }
}
