import type { Group, IfmatchError, Issue, ListOptions, Row, Where, WriteOperation } from "#protocol";
import type { Conflict } from "./edit/conflict.js";
import type { Entry } from "./edit/entry.js";
import type { ChangesetState } from "./ledger/changeset.js";
import type { SyncStatus } from "./link/status.js";
import type { ConnectionOptions } from "./net/transport.js";
import type {
  AsksForCounts,
  AsksForTotal,
  Countable,
  FromServer,
  HasTotal,
  LazyOf,
  LinksOf,
  LoadedPage,
  Measures,
  OnlyIntoTotal,
  SetAggregateOptions,
  SetLoadOptions,
} from "./read-types.js";
import type { Settled, SubmitOptions, SubmitResult } from "./send/submit.js";
import type { ClientStorage } from "./storage/storage.js";
import type { Groups } from "./sync/aggregate.js";
import type { SyncOptions } from "./sync/background.js";
import type { Page } from "./sync/load.js";
import type { Validate } from "./validator-types.js";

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
type ConflictOf<T extends SetTypes> = Conflict<T["name"], T["row"], T["key"], T["patch"]>;

/** One of a set's named queries. */
interface Query<T extends SetTypes, In> {
  /** With `count: true`, the page has a `total`. */
  <Path extends T["include"] = T["include"], Counted extends Countable<T> = never>(
    input: In,
    options: SetLoadOptions<T, Path, Counted> & AsksForTotal,
  ): Promise<LoadedPage<T["row"], Counted> & HasTotal>;
  /** With `counts`, the page has `countOf`. */
  <Path extends T["include"] = T["include"], Counted extends Countable<T> = never>(
    input: In,
    options: SetLoadOptions<T, Path, Counted> & AsksForCounts<Counted>,
  ): Promise<LoadedPage<T["row"], Counted>>;
  /** Takes the query's input, and then the options of `load`. */
  <Path extends T["include"] = T["include"], Into = unknown>(
    ...input: [...Input<In>, options?: SetLoadOptions<T, Path, Countable<T>> & OnlyIntoTotal<T["row"], Into>]
  ): Promise<Page<T["row"]> & Into>;
}

