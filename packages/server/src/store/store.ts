import type { SQL } from "drizzle-orm";
import { type Condition, IfmatchError, type Link, type Row, type Sort, type WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import type { Defer } from "../define/rules.js";
import type { Dialect } from "../drizzle/tables.js";
import type { Aggregation, StoredGroup } from "./aggregation.js";
import type { Budget } from "./budget.js";
import type { Gate } from "./gate.js";
import type { Glimpse, Path, Plan } from "./plan/plan.js";
import type { Later, ResultsOf, Task } from "./task.js";
import type { Reaches, WriteWatch } from "./watch.js";

/** The version of the `_ifmatch_*` tables. */
export const STORE_FORMAT = 2;

export const OPEN: unique symbol = Symbol("open");
/** A store's own default for the host's `logPollMs`. */
export const LOG_POLL_MS: unique symbol = Symbol("logPollMs");

/** A database that can host services. Make one with `sqliteStore` or `postgresStore`. */
export interface Store<Timing extends "sync" | "async" = "sync" | "async"> {
  /** The kind of database, which must be that of the service's tables. */
  readonly dialect: Dialect;
  /** Whether handlers may be async. */
  readonly timing: Timing;
  readonly [OPEN]: (model: ServiceModel, options: OpenOptions) => Promise<Database>;
  readonly [LOG_POLL_MS]?: number | undefined;
}

export interface OpenOptions {
  readonly install: boolean;
  readonly maxReplyBytes: number;
  readonly databaseTimeoutMs: number;
  /** The bytes of heap for large reads, for a store whose transactions run side by side. */
  readonly readMemory: Gate;
  readonly warn: (message: string) => void;
  readonly onErrorAfterCommit: (error: unknown) => void;
}

/** `"one statement"` saves a transaction's round trips. A `"glance"` is one that is always quick, and so is soon given up. */
export type ReadSize = "one statement" | "glance";

/** How long a glance waits for its answer. */
export const glancePatience = (databaseTimeoutMs: number): number => Math.min(databaseTimeoutMs, 5000);

/** A store that has been checked against one service. */
export interface Database {
  /** Runs `work` on one snapshot. */
  read<T>(work: (session: Session) => Task<T>, size?: ReadSize): Promise<T>;
  /** Runs `work` in one transaction, which a throw rolls back. It may be run again from the start. Default: careful. */
  write<T>(work: (session: Session) => Task<T>, path?: Path): Promise<T>;
  /** Statements are round trips. */
  readonly isDistant: boolean;
  /** One of the tables had row-level security when the host started. */
  readonly hasPolicies: boolean;
  /** As the last transaction found them. */
  readonly reaches: Reaches;
  close(): Promise<void>;
}

/** A row exists under this key, outside the caller's scope. */
export const HIDDEN: unique symbol = Symbol("hidden");
export type Found = Row | undefined | typeof HIDDEN;

export const visible = (found: Found): Row | undefined => (found === HIDDEN ? undefined : found);

/** A value as the driver gave it, for comparing with its column exactly. */
export class DriverValue {
  constructor(readonly value: unknown) {}
}

/** The rows that sort after the one which had these of the driver's values. `sorts` are the selection's own. */
export interface After {
  readonly op: "after";
  readonly sorts: readonly Sort[];
  readonly values: readonly unknown[];
}

/** Which of a set's rows a read is about. */
export interface Matching {
  readonly scope?: SQL | undefined;
  /** A named query's filter. */
  readonly filter?: SQL | undefined;
  readonly where?: readonly (Condition | After)[];
  /** The scope of each set that is read through an association. */
  readonly relatedScopes?: ReadonlyMap<SetModel, SQL | undefined>;
}

export interface Selection extends Matching {
  /** Only rows whose `fields` equal those of one of `rows`. */
  readonly among?: { readonly fields: readonly string[]; readonly rows: readonly Row[] };
  readonly sorts?: readonly Sort[];
  readonly take?: number | undefined;
  readonly skip?: number | undefined;
  /** Reads these fields alone. */
  readonly only?: readonly string[] | undefined;
  /** With only batches: the caller knows that the rows will lack this transaction's writes. */
  readonly isBeforeWrites?: boolean;
  /** The rows are charged to it, and end before one that does not fit. Default: a whole reply's. */
  readonly budget?: Budget | undefined;
}

/** How many rows have these values. */
export interface Counted {
  readonly row: Row;
  readonly count: number;
}

/** Some of a set's rows. */
export interface RowTest {
  readonly scope: SQL | undefined;
  readonly where: readonly Condition[];
}

export interface FindOptions extends Pick<Selection, "scope" | "only" | "budget"> {
  /** Holds the rows until the transaction ends. A row that the caller may read and not lock is not found. */
  readonly lock?: "update" | "delete" | undefined;
}

export interface Page {
  readonly rows: Row[];
  /** Why there are no more: no other row matches, `take` were asked for, or the next one was past the budget. */
  readonly end: "last-row" | "take" | "budget";
  /** The driver's values of the sort fields in one of `rows`. */
  sortValuesAt(index: number): unknown[];
}

export interface Write {
  readonly key: Row;
  readonly values: Row;
  /** The row as it was locked, or as much of it as was read. */
  readonly store?: Row | undefined;
  /** An update that stands for a delete, so its writer need not see the row afterwards. */
  readonly isSoftDelete?: boolean;
}

/** The database refused a write because of what it holds. The message is safe to show to a client. */
export class Violation extends Error {
  constructor(
    /**
     * `unique` and `overlap`: another row is in the way, and may yet move. `forbidden`: a policy or a missing right.
     * `untried`: so many others had failed that the store gave up before this write. It will take no more.
     */
    readonly kind: "unique" | "overlap" | "reference" | "forbidden" | "other" | "untried",
    message: string,
    readonly fields: readonly string[] = [],
    /** The table whose constraint it is, where that is known. */
    readonly table?: string | undefined,
    /** Given when the violation is thrown: the very object that the refused write had as its key. */
    readonly key?: Row,
  ) {
    super(message);
  }
}

/** The database raised no error and did not say that it wrote the row. A trigger or a policy may have skipped it. */
export const UNCONFIRMED: unique symbol = Symbol("unconfirmed");

/** The row's key if the write was made. */
export type WriteResult = Row | Violation | typeof UNCONFIRMED;

export const isInTheWay = ({ kind }: Violation): boolean => kind === "unique" || kind === "overlap";

export const MESSAGES = {
  ambiguous: "More than one stored row has this key.",
  overlap: "Overlaps another row.",
  forbidden: "The database's policies or rights do not let you make this change.",
  digits:
    "The stored value has numbers that JavaScript cannot tell apart, so this edit could alter them. Store them as text.",
  unique: "Another row already has this value.",
  missing: "Refers to a row that does not exist.",
  referenced: "Other rows still refer to this row.",
  notNull: "Must have a value.",
  check: "Breaks one of the table's checks.",
  trigger: "A trigger in the database refused this change.",
  unfit: "The column cannot hold this value.",
  untried: "Too many rows break the table's constraints, or stand in each other's way.",
} as const;

export interface ReceiptKey {
  readonly user: string;
  readonly id: string;
  /** When the request says that its changeset was sealed. A receipt that is added without it is kept for good. */
  readonly sealedAt?: number | undefined;
}

export interface Receipt {
  /** Null when the id was refused. */
  readonly body: string | null;
  readonly digest: string | null;
  /** Nothing shows that the id was applied, but a receipt that was sealed no earlier has been deleted. */
  readonly mayBeDeleted?: boolean;
}

/** A place in the change log. Only the store that made it can read it. */
export type LogPosition = string;

/** Names one entry of the log, as its number and its random nonce. No other history of the database has that entry. */
export type LogMark = string;

/** One write, as a trigger noted it. */
export interface LogEntry {
  /** Only the log that made it can read it. */
  readonly id: string | number;
  readonly set: SetModel;
  readonly key: Row;
  /** It holds the row as it was before the write. An insert's does not. */
  readonly hasOldRow: boolean;
}

export interface LogBatch {
  readonly entries: readonly LogEntry[];
  /** Where the log goes on after these entries. */
  readonly position: LogPosition;
  /** Reading from this position, with this limit, gives the same entries in the same order. */
  readonly again: { readonly position: LogPosition; readonly limit: number };
  /** The newest entry that the session sees, in this batch or not. */
  readonly newest: LogMark;
  /** The session's snapshot has nothing after `position`. */
  readonly caughtUp: boolean;
  /** No policy hides a row of these sets, or of their children, from this caller. Only a read with `foreseen` may tell. */
  readonly isFreeOfPolicies?: boolean;
  /**
   * Looks at up to `distance` entries after `position`. For each row of `set` that both they and this batch name, it gives
   * the id of one of this batch's entries at least.
   */
  recurring(set: SetModel, distance: number): Task<LogEntry["id"][]>;
}

/** The log cannot say what has changed for this client, which must download afresh. The session is of no more use. */
export class LogGap extends Error {}

export interface ChangeLog {
  /**
   * The newest entry. Throws a `LogGap` if the `earlier` one is gone. Like `head` and `read`, it also throws if the
   * session's rows could lack writes that the log will never give.
   */
  newestAfter(earlier: LogMark | undefined): Task<LogMark>;
  /** Its first statement finds the position, so rows that are read `together` with it are no older. */
  head(): Task<LogPosition>;
  /** The head, unless nothing has happened since a position that `head` gave. It takes one statement. */
  headIfMoved(position: LogPosition): Task<LogPosition | undefined>;
  /**
   * Gives the entries of `sets` among the next `limit`. Throws a `LogGap` if the log was pruned, repaired or restored.
   * `foreseen` has what `whichWereVisible` will be asked, so that the same round trip can bring what that needs.
   */
  read(
    position: LogPosition,
    sets: readonly SetModel[],
    limit: number,
    foreseen?: ReadonlyMap<SetModel, RowTest>,
  ): Task<LogBatch>;
  /** Whether `whichWereVisible` is sure to take no more than one statement for these entries and the foreseen test. */
  judgesAtOnce(set: SetModel, entries: readonly LogEntry[]): boolean;
  /** Of a set's entries from `read`, those whose old rows this caller could see. Throws a `LogGap` if it cannot tell. `where`
   * narrows them further, if the log keeps that set's whole rows. */
  whichWereVisible(
    set: SetModel,
    scope: SQL | undefined,
    entries: readonly LogEntry[],
    where?: readonly Condition[],
  ): Task<readonly LogEntry[]>;
  /** The tests that the old row of any of these entries passes, as `whichWereVisible` judges. Many share a statement. */
  passedByAnyOldRow<Test extends RowTest>(
    set: SetModel,
    entries: readonly LogEntry[],
    tests: readonly Test[],
  ): Task<Test[]>;
  /** Drops up to `limit` entries made before a time, and gives their number. */
  prune(before: number, limit: number): Task<number>;
}

export interface Receipts {
  find(key: ReceiptKey): Task<Receipt | undefined>;
  /**
   * Like `find`, and keeps other transactions from this key until this one ends. It comes before any later statement. On
   * the plan's path it finds nothing, and a guard sees to it that there is nothing.
   */
  claim(key: ReceiptKey): Task<Later<Receipt | undefined>>;
  /** The store may hold this back until the commit, and fail there. */
  add(key: ReceiptKey, receipt: Receipt): Task<void>;
  /** Shrinks up to `limit` bodies written before a time, and gives their number. One that shrinks to nothing is deleted. */
  prune(before: number, limit: number, shrink: (body: string) => string | undefined): Task<number>;
  /** Deletes up to `limit` ids that were spent before a time, and gives their number. */
  forgetSpent(before: number, limit: number): Task<number>;
  /** Deletes up to `limit` shrunk receipts that were sealed before a time, and gives their number. */
  forgetSealed(before: number, limit: number): Task<number>;
  /** Whether, after a time, a server that knows no `sealedAt` has saved for a client that sent it. */
  showOlderServer(since: number): Task<boolean>;
}

/** A statement of the application's: one that it waits for, or one that it has deferred, with the table that it writes. */
export type HandlerUse =
  { readonly kind: "awaited" } | { readonly kind: "deferred"; readonly target: string | undefined };

/** One transaction. Rows have every field, excluded ones too. */
export interface Session {
  /** Drizzle on this transaction, for the application's handlers. */
  readonly tx: unknown;
  /** Runs a handler or an action. `tx` works only meanwhile. `before` comes before each of its statements. */
  runHandler(code: (defer: Defer) => unknown, before: (use: HandlerUse) => Task<void>): Task<unknown>;
  /** Runs the application's `onTransaction` hooks, which come first, and may take another role. */
  runHooks(hooks: readonly ((defer: Defer) => unknown)[]): Task<void>;
  /**
   * Runs reads that do not depend on each other, so that the first statement of each shares one round trip. In a
   * transaction that only reads, `"last"` sends its end along. If a statement follows after all, it runs again.
   */
  together<const Tasks extends readonly Task<unknown>[]>(tasks: Tasks, place?: "last"): Task<ResultsOf<Tasks>>;
  /** False on a driver with only batches, where each round trip sees the database as it is by then. */
  readonly isOneSnapshot: boolean;
  /** Undefined in a transaction that waits for each answer. */
  readonly plan: Plan | undefined;
  /** Whether `together` saves anything. If not, a read on the chance that it is needed is only a cost. */
  readonly isJoining: boolean;
  /** How many statements it has given, apart from those of a handler's own `tx`. */
  readonly statementCount: number;
  readonly receipts: Receipts;
  readonly log: ChangeLog;
  /** Undefined if the database lacks what a watch needs. */
  readonly watch: WriteWatch | undefined;
  /** As they are now, as far as can be told with no round trip of its own. Ask once a claim has been answered. */
  reaches(): Task<Reaches>;
  /** The row for each key, in order. Throws `OverBudget` if they do not all fit. */
  find(set: SetModel, keys: readonly Row[], options?: FindOptions): Task<Found[]>;
  /** As `find` with no lock, with what a plan needs to guard each row. */
  glimpse(set: SetModel, keys: readonly Row[], options: Omit<FindOptions, "lock">): Task<Glimpse[]>;
  /** For keys that a locking `find` did not find: the rows that policies or rights let the caller read, and not lock. */
  findUnlockable(set: SetModel, keys: readonly Row[], options: FindOptions): Task<Found[]>;
  /** Makes a write fail if its row has changed since it was read, without any lock. The transaction may begin again. */
  holdBySnapshot(): Task<void>;
  select(set: SetModel, selection: Selection): Task<Page>;
  count(set: SetModel, selection: Selection): Task<number>;
  /** The decimal fields for which these values have a text that is no number, and that a write would so refuse. */
  nonNumbers(set: SetModel, values: Row): readonly string[];
  /** Counts the rows for each of `among` that has any. With `onward`, only those that lead by it to a row in its scope. */
  countEach(set: SetModel, selection: Selection & Required<Pick<Selection, "among">>, onward?: Link): Task<Counted[]>;
  /** Up to `take` groups. Throws `OverBudget` if they do not fit. */
  aggregate(set: SetModel, aggregation: Aggregation): Task<{ groups: StoredGroup[]; hasMore: boolean }>;
  /** The tests that any of the rows with these keys passes. Many share a statement. */
  passedByAny<Test extends RowTest>(set: SetModel, keys: readonly Row[], tests: readonly Test[]): Task<Test[]>;
  /**
   * Gives what became of each write. Unless `exact`, a store may hold back
   * innocent writes along with one that breaks a unique constraint, and give them all that violation.
   * A plan takes every write for made, and gives a `NewKey` for each key field that it does not know yet.
   */
  write(set: SetModel, op: WriteOperation, writes: readonly Write[], exact: boolean): Task<WriteResult[]>;
  /** The likely reason for a write of this set that was skipped. */
  whySkipped(set: SetModel): Task<Violation>;
  /** Checks foreign keys at the commit, as far as the database lets it. Says how far that is. */
  deferConstraints(): Task<"all" | "some">;
  /** Drops bookkeeping that newer rows have made redundant, and notes that the service is still hosted. */
  tidy(): Task<void>;
  /** Recognises a constraint failure in what the application's own query threw. */
  violationIn(error: unknown): Violation | undefined;
}

export function setupError(message: string): IfmatchError {
  return new IfmatchError("SETUP", message);
}

export function unavailable(reason: string, cause: unknown): IfmatchError {
  return new IfmatchError("SERVICE_UNAVAILABLE", `${reason} Try again.`, { cause });
}
