import type { SQL, SQLWrapper } from "drizzle-orm";
import type { BetterSQLite3Database } from "drizzle-orm/better-sqlite3";
import type { NodePgDatabase } from "drizzle-orm/node-postgres";
import type { AccessLevel, ConflictKind, Operation, Resolution, Row, SavedRow, WriteOperation } from "#protocol";
import type { Entity } from "./entity.js";
import type { KeyOf, OriginalOf, RestrictedField, RowOf, StoredRow } from "./entity-types.js";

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

/**
 * Adds a statement to the transaction without waiting for it, so it costs no round trip and reads the same on every driver.
 * It takes a query that has not been run, or `sql`. If the statement fails, so does the transaction.
 *
 * @example
 * service.rules("tickets", {
 *   onDelete: ({ key, tx, defer }) => defer(tx.delete(comments).where(eq(comments.ticketId, key.id))),
 * });
 */
export type Defer = (query: SQLWrapper) => void;

/** Code that `host.submit` runs in its changeset's transaction. */
export type Alongside<Tx = unknown> = (event: {
  /** Drizzle, inside the changeset's transaction. It works only while this runs. */
  tx: Tx;
  /** Adds a statement without waiting for it. It runs before the commit. */
  defer: Defer;
}) => unknown;

/** Values that server code sets. Excluded and read-only fields are open to it, and so are SQL expressions. */
export type ServerValues<E extends Entity> = { [F in keyof StoredRow<E>]?: StoredRow<E>[F] | SQL };

/** What a write gives on each driver. A handler may return that in passing. */
export type WriteResult =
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

/** Nothing accepts a row. A message, or messages by field, refuse it. */
type Verdict<E extends Entity> = Optional<string | { readonly [F in keyof RowOf<E>]?: string | undefined }>;

/** One change of a changeset, as interceptors and `onConflict` see it. */
export interface ChangeView {
  /** The name of the row's set. */
  readonly set: string;
  /** What is done to the row. A `"check"` writes nothing: it fails the changeset if the row has changed. */
  readonly op: Operation;
  /** For an insert, as much of the key as the client gave. */
  readonly key: Row;
  /** The fields that the client set. Empty for a delete or a check. */
  readonly values: Row;
  /** The originals that the client sent: its tokens, and its `roundtripOriginal` fields. */
  readonly original: Row;
  /** The actions that are queued on the row, in order. */
  readonly actions: readonly {
    /** As given to the service's `action`. */
    readonly name: string;
    /** What the client passed to the action. */
    readonly input: unknown;
  }[];
}

export type ConflictAnswer<R> =
  | Exclude<Resolution, "Merge">
  | "ServerWins"
  | {
      /** `"ClientWins"` writes the client's row. `"StoreWins"`, or `"ServerWins"`, drops this one change. */
      readonly resolution: Exclude<Resolution, "Merge"> | "ServerWins";
    }
  | {
      /** Writes `merged`, which is authorized, validated and scoped like any write. */
      readonly resolution: "Merge";
      /** The values to write. The key, the timestamp and read-only fields are ignored. */
      readonly merged: Partial<R>;
    };

/**
 * Who may read and write one set, and what runs when they do. To refuse with your own message from a rule that runs
 * before the commit, throw a `TRPCError`. Any other error is hidden from the client, and goes to the host's `onError`.
 */