/** The members that every set has. */
export interface ReadableSet<T extends SetTypes = SetTypes> {
  /** Fetches a page of rows from the server into the cache, with the `total` of all matches. */
  load<Path extends T["include"] = T["include"], Counted extends Countable<T> = never>(
    options: SetLoadOptions<T, Path, Counted> & AsksForTotal,
  ): Promise<LoadedPage<T["row"], Counted> & HasTotal>;
  /**
   * Fetches a page of rows from the server into the cache, and counts their related rows.
   *
   * @example
   * const page = await desk.tickets.load({ counts: ["comments"], take: 50 });
   * for (const row of page.rows) console.log(row.title, page.countOf(row, "comments"));
   */
  load<Path extends T["include"] = T["include"], Counted extends Countable<T> = never>(
    options: SetLoadOptions<T, Path, Counted> & AsksForCounts<Counted>,
  ): Promise<LoadedPage<T["row"], Counted>>;
  /**
   * Fetches a page of rows from the server into the cache. Pending edits stay on top of them.
   *
   * @throws `IfmatchError`, such as `NETWORK`, `FORBIDDEN`, or `PAYLOAD_TOO_LARGE` for a `take` past the host's limit.
   *
   * @example
   * const { rows, next } = await desk.tickets.load({
   *   where: { status: "open" },
   *   orderBy: { openedAt: "desc" },
   *   take: 50,
   *   include: ["customer"],
   * });
   */
  load<Path extends T["include"] = T["include"], Into = unknown>(
    options?: SetLoadOptions<T, Path, Countable<T>> & OnlyIntoTotal<T["row"], Into>,
  ): Promise<Page<T["row"]> & Into>;
  /**
   * Asks the server for counts and totals over the rows that a load would show, in one group or in several. Unsaved
   * edits are in none of them.
   *
   * @throws `IfmatchError`, as `load` does.
   *
   * @example
   * const groups = await desk.tickets.aggregate({ groupBy: ["status"], count: true, max: ["priority"] });
   * for (const { group, count, max } of groups) console.log(group.status, count, max.priority);
   */
  aggregate<const Asked extends Measures<T>>(
    options: SetAggregateOptions<T, Asked>,
  ): Promise<Groups<Group<T["row"], Asked>>>;
  /**
   * Puts rows from a server component or a plain tRPC call in the cache. It never replaces a newer row, nor brings back a
   * deleted one. False if it had to leave a row out for that, which only a load can settle.
   */
  hydrate(rows: readonly FromServer<T["row"], LinksOf<T>>[]): boolean;
  /**
   * The local row, with its edits applied. Undefined if the client does not have it, or has removed it. It takes a row,
   * its key, or the value of a key that has one field, and sends no request.
   */
  get(key: Target<T>): T["row"] | undefined;
  /**
   * Local rows, with their edits applied. It sends no request, so load or sync the rows first. While the answer is the
   * same, so is the array.
   *
   * @example
   * const urgent = desk.tickets.list({ where: { priority: { gte: 3 } }, orderBy: { openedAt: "asc" } });
   */
  list(options?: ListOptions<T["row"], LinksOf<T>>): readonly T["row"][];
  /**
   * Follows an association over local rows: to a list for `many`, and to a row or undefined for `one`. It sends no
   * request, so `include` or sync the other set, and for a link association its link set too.
   *
   * @example
   * const comments = desk.tickets.related(ticket, "comments");
   */
  related<Name extends keyof T["related"]>(row: T["row"], association: Name): T["related"][Name];
  /**
   * How a row stands now: whether it is edited, stale or being saved, and any conflict or errors. The answer is a
   * snapshot, so ask again after a change. It takes a row, its key, or the value of a key that has one field.
   *
   * @example
   * const { state, changedFields, errors } = desk.tickets.entry(ticket);
   */
  entry(row: Target<T>): Entry<T["row"], ConflictOf<T>, keyof T["row"] & string>;
  /**
   * Makes the next changeset conflict if this row, which other edits were decided on, has changed.
   *
   * @throws `IfmatchError` (`USAGE`) if the entity has no token.
   *
   * @example
   * const customer = desk.tickets.related(ticket, "customer");
   * if (customer?.plan === "premium") {
   *   desk.customers.ensureUnchanged(customer);
   *   desk.tickets.update(ticket, { priority: 4 });
   * }
   */
  ensureUnchanged(row: T["row"]): void;
  /**
   * Drops a row's edits and its children's; with no row, the whole set's. False if some had to stay, because they are
   * in a changeset that has been sent and not answered. It is then withdrawn, and they go unless it was applied.
   */
  rejectChanges(row?: Target<T>): boolean;
  /** Calls `listener` after any change to the client. Gives a function that ends that. */
  subscribe(listener: () => void): () => void;
  /**
   * The set's actions, by name. Calling one queues it on the row. It runs on the server with the next changeset, and
   * its effect shows once that is saved.
   *
   * @example
   * desk.tickets.actions.escalate(ticket, { reason: "Outage" });
   */
  readonly actions: {
    readonly [Name in keyof T["actions"]]: (row: T["row"], ...input: Input<T["actions"][Name]>) => void;
  };
  /**
   * The set's named queries. Each takes its input and then the options of `load`, and fetches a page as that does.
   *
   * @example
   * const { rows } = await desk.tickets.queries.overdue({ days: 3 }, { take: 20 });
   */
  readonly queries: {
    readonly [Name in keyof T["queries"]]: Query<T, T["queries"][Name]>;
  };
}

/** A copy of a row, with edits in it. It needs every field, so a patch that names a closed one is still refused. */
type HandedBack<R, Patch> = { readonly [F in keyof R]: R[F] | Patch[F & keyof Patch] };

