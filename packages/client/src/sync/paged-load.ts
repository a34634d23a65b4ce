import { IfmatchError, type LoadOptions, quoted, type Row } from "#protocol";
import type { Page } from "./load.js";

/** As much of a client's set as a paged load uses. */
export interface LoadableSet {
  load(options: LoadOptions<Row, string>): Promise<Page>;
  hydrate(rows: readonly unknown[]): boolean;
  readonly queries: Readonly<Record<string, (input: unknown, options: object) => Promise<Page>>>;
}

export type PagedOptions = LoadOptions<Row, string> & { readonly query?: string | undefined; readonly input?: unknown };

export interface Progress {
  /** The rows that the server chose. Undefined until its first reply. */
  readonly page: Page | undefined;
  readonly isLoading: boolean;
  readonly error: IfmatchError | null;
}

/** One load as it stands, through its reloads. Only the latest reply counts. */
export class PagedLoad {
  progress: Progress;
  readonly #listeners = new Set<() => void>();
  #requests = 0;
  #hasStarted = false;

  /** `initial` is a page that a server has rendered. It spares the first request. */
  constructor(
    private readonly set: LoadableSet,
    private readonly options: PagedOptions,
    readonly initial: Page | undefined,
  ) {
    this.progress = { page: initial, isLoading: !initial, error: null };
  }

  /** Until then, the client does not have the initial rows. */
  get hasStarted(): boolean {
    return this.#hasStarted;
  }

  readonly subscribe = (listener: () => void): (() => void) => {
    this.#listeners.add(listener);
    return () => void this.#listeners.delete(listener);
  };

  start(): void {
    if (this.#hasStarted) return;
    const isCurrent = this.initial && this.set.hydrate(this.initial.rows);
    this.#hasStarted = true;
    if (isCurrent) this.#show({});
    else this.reload();
  }

  readonly reload = (): void => {
    const request = ++this.#requests;
    this.#show({ isLoading: true, error: null });
    this.#fetch().then(
      (page) => request === this.#requests && this.#show({ page, isLoading: false }),
      (error: IfmatchError) => request === this.#requests && this.#show({ error, isLoading: false }),
    );
  };

  async #fetch(): Promise<Page> {
    const { query, input, ...options } = this.options;
    if (query === undefined) return this.set.load(options);
    if (!Object.hasOwn(this.set.queries, query))
      throw new IfmatchError("USAGE", `This set has no query ${quoted(query)}.`);
    return (this.set.queries[query] as LoadableSet["queries"][string])(input, options);
  }

  #show(changes: Partial<Progress>): void {
    this.progress = { ...this.progress, ...changes };
    for (const listener of [...this.#listeners]) listener();
  }
}
