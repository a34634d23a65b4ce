import { type LoadOptions, parseFilter, type Row, rowId, setsReadBy } from "#protocol";
import type { SavedWrite } from "../bases/saved-write.js";
import { rootOf, type SetModel, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import { LiveNews, type NewsListener, type NewsSubscription } from "./live-news.js";
import type { LoadResult, Page } from "./load.js";
import { Losses } from "./losses.js";
import { type ListRows, mayBeOutdated } from "./rendered-page.js";
import { internalsOf, type SetInternals } from "./set-internals.js";

/** What a load needs of the cache: its rows, and those that they include. An observer only passes these on. */
export type Brought = LoadResult["brought"];

/** All that one open load may know of its client beyond the set's public members. */
export class LoadInternals {
  readonly losses: Losses;
  readonly #state: State;

  /** Undefined for a set that has no client behind it: a stand-in, or a test's mock. */
  static of(set: object, options: LoadOptions<Row, string>): LoadInternals | undefined {
    const internals = internalsOf(set);
    return internals?.link && new LoadInternals(internals, options);
  }

  private constructor(
    private readonly set: SetInternals,
    private readonly options: LoadOptions<Row, string>,
  ) {
    this.#state = set.link.state;
    this.losses = new Losses(this.#state);
  }

  get isClosed(): boolean {
    return this.#state.isClosed;
  }

  get canBeLive(): boolean {
    return !!this.#state.service.sync;
  }

  /** For rows of the set that no request has brought. */
  asBrought(rows: readonly Row[]): Brought {
    const { model } = this.set;
    return rows.map((row) => [model, rowId(model.key, row), row]);
  }

  /** The last write that this client has saved to each of the sets that the load reads. */
  lastSaves(): SavedWrite[] {
    const { lineage } = this.#state.bases;
    return this.#roots()
      .flatMap(withDescendants)
      .flatMap((set) => lineage.lastWriteIn(set) ?? []);
  }

  /** Whether the client knows of something that may have happened since a server rendered this page. */
  mayOutdate(page: Page, list: ListRows): boolean {
    return mayBeOutdated(
      { state: this.#state, set: this.set.model, list, saves: this.lastSaves() },
      this.options,
      page,
    );
  }

  /** Wraps a listener of the client, so that it hears only of changes to the sets that the load reads. */
  ifRowsChanged(listener: () => void): () => void {
    const trails = this.#roots()
      .flatMap(withDescendants)
      .map(({ name }) => this.#state.trailOf(name));
    const count = (): number => trails.reduce((sum, { end }) => sum + end, 0);
    let seen = count();
    return () => {
      const before = seen;
      seen = count();
      if (seen !== before) listener();
    };
  }

  /** Tells of the server's writes to the sets that the load reads. It needs `canBeLive`. */
  subscribeToNews(listener: Omit<NewsListener, "sets">): NewsSubscription {
    const { shared, link } = this.set;
    shared.news ??= new LiveNews(link);
    return shared.news.subscribe({ ...listener, sets: new Set(this.#roots().map(({ name }) => name)) });
  }

  #roots(): SetModel[] {
    const names = setsBehind(this.#state, this.set.model, this.options);
    return [...new Set(names.map((name) => rootOf(this.#state.sets.get(name) as SetModel)))];
  }
}

/** The sets that a load reads: its own, and those of its includes and its filter. */
function setsBehind({ service }: State, set: SetModel, { where, include = [] }: LoadOptions<Row, string>): string[] {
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
  return names;
}
