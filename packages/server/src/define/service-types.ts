import type { SQL } from "drizzle-orm";
import type { input as Input, output as Output, ZodType } from "zod/v4";
import type { Where } from "#protocol";
import type { Entity } from "./entity.js";
import type { RowOf, StoredRow } from "./entity-types.js";
import type { ChildrenOf } from "./invariant-types.js";
import type { OnlyFields } from "./result-types.js";
import type { RevisionOptions, UntypedRows } from "./revisions.js";
import type { Awaitable, Defer, Identity, InTransaction, Interceptors, Rules, Transaction } from "./rules.js";

export type Sets = Readonly<Record<string, Entity>>;

/** `by` names the foreign key's fields: this set's for `one`, the other set's for `many`. */
export type Associations<S extends Sets> = {
  readonly [From in keyof S]?: Readonly<
    Record<
      string,
      | {
          /** The set that this row's foreign key points to. Following it gives one row, or none. */
          readonly one: keyof S;
          /** This set's foreign key fields, in the order of the key that they point to. */
          readonly by: readonly (keyof StoredRow<S[From]>)[];
          /** A composition is declared on the parent, with `many`. */
          readonly composition?: never;
        }
      | {
          /** The set whose foreign key points to this row. Following it gives a list. */
          readonly many: keyof S;
          /** The other set's foreign key fields, in the order of this set's key. */
          readonly by: readonly string[];
          /**
           * Makes those rows part of this one, which needs a timestamp. A write to a child moves that timestamp,
           * children take the parent's scope, and they are removed with it. Default false.
           */
          readonly composition?: boolean;
        }
      | {
          /** The set at the far end of a many-to-many association. Following it gives a list. */
          readonly many: keyof S;
          /** The set whose rows each link one of this set to one of the far set. */
          readonly through: keyof S;
          /** The link set's fields that point to this row, in the order of this set's key. */
          readonly by: readonly string[];
          /** The link set's fields that point to the far row, in the order of that set's key. */
          readonly to: readonly string[];
          /** Rows that many can link to are part of none of them. */
          readonly composition?: never;
        }
    >
  >;
};

/** How a service's type remembers an action, a named query or an invoke operation. */
export interface Declared<Kind, Set, Name, In, Out = never> {
  /** What was declared, such as `"action"`, `"query"` or `"invoke"`. */
  readonly kind: Kind;
  /** The set that it belongs to, or null if it belongs to the whole service. */
  readonly set: Set;
  /** The name that clients call it by. */
  readonly name: Name;
  /** What a caller passes, before the schema has parsed it. */
  readonly input: In;
  /** What an invoke operation gives its caller. */
  readonly output: Out;
}

/** Among a service's operations: some code in its transactions returns a promise. */
export type Awaits = Declared<"awaits", null, "", never>;

type AwaitsIn<Code> = Code extends (...input: never) => infer Result
  ? 0 extends 1 & Result
    ? never
    : Result extends PromiseLike<unknown>
      ? Awaits
      : never
  : never;

/** `tx` as the database that the service has named, or else as its dialect's usual one. */
export type Tx<E extends Entity, Operations> = [Extract<Operations, { kind: "database" }>] extends [never]
  ? Transaction<E>
  : Omit<Extract<Operations, Declared<"database", null, "", unknown>>["input"], "$client">;

type Parsed<Schema> = Schema extends ZodType ? Output<Schema> : undefined;

// NoInfer keeps literals in what a callback returns. Without it they are widened before the set's name is known.

/**
 * A service definition. Each call gives a new one and leaves its receiver as it was, so chain the calls. One whose
 * arguments cannot work throws an `IfmatchError` with the code `DEFINITION`, which names the remedy.
 */
export interface Service<S extends Sets = Sets, Ctx = unknown, Links = unknown, Operations = never> {
  /** As given to `defineService`. Generated clients look for the service under this name in the router. */
  readonly name: string;

  /**
   * Declares the type of the tRPC context that rules get. Call it first.
   *
   * @example
   * defineService("helpdesk", { tickets: Ticket }).context<{ user: { id: string } }>();
   */
  context<Context>(): Service<S, Context, Links, Operations>;

  /**
   * Declares the type of the Drizzle instance, so that `tx` has its driver's results and its relations. Without it,
   * `tx` is typed as better-sqlite3's or node-postgres's. Call it before the rules that use `tx`.
   *
   * @example
   * defineService("helpdesk", { tickets: Ticket }).database<typeof db>();
   */
  database<Db>(): Service<S, Ctx, Links, Operations | Declared<"database", null, "", Db>>;
  /**
   * Says who the caller is, and binds receipts, queues and cursors to that user. A service that has both a `scope` and
   * `.sync()` needs it.
   *
   * @example
   * service.identity(({ ctx }) => ({ id: ctx.user.id, scopeVersion: ctx.user.teamId }));
   */
  identity(
    identify: (event: {
      /** tRPC's context for this request, as your middleware left it. */
      ctx: Ctx;
    }) => Awaitable<Identity>,
  ): this;

