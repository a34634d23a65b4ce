import { encodeValue, type ListOptions, type Row, sameValue } from "#protocol";
import { sameItems } from "../../model/same-items.js";
import { type Counts, countIn, countsOnRows } from "../../sync/counts.js";
import type { Page } from "../../sync/load.js";
import { LoadInternals } from "../../sync/load-internals.js";
import { isStandIn } from "../../sync/set-internals.js";
import { NONE } from "../empty.js";
import { type Observer, stabilizer, subscribeToAll } from "../observer.js";
import { IDLE, OpenRead, type Previous, type ReadControls, type ReadStatus, sameSnapshot } from "./open-read.js";
import type { Pager, Pages } from "./pages.js";
import { type LoadableSet, type LoadRequest, rowPager } from "./row-pager.js";

/** A load from the server, as it stands. */
export interface LoadState<R> extends Omit<ReadStatus, keyof RowSource>, ReadControls {
  /** The rows that the server chose, as they are now: later edits show, and removed rows drop out. */
  readonly rows: readonly R[];
  /** With `count: true`, once the reply is in. */
  readonly total: number | undefined;
}

/** Where a load's rows are from. It is no part of `LoadState`, which applications write out in their mocks. */
export interface RowSource extends Pick<ReadStatus, "isPreviousData"> {
  /** The server cannot be reached, so `rows` are the matches that the client has. It asks again by itself. */
  readonly isFromCache: boolean;
}

export interface LoadSnapshot extends Omit<LoadState<Row>, keyof ReadControls>, RowSource {
  countOf(row: Row, association: string): number | undefined;
}

export type LoadStatus = Omit<LoadSnapshot, "rows" | "countOf">;

/** A page that a server has rendered, or only its rows. It spares the first request. */
export type InitialData =
  | readonly object[]
  | { readonly rows: readonly object[]; readonly next?: string | null; readonly total?: number | undefined };

const NO_COUNTS: Counts = {};

/** A load that stays open. The server chooses its rows, and the set says what they are now. */
export class LoadObserver implements Observer<LoadSnapshot> {
  /** Undefined where there is nothing to load. */
  readonly #read: OpenRead | undefined;
  readonly #initial: Pages | undefined;
  readonly #idOf: Pager["idOf"] | undefined;
  readonly #first: LoadSnapshot;
  readonly #stableRows: (rows: readonly Row[]) => readonly Row[];
  #snapshot: LoadSnapshot;
  /** The version of what the snapshot's rows had in the associations that the load includes. */
  #included = 0;
  #counter: Counter;
  /** What `LoadObserver.for` was given, to compare with what it is given next. */
  #askedFor: { readonly contents: string; readonly data: InitialData | undefined } | undefined;
  /** Until it starts, the client does not have the initial rows. */
  #holdsInitialRows: boolean;

