import type { Logger, RelationalSchemaConfig, TablesRelationalConfig } from "drizzle-orm";
import type { QueryCache } from "./cache.js";
import type { Casing } from "./casing.js";

/** The parts of a Drizzle instance that its types hide and that a store must share to behave as it does. */
export interface DrizzleParts<Dialect = unknown> {
  readonly dialect: Dialect;
  readonly casing: Casing;
  readonly schema: RelationalSchemaConfig<TablesRelationalConfig> | undefined;
  readonly logger: Logger;
  readonly cache: QueryCache | undefined;
}

interface Instance<Dialect> {
  readonly dialect: Dialect & { readonly casing: Casing };
  readonly session: Pick<DrizzleParts, "schema" | "logger" | "cache">;
}

export function partsOf<Dialect>(db: object): DrizzleParts<Dialect> {
  const { dialect, session } = db as Instance<Dialect>;
  return { dialect, casing: dialect.casing, schema: session.schema, logger: session.logger, cache: session.cache };
}

/** The driver's own connection or pool, if `db` is what `drizzle()` returned. The caller must check what it is. */
export function clientOf<Client>(db: unknown): Client | undefined {
  return (db as { $client?: Client } | undefined)?.$client;
}