  /**
   * Runs first in every transaction that is made for a caller, read or write. It is the place to take the caller's
   * role, or to tell row-level security and audit triggers who that is. It does not run for `invoke`, which has no
   * transaction.
   *
   * @example
   * postgresService.onTransaction(({ ctx, defer }) => defer(sql`select set_config('app.user', ${ctx.user.id}, true)`));
   */
  onTransaction<Code = unknown>(
    hook: NoInfer<
      (event: {
        /** tRPC's context for this request, as your middleware left it. */
        ctx: Ctx;
        /** Drizzle, inside the transaction that has just begun. */
        tx: Tx<S[keyof S], Operations>;
        /** Adds a statement without waiting for it. On a driver with only batches, it opens each batch. */
        defer: Defer;
      }) => unknown
    > &
      Code,
  ): Service<S, Ctx, Links, Operations | AwaitsIn<Code>>;

  /**
   * Names the links between sets, which clients follow with `include`, `related` and filters. A related row is read
   * under its own set's `scope` and `authorize`.
   *
   * - `one`: the set that this row's foreign key points to.
   * - `many`: the set whose foreign key points to this row.
   * - `by`: that foreign key's fields, in the order of the key that they point to.
   * - `through`, `to`: with `many`, the link table of a many-to-many association, and its fields that point to the far row.
   * - `composition`: with `many`, makes those rows part of this one. They share its timestamp and its scope, and are
   *   removed with it.
   *
   * @throws `IfmatchError` (`DEFINITION`) if a name is used twice in a set, or `by` does not match the key that it
   * points to.
   *
   * @example
   * service.associations({
   *   tickets: {
   *     customer: { one: "customers", by: ["customerId"] },
   *     steps: { many: "steps", by: ["ticketId"], composition: true },
   *   },
   * });
   */
  associations<const A extends Associations<S>>(associations: A): Service<S, Ctx, Links & A, Operations>;

  /**
   * Says who may read and write a set, and what runs when they do. Without rules, a set is read-only, and anyone who
   * reaches the service can read it. Several calls for one set add up.
   *
   * @throws `IfmatchError` (`DEFINITION`) if the set has one of these rules already, or if `allow` opens a write that
   * cannot work, such as an update of an entity with no token.
   *
   * @example
   * service.rules("tickets", {
   *   allow: ["insert", "update", "delete"],
   *   scope: ({ ctx }) => eq(tickets.teamId, ctx.user.teamId),
   *   authorize: ({ ctx, op }) => op !== "delete" || ctx.user.isLead,
   *   onInsert: ({ ctx }) => ({ teamId: ctx.user.teamId, openedAt: new Date() }),
   * });
   */
  rules<
    K extends keyof S,
    Insert = unknown,
    Update = unknown,
    Delete = unknown,
    Validate = unknown,
    Invariant = unknown,
  >(
    set: K,
    rules: NoInfer<Rules<S[K], Ctx, Tx<S[K], Operations>, ChildrenOf<S, Links, K>>> & {
      /** It may be async, except on better-sqlite3 and bun:sqlite. */
      readonly onInsert?: Insert;
      /** It may be async, except on better-sqlite3 and bun:sqlite. */
      readonly onUpdate?: Update;
      /** It may be async, except on better-sqlite3 and bun:sqlite. */
      readonly onDelete?: Delete;
      /** It may be async on every driver, and may be the function that clients have as their `validate`. */
      readonly validate?: Validate;
      /** It may be async, except on better-sqlite3 and bun:sqlite. */
      readonly invariant?: Invariant;
    } & NoInfer<{
        /** Each name in its result must be a field. */
        readonly onInsert?: OnlyFields<Insert, S[K]>;
        /** Each name in its result must be a field. */
        readonly onUpdate?: OnlyFields<Update, S[K]>;
        /** Each name in its result must be a field. */
        readonly validate?: OnlyFields<Validate, S[K], "sure names">;
        /** Each name in its result must be a field. */
        readonly invariant?: OnlyFields<Invariant, S[K]>;
      }>,
  ): Service<S, Ctx, Links, Operations | AwaitsIn<Insert> | AwaitsIn<Update> | AwaitsIn<Delete> | AwaitsIn<Invariant>>;

