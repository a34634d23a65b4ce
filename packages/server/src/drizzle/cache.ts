import type { Table } from "drizzle-orm";

const SCHEMA: unique symbol = Symbol.for("drizzle:Schema");
/** A table's name as it was written, before a `pgTableCreator` or `sqliteTableCreator` changed it. */
const BASE_NAME: unique symbol = Symbol.for("drizzle:BaseName");

/** The name under which Drizzle files the cached queries of a table. */
function cachedNameOf(table: Table): string {
  const { [SCHEMA]: schema, [BASE_NAME]: name } = table as unknown as { [SCHEMA]?: string; [BASE_NAME]: string };
  return schema ? `${schema}.${name}` : name;
}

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

  add(table: Table): void {
    this.#names.add(cachedNameOf(table));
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
