import { IfmatchError, isError } from "#protocol";
import type { CachedTables } from "../drizzle/cache.js";
import type { DrizzleParts } from "../drizzle/instance.js";
import type { Later, Task } from "./task.js";
export type Cells = unknown[];

/** Runs one statement and gives its rows as arrays; none, if it returns no data. */
export type Query = (text: string, params?: readonly unknown[]) => Task<Cells[]>;

/** As `Query`, for a statement that may be held back, to go along with a later one. */
export type QueryLater = (text: string, params?: readonly unknown[]) => Task<Later<Cells[]>>;

export interface SqlText {
  readonly text: string;
  readonly params: readonly unknown[];
}

/** Builds SQL, with its parameters added to these. */
export type Fragment = (params: unknown[]) => string;

export const COMMIT: SqlText = { text: "commit", params: [] };

/** What one statement gave: its rows, and the number of rows that it changed. */
export interface Reply {
  readonly rows: Cells[];
  readonly count: number;
}

/** What one statement gave, or what `query` would have thrown for it. */
export type Outcome = PromiseSettledResult<Reply>;

/** Which of the statements that were sent together has failed, and what `query` would have thrown for it. */
export class FailedStatement extends Error {
  constructor(
    /** Undefined if the driver cannot tell. The commit comes after the last. */
    readonly at: number | undefined,
    readonly error: unknown,
  ) {
    super();
  }
}

/** What the database said of a failure. `code` is a SQLSTATE, or the name of one of SQLite's extended result codes. */
export interface DatabaseError {
  readonly code: string;
  readonly message: string;
  readonly table?: string | undefined;
  readonly column?: string | undefined;
  readonly constraint?: string | undefined;
  /** PostgreSQL only: what it was doing, and which of its own functions has reported the error. */
  readonly where?: string | undefined;
  readonly routine?: string | undefined;
}

/** The connections that a client lends, to ifmatch and to the application alike. */
export interface Pool {
  readonly client: object;
  readonly size: number;
}

/** When a statement's answer is late. `drivers/silence.ts` says what follows. */
export interface Patience {
  readonly ms: number;
  /** The work is always quick. */
  readonly isGlance: boolean;
}

/** A guarantee that the application's database client cannot keep. */
export interface ClientWeakness {
  /** With its remedy. */
  readonly message: string;
  readonly refusesWrites: boolean;
}

/** All that a dialect needs of a database client. A driver writes no SQL of its own, and knows nothing of entities. */
export interface Driver {
  /** The application's Drizzle instance. */
  readonly drizzle: DrizzleParts;
  /** A `sync` driver never waits, and so cannot run a handler that does. */
  readonly timing: "sync" | "async";
  /** `scan` holds every row of its result, so the dialect must bound them in its SQL. */
  readonly buffersRows: boolean;
  /** SQLite only. A server that has no temporary tables or triggers. */
  readonly isRemote?: boolean;
  /** SQLite only: the most parameters of one statement, if that is fewer than SQLite's own 32,766. */
  readonly maxParameters?: number;
  /** SQLite only: the most columns of one result, if that is fewer than SQLite's own 2,000. */
  readonly maxColumns?: number;
  /** SQLite only: the longest pattern of a GLOB, if that is shorter than SQLite's own 50,000 bytes. */
  readonly maxPatternBytes?: number;
  /** The most bytes of rows that a batch which commits may read, if its server could commit and then refuse to reply. */
  readonly maxBatchReplyBytes?: number;
  /**
   * The client's name, if it has no interactive transactions. Each `sendTogether` is then a whole transaction, and each
   * `query` commits by itself.
   */
  readonly onlyBatches?: string;
  /** PostgreSQL only, and absent if the database has no other session. Asking may make the client's pool. */
  pool?(): Pool;
  /**
   * Lends `work` a connection that nothing else uses meanwhile, and rolls back any transaction that it leaves open. A
   * driver that has a `pool` watches for a silent connection, if it is given a `patience`.
   */
  run<T>(work: (connection: Connection) => Task<T>, patience?: Patience): Promise<T>;
  /** Finds the database's own error in what a query threw, directly or through Drizzle. */
  errorIn(thrown: unknown): DatabaseError | undefined;
  /** Asked once, when a host starts. */
  weakness?(): Promise<ClientWeakness | undefined>;
  /** Called when a host starts. It gives what to call when that host closes. */
  attach?(): () => void;
}