export interface Rules<E extends Entity = Entity, Ctx = unknown, Tx = Transaction<E>, Children = unknown> {
  /** What clients may do besides reading. Default: nothing. Any other write fails with `FORBIDDEN`. */
  readonly allow?: readonly WriteOperation[];
  /**
   * The rows that this caller can see and write, as Drizzle SQL. Undefined means all of them, as does having no scope.
   * A row outside it looks deleted, and a write that would leave a row outside it is refused.
   *
   * @example
   * service.rules("tickets", { scope: ({ ctx }) => eq(tickets.teamId, ctx.user.teamId) });
   */
  readonly scope?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
  }) => Awaitable<SQL | undefined>;
  /**
   * Asked for each read, each change and each action. Anything but `true` refuses, with `FORBIDDEN`. It narrows
   * `allow`, and cannot widen it.
   *
   * @example
   * service.rules("customers", { allow: ["update"], authorize: ({ ctx, op }) => op === "read" || ctx.user.isLead });
   */
  readonly authorize?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
    /** What the caller wants to do. A write to a composition's child is also asked of its parent, as an `"update"`. */
    op: "read" | "action" | WriteOperation;
    /** True if this `"insert"` would bring back a soft-deleted row. Otherwise absent. */
    isRestore?: boolean;
    /** The action's name, when `op` is `"action"`. */
    action?: string;
    /** The row that is written or acted on. For an insert, as much of the key as the client gave. Absent for a read. */
    key?: Partial<KeyOf<E>>;
    /** The fields that the client set, before their schemas have run. Absent for a read and an action. */
    values?: Partial<RowOf<E>>;
  }) => Awaitable<boolean>;
  /**
   * What this caller may do with each restricted field: `"write"`, `"read"`, or `"none"`, which is also what a field that
   * is left out gets. It is asked once in every request, so keep it cheap.
   *
   * @example
   * const Priced = defineEntity("Ticket", tickets, { fields: { version: { timestamp: true }, priority: { restricted: true } } });
   * defineService("desk", { tickets: Priced })
   *   .context<{ isLead: boolean }>()
   *   .rules("tickets", { access: ({ ctx }) => ({ priority: ctx.isLead ? "write" : "none" }) });
   */
  readonly access?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
  }) => Awaitable<{ readonly [F in RestrictedField<E>]?: AccessLevel | undefined }>;
  /**
   * Judges an inserted or updated row as it would be stored, before handlers and actions have set anything. Answer
   * nothing to accept it. A message, or messages by field, refuse the changeset with `UNPROCESSABLE_CONTENT`.
   *
   * @example
   * service.rules("tickets", {
   *   validate: ({ row }) => (row.status === "closed" && !row.assignee ? { assignee: "Assign it first." } : undefined),
   * });
   */
  readonly validate?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
    /** Whether the row is new or edited. Deletes are not validated. */
    op: "insert" | "update";
    /** The whole row with the change applied. For an insert, fields that the database will compute are missing. */
    row: StoredRow<E>;
    /** Only the fields that the client set. */
    values: Partial<RowOf<E>>;
    /** The row as it is stored; null for an insert. */
    store: StoredRow<E> | null;
  }) => Verdict<E>;
  /**
   * Judges a row together with its children in compositions, as the changeset leaves them. It runs in the transaction,
   * after handlers and actions, once for each row that is written or has a descendant that is. It answers as `validate`
   * does. The entity needs a timestamp, and the associations must be declared first.
   *
   * @example
   * service.rules("tickets", { invariant: ({ row }) => (row.priority > 5 ? "Cannot be escalated further." : undefined) });
   */
  readonly invariant?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
    /** The whole row, excluded fields and all. */
    row: Readonly<StoredRow<E>>;
    /** By association, all children that are not deleted, whatever the caller's scope. Each has its own nested in it. */
    children: Children;
  }) => Verdict<E>;
  /**
   * Runs in the transaction, before the row is written. Set fields on `values`, or return them. It runs again if the
   * transaction is retried, so put side effects in `afterCommit`.
   *
   * @example
   * service.rules("comments", { allow: ["insert"], onInsert: ({ ctx }) => ({ author: ctx.user.id }) });
   */
  readonly onInsert?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
    /** The fields that are about to be written. You may alter them, and set read-only and excluded ones. */
    values: Partial<StoredRow<E>>;
    /** Drizzle, inside the changeset's transaction. It works only while the handler runs. */
    tx: Tx;
    /** Adds a statement without waiting for it. It runs before the row is written. */
    defer: Defer;
  }) => InTransaction<E>;
  /**
   * Runs in the transaction, before the row is written. Set fields on `values`, or return them. It runs again if the
   * transaction is retried, so put side effects in `afterCommit`.
   */
  readonly onUpdate?: (
    event: HandlerEvent<E, Ctx, Tx> & {
      /** The fields that are about to be written. You may alter them, and set read-only and excluded ones. */
      values: Partial<StoredRow<E>>;
    },
  ) => InTransaction<E>;
  /**
   * Runs in the transaction, before the row is deleted. It runs again if the transaction is retried, so put side
   * effects in `afterCommit`.
   */
  readonly onDelete?: (event: HandlerEvent<E, Ctx, Tx>) => InTransaction<E>;
  /**
   * Runs for each write after the commit, at most once: a crash in between skips it. A failure goes to the host's
   * `onError`, never to the client.
   */
  readonly afterCommit?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
    /** The write that was committed. */
    op: WriteOperation;
    /** Finds the row. For an insert, it has any value that the database generated. */
    key: KeyOf<E>;
    /** The row as it was committed, excluded fields and all. Null after a delete. */
    row: StoredRow<E> | null;
    /** The row before the changeset; null for an insert. */
    before: StoredRow<E> | null;
  }) => unknown;
  /**
   * Settles a conflict on the server, with `"ClientWins"`, `"StoreWins"` or a merge. Answering nothing hands it to the
   * client, and then none of the changeset is written. It runs outside the transaction, and is never asked about
   * `ensureUnchanged`, a composition's check or an HTTP `If-Match`.
   *
   * @example
   * service.rules("comments", {
   *   onConflict: ({ client, store }) =>
   *     client && store ? { resolution: "Merge", merged: { body: `${store.body}\n${client.body}` } } : undefined,
   * });
   */
  readonly onConflict?: (event: {
    /** tRPC's context for this request, as your middleware left it. */
    ctx: Ctx;
    /** What the client did to the row, and then what someone else had done to it. */
    kind: ConflictKind;
    /** The values of the key fields, which find the row. */
    key: KeyOf<E>;
    /** The store's row under the originals and values that were sent; null if the client deletes it. */
    client: RowOf<E> | null;
    /** The row as it is stored now, excluded fields and all. Null if it is gone. */
    store: StoredRow<E> | null;
    /** The originals that the client sent: its tokens, and its `roundtripOriginal` fields, which nothing checks. */
    original: Partial<OriginalOf<E>>;
    /** Only the fields that the client set. */
    values: Partial<RowOf<E>>;
    /** What both sides changed and a `merge` attribute combines. A field needs its original to have travelled. */
    merged: Partial<RowOf<E>>;
    /** The other `values` that would write over a change in the store or, with no original, might. */
    overlap: readonly (keyof RowOf<E> & string)[];
    /** Every change that was sent together with this one, itself included. */
    changeset: readonly ChangeView[];
  }) => Optional<ConflictAnswer<StoredRow<E> | RowOf<E>>>;
}

