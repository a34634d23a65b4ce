import type { SQL } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import type { ConflictKind, Operation, Resolution, Row, SavedRow, WriteOperation } from "#protocol";
import type { Entity } from "./entity.js";
import type { KeyOf, OriginalOf, RowOf, StoredRow } from "./entity-types.js";

export type Awaitable<T> = T | Promise<T>;

/**
 * Drizzle, inside the changeset's transaction. It stops working when the transaction ends. Its results are typed as those
 * of better-sqlite3 or node-postgres, unless the service names its database with `.database<typeof db>()`.
 */
export type Transaction<E extends Entity> = E["table"]["_"] extends
  | { config: { dialect: "sqlite" } }
  | { dialect: "sqlite" }
  ? BetterSQLite3Database
  : NodePgDatabase;

/** Values that server code sets. Excluded and read-only fields are open to it, and so are SQL expressions. */
export type ServerValues<E extends Entity> = { [F in keyof StoredRow<E>]?: StoredRow<E>[F] | SQL };

/** What a write gives on each driver. A handler may return that in passing. */
type WriteResult =
  | { lastInsertRowid: unknown }
  | { rowCount: number | null }
  | { rows: unknown; fields: unknown }
  | { count: unknown; command: string };

/** What code inside the transaction returns: values to set, or nothing. Only a driver that waits takes a promise. */
export type InTransaction<E extends Entity> = Returned<E> | PromiseLike<Returned<E>>;

// biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement gives void
type Returned<E extends Entity> = (ServerValues<E> & { then?: never }) | WriteResult | void;

// biome-ignore lint/suspicious/noConfusingVoidType: a function with no return statement gives void
type Optional<T> = Awaitable<T | undefined | void>;

/** One change of a changeset, as interceptors and `onConflict` see it. */
export interface ChangeView {
  readonly set: string;
  readonly op: Operation;
  /** For an insert, as much of the key as the client gave. */
  readonly key: Row;
  readonly values: Row;
  readonly original: Row;
  readonly actions: readonly { readonly name: string; readonly input: unknown }[];
}

export type ConflictAnswer<R> =
  | Exclude<Resolution, "Merge">
  | "ServerWins"
  | { readonly resolution: Exclude<Resolution, "Merge"> | "ServerWins" }
  | { readonly resolution: "Merge"; readonly merged: Partial<R> };

export interface Rules<E extends Entity = Entity, Ctx = unknown, Tx = Transaction<E>> {
  /** What clients may do besides reading. */
  readonly allow?: readonly WriteOperation[];
  /** The rows that this caller can see and write. Undefined means all of them. */
  readonly scope?: (event: { ctx: Ctx }) => Awaitable<SQL | undefined>;
  /** Asked for each read and each change. Anything but `true` refuses. */
  readonly authorize?: (event: {
    ctx: Ctx;
    op: "read" | "action" | WriteOperation;
    /** The action's name, when `op` is `"action"`. */
    action?: string;
    key?: Partial<KeyOf<E>>;
    values?: Partial<RowOf<E>>;
  }) => Awaitable<boolean>;
  /** Judges the row as it would be stored. Answers with a message, with messages by field, or with nothing. */
  readonly validate?: (event: {
    ctx: Ctx;
    op: "insert" | "update";
    /** For an insert, fields that the database will compute are missing. */
    row: StoredRow<E>;
    values: Partial<RowOf<E>>;
    store: StoredRow<E> | null;
  }) => Optional<string | { readonly [F in keyof RowOf<E>]?: string | undefined }>;
  /** Runs in the transaction, before the row is written. Set fields on `values`, or return them. */
  readonly onInsert?: (event: { ctx: Ctx; values: Partial<StoredRow<E>>; tx: Tx }) => InTransaction<E>;
  /** Runs in the transaction, before the row is written. Set fields on `values`, or return them. */
  readonly onUpdate?: (event: HandlerEvent<E, Ctx, Tx> & { values: Partial<StoredRow<E>> }) => InTransaction<E>;
  /** Runs in the transaction, before the row is deleted. */
  readonly onDelete?: (event: HandlerEvent<E, Ctx, Tx>) => InTransaction<E>;
  /** Runs for each change after the commit. A failure goes to the host's `onError`, never to the client. */
  readonly afterCommit?: (event: {
    ctx: Ctx;
    op: WriteOperation;
    key: KeyOf<E>;
    /** Null after a delete. */
    row: StoredRow<E> | null;
    /** The row before the changeset; null for an insert. */
    before: StoredRow<E> | null;
  }) => unknown;
  /** Settles a conflict on the server. Answering nothing hands it to the client. */
  readonly onConflict?: (event: {
    ctx: Ctx;
    kind: ConflictKind;
    key: KeyOf<E>;
    /** The store's row under the originals and values that were sent; null if the client deletes it. */
    client: RowOf<E> | null;
    /** Null if the row is gone. */
    store: StoredRow<E> | null;
    original: Partial<OriginalOf<E>>;
    /** The fields that the client set. */
    values: Partial<RowOf<E>>;
    /** What both sides changed and a `merge` attribute combines. A field needs its original to have travelled. */
    merged: Partial<RowOf<E>>;
    /** The other `values` that would write over a change in the store or, with no original, might. */
    overlap: readonly (keyof RowOf<E> & string)[];
    changeset: readonly ChangeView[];
  }) => Optional<ConflictAnswer<StoredRow<E> | RowOf<E>>>;
}

interface HandlerEvent<E extends Entity, Ctx, Tx> {
  ctx: Ctx;
  key: KeyOf<E>;
  original: OriginalOf<E>;
  store: StoredRow<E>;
  tx: Tx;
}

export interface Exchange<Ctx> {
  ctx: Ctx;
  requestHeaders: Headers;
  /** Does nothing once the reply's headers have gone out. */
  setResponseHeader(name: string, value: string): void;
}

/** Each may be async. All but `uploadResponse`, which runs after the commit, can throw to abort. */
export interface Interceptors<Ctx = unknown, R = Row> {
  readonly uploadRequest?: (
    event: Exchange<Ctx> & { changes: readonly ChangeView[]; reject(change: ChangeView, reason: string): void },
  ) => unknown;
  readonly uploadResponse?: (
    event: Exchange<Ctx> & { changes: readonly ChangeView[]; saved: readonly SavedRow[] },
  ) => unknown;
  /** Runs once for each set that a load, an include or a pull is about to read. */
  readonly downloadRequest?: (event: Exchange<Ctx> & { set: string }) => unknown;
  /** Runs once for each set that was read. The rows are frozen. */
  readonly downloadResponse?: (event: Exchange<Ctx> & { set: string; rows: readonly Readonly<R>[] }) => unknown;
}

export interface Identity {
  /** Whose receipts, queues and cursors these are. */
  readonly id: string | number | bigint;
  /** Change it when the rows that this user may see change for a reason outside those rows. */
  readonly scopeVersion?: string | number | bigint | null | undefined;
}