export interface HandlerAccess {
  /**
   * Call it before each statement of a handler's `tx`. It throws if that may not run. It sends the statements that were
   * held back, and gives a promise if the handler's must wait for those. `around` is given the last such round trip to run.
   */
  beforeStatement(around?: (lastTrip: Task<void>) => Task<void>): Promise<void> | undefined;
}

export interface Connection {
  /**
   * Cells come as Drizzle's columns expect them. An integer is exact: SQLite's is a bigint if a number cannot hold it.
   * Once the database has ended the transaction by itself, a write must fail, and not be committed alone.
   */
  readonly query: Query;
  /** As `query`, for a write that returns no data. Gives the number of rows that the statement itself changed. */
  execute(text: string, params: readonly unknown[]): Task<number>;
  /** As `query`, for a read. It hands over one row at a time until `take` says no, and holds no more than it must. */
  scan(text: string, params: readonly unknown[], take: (cells: Cells) => boolean): Task<void>;
  /** Runs statements that have no parameters, in one round trip. Without it, each goes by `query`. */
  script?(statements: readonly string[]): Task<void>;
  /**
   * SQLite servers only. Runs statements in order and in few round trips, and goes on past those that fail. If one of
   * them ends the transaction, none after it runs, and the outcomes are of no use.
   */
  readonly tryEach?: ((statements: readonly SqlText[]) => Task<Outcome[]>) | undefined;
  /**
   * Runs statements of one transaction in one round trip, and then commits if it is told to. It takes
   * the place of `begin` and `commit`: the first statement that it is given is BEGIN. When one fails, it throws a
   * `FailedStatement`, and neither those after it nor the commit may run.
   */
  readonly sendTogether?: ((statements: readonly SqlText[], thenCommit: boolean) => Task<Reply[]>) | undefined;
  /** `statement` is the dialect's BEGIN. A driver that has a `pool` runs `setUp` after it, with no further round trip. */
  begin(statement: string, setUp?: string): Task<void>;
  /** Throws unless the transaction's work is stored. */
  commit(): Task<void>;
  /** False also when the database has rolled the transaction back by itself. */
  readonly isInTransaction: boolean;
  /** Drizzle's `tx` on this connection. Its queries fail once `run` has ended. */
  lease(access: HandlerAccess, writes: CachedTables): unknown;
  /** A handler has returned no promise. This waits for any query that it has begun all the same, and throws if that fails. */
  finishUnawaited?(): Task<void>;
}

export type Statements = Pick<Connection, "query" | "execute" | "scan">;

/** A connection's statements, shown to the application's Drizzle logger. */
export function logged(
  connection: Connection,
  { drizzle: { logger } }: { readonly drizzle: Pick<DrizzleParts, "logger"> },
): Statements {
  return {
    query: (text, params = []) => {
      logger.logQuery(text, params as unknown[]);
      return connection.query(text, params);
    },
    execute: (text, params) => {
      logger.logQuery(text, params as unknown[]);
      return connection.execute(text, params);
    },
    scan: (text, params, take) => {
      logger.logQuery(text, params as unknown[]);
      return connection.scan(text, params, take);
    },
  };
}

export function deadTransaction(): IfmatchError {
  return new IfmatchError(
    "USAGE",
    "This tx belongs to a handler or a transaction that has ended. Use it only until the handler returns.",
  );
}

export function endedEarly(): IfmatchError {
  return new IfmatchError(
    "USAGE",
    "A handler's query failed and ended the transaction, and the handler did not throw. Let such an error through, and await every query.",
  );
}

/** The first error in a chain of causes that `test` accepts: Drizzle wraps what a driver throws. */
export function findCause<T>(error: unknown, test: (error: Error) => boolean): T | undefined {
  let current = error;
  for (let depth = 0; isError(current) && depth < 8; depth++) {
    if (test(current)) return current as T;
    current = current.cause;
  }
  return undefined;
}
