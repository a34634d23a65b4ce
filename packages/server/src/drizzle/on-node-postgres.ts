import { type NodePgClient, NodePgSession, NodePgTransaction } from "drizzle-orm/node-postgres";
import type { PgDialect } from "drizzle-orm/pg-core";
import type { QueryConfig, QueryResult } from "pg";
import type { CachedTables } from "./cache.js";
import { partsOf } from "./instance.js";

export type Send = (config: QueryConfig | string, params?: readonly unknown[]) => Promise<QueryResult>;

/** A `tx` with the options of `db`, whose statements go to `query`. */
export function nodePostgresTransaction(db: object, query: Send, cache: CachedTables): unknown {
  const { dialect, schema, logger } = partsOf<PgDialect>(db);
  const session = new NodePgSession({ query } as NodePgClient, dialect, schema, { logger, cache });
  return new NodePgTransaction(dialect, session, schema);
}
