import type { IfmatchError } from "#protocol";
import { misuse } from "../../model/misuse.js";
import { sameItems } from "../../model/same-items.js";
import type { LoadInternals } from "../../sync/load-internals.js";
import { NONE } from "../empty.js";
import type { Source } from "../observer.js";
import { PagedLoad } from "./paged-load.js";
import type { Pager, Pages } from "./pages.js";
import { followServer, recoverLostRows, retryWhileUnreachable } from "./upkeep.js";

/** How a load or an aggregate that stays open stands, beside its rows or groups. */
export interface ReadStatus {
  /** Pass it as `after` for the next page. Null on the last, and until the reply is in. */
  readonly next: string | null;
  /** `loadMore` would add to it. */
  readonly hasMore: boolean;
  /** Before the first reply, and after `reload`. With `live`, it follows the server without this. */
  readonly isLoading: boolean;
  /** A `loadMore` is waiting for its reply. */
  readonly isLoadingMore: boolean;
  /** Under `keepPreviousData`: what it shows is the answer to earlier options, while the new ones load. */
  readonly isPreviousData: boolean;
  /** Why the latest attempt failed. */
  readonly error: IfmatchError | null;
}

export interface ReadControls {
  /** Asks again. What it shows stays until the reply is in, and also if that fails. */
  reload(): void;
  /** Adds the next page, of `take` more. It never rejects: a failure is in `error`. */
  loadMore(): Promise<void>;
}

/** The status of an observer that was given no request. */
export const IDLE: ReadStatus = {
  next: null,
  hasMore: false,
  isLoading: false,
  isLoadingMore: false,
  isPreviousData: false,
  error: null,
};

/** What an open read has shown, for the one that takes its place. */
export interface Previous {
  readonly pages: Pages | undefined;
  /** Whom those were for. */
  readonly viewer: string | undefined;
}

interface Beginning {
  /** A server's answer to this very request. */
  readonly initial?: Pages | undefined;
  /** What to show until the first attempt has ended. */
  readonly previous?: Previous | undefined;
}

/** What an open load and an open aggregate share: their pages, and the reloads that keep those current. */
export class OpenRead {
  readonly load: PagedLoad;
  #previous: Previous | undefined;
  /** Whom its pages are for. */
  #viewer: string | undefined;
  #freshDownloads: number | undefined;
  /** The client's last saves when it was stopped, as it is while its screen is hidden. Undefined until then. */
  #savesAtStop: readonly unknown[] | undefined;

  constructor(
    private readonly set: Source,
    pager: Pager,
    /** Undefined for a set that has no client behind it. */
    readonly internals: LoadInternals | undefined,
    { initial, previous }: Beginning,
  ) {
    this.load = new PagedLoad(pager, initial);
    this.#previous = previous;
    this.load.changes.subscribe(() => {
      if (!this.load.progress.isLoading) this.#previous = undefined;
    });
  }

  /** The client's changes to the sets that it reads. */
  readonly rowChanges: Source = {
    subscribe: (listener) => this.set.subscribe(this.internals?.ifRowsChanged(listener) ?? listener),
  };

  /** The pages to show: its own, or else the previous ones. */
  get shown(): Pages | undefined {
    const { pages, viewer } = this.handOver;
    return this.load.progress.pages ?? (viewer === this.internals?.viewer ? pages : undefined);
  }

  get handOver(): Previous {
    const { pages } = this.load.progress;
    return (!pages && this.#previous) || { pages, viewer: this.#viewer };
  }

  get status(): ReadStatus {
    const { pages, isLoading, isLoadingMore, error } = this.load.progress;
    const next = pages?.next ?? null;
    return { next, hasMore: !!next, isLoading, isLoadingMore, isPreviousData: !pages && !!this.shown, error };
  }

  /**
   * Asks the server, and keeps the answer current. Gives the function that stops that. It may then be started again.
   * At the first start, `isAnswered` says that the initial pages need no request.
   */
  start(isLive: boolean, isAnswered: boolean = false): () => void {
    const lastSaves = (): readonly unknown[] => this.internals?.lastSaves() ?? NONE;
    const isCurrent = this.#savesAtStop ? sameItems(this.#savesAtStop, lastSaves()) : isAnswered;
    const stops = [this.#keepCurrent(isLive, isCurrent)];
    if (this.internals) {
      stops.push(
        retryWhileUnreachable(this.load, this.internals),
        this.internals.subscribeToClient(this.#followViewer),
      );
      this.#followViewer();
    }
    return () => {
      for (const stop of stops) stop();
      this.#savesAtStop = lastSaves();
    };
  }

  /** The cache drops what another user, or this one with less access, may not see. Totals, counts and cursors must go too. */
  readonly #followViewer = (): void => {
    const [before, downloadsBefore] = [this.#viewer, this.#freshDownloads];
    this.#viewer = this.internals?.viewer;
    this.#freshDownloads = this.internals?.freshDownloads;
    if (before !== undefined && before !== this.#viewer) void this.load.startOver();
    // The user's scope may have changed with no write, of which alone a live read hears.
    else if (downloadsBefore !== undefined && downloadsBefore !== this.#freshDownloads) void this.load.reloadQuietly();
  };

  #keepCurrent(isLive: boolean, isCurrent: boolean): () => void {
    const { load, internals, rowChanges } = this;
    const open = internals && { load, internals, rowChanges };
    if (isLive) {
      if (!open?.internals.canBeLive) throw misuse("A live load needs a service that says .sync().");
      return followServer(open);
    }
    const { pages, error } = load.progress;
    // A live load that was stopped early may never have asked.
    const isUntried = !pages && !error && !load.isReloading;
    if (!isCurrent || isUntried) void (pages ? load.reloadQuietly() : load.reload());
    return open ? recoverLostRows(open) : () => {};
  }

  /** It never rejects. */
  reload(): Promise<void> {
    this.internals?.losses.startAfresh();
    return this.load.reload();
  }
}

export const sameSnapshot = (a: object, b: object): boolean => sameItems(Object.values(a), Object.values(b));