interface Writes<T extends SetTypes> {
  /** What a set gains when its rules allow `"insert"`. */
  insert: {
    /**
     * Adds a row locally, and gives it as a draft. Nothing is sent until `submit` or `enqueue`. A key that the server
     * generates is temporary, and can be used in foreign keys.
     *
     * @throws `IfmatchError`: `FORBIDDEN` for a field that clients cannot write, and `USAGE` if this key has unsaved
     * edits.
     *
     * @example
     * const draft = desk.tickets.add({ title: "Printer", customerId: 1 });
     * desk.comments.add({ ticketId: draft.id, body: "Jammed again" });
     */
    add(values: T["insert"]): T["row"];
  };
  /** What a set gains when its rules allow `"update"`. */
  update: {
    /**
     * Edits a row locally, from a whole copy of it. Pass the row that the user saw, and then the copy. The values
     * that the copy did not change are no edit.
     *
     * @throws `IfmatchError` (`FORBIDDEN`) if it has changed a field that clients cannot write.
     *
     * @example
     * desk.tickets.update(ticket, { ...ticket, title: "Printer on fire" });
     */
    update(row: T["row"], edited: HandedBack<T["row"], T["patch"]>): T["row"];
    /**
     * Edits a row locally, and gives the new row. Pass the row that the user saw: it becomes the edit's base, so the
     * save conflicts if someone has changed it since. In the patch, `undefined` is no edit and `null` is one. Nothing
     * is sent until `submit` or `enqueue`.
     *
     * @throws `IfmatchError`: `FORBIDDEN` for a change to a field that clients cannot write, and `USAGE` if this client
     * has removed the row.
     *
     * @example
     * desk.tickets.update(ticket, { title: "Printer on fire", assignee: null });
     * await desk.submit();
     */
    update(row: T["row"], patch: T["patch"]): T["row"];
  };
  /** What a set gains when its rules allow `"delete"`. */
  delete: {
    /**
     * Removes a row locally, with its children in a composition. Pass the row that the user saw, so that the save
     * conflicts if someone has changed it since. Nothing is sent until `submit` or `enqueue`, and `rejectChanges`
     * brings it back.
     */
    remove(row: T["row"]): void;
  };
}

type Allowed<T extends SetTypes, Op extends WriteOperation> = Op extends T["allow"] ? Writes<T>[Op] : unknown;

/** The link associations whose link set allows `Op`. */
type Linkable<Links, Op> = {
  [Name in keyof Links]: Links[Name] extends { through: { allow: infer Ops } }
    ? Op extends Ops
      ? Name
      : never
    : never;
}[keyof Links];

type RowIn<T> = T extends { row: infer R } ? R : Row;

interface Linking<R, Links> {
  /** What a set gains when the link set of one of its associations allows `"insert"`. */
  insert: {
    /**
     * Links two rows locally, by adding a row to the association's link set. Either may be a draft. Making a link that
     * exists is no edit, and no conflict. Nothing is sent until `submit` or `enqueue`.
     */
    link<Name extends Linkable<Links, "insert">>(row: R, association: Name, other: RowIn<Links[Name]>): void;
  };
  /** What a set gains when the link set of one of its associations allows `"delete"`. */
  delete: {
    /**
     * Removes the link between two rows locally, and neither of the rows. Removing a link that is gone is no conflict.
     * Nothing is sent until `submit` or `enqueue`.
     */
    unlink<Name extends Linkable<Links, "delete">>(row: R, association: Name, other: RowIn<Links[Name]>): void;
  };
}

type AllowedOnLinks<T extends SetTypes, Op extends "insert" | "delete"> = [Linkable<LinksOf<T>, Op>] extends [never]
  ? unknown
  : Linking<T["row"], LinksOf<T>>[Op];

/** One set of a client. It has `add`, `update`, `remove`, `link` and `unlink` as far as the service allows them. */
export type ClientSet<T extends SetTypes> = ReadableSet<T> &
  Allowed<T, "insert"> &
  Allowed<T, "update"> &
  Allowed<T, "delete"> &
  AllowedOnLinks<T, "insert"> &
  AllowedOnLinks<T, "delete">;

type EachSet<S extends ServiceTypes> = Extract<S["sets"][keyof S["sets"]], SetTypes>;
type Conflicts<T> = T extends SetTypes ? ConflictOf<T> : never;
type Saved<T> = T extends SetTypes
  ? {
      /** The name of the row's set. */
      readonly set: T["name"];
      /** Finds the row. For an insert, it has any value that the database generated. */
      readonly key: T["key"];
      /** The row as stored. Null if there is none that the user may see, as after a delete. */
      readonly row: T["row"] | null;
    }
  : never;

