import { type LoadOptions, own, type Row, type RowId, rowId } from "#protocol";
import type { SavedWrite } from "../bases/saved-write.js";
import { sameItems } from "../model/same-items.js";
import { rootOf, type SetModel, withDescendants } from "../model/sets.js";
import type { State } from "../state/state.js";
import type { Trail } from "../state/trail.js";
import { LiveNews, type NewsListener, type NewsSubscription } from "./live-news.js";
import type { LoadResult, Page } from "./load.js";
import { Losses } from "./losses.js";
import { type ListRows, mayBeOutdated } from "./rendered-page.js";
import { internalsOf, type SetInternals } from "./set-internals.js";
import { setsBehind } from "./sets-behind.js";

/** What a load needs of the cache: its rows, and those that they include. An observer only passes these on. */
export type Brought = LoadResult["brought"];

/** All that one open load may know of its client beyond the set's public members. */
export class LoadInternals {
  readonly losses: Losses;
  readonly #state: State;
  /** The last answer of `versionOfIncluded`, and what it was made from. */
  #included: { rows: readonly Row[]; changes: number; version: number; found?: readonly unknown[] } | undefined;
  #trails: readonly Trail[] | undefined;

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

  get isOffline(): boolean {
    return !this.set.link.status.current.isOnline;
  }

  get viewer(): string | undefined {
    return this.set.link.viewer.current;
  }

  get freshDownloads(): number {
    return this.#state.feed.freshDownloads;
  }

  /** A draft that has been saved has the id of its stored row. */
  readonly idOf = (row: Row): RowId => this.#state.bases.keys.idOf(this.set.model, row);

  /**
   * A number that moves when `related` may give something else for these rows, at any step of the includes. Once it has
   * moved, it moves with every change until it is asked twice in a row, as by a render. So a loop of edits follows no includes.
   */
  versionOfIncluded(rows: readonly Row[]): number {
    const { include } = this.options;
    if (!Array.isArray(include)) return 0;
    const find = (): unknown[] =>
      include.flatMap((path) => this.#follow(this.set.model, rows, String(path).split(".")));
    const changes = this.#countChanges();
    const last = this.#included ?? { rows, changes, version: 0 };
    if (last.rows === rows && last.changes === changes) this.#included = { ...last, found: last.found ?? find() };
    else if (last.found && sameItems(last.found, find())) this.#included = { ...last, rows, changes };
    else this.#included = { rows, changes, version: last.version + 1 };
    return this.#included.version;
  }

  #follow(set: SetModel, rows: readonly Row[], [name, ...rest]: readonly string[]): unknown[] {
    const association = own(set.description.associations, name);
    if (!association) return [];
    const found = rows.map((row) => this.set.related(set, row, name as string));
    const reached = new Set(found.flatMap((each) => each ?? []) as Row[]);
    return found.concat(this.#follow(this.#state.sets.get(association.set) as SetModel, [...reached], rest));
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
    let seen = this.#countChanges();
    return () => {
      const before = seen;
      seen = this.#countChanges();
      if (seen !== before) listener();
    };
  }

  #countChanges(): number {
    this.#trails ??= this.#roots()
      .flatMap(withDescendants)
      .map(({ name }) => this.#state.trailOf(name));
    return this.#trails.reduce((sum, { end }) => sum + end, 0);
  }

  /** Calls `listener` after any change to the client, its status and its user included. */
  subscribeToClient(listener: () => void): () => void {
    const { observers } = this.#state;
    observers.add(listener);
    return () => void observers.delete(listener);
  }

  /** Tells of the server's writes to the sets that the load reads. It needs `canBeLive`. */
  subscribeToNews(listener: Omit<NewsListener, "sets">): NewsSubscription {
    const { shared, link } = this.set;
    shared.news ??= new LiveNews(link);
    return shared.news.subscribe({ ...listener, sets: new Set(this.#roots().map(({ name }) => name)) });
  }

  #roots(): SetModel[] {
    const names = setsBehind(this.#state.service, this.set.model, this.options);
    return [...new Set(names.map((name) => rootOf(this.#state.sets.get(name) as SetModel)))];
  }
}
