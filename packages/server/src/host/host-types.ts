import type { ProcedureBuilder, UnsetMarker } from "@trpc/server/unstable-core-do-not-import";
import type { HttpAccess } from "../call/call.js";
import type { Alongside, Awaitable } from "../define/rules.js";
import type { Awaits, Sets, Tx } from "../define/service-types.js";
import type { ServiceRouter, SubmitInput, SubmitOutput } from "../procedures/router-types.js";
import type { Store } from "../store/store.js";

type After<Root, Added> = Omit<Root, keyof Added> & Added;

/**
 * A procedure with no input of its own, whose middleware leaves the context that the service declares. Before 11.1, tRPC
 * exports these two types from no other entry.
 */
type Base<Root, Meta, Added, Ctx> = ProcedureBuilder<
  Root,
  Meta,
  Added,
  UnsetMarker,
  UnsetMarker,
  UnsetMarker,
  UnsetMarker,
  false
> &
  (After<Root, Added> extends Ctx
    ? unknown
    : "This procedure's context is not the one that the service declares with .context().");

/** A store that can run the service's handlers. */
export type StoreFor<Given extends Store, Operations> = Given &
  ([Given["timing"], Extract<Operations, Awaits>] extends ["sync", infer Found]
    ? [Found] extends [never]
      ? unknown
      : "A transaction of this driver cannot await. Remove async from the service's handlers, and end each query with .run(), .get() or .all()."
    : unknown);

/** A service that is running on a database. */
export interface Host<S extends Sets = Sets, Ctx = unknown, Links = unknown, Operations = never> {
  /**
   * The service's procedures, built on `procedure`, whose middleware runs before each of them. Mount them under the
   * service's name, or give clients their `path`. The tRPC instance needs ifmatch's `errorFormatter`.
   *
   * @example
   * export const appRouter = t.router({ helpdesk: host.router(signedIn) });
   */
  router<Root, Meta, Added>(
    procedure: Base<Root, Meta, Added, Ctx>,
    options?: {
      /** Finds the HTTP headers in the context. Only interceptors that use headers need it. */
      readonly http?: (ctx: After<Root, Added>) => HttpAccess;
    },
  ): ServiceRouter<S, Links, Operations>;

  /**
   * Serves `{basePath}/{set}/{key}` as plain JSON with ETags, through the same middleware and rules. It gives a fetch
   * handler. A write to an existing row needs `If-Match`.
   *
   * @example
   * export const handle = host.httpHandler({
   *   basePath: "/api",
   *   procedure: signedIn,
   *   createContext: ({ req, resHeaders }) => ({ database, req, resHeaders }),
   * });
   */
  httpHandler<Root, Meta, Added>(options: {
    /** What each request's path has before the set's name, such as `"/api"`. Default: nothing. */
    readonly basePath?: string;
    /** A tRPC procedure with no input of its own. Its middleware runs for every request but `OPTIONS`. */
    readonly procedure: Base<Root, Meta, Added, Ctx>;
    /** Makes the tRPC context, for every request. Default: an empty object. */
    readonly createContext?: (event: {
      /** The request that is being served. */
      req: Request;
      /** What you set here is on the reply, also on a refusal. It is the place for CORS headers. */
      resHeaders: Headers;
    }) => Awaitable<NoInfer<Root>>;
  }): (request: Request) => Promise<Response>;

  /**
   * Saves a changeset from the server's own code, such as a job or a webhook. It takes and gives what the plain `submit`
   * procedure does, under every rule of the service. No tRPC middleware runs, so `ctx` is what that would have left.
   *
   * @throws `IfmatchError`, with the `code` and `issues` that a client would get. A conflict is a `SubmitConflictError`.
   * Any other fault is an `INTERNAL_SERVER_ERROR` with its `cause`, and does not go to `onError`.
   *
   * @example
   * const jobs = createHost(defineService("desk", { customers: Customer }).rules("customers", { allow: ["insert"] }), sqliteStore(db));
   * await jobs.submit({}, { id: "import-7", changes: [{ set: "customers", op: "insert", values: { name: "Ann", email: "" } }] });
   */
  submit(
    ctx: Ctx,
    changeset: SubmitInput<S, Links, Operations>,
    options?: {
      /**
       * Runs in the changeset's transaction, after its writes and actions, so both are committed or neither is. It runs
       * again if the transaction is retried, and not for an `id` that has been saved. It may be async, except on
       * better-sqlite3 and bun:sqlite.
       */
      readonly alongside?: Alongside<Tx<S[keyof S], Operations>> | undefined;
    },
  ): Promise<SubmitOutput<S, Links>>;

  /**
   * Checks the tables against the entities, and installs or repairs ifmatch's own. The first request does this in any
   * case, so await it only to find out at start-up. If it rejects, the next call tries again.
   */
  ready(): Promise<void>;
  /**
   * Drops old log entries, shrinks old receipts, forgets old refused ids, and deletes the receipts that are past
   * `receiptDays`. A host does this five minutes after its
   * first call, and then hourly. Where processes are shorter-lived, call it on a schedule.
   */
  prune(options?: {
    /** What is older than this is pruned. Default: `retentionDays` ago. It does not shorten `receiptDays`. */
    readonly before?: Date;
  }): Promise<{
    /** How many receipts were shrunk. */
    receipts: number;
    /** How many log entries were dropped. */
    changes: number;
  }>;

  /** Ends live updates and timers. The database stays open. */
  close(): Promise<void>;
}
