import type { SQL } from "drizzle-orm";
import { type Condition, IfmatchError, type Row, type Sort, type WriteOperation } from "#protocol";
import type { ServiceModel, SetModel } from "../define/model.js";
import type { Dialect } from "../drizzle/tables.js";
import type { Task } from "./task.js";

/** The version of the `_ifmatch_*` tables. */
export const STORE_FORMAT = 1;

export const OPEN: unique symbol = Symbol("open");

/** A database that can host services. Make one with `sqliteStore` or `postgresStore`. */
export interface Store {
  readonly dialect: Dialect;
  readonly [OPEN]: (model: ServiceModel, options: OpenOptions) => Promise<Database>;
}

export interface OpenOptions {
  readonly install: boolean;
  warn(message: string): void;
}

/** A store that has been checked against one service. */
export interface Database {
  /** Runs `work` on one snapshot. Say `"one statement"` if it has only one, to save the transaction's round trips. */
  read<T>(work: (session: Session) => Task<T>, size?: "one statement"): Promise<T>;
  /** Runs `work` in one transaction, which a throw rolls back. It may be run again from the start. */
  write<T>(work: (session: Session) => Task<T>): Promise<T>;
  close(): void;
}

/** A row exists under this key, outside the caller's scope. */
export const HIDDEN: unique symbol = Symbol("hidden");
export type Found = Row | undefined | typeof HIDDEN;

export const visible = (found: Found): Row | undefined => (found === HIDDEN ? undefined : found);

/** A value as the driver gave it, for comparing with its column exactly. */
export class DriverValue {
  constructor(readonly value: unknown) {}
}

export interface Selection {
  readonly scope?: SQL | undefined;
  /** A named query's filter. */
  readonly filter?: SQL | undefined;
  readonly where?: readonly Condition[];
  /** Only rows whose `fields` equal those of one of `rows`. */
  readonly among?: { readonly fields: readonly string[]; readonly rows: readonly Row[] };
  readonly sorts?: readonly Sort[];
  readonly take?: number | undefined;
  readonly skip?: number | undefined;
}

export interface Page {
  readonly rows: Row[];
  /** If more rows follow: the driver's values of the sort fields in the last of `rows`. */
  readonly last: unknown[] | undefined;
}

export interface Write {
  readonly key: Row;
  readonly values: Row;
}

/** The database refused a write because of what it holds. The message is safe to show to a client. */
export class Violation extends Error {
  constructor(
    /** `untried`: so many others had failed that the store gave up before this write. It will take no more. */
    readonly kind: "unique" | "reference" | "other" | "untried",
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

export const MESSAGES = {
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
}

export interface Receipt {
  /** Null when the id was refused. */
  readonly body: string | null;
  readonly digest: string | null;
}

/** A place in the change log. Only the store that made it can read it. */
export type LogPosition = string;

export interface LogBatch {
  /** `wasVisible`: before this write, the row was inside the scope that was given. */
  readonly entries: readonly { readonly set: SetModel; readonly key: Row; readonly wasVisible: boolean }[];
  readonly position: LogPosition;
  /** The session's snapshot has nothing after `position`. */
  readonly caughtUp: boolean;
}

export interface ChangeLog {
  head(): Task<LogPosition>;
  hasMovedSince(position: LogPosition): Task<boolean>;
  /** Undefined when the log no longer continues from there: it was pruned, repaired or restored. */
  read(
    position: LogPosition,
    scopes: ReadonlyMap<SetModel, SQL | undefined>,
    limit: number,
  ): Task<LogBatch | undefined>;
  /** Drops up to `limit` entries made before a time, and gives their number. */
  prune(before: number, limit: number): Task<number>;
}

export interface Receipts {
  find(key: ReceiptKey): Task<Receipt | undefined>;
  /** Like `find`, and keeps other transactions from this key until this one ends. */
  claim(key: ReceiptKey): Task<Receipt | undefined>;
  add(key: ReceiptKey, receipt: Receipt): Task<void>;
  /** Shrinks up to `limit` bodies written before a time, and gives their number. */
  prune(before: number, limit: number, shrink: (body: string) => string): Task<number>;
}

/** One transaction. Rows have every field, excluded ones too. */
export interface Session {
  /** Drizzle on this transaction, for the application's handlers. */
  readonly tx: unknown;
  /** `tx` works only while this is true. A query that a handler leaves behind could otherwise land after the commit. */
  isInHandler: boolean;
  readonly receipts: Receipts;
  readonly log: ChangeLog;
  /** The row for each key, in order, whole or with `only` some fields. A lock holds the rows until the transaction ends. */
  find(
    set: SetModel,
    keys: readonly Row[],
    scope?: SQL | undefined,
    lock?: "update" | "delete",
    only?: readonly string[],
  ): Task<Found[]>;
  select(set: SetModel, selection: Selection): Task<Page>;
  count(set: SetModel, selection: Selection): Task<number>;
  /**
   * Gives each write's key, or the violation that kept it from being made. Unless `exact`, a store may hold back
   * innocent writes along with one that breaks a unique constraint, and give them all that violation.
   */
  write(set: SetModel, op: WriteOperation, writes: readonly Write[], exact: boolean): Task<(Row | Violation)[]>;
  /** Checks foreign keys at the commit, as far as the database lets it. */
  deferConstraints(): Task<void>;
  /** Drops bookkeeping that newer rows have made redundant. */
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
