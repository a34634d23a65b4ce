import type { SQL } from "drizzle-orm";
import type { input as Input, output as Output, ZodType } from "zod/v4";
import type { Where } from "#protocol";
import type { Entity } from "./entity.js";
import type { RowOf, StoredRow } from "./entity-types.js";
import type { Awaitable, Identity, InTransaction, Interceptors, Rules, Transaction } from "./rules.js";

export type Sets = Readonly<Record<string, Entity>>;

/** `by` names the foreign key's fields: this set's for `one`, the other set's for `many`. */
export type Associations<S extends Sets> = {
  readonly [From in keyof S]?: Readonly<
    Record<
      string,
      | { readonly one: keyof S; readonly by: readonly (keyof StoredRow<S[From]>)[]; readonly composition?: never }
      | { readonly many: keyof S; readonly by: readonly string[]; readonly composition?: boolean }
    >
  >;
};

/** How a service's type remembers an action, a named query or an invoke operation. */
export interface Declared<Kind, Set, Name, In, Out = never> {
  readonly kind: Kind;
  readonly set: Set;
  readonly name: Name;
  readonly input: In;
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
type Tx<E extends Entity, Operations> = [Extract<Operations, { kind: "database" }>] extends [never]
  ? Transaction<E>
  : Omit<Extract<Operations, Declared<"database", null, "", unknown>>["input"], "$client">;

type Parsed<Schema> = Schema extends ZodType ? Output<Schema> : undefined;

// NoInfer keeps literals in what a callback returns. Without it they are widened before the set's name is known.

/** A service definition. Each call gives a new one and leaves its receiver as it was. */
export interface Service<S extends Sets = Sets, Ctx = unknown, Links = unknown, Operations = never> {
  readonly name: string;

  /** Declares the type of the tRPC context that rules get. Call it first. */
  context<Context>(): Service<S, Context, Links, Operations>;

  /** Declares the type of the Drizzle instance, as `.database<typeof db>()`, so that `tx` has its driver's results and its relations. */
  database<Db>(): Service<S, Ctx, Links, Operations | Declared<"database", null, "", Db>>;
  /** Binds receipts, queues and cursors to a user. */
  identity(identify: (event: { ctx: Ctx }) => Awaitable<Identity>): this;

  /**
   * Runs first in every transaction that is made for a caller, read or write. It is the place to take the caller's role,
   * or to tell row-level security and audit triggers who that is.
   */
  onTransaction<Code = unknown>(
    hook: NoInfer<(event: { ctx: Ctx; tx: Tx<S[keyof S], Operations> }) => unknown> & Code,
  ): Service<S, Ctx, Links, Operations | AwaitsIn<Code>>;

  associations<const A extends Associations<S>>(associations: A): Service<S, Ctx, Links & A, Operations>;

  rules<K extends keyof S, Insert = unknown, Update = unknown, Delete = unknown>(
    set: K,
    rules: NoInfer<Rules<S[K], Ctx, Tx<S[K], Operations>>> & {
      readonly onInsert?: Insert;
      readonly onUpdate?: Update;
      readonly onDelete?: Delete;
    },
  ): Service<S, Ctx, Links, Operations | AwaitsIn<Insert> | AwaitsIn<Update> | AwaitsIn<Delete>>;

  /** A named update, queued on a row and run inside the changeset's transaction. It returns the values to set. */
  action<K extends keyof S, Name extends string, Schema extends ZodType, Code = unknown>(
    set: K,
    name: Name,
    input: Schema,
    run: NoInfer<
      (event: {
        ctx: Ctx;
        input: Output<Schema>;
        row: StoredRow<S[K]>;
        tx: Tx<S[K], Operations>;
      }) => InTransaction<S[K]>
    > &
      Code,
  ): Service<S, Ctx, Links, Operations | AwaitsIn<Code> | Declared<"action", K, Name, Input<Schema>>>;

  /** A named filter, in Drizzle's SQL or in the filter language, that the client refines. */
  query<K extends keyof S, Name extends string, Schema extends ZodType>(
    set: K,
    name: Name,
    input: Schema,
    filter: NoInfer<(event: { ctx: Ctx; input: Output<Schema> }) => Awaitable<SQL | Where<RowOf<S[K]>> | undefined>>,
  ): Service<S, Ctx, Links, Operations | Declared<"query", K, Name, Input<Schema>>>;

  /** An operation that runs at once, outside any changeset. Only what `output` accepts is sent back. */
  invoke<Name extends string, In extends ZodType | undefined = undefined, Out extends ZodType | undefined = undefined>(
    name: Name,
    schemas: { readonly input?: In; readonly output?: Out },
    run: (event: { ctx: Ctx; input: Parsed<In> }) => Out extends ZodType ? Awaitable<Input<Out>> : unknown,
  ): Service<
    S,
    Ctx,
    Links,
    Operations | Declared<"invoke", null, Name, In extends ZodType ? Input<In> : void, Parsed<Out>>
  >;

  intercept(interceptors: Interceptors<Ctx>): this;
  intercept<K extends keyof S>(set: K, interceptors: Interceptors<Ctx, RowOf<S[K]>>): this;

  /** Keeps a change feed, so that clients can pull and get live updates. */
  sync(): this;
}
