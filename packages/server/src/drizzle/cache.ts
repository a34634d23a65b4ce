/** The part of the `cache` option of `drizzle()` that hears of writes. */
export interface QueryCache {
  onMutate(written: { tables?: unknown }): Promise<void>;
}

/**
 * The tables that one transaction has written. It stands in for the application's cache in `tx`, which must neither
 * read cached rows nor cache uncommitted ones, and tells the real cache after the commit.
 */
export class CachedTables {
  readonly #names = new Set<unknown>();

  add(name: string): void {
    this.#names.add(name);
  }

  async invalidate(cache: QueryCache | undefined): Promise<void> {
    if (this.#names.size > 0) await cache?.onMutate({ tables: [...this.#names] });
  }

  // Drizzle calls these four.

  strategy(): "explicit" {
    return "explicit";
  }

  async get(): Promise<undefined> {
    return undefined;
  }

  async put(): Promise<void> {}

  async onMutate({ tables = [] }: { tables?: unknown }): Promise<void> {
    for (const table of [tables].flat()) this.#names.add(table);
  }
}