interface HandlerEvent<E extends Entity, Ctx, Tx> {
  /** tRPC's context for this request, as your middleware left it. */
  ctx: Ctx;
  /** The values of the key fields, which find the row. */
  key: KeyOf<E>;
  /** The originals that the client sent: its tokens, and its `roundtripOriginal` fields, which nothing checks. */
  original: OriginalOf<E>;
  /** The row as it is stored before this write, excluded fields and all. */
  store: StoredRow<E>;
  /** Drizzle, inside the changeset's transaction. It works only while the handler runs. */
  tx: Tx;
  /** Adds a statement without waiting for it. It runs before the row is written. */
  defer: Defer;
}

export interface Exchange<Ctx> {
  /** tRPC's context for this request, as your middleware left it. */
  ctx: Ctx;
  /** The headers of the HTTP request. It needs the `http` option of the host's `router`. */
  requestHeaders: Headers;
  /**
   * Sets a header of the HTTP reply. It needs the `http` option of the host's `router`, and does nothing once the
   * reply's headers have gone out.
   */
  setResponseHeader(name: string, value: string): void;
}

/** Hooks around saves and reads. Each may be async. All but `uploadResponse` can throw to abort. */
export interface Interceptors<Ctx = unknown, R = Row> {
  /** Runs when a changeset arrives, before it is authorized and validated. */
  readonly uploadRequest?: (
    event: Exchange<Ctx> & {
      /** The changeset's changes, in order. A set's interceptor gets only that set's. */
      changes: readonly ChangeView[];
      /**
       * Refuses the whole changeset with `UNPROCESSABLE_CONTENT`, and gives `reason` as this row's error. Pass one of
       * the objects in `changes`, not a copy.
       */
      reject(change: ChangeView, reason: string): void;
    },
  ) => unknown;
  /** Runs after the commit, at most once. A failure goes to the host's `onError`, never to the client. */
  readonly uploadResponse?: (
    event: Exchange<Ctx> & {
      /** The changeset's changes, in order. A set's interceptor gets only that set's. */
      changes: readonly ChangeView[];
      /** The rows as stored, one for each of `changes`. */
      saved: readonly SavedRow[];
    },
  ) => unknown;
  /** Runs once for each set that a load, an include or a pull is about to read. */
  readonly downloadRequest?: (
    event: Exchange<Ctx> & {
      /** The name of the set that is about to be read. */
      set: string;
    },
  ) => unknown;
  /** Runs once for each set that was read. The rows are frozen. */
  readonly downloadResponse?: (
    event: Exchange<Ctx> & {
      /** The name of the set that was read. */
      set: string;
      /** The rows that the client is about to get. */
      rows: readonly Readonly<R>[];
    },
  ) => unknown;
  /**
   * Runs when one of the database's triggers has refused a save. The text that it gives becomes the message. Without
   * one, the client is only told that a trigger refused, and the host's `onError` gets the trigger's message.
   */
  readonly triggerRefusal?: (
    event: Exchange<Ctx> & {
      /** The set of the change that was refused, if that is known. */
      set: string | null;
      /** What the trigger has raised. It may quote values that this caller must not see. */
      message: string;
      /** The SQLSTATE, or on SQLite `SQLITE_CONSTRAINT_TRIGGER`. */
      code: string;
    },
  ) => Awaitable<string | undefined>;
}

export interface Identity {
  /** Whose receipts, queues and cursors these are. */
  readonly id: string | number | bigint;
  /** Change it when the rows that this user may see change for a reason outside those rows. */
  readonly scopeVersion?: string | number | bigint | null | undefined;
}