  /**
   * A named update, which a client queues on a row. It runs in the changeset's transaction, after that changeset's
   * values are written, and returns the values to set. The row's tokens guard it. It needs no `allow`, so restrict it
   * with `authorize`. For no input, pass `z.void()`.
   *
   * @example
   * service.action("tickets", "escalate", z.object({ reason: z.string() }), ({ row, input }) => ({
   *   priority: row.priority + 1,
   *   escalation: input.reason,
   * }));
   */
  action<K extends keyof S, Name extends string, Schema extends ZodType, Code = unknown>(
    set: K,
    name: Name,
    input: Schema,
    run: NoInfer<
      (event: {
        /** tRPC's context for this request, as your middleware left it. */
        ctx: Ctx;
        /** What the client passed, as the schema has parsed it. */
        input: Output<Schema>;
        /** The row as it is now, with the changeset's values and its earlier actions applied. */
        row: StoredRow<S[K]>;
        /** Drizzle, inside the changeset's transaction. It works only while the action runs. */
        tx: Tx<S[K], Operations>;
        /** Adds a statement without waiting for it. It runs before what the action sets is written. */
        defer: Defer;
      }) => InTransaction<S[K]>
    > &
      Code &
      NoInfer<OnlyFields<Code, S[K]>>,
  ): Service<S, Ctx, Links, Operations | AwaitsIn<Code> | Declared<"action", K, Name, Input<Schema>>>;

  /**
   * A named filter, in Drizzle's SQL or in the filter language. A client loads it as it would the set, with its own
   * `where`, order and paging on top. The set's `scope` still applies. For no input, pass `z.void()`.
   *
   * @example
   * service.query("tickets", "openedBefore", z.date(), ({ input }) => lt(tickets.openedAt, input));
   */
  query<K extends keyof S, Name extends string, Schema extends ZodType>(
    set: K,
    name: Name,
    input: Schema,
    filter: NoInfer<
      (event: {
        /** tRPC's context for this request, as your middleware left it. */
        ctx: Ctx;
        /** What the client passed, as the schema has parsed it. */
        input: Output<Schema>;
      }) => Awaitable<SQL | Where<RowOf<S[K]>> | undefined>
    >,
  ): Service<S, Ctx, Links, Operations | Declared<"query", K, Name, Input<Schema>>>;

  /**
   * An operation that runs at once, with no transaction, scope or receipt. The sets' rules do not guard it, so check
   * the caller in `run`.
   *
   * @example
   * service.invoke("countTickets", { output: z.number() }, () => db.$count(tickets));
   */
  invoke<Name extends string, In extends ZodType | undefined = undefined, Out extends ZodType | undefined = undefined>(
    name: Name,
    schemas: {
      /** Parses what the client passes. Without it, the operation takes nothing. */
      readonly input?: In;
      /** Only what this accepts is sent back. Without it, nothing is. */
      readonly output?: Out;
    },
    run: (event: {
      /** tRPC's context for this request, as your middleware left it. */
      ctx: Ctx;
      /** What the client passed, as the `input` schema has parsed it. */
      input: Parsed<In>;
    }) => Out extends ZodType ? Awaitable<Input<Out>> : unknown,
  ): Service<
    S,
    Ctx,
    Links,
    Operations | Declared<"invoke", null, Name, In extends ZodType ? Input<In> : void, Parsed<Out>>
  >;

  /**
   * Adds hooks around the saves and reads of every set. They run in the order of adding, before a set's own. They do
   * not see the rows in conflicts or in a save's reply, so guard reads with `scope` and `authorize`.
   *
   * @example
   * service.intercept({ downloadResponse: ({ setResponseHeader }) => setResponseHeader("cache-control", "no-store") });
   */
  intercept(interceptors: Interceptors<Ctx>): this;
  /**
   * Adds hooks around the saves and reads of one set. The upload hooks get only that set's changes, and do not run for
   * a changeset that has none.
   *
   * @example
   * service.intercept("comments", {
   *   uploadRequest: ({ changes, requestHeaders, reject }) => {
   *     if (!requestHeaders.has("x-app-version")) for (const change of changes) reject(change, "Update the app first.");
   *   },
   * });
   */
  intercept<K extends keyof S>(set: K, interceptors: Interceptors<Ctx, RowOf<S[K]>>): this;

  /**
   * Keeps a change feed, so that clients can pull and get live updates. Triggers log every write, also by plain SQL.
   * Without it, a client's queue still works, and nothing is pulled.
   */
  sync(): this;

  /**
   * Says that the schema has changed in a way that older edits do not fit. A service starts at 1. An older edit passes
   * through each later revision's `upgrade`, and is refused and kept if one has none. `Old` may give the older rows'
   * types, by set.
   *
   * @example
   * service.revision(2, {
   *   upgrade: ({ values: { subject, ...rest } }) => (subject === undefined ? rest : { ...rest, title: subject }),
   * });
   */
  revision<Old extends Record<keyof S, object> = UntypedRows<keyof S>>(
    number: number,
    options?: RevisionOptions<NoInfer<Old>>,
  ): this;
}