interface IssueAt<SetName extends string | null, Field extends string | null> extends Issue {
  /** The set of the row at fault, or null if there is none to name. Testing it narrows `field`. */
  readonly set: SetName;
  /** One of that set's fields, or with no set a part of an input. Null when the row as a whole is at fault. */
  readonly field: Field;
}

/**
 * An issue of one client or editor, whose `field` is one of its set's. Name it as `IssueOf<typeof client>`, for the
 * `issues` of an error that you have caught.
 */
export type IssueOf<C> =
  | IssueAt<null, string | null>
  | {
      [Name in keyof C & string]: C[Name] extends { ensureUnchanged(row: infer R): void }
        ? IssueAt<Name, (keyof R & string) | null>
        : never;
    }[keyof C & string];

/** Edits that will be applied together, and that the server has not accepted yet. */
export interface PendingChangeset {
  /** The id that `enqueue` gave and `onSettled` will report. Null for the open edits. */
  readonly id: string | null;
  /**
   * `"open"` takes new edits. `"queued"` is sealed, and has not been tried. `"sent"` may have reached the server, and
   * cannot change until its answer is known. `"parked"` met a conflict or a refusal.
   */
  readonly state: ChangesetState;
  /** Why it is parked; otherwise null. */
  readonly error: Pick<IfmatchError, "code" | "message" | "reason"> | null;
  /** When it was sealed, however often it has been tried since. Null for the open edits, or if an old tab sealed it. */
  readonly sealedAt: Date | null;
  /** How many requests have carried it, under any id. */
  readonly attempts: number;
  /** The ids of the parked changesets that hold it back, directly or through others. Empty unless it is `"queued"`. */
  readonly waitsFor: readonly string[];
  /** What it does to each of its rows. */
  readonly changes: readonly {
    /** The name of the row's set. */
    readonly set: string;
    /** Finds the row. A draft's key may be temporary. */
    readonly key: Row;
    /** What is done to the row. A `"check"` comes from `ensureUnchanged`, and writes nothing. */
    readonly op: WriteOperation | "check";
    /** The fields that it sets. Empty for a delete or a check. */
    readonly values: Row;
    /** The names of the actions that are queued on the row, in order. */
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
  /** The conflicts that have not been resolved or rejected. Testing one's `set` narrows the type of its rows. */
  readonly conflicts: readonly C[];
  /** The changesets that have not been accepted yet, in order. The open edits come last. */
  readonly pending: readonly PendingChangeset[];
  /** How sending and pulling go. `subscribe` tells when it changes. */
  readonly status: SyncStatus;
  /**
   * Seals the edits into one changeset and sends the queue. It resolves only when the server has accepted them. If it
   * rejects, they are kept. After a network error, call it again: nothing is applied twice.
   *
   * @throws `ConflictError` if someone else has changed one of the rows. Resolve its conflicts, and submit again.
   * @throws `IfmatchError` for any other failure, such as `UNPROCESSABLE_CONTENT`, `FORBIDDEN` or `NETWORK`.
   *
   * @example
   * desk.tickets.update(ticket, { priority: 3 });
   * const { saved } = await desk.submit({ onConflict: "Merge" });
   */
  submit(options?: SubmitOptions<C>): Promise<SubmitResult<SavedRow>>;
  /**
   * Seals the edits into one changeset, in the storage, for `sync` or background sync to send.
   *
   * @throws `IfmatchError`: `UNPROCESSABLE_CONTENT` if a value fails the client's own checks, and `STORAGE` if the
   * changeset cannot be written.
   *
   * @example
   * desk.startSync();
   * desk.tickets.add({ title: "Printer", customerId: 1 });
   * const { id } = await desk.enqueue();
   */
  enqueue(): Promise<{
    /** What `onSettled` will report it under. Null if there was nothing to seal. */
    readonly id: string | null;
  }>;
  /**
   * Resolves when every edit so far is in the storage. Edits are written soon after they are made in any case.
   *
   * @throws `IfmatchError` (`STORAGE`) if they cannot be written. They stay in memory.
   */
  flush(): Promise<void>;
  /**
   * Sends the queue in order, then pulls. Conflicts and refusals do not make it reject: they park their changesets. A
   * failure of the network does. Open edits are not sent until they are sealed.
   */
  sync(): Promise<void>;
  /**
   * Keeps syncing in the background, with live updates, reconnects and retries. No failure ends it: see `status.error`.
   * It sends only what `enqueue` or `submit` has sealed. A second call replaces the options.
   *
   * @example
   * desk.startSync({ onConflict: "Merge" });
   */
  startSync(options?: SyncOptions<C>): void;
  /** Ends background sync in this tab. The queue is kept, and `submit` and `sync` still work. */
  stopSync(): void;
  /**
   * Calls `listener` as each changeset ends, whichever tab sent it. Gives a function that ends that. A changeset that
   * you reject gets no report.
   *
   * @example
   * const stop = desk.onSettled(({ id, outcome }) => console.log(id, outcome));
   */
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
  /**
   * Stops syncing, writes what is unwritten, and closes the storage.
   *
   * @throws `IfmatchError` (`STORAGE`) if the edits cannot be written. The client then stays open, since it has the
   * only copy.
   */
  close(): Promise<void>;
}

/**
 * A service's client: one member for each set, `invoke`, and the methods that save and sync. Open one with the
 * `create…Client` function of your generated file.
 */
export type Client<S extends ServiceTypes> = ClientCore<Conflicts<EachSet<S>>, Saved<EachSet<S>>> & {
  readonly [Name in keyof S["sets"]]: S["sets"][Name] extends SetTypes ? ClientSet<S["sets"][Name]> : never;
} & {
  /**
   * The service's invoke operations, by name. Each calls the server at once, outside any changeset, and is never
   * queued.
   *
   * @example
   * const workload = await desk.invoke.workload();
   */
  readonly invoke: {
    readonly [Name in keyof S["invoke"]]: S["invoke"][Name] extends { input: infer In; output: infer Out }
      ? (...input: Input<In>) => Promise<Out>
      : never;
  };
};

type SyncChoices<Sets> = {
  readonly [Name in keyof Sets]?:
    | boolean
    | {
        /** Only its matches are pulled. It cannot test an association, or filter a composition's child. */
        readonly where?: Where<RowIn<Sets[Name]>> | undefined;
        /** The lazy fields to pull too. */
        readonly with?: readonly (string extends Name ? string : LazyOf<Sets[Name]>)[] | undefined;
      };
};

/** The oldest generated files give their options no types of sets. */
type ValidateIn<T> = T extends { row: infer R } ? Validate<R> : Validate<object, string>;

/** How a client reaches its server, and what it keeps. It needs `url` or `links`. */
export interface ClientOptions<SetName = string, Sets = Record<SetName & string, unknown>> extends ConnectionOptions {
  /**
   * Keeps the cache, the edits and the queue across restarts, and shares them between tabs. Give each user a storage of
   * their own. Without one, the client lives in memory.
   */
  readonly storage?: ClientStorage;
  /**
   * The sets that `sync` pulls. Default: all. A composition is pulled whole. With a filter, only its matches are
   * pulled. Tabs on one storage must give the same.
   *
   * @example
   * await createHelpdeskClient({ url: "/trpc", syncSets: { tickets: { where: { status: "open" } }, customers: true } });
   */
  readonly syncSets?: readonly SetName[] | SyncChoices<Sets>;
  /**
   * Your own check of each set's new and edited rows, which runs before a changeset is sealed. Give the service's
   * `validate` rule the same function, since the server trusts no client.
   *
   * @example
   * await createHelpdeskClient({
   *   url: "/trpc",
   *   validate: { tickets: ({ row }) => (row.title === "Help" ? { title: "Say what is wrong." } : undefined) },
   * });
   */
  readonly validate?: { readonly [Name in keyof Sets]?: ValidateIn<Sets[Name]> | undefined };
}
