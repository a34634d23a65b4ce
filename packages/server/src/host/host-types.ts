import type { ProcedureBuilder, UnsetMarker } from "@trpc/server/unstable-core-do-not-import";
import type { HttpAccess } from "../call/call.js";
import type { Awaitable } from "../define/rules.js";
import type { Awaits, Sets } from "../define/service-types.js";
import type { ServiceRouter } from "../procedures/router-types.js";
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
  /** The service's procedures, built on `procedure`, whose middleware runs before each of them. */
  router<Root, Meta, Added>(
    procedure: Base<Root, Meta, Added, Ctx>,
    options?: { readonly http?: (ctx: After<Root, Added>) => HttpAccess },
  ): ServiceRouter<S, Links, Operations>;

  /** Serves `{basePath}/{set}/{key}` as plain JSON with ETags, through the same middleware and rules. */
  httpHandler<Root, Meta, Added>(options: {
    readonly basePath?: string;
    readonly procedure: Base<Root, Meta, Added, Ctx>;
    readonly createContext?: (event: { req: Request; resHeaders: Headers }) => Awaitable<NoInfer<Root>>;
  }): (request: Request) => Promise<Response>;

  /** Checks the tables against the entities, and installs or repairs ifmatch's own. The first call does this in any case. */
  ready(): Promise<void>;
  /** Drops old log entries and shrinks old receipts, and counts them. It also forgets old refused ids. A host does this every hour by itself. */
  prune(options?: { readonly before?: Date }): Promise<{ receipts: number; changes: number }>;

  /** Ends live updates and timers. The database stays open. */
  close(): Promise<void>;
}
