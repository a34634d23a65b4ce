import { encodeValue, type IfmatchError, type Row, sameValue } from "#protocol";
import { misuse } from "../../model/misuse.js";
import { sameItems } from "../../model/same-items.js";
import type { Page } from "../../sync/load.js";
import { LoadInternals } from "../../sync/load-internals.js";
import { isStandIn } from "../../sync/set-internals.js";
import { NONE } from "../empty.js";
import { type Observer, type Source, stabilizer, subscribeToAll } from "../observer.js";
import { PagedLoad, type Progress } from "./paged-load.js";
import type { LoadableSet, LoadRequest } from "./pages.js";
import { followServer, recoverLostRows } from "./upkeep.js";

/** A load from the server, as it stands. */
export interface LoadState<R> {
  /** The rows that the server chose, as they are now: later edits show, and removed rows drop out. */
  readonly rows: readonly R[];
  /** With `count: true`, once the reply is in. */
  readonly total: number | undefined;
  /** Pass it as `after` for the next page. Null on the last, and until the reply is in. */
  readonly next: string | null;
  /** `loadMore` would add rows. */
  readonly hasMore: boolean;
  /** Before the first reply, and after `reload`. A live load follows the server without it. */
  readonly isLoading: boolean;
  /** A `loadMore` is waiting for its reply. */
  readonly isLoadingMore: boolean;
  /** Why the latest attempt failed. */
  readonly error: IfmatchError | null;
  /** Asks again. The rows stay until the reply is in, and also if it fails. */
  reload(): void;
  /** Adds the next `take` rows. It never rejects: a failure is in `error`. */
  loadMore(): Promise<void>;
}

export type LoadSnapshot = Omit<LoadState<Row>, "reload" | "loadMore">;
export type LoadStatus = Omit<LoadSnapshot, "rows">;

/** A page that a server has rendered, or only its rows. It spares the first request. */
export type InitialData =
  | readonly object[]
  | { readonly rows: readonly object[]; readonly next?: string | null; readonly total?: number | undefined };

const NOT_LOADING: Progress = { pages: undefined, isLoading: false, isLoadingMore: false, error: null };

/** A load that stays open. The server chooses its rows, and the set says what they are now. */
export class LoadObserver implements Observer<LoadSnapshot> {
  /** Undefined where there is nothing to load. */
  readonly #load: PagedLoad | undefined;
  readonly #internals: LoadInternals | undefined;
  readonly #initial: Page | undefined;
  readonly #first: LoadSnapshot;
  readonly #stableRows: (rows: readonly Row[]) => readonly Row[];
  readonly #stableSnapshot: (snapshot: LoadSnapshot) => LoadSnapshot;
  /** What `LoadObserver.for` was given, to compare with what it is given next. */
  #askedFor: { readonly contents: string; readonly data: InitialData | undefined } | undefined;
  /** Until then, the client does not have the initial rows. */
  #hasStarted = false;
  /** The client's last saves when the load was stopped, as it is while its screen is hidden. */
  #savesAtStop: readonly unknown[] = NONE;

