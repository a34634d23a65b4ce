import { IfmatchError, type LoadOptions, parseFilter, quoted, type Row, rowId, setsReadBy } from "#protocol";
import { misuse } from "../model/misuse.js";
import { type SetModel, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import { LiveNews } from "./live-news.js";
import type { Page } from "./load.js";
import { Losses } from "./losses.js";
import type { Incoming } from "./regions.js";
import { internalsOf } from "./set-internals.js";

/** As much of a client's set as a paged load uses. */
export interface LoadableSet {
  load(options: LoadOptions<Row, string>): Promise<Page>;
  hydrate(rows: readonly unknown[]): boolean;
  subscribe(listener: () => void): () => void;
  readonly queries: Readonly<Record<string, (input: unknown, options: object) => Promise<Page>>>;
}

export type PagedOptions = LoadOptions<Row, string> & { readonly query?: string | undefined; readonly input?: unknown };

/** Its rows are all that the server chose, so that one whose removal is taken back shows again. */
interface ChosenPage extends Page {
  /** What it needs of the cache: its rows, and those that they include. */
  readonly brought?: readonly Incoming[];
}

export interface Progress {
  /** The rows that the server chose, over all pages so far. Undefined until its first reply. */
  readonly page: ChosenPage | undefined;
  readonly isLoading: boolean;
  readonly isLoadingMore: boolean;
  readonly error: IfmatchError | null;
}

/** One load as it stands, through its further pages and its reloads. What it shows changes in one step, when a reply is in. */
export class PagedLoad {
  progress: Progress;
  /** Until then, the client does not have the initial rows. */
  hasStarted: boolean = false;
  readonly #listeners = new Set<() => void>();
  #pages = 1;
  /** Counts the reloads. Only the latest is shown, and a further page only if none has begun since it was asked for. */
  #reloads = 0;
  #reloading: Promise<void> | undefined;
  #extending: Promise<void> | undefined;
  #isReloadWaiting = false;
  readonly #losses: Losses | undefined;
  /** While it is started, reloads if rows have left the cache. */
  #recover: (() => void) | undefined;

  /** `initial` is a page that a server has rendered. It spares the first request. */
  constructor(
    private readonly set: LoadableSet,
    private readonly options: PagedOptions,
    readonly initial: Page | undefined,
  ) {
    const { link, model } = internalsOf(set) ?? {};
    const brought = model && initial?.rows.map((row): Incoming => [model, rowId(model.key, row), row]);
    const page = initial && { ...initial, brought: brought ?? [] };
    this.progress = { page, isLoading: !initial, isLoadingMore: false, error: null };
    this.#losses = link && new Losses(link.state);
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  /** The client as this load sees it: a listener hears only of changes to the sets that the load reads. */
  readonly rowChanges: Pick<LoadableSet, "subscribe"> = {
    subscribe: (listener) => this.set.subscribe(this.#ifRowsChanged(listener)),
  };

  #ifRowsChanged(listener: () => void): () => void {
    const { link, model } = internalsOf(this.set) ?? {};
    if (!link || !model) return listener;
    const { state } = link;
    const trails = [...setsBehind(state, model, this.options)]
      .flatMap((root) => withDescendants(state.sets.get(root) as SetModel))
      .map(({ name }) => state.trailOf(name));
    const count = (): number => trails.reduce((sum, { end }) => sum + end, 0);
    let seen = count();
    return () => {
      const before = seen;
      seen = count();
      if (seen !== before) listener();
    };
  }

  /** It may be started again after it was stopped. Gives the function that stops it. */
  start(isLive: boolean): () => void {
    const wasStarted = this.hasStarted;
    const isCurrent = wasStarted || (!!this.initial && this.set.hydrate(this.initial.rows));
    this.hasStarted = true;
    this.#show({});
    if (isLive) return this.#follow();
    if (!isCurrent || (wasStarted && !this.progress.page && !this.#reloading && !this.progress.error))
      this.#reload(!!this.initial);
    return this.#watchCache(() => this.#reload(true));
  }

  /** Rows leave the cache when it is cleared or replaced, and when a pull finds them outside its filter. */
  #watchCache(onLoss: () => void): () => void {
    const state = internalsOf(this.set)?.link?.state;
    const recover = (): void => {
      const isBusy = this.#reloading || this.#isReloadWaiting;
      if (!isBusy && !state?.isClosed && this.#losses?.hasNew(this.progress.page?.brought ?? [])) onLoss();
    };
    this.#recover = recover;
    const observer = this.#ifRowsChanged(recover);
    state?.observers.add(observer);
    recover();
    return () => {
      state?.observers.delete(observer);
      if (this.#recover === recover) this.#recover = undefined;
    };
  }

  #follow(): () => void {
    const internals = internalsOf(this.set);
    if (!internals?.link?.state.service.sync) throw misuse("A live load needs a service that says .sync().");
    const { link, model, shared } = internals;
    shared.news ??= new LiveNews(link);
    const catchUp = (): void => {
      // A reload that is under way may have missed the write, and many writes meanwhile need only one more.
      if (this.#isReloadWaiting) return;
      this.#isReloadWaiting = true;
      Promise.all([this.#reloading, this.#extending]).then(async () => {
        this.#isReloadWaiting = false;
        if (isStopped) return;
        await this.#reload(true);
        if (this.progress.error?.retryable) askAgainLater(this.progress.error);
      });
    };
    const onNews = (): void => {
      this.#losses?.startAfresh();
      catchUp();
    };
    let isStopped = false;
    let stopWatching: (() => void) | undefined;
    const isBehind = (): boolean => !!this.progress.error;
    const { ready, stop, askAgainLater } = shared.news.subscribe({
      sets: setsBehind(link.state, model, this.options),
      isBehind,
      onNews,
    });
    // Also with initial rows, since nothing tells what was written after they were read.
    ready.then(() => {
      if (isStopped) return;
      onNews();
      stopWatching = this.#watchCache(catchUp);
    });
    return () => {
      isStopped = true;
      stop();
      stopWatching?.();
    };
  }

  /** Asks again for as many pages as there are. It never rejects. */
  readonly reload = (): Promise<void> => {
    this.#losses?.startAfresh();
    return this.#reload(false);
  };

  /** A `quiet` reload does not say that it is loading, so that nothing flickers. */
  #reload(isQuiet: boolean): Promise<void> {
    const reload = ++this.#reloads;
    if (!isQuiet) this.#show({ isLoading: true, error: null });
    const end = (changes: Partial<Progress>): void => {
      if (reload !== this.#reloads) return;
      this.#reloading = undefined;
      this.#show({ ...changes, isLoading: false });
      this.#recover?.();
    };
    this.#reloading = this.#fetchPages(this.#pages).then(
      (page) => end({ page, error: null }),
      (error: IfmatchError) => end({ error }),
    );
    return this.#reloading;
  }

  /** Adds the next page. A call while one is on its way adds no other. It never rejects. */
  readonly loadMore = (): Promise<void> => {
    if (!this.#extending && this.progress.page?.next) {
      this.#show({ isLoadingMore: true });
      this.#extending = this.#extend()
        .then(
          () => ({}),
          (error: IfmatchError) => ({ error }),
        )
        .then((changes) => {
          this.#extending = undefined;
          this.#show({ ...changes, isLoadingMore: false });
        });
    }
    return this.#extending ?? Promise.resolve();
  };

  async #extend(): Promise<void> {
    while (this.#reloading) await this.#reloading;
    const [reloads, { page }] = [this.#reloads, this.progress];
    const longer = page?.next && (await this.#followedByNext(page));
    if (!longer) return;
    // The page would follow rows that have been replaced, and so leave a gap.
    if (reloads !== this.#reloads) return this.#extend();
    this.#pages++;
    this.#show({ page: longer, error: null });
    this.#recover?.();
  }

  /** In one request, and so from one moment, unless that is more than the server gives at once. */
  async #fetchPages(count: number): Promise<ChosenPage> {
    const { take } = this.options;
    try {
      if (take && count > 1) return await this.#fetch({ take: take * count });
    } catch (error) {
      if ((error as IfmatchError).limit?.option !== "maxPageSize") throw error;
    }
    let page = await this.#fetch({});
    for (let at = 1; at < count && page.next; at++) page = await this.#followedByNext(page);
    return page;
  }

  /** A row that has moved down since `page` was read is shown in its new place only. */
  async #followedByNext(page: ChosenPage): Promise<ChosenPage> {
    const { rows, next, brought = [] } = await this.#fetch({ after: page.next, skip: undefined, count: undefined });
    const key = internalsOf(this.set)?.model.key ?? [];
    const ids = new Set(rows.map((row) => rowId(key, row)));
    const earlier = page.rows.filter((row) => !ids.has(rowId(key, row)));
    return { ...page, rows: [...earlier, ...rows], next, brought: brought.concat(page.brought ?? []) };
  }

  async #fetch(changes: PagedOptions): Promise<ChosenPage> {
    const { query, input, ...options } = { ...this.options, ...changes };
    if (query !== undefined && !Object.hasOwn(this.set.queries, query))
      throw new IfmatchError("USAGE", `This set has no query ${quoted(query)}.`);
    const internals = internalsOf(this.set);
    const load = internals?.link && internals.load;
    if (!load)
      return query === undefined
        ? this.set.load(options)
        : (this.set.queries[query] as LoadableSet["queries"][string])(input, options);
    const { page, chosen, brought } = await load(options, query === undefined ? undefined : { name: query, input });
    return { ...page, rows: chosen, brought };
  }

  #show(changes: Partial<Progress>): void {
    this.progress = { ...this.progress, ...changes };
    for (const listener of [...this.#listeners]) listener();
  }
}

/** The roots of the sets that a load reads: its own, and those of its includes and its filter. */
function setsBehind({ service, sets }: State, set: SetModel, { where, include = [] }: PagedOptions): Set<string> {
  const names = [set.name];
  try {
    for (const path of include) {
      let from: string | undefined = set.name;
      for (const step of path.split(".")) {
        from = from && service.sets[from]?.associations?.[step]?.set;
        if (from) names.push(from);
      }
    }
    names.push(...setsReadBy(parseFilter(service, set.description, where)));
  } catch {
    // The load itself will say what is wrong with its options.
  }
  const rootOf = (each: SetModel): string => (each.parent ? rootOf(each.parent.set) : each.name);
  return new Set(names.map((name) => rootOf(sets.get(name) as SetModel)));
}
