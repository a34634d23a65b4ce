import { entityKind, type Logger, sql, TransactionRollbackError } from "drizzle-orm";
import type { CachedTables, QueryCache } from "./cache.js";
import { type Casing, casingFor } from "./casing.js";
import type { DriverCodecs } from "./values.js";

/** The parts of a Drizzle instance that its types hide and that a store must share to behave as it does. */
export interface DrizzleParts {
  readonly casing: Casing;
  readonly codecs: DriverCodecs | undefined;
  readonly logger: Logger;
  readonly cache: QueryCache | undefined;
}

interface Instance {
  readonly dialect: { readonly casing?: Casing; readonly codecs?: DriverCodecs };
  /** `schema` up to 0.45, and `relations` from 1.0 on. */
  readonly session: Pick<DrizzleParts, "logger" | "cache"> & {
    readonly schema?: unknown;
    readonly relations?: unknown;
  };
  /** Only SQLite has one. */
  readonly resultKind?: "sync" | "async";
  readonly $client?: unknown;
  /** What `withReplicas` was given first. */
  readonly $primary?: Instance;
}

const instanceOf = (db: unknown): Instance => (db as Instance | undefined)?.$primary ?? (db as Instance);

export function partsOf(db: object): DrizzleParts {
  const { dialect, session } = instanceOf(db);
  return {
    casing: dialect.casing ?? casingFor(undefined),
    codecs: dialect.codecs,
    logger: session.logger,
    cache: session.cache,
  };
}

/** Drizzle's name for the driver behind `db`, such as "PostgresJsSession". Undefined for anything but what `drizzle()` returns. */
export function sessionKindOf(db: unknown): string | undefined {
  const { session, $client } = instanceOf(db) ?? {};
  return $client ? (session?.constructor as { [entityKind]?: string } | undefined)?.[entityKind] : undefined;
}

/** The driver's own connection or pool. */
export const clientOf = <Client>(db: object): Client => instanceOf(db).$client as Client;

/**
 * A `tx` with the options of `db`, whose statements go to `client`. It is made from the instance's own classes, so that
 * no driver's module has to be imported.
 */
export function transactionOn(db: object, client: object, cache: CachedTables): unknown {
  const { dialect, session, resultKind, constructor: Database } = instanceOf(db);
  const own = Object.assign(Object.create(session), { client }, session.cache && { cache });
  // Neon's HTTP session keeps a second way to its client.
  if ("clientQuery" in session) own.clientQuery = (client as { query: unknown }).query;
  const parts = [dialect, own, session.schema ?? session.relations];
  const tx = Reflect.construct(Database, resultKind ? [resultKind, ...parts] : parts);
  const run = (text: string): unknown => tx[resultKind ? "run" : "execute"](sql.raw(`${text} _ifmatch_nested`));
  return Object.assign(tx, {
    transaction: (work: (tx: unknown) => unknown) =>
      (resultKind === "sync" ? nestSync : nestAsync)(run, () => work(tx)),
    rollback() {
      throw new TransactionRollbackError();
    },
  });
}

function nestSync(run: (command: string) => unknown, work: () => unknown): unknown {
  run("savepoint");
  try {
    return work();
  } catch (error) {
    run("rollback to");
    throw error;
  } finally {
    run("release");
  }
}

async function nestAsync(run: (command: string) => unknown, work: () => unknown): Promise<unknown> {
  await run("savepoint");
  try {
    return await work();
  } catch (error) {
    await run("rollback to");
    throw error;
  } finally {
    await run("release");
  }
}
