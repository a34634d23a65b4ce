import type { IfmatchError, ListOptions, LoadOptions, Row, Where, WriteOperation } from "#protocol";
import type { Conflict } from "./edit/conflict.js";
import type { Entry } from "./edit/entry.js";
import type { SyncStatus } from "./link/status.js";
import type { ConnectionOptions } from "./net/transport.js";
import type { Settled, SubmitOptions, SubmitResult } from "./send/submit.js";
import type { ChangesetState } from "./state/changeset.js";
import type { ClientStorage } from "./storage/storage.js";
import type { SyncOptions } from "./sync/background.js";
import type { Page } from "./sync/load.js";

/** The types of one set, as the generator writes them. */
export interface SetTypes {
  readonly name: string;
  readonly row: object;
  readonly key: object;
  /** The value of a key that has one field; otherwise never. */
  readonly id: unknown;
  readonly insert: object;
  readonly patch: object;
  readonly allow: WriteOperation;
  /** What `related` gives, by association. */
  readonly related: object;
  readonly include: string;
  /** Inputs, by name. */
  readonly actions: object;
  readonly queries: object;
}

/** The types of a service, as the generator writes them. */
export interface ServiceTypes {
  readonly sets: object;
  /** `{ input, output }` by name. */
  readonly invoke: object;
}

type Input<T> = undefined extends T ? [input?: T] : [input: T];
type Target<T extends SetTypes> = T["key"] | T["id"];
type Options<T extends SetTypes> = LoadOptions<T["row"], T["include"], LinksOf<T>>;
/** The associations that a filter may follow. A client that 0.1.0 generated names none. */
export type LinksOf<T> = T extends { links: infer Links } ? Links : unknown;
type ConflictOf<T extends SetTypes> = Conflict<T["name"], T["row"], T["key"], T["patch"]>;

/** A row as a plain tRPC call gives it. Its JSON may be typed as `unknown` there, and its dates may have become text. */
export type FromServer<R> = {
  readonly [F in keyof R]: [NonNullable<R[F]>] extends [string | number | boolean | bigint]
    ? F extends "$parentVersion"
      ? unknown
      : R[F]
    : unknown;
};

/** The members that every set has. */
export interface ReadableSet<T extends SetTypes = SetTypes> {
  /** Fetches rows into the cache. */
  load(options?: Options<T>): Promise<Page<T["row"]>>;
  /**
   * Puts rows from a server component or a plain tRPC call in the cache. It never replaces a newer row, nor brings back a
   * deleted one. False if it had to leave a row out for that, which only a load can settle.
   */
  hydrate(rows: readonly FromServer<T["row"]>[]): boolean;
  /** The local row, with its edits applied. */
  get(key: Target<T>): T["row"] | undefined;
  /** Local rows, with their edits applied. While the answer is the same, so is the array. */
  list(options?: ListOptions<T["row"], LinksOf<T>>): readonly T["row"][];
  /** Follows an association over local rows. */
  related<Name extends keyof T["related"]>(row: T["row"], association: Name): T["related"][Name];
  entry(row: Target<T>): Entry<T["row"], ConflictOf<T>>;
  /** Makes the next changeset conflict if this row, which other edits were decided on, has changed. */
  ensureUnchanged(row: T["row"]): void;
  /**
   * Drops a row's edits and its children's; with no row, the whole set's. False if some had to stay, because they are
   * in a changeset that has been sent and not answered. It is then withdrawn, and they go unless it was applied.
   */
  rejectChanges(row?: Target<T>): boolean;
  /** Calls `listener` after any change to the client. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
  readonly actions: {
    readonly [Name in keyof T["actions"]]: (row: T["row"], ...input: Input<T["actions"][Name]>) => void;
  };
  readonly queries: {
    readonly [Name in keyof T["queries"]]: (
      ...input: [...Input<T["queries"][Name]>, options?: Options<T>]
    ) => Promise<Page<T["row"]>>;
  };
}

interface Writes<T extends SetTypes> {
  insert: {
    /** Gives a draft. A key that the server generates is temporary, and can be used in foreign keys. */
    add(values: T["insert"]): T["row"];
  };
  update: {
    /** Takes the row that the user saw, which becomes the edit's base, and gives the new row. */
    update(row: T["row"], patch: T["patch"]): T["row"];
  };
  delete: {
    /** Takes the row that the user saw. */
    remove(row: T["row"]): void;
  };
}