  /**
   * `last` if it is the observer for these, or else a new one. The request and the data are compared by their contents,
   * so that a component can write them inline. With `null` for the request, it loads nothing.
   */
  static for(set: LoadableSet, request: LoadRequest | null, data?: InitialData, last?: LoadObserver): LoadObserver {
    const contents = JSON.stringify(encodeValue(request));
    let answer = data;
    if (last && sameValue(last.#askedFor?.data, data)) {
      const isSameRequest = last.#askedFor?.contents === contents;
      if (isSameRequest && last.set === set) return last;
      // Data that was given for another request does not answer this one.
      if (!isSameRequest || !last.#initial) answer = undefined;
    }
    const observer = new LoadObserver(set, request, answer);
    observer.#askedFor = { contents, data };
    return observer;
  }

  constructor(
    private readonly set: LoadableSet,
    request: LoadRequest | null,
    data?: InitialData,
  ) {
    if (request) {
      const initial = data && pageOf(data);
      this.#initial = initial;
      this.#internals = LoadInternals.of(set, request);
      const brought = this.#internals?.asBrought(initial?.rows ?? []) ?? [];
      this.#load = new PagedLoad(set, request, initial && { ...initial, brought });
    }
    this.#first = { rows: this.#initial?.rows ?? NONE, ...this.status };
    this.#stableRows = stabilizer(this.#first.rows, sameItems);
    this.#stableSnapshot = stabilizer(this.#first, sameSnapshot);
  }

  readonly #rowChanges: Source = {
    subscribe: (listener) => this.set.subscribe(this.#internals?.ifRowsChanged(listener) ?? listener),
  };

  /** A listener hears of the load's progress, and of changes to the sets that it reads, but not of any other set. */
  readonly subscribe = (listener: () => void): (() => void) =>
    subscribeToAll(this.#load ? [this.#load.changes, this.#rowChanges] : [], listener);

  readonly getSnapshot = (): LoadSnapshot => this.#stableSnapshot({ rows: this.rows, ...this.status });

  readonly getServerSnapshot = (): LoadSnapshot => this.#first;

  get rows(): readonly Row[] {
    const chosen = this.#load?.progress.pages?.rows ?? NONE;
    if (!this.#hasStarted) return this.#stableRows(chosen);
    return this.#stableRows(chosen.map((row) => this.set.get(row)).filter((row) => row !== undefined));
  }

  /** The rest of the snapshot, which costs no pass over the rows. */
  get status(): LoadStatus {
    const { pages, isLoading, isLoadingMore, error } = this.#load?.progress ?? NOT_LOADING;
    const next = pages?.next ?? null;
    return { total: pages?.total, next, hasMore: !!next, isLoading, isLoadingMore, error };
  }

  /** As `start`, but it does nothing on a stand-in: its provider will hand out the real set, for another observer. */
  mount(isLive: boolean): () => void {
    return isStandIn(this.set) ? () => {} : this.start(isLive);
  }

  /** Loads, and keeps the rows current. Gives the function that stops that. It may then be started again. */
  start(isLive: boolean): () => void {
    const load = this.#load;
    if (!load) return () => {};
    const lastSaves = (): readonly unknown[] => this.#internals?.lastSaves() ?? NONE;
    const isAnswered = this.#hasStarted ? sameItems(this.#savesAtStop, lastSaves()) : this.#offerInitialRows(load);
    const stop = this.#keepCurrent(load, isLive, isAnswered);
    return () => {
      stop();
      this.#savesAtStop = lastSaves();
    };
  }

  #keepCurrent(load: PagedLoad, isLive: boolean, isAnswered: boolean): () => void {
    const internals = this.#internals;
    const open = internals && { load, internals, rowChanges: this.#rowChanges };
    if (isLive) {
      if (!open?.internals.canBeLive) throw misuse("A live load needs a service that says .sync().");
      return followServer(open);
    }
    const { pages, error } = load.progress;
    // A live load that was stopped early may never have asked.
    const isUntried = !pages && !error && !load.isReloading;
    if (!isAnswered || isUntried) void (pages ? load.reloadQuietly() : load.reload());
    return open ? recoverLostRows(open) : () => {};
  }

  /** From here on, rows are read through the set. True if the initial ones still answer the load. */
  #offerInitialRows(load: PagedLoad): boolean {
    const page = this.#initial;
    const isCurrent = !!page && this.set.hydrate(page.rows) && !this.#internals?.mayOutdate(page, this.set.list);
    this.#hasStarted = true;
    load.changes.notify();
    return isCurrent;
  }

  /** It never rejects. */
  readonly reload = async (): Promise<void> => {
    this.#internals?.losses.startAfresh();
    await this.#load?.reload();
  };

  /** It never rejects. */
  readonly loadMore = async (): Promise<void> => this.#load?.loadMore();
}

function pageOf(data: InitialData): Page {
  const { rows, next = null, total } = "rows" in data ? data : { rows: data };
  return { rows: rows as readonly Row[], next, ...(total !== undefined && { total }) };
}

const sameSnapshot = (a: LoadSnapshot, b: LoadSnapshot): boolean => sameItems(Object.values(a), Object.values(b));