  /**
   * `last` if it is the observer for these, or else a new one. The request and the data are compared by their contents,
   * so that a component can write them inline. With `null` for the request, it loads nothing.
   */
  static for(
    set: LoadableSet,
    request: LoadRequest | null,
    data?: InitialData,
    last?: LoadObserver,
    keepsPrevious: boolean = false,
  ): LoadObserver {
    const contents = JSON.stringify(encodeValue(request));
    let answer = data;
    if (last && sameValue(last.#askedFor?.data, data)) {
      const isSameRequest = last.#askedFor?.contents === contents;
      if (isSameRequest && last.set === set) return last;
      // Data that was given for another request does not answer this one.
      if (!isSameRequest || !last.#initial) answer = undefined;
    }
    // Another set may be another user's.
    const previous = keepsPrevious && last?.set === set ? last.#read?.handOver : undefined;
    const observer = new LoadObserver(set, request, answer, previous);
    observer.#askedFor = { contents, data };
    return observer;
  }

  constructor(
    private readonly set: LoadableSet,
    private readonly request: LoadRequest | null,
    data?: InitialData,
    previous?: Previous,
  ) {
    if (request) {
      const internals = LoadInternals.of(set, request);
      const pager = rowPager(set, request);
      const page = data && pageOf(data);
      this.#idOf = internals?.idOf ?? pager.idOf;
      this.#initial = page && {
        ...page,
        brought: internals?.asBrought(page.rows) ?? [],
        counts: countsOnRows(page.rows, request.counts ?? [], pager.idOf),
      };
      this.#read = new OpenRead(set, pager, internals, { initial: this.#initial, previous });
    }
    this.#holdsInitialRows = !!this.#initial;
    this.#counter = this.#counterOf(this.#initial?.counts ?? NO_COUNTS);
    this.#first = { rows: this.#initial?.rows ?? NONE, countOf: this.#counter.countOf, ...this.status };
    this.#snapshot = this.#first;
    this.#stableRows = stabilizer(this.#first.rows, sameItems);
  }

  /** A listener hears of the load's progress, and of changes to the sets that it reads, but not of any other set. */
  readonly subscribe = (listener: () => void): (() => void) =>
    subscribeToAll(this.#read ? [this.#read.load.changes, this.#read.rowChanges] : [], listener);

  /** It is also another after a change to an included row, since a render may read those with `related`. */
  readonly getSnapshot = (): LoadSnapshot => {
    const next = { rows: this.rows, countOf: this.countOf, ...this.status };
    const included = this.#read?.internals?.versionOfIncluded(next.rows) ?? 0;
    if (!sameSnapshot(this.#snapshot, next) || this.#included !== included) this.#snapshot = next;
    this.#included = included;
    return this.#snapshot;
  };

  readonly getServerSnapshot = (): LoadSnapshot => this.#first;

  get rows(): readonly Row[] {
    const cached = this.#cachedMatches();
    if (cached) return this.#stableRows(cached.slice(0, this.#rowsWanted));
    const chosen = this.#read?.shown?.rows ?? NONE;
    if (this.#holdsInitialRows) return this.#stableRows(chosen);
    return this.#stableRows(chosen.map((row) => this.set.get(row)).filter((row) => row !== undefined));
  }

  /** The same function for as long as the counts are the same. */
  get countOf(): LoadSnapshot["countOf"] {
    const counts = this.#read?.shown?.counts ?? NO_COUNTS;
    if (!sameCounts(this.#counter.counts, counts)) this.#counter = this.#counterOf(counts);
    this.#counter.counts = counts;
    return this.#counter.countOf;
  }

  #counterOf(counts: Counts): Counter {
    const countOf = (row: Row, association: string): number | undefined => {
      const id = this.#idOf?.(row);
      return id === undefined ? undefined : countIn(counts, this.request?.counts, id, association);
    };
    return { counts, countOf };
  }

  /** The rest of the snapshot, which costs no pass over the rows. */
  get status(): LoadStatus {
    const status = this.#read?.status ?? IDLE;
    const cached = this.#cachedMatches();
    if (!cached) return { ...status, total: this.#read?.shown?.total, isFromCache: false };
    const hasMore = cached.length > this.#rowsWanted;
    return { ...status, hasMore, isPreviousData: false, total: undefined, isFromCache: true };
  }

  get #rowsWanted(): number {
    return (this.request?.take ?? Number.POSITIVE_INFINITY) * (this.#read?.load.progress.pageCount ?? 1);
  }

  /**
   * What stands in for the rows while the server cannot be reached, with one more to tell if there are more. The client
   * cannot run a named query, nor tell where a cursor's page begins.
   */
  #cachedMatches(): readonly Row[] | undefined {
    if (!this.request || !this.#read?.load.progress.isUnreachable) return undefined;
    const { query, after, where, orderBy, skip, take } = this.request;
    if (query !== undefined || after) return undefined;
    try {
      return this.set.list({ where, orderBy, skip, take: take && this.#rowsWanted + 1 } as ListOptions<Row>);
    } catch {
      // The server will say what is wrong with the options.
      return undefined;
    }
  }

  /** As `start`, but it does nothing on a stand-in: its provider will hand out the real set, for another observer. */
  mount(isLive: boolean): () => void {
    return isStandIn(this.set) ? () => {} : this.start(isLive);
  }

  /** Loads, and keeps the rows current. Gives the function that stops that. It may then be started again. */
  start(isLive: boolean): () => void {
    const read = this.#read;
    return read ? read.start(isLive, this.#holdsInitialRows && this.#offerInitialRows(read)) : () => {};
  }

  /** From here on, rows are read through the set. True if the initial ones still answer the load. */
  #offerInitialRows({ load, internals }: OpenRead): boolean {
    const page = this.#initial as Pages;
    const hasCounts = (this.request?.counts ?? []).every((name) => page.counts[name]);
    const isCurrent = this.set.hydrate(page.rows) && hasCounts && !internals?.mayOutdate(page, this.set.list);
    this.#holdsInitialRows = false;
    load.changes.notify();
    return isCurrent;
  }

  /** It never rejects. */
  readonly reload = async (): Promise<void> => this.#read?.reload();

  /** It never rejects. */
  readonly loadMore = async (): Promise<void> => {
    const { isFromCache, hasMore } = this.status;
    return isFromCache && hasMore ? this.#read?.load.wantAnotherPage() : this.#read?.load.loadMore();
  };
}

interface Counter {
  counts: Counts;
  readonly countOf: LoadSnapshot["countOf"];
}

function sameCounts(a: Counts, b: Counts): boolean {
  const asData = (counts: Counts): unknown => Object.entries(counts).map(([name, byId]) => [name, ...byId]);
  return a === b || sameValue(asData(a), asData(b));
}

function pageOf(data: InitialData): Page {
  const { rows, next = null, total } = "rows" in data ? data : { rows: data };
  return { rows: rows as readonly Row[], next, ...(total !== undefined && { total }) };
}