type Allowed<T extends SetTypes, Op extends WriteOperation> = Op extends T["allow"] ? Writes<T>[Op] : unknown;

/** One set of a client. It has `add`, `update` and `remove` as far as the service allows them. */
export type ClientSet<T extends SetTypes> = ReadableSet<T> &
  Allowed<T, "insert"> &
  Allowed<T, "update"> &
  Allowed<T, "delete">;

type EachSet<S extends ServiceTypes> = Extract<S["sets"][keyof S["sets"]], SetTypes>;
type Conflicts<T> = T extends SetTypes ? ConflictOf<T> : never;
type Saved<T> = T extends SetTypes
  ? { readonly set: T["name"]; readonly key: T["key"]; readonly row: T["row"] | null }
  : never;

export interface PendingChangeset {
  /** Null for the open edits. */
  readonly id: string | null;
  readonly state: ChangesetState;
  /** Why it is parked. */
  readonly error: Pick<IfmatchError, "code" | "message"> | null;
  readonly changes: readonly {
    readonly set: string;
    readonly key: Row;
    readonly op: WriteOperation | "check";
    readonly actions: readonly string[];
  }[];
}

/** The members that a client has beside its sets. */
export interface ClientCore<
  C = Conflict,
  SavedRow = { readonly set: string; readonly key: Row; readonly row: Row | null },
> {
  /** Some edit has not been accepted by the server yet. */
  readonly hasChanges: boolean;
  /** The open conflicts. */
  readonly conflicts: readonly C[];
  /** The changesets that have not been accepted yet, in order. The open edits come last. */
  readonly pending: readonly PendingChangeset[];
  readonly status: SyncStatus;
  /** Seals the edits and sends the queue. Resolves only when the server has accepted them; if it rejects, they are kept. */
  submit(options?: SubmitOptions<C>): Promise<SubmitResult<SavedRow>>;
  /** Seals the edits into one changeset, on disk, and sends nothing. The id is null if there was nothing to seal. */
  enqueue(): Promise<{ readonly id: string | null }>;
  /** Resolves when every edit so far is on disk. */
  flush(): Promise<void>;
  /** Sends the queue in order, then pulls. Conflicts and refusals do not make it reject: they park their changesets. */
  sync(): Promise<void>;
  /** Keeps syncing: live updates, reconnects and retries. */
  startSync(options?: SyncOptions<C>): void;
  stopSync(): void;
  /** Calls `listener` as each changeset ends, whichever tab sent it. Gives a function that ends that. */
  onSettled(listener: (settled: Settled<SavedRow>) => void): () => void;
  /**
   * Drops every edit. False if some had to stay, because they are in a changeset that has been sent and not answered.
   * It is then withdrawn, and they go unless it was applied.
   */
  rejectChanges(): boolean;
  /** Throws the cached rows away. Edits stay, and the next pull downloads afresh. */
  clearCache(): Promise<void>;
  /** Calls `listener` after any change to rows, conflicts or status. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
  /** Stops syncing, writes what is unwritten, and closes the storage. */
  close(): Promise<void>;
}

export type Client<S extends ServiceTypes> = ClientCore<Conflicts<EachSet<S>>, Saved<EachSet<S>>> & {
  readonly [Name in keyof S["sets"]]: S["sets"][Name] extends SetTypes ? ClientSet<S["sets"][Name]> : never;
} & {
  readonly invoke: {
    readonly [Name in keyof S["invoke"]]: S["invoke"][Name] extends { input: infer In; output: infer Out }
      ? (...input: Input<In>) => Promise<Out>
      : never;
  };
};

type SyncChoices<Sets> = {
  readonly [Name in keyof Sets]?: boolean | { readonly where: Where<Sets[Name] extends { row: infer R } ? R : Row> };
};

export interface ClientOptions<SetName = string, Sets = Record<SetName & string, unknown>> extends ConnectionOptions {
  /** Without one, the client lives in memory. */
  readonly storage?: ClientStorage;
  /**
   * The sets that `sync` pulls. Default: all. A composition is pulled whole. With a filter, only its matches are pulled.
   *
   * @example
   * const syncSets = { tickets: { where: { status: "open" } }, customers: true };
   */
  readonly syncSets?: readonly SetName[] | SyncChoices<Sets>;
}
