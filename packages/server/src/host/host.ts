import type { TRPCProcedureBuilder, TRPCUnsetMarker } from "@trpc/server";
import type { HttpAccess, Runtime } from "../call/call.js";
import { type HostOptions, readOptions } from "../call/options.js";
import { compileService } from "../define/model.js";
import type { Awaitable } from "../define/rules.js";
import type { Service, Sets } from "../define/service-types.js";
import { Watcher } from "../feed/watcher.js";
import { httpHandler } from "../http/handler.js";
import type { Builder } from "../procedures/procedure.js";
import { buildRouter } from "../procedures/router.js";
import type { ServiceRouter } from "../procedures/router-types.js";
import { noteHosted } from "../store/abandoned.js";
import { OPEN, type Store, setupError } from "../store/store.js";
import { prune } from "./prune.js";

const MAX_WARNINGS = 100;
const DAY_MS = 86_400_000;
/** Soon, since a server that is often redeployed may never be an hour old. */
const FIRST_PRUNE_MS = 300_000;
const PRUNE_EVERY_MS = 3_600_000;

type After<Root, Added> = Omit<Root, keyof Added> & Added;

/** A procedure with no input of its own, whose middleware leaves the context that the service declares. */
type Base<Root, Meta, Added, Shape, Ctx> = TRPCProcedureBuilder<
  Root,
  Meta,
  Added,
  TRPCUnsetMarker,
  TRPCUnsetMarker,
  TRPCUnsetMarker,
  TRPCUnsetMarker,
  false,
  Shape
> &
  (After<Root, Added> extends Ctx
    ? unknown
    : "This procedure's context is not the one that the service declares with .context().");

/** A service that is running on a database. */
export interface Host<S extends Sets = Sets, Ctx = unknown, Links = unknown, Operations = never> {
  /** The service's procedures, built on `procedure`, whose middleware runs before each of them. */
  router<Root, Meta, Added, Shape>(
    procedure: Base<Root, Meta, Added, Shape, Ctx>,
    options?: { readonly http?: (ctx: After<Root, Added>) => HttpAccess },
  ): ServiceRouter<S, Links, Operations>;

  /** Serves `{basePath}/{set}/{key}` as plain JSON with ETags, through the same middleware and rules. */
  httpHandler<Root, Meta, Added, Shape>(options: {
    readonly basePath?: string;
    readonly procedure: Base<Root, Meta, Added, Shape, Ctx>;
    readonly createContext?: (event: { req: Request; resHeaders: Headers }) => Awaitable<NoInfer<Root>>;
  }): (request: Request) => Promise<Response>;

  /** Drops old log entries and shrinks old receipts, and counts them. It also forgets old refused ids. A host does this every hour by itself. */
  prune(options?: { readonly before?: Date }): Promise<{ receipts: number; changes: number }>;

  /** Ends live updates and timers. The database stays open. */
  close(): Promise<void>;
}

/** Checks the tables against the entities, and installs or repairs ifmatch's own triggers and tables. */
export async function hostService<S extends Sets, Ctx, Links, Operations>(
  service: Service<S, Ctx, Links, Operations>,
  store: Store,
  options: HostOptions = {},
): Promise<Host<S, Ctx, Links, Operations>> {
  const model = compileService(service);
  const settings = readOptions(options);
  if (!store?.[OPEN])
    throw setupError("hostService needs a store. Wrap the Drizzle instance with sqliteStore or postgresStore.");
  if (store.dialect !== model.dialect) {
    throw setupError(
      `${model.name} has ${model.dialect} tables and was given a ${store.dialect} store. Use ${model.dialect}Store.`,
    );
  }
  const database = await store[OPEN](model, {
    install: settings.install,
    maxReplyBytes: settings.limits.maxReplyBytes,
    warn: settings.onWarning,
    onErrorAfterCommit: (error) => settings.onError(error, { committed: true }),
  });
  const noteClosed = noteHosted(model);
  const watcher = new Watcher(database);
  const warned = new Set<string>();
  const runtime: Runtime = {
    ...settings,
    model,
    database,
    onCommit: () => watcher.nudge(),
    warnOnce(message) {
      if (warned.has(message) || warned.size >= MAX_WARNINGS) return;
      warned.add(message);
      settings.onWarning(message);
    },
  };

  let isClosed = false;
  const pruneBefore = (before?: Date): ReturnType<Host["prune"]> =>
    prune(
      runtime,
      before?.getTime() ?? Math.max(Math.floor(Date.now() - settings.retentionDays * DAY_MS), 0),
      () => isClosed,
    );
  let pruning: Promise<unknown> | undefined;
  const pruneOnSchedule = (): void => {
    timer = setTimeout(pruneOnSchedule, PRUNE_EVERY_MS).unref();
    pruning = pruneBefore().catch((error: unknown) => settings.onError(error, { committed: false }));
  };
  let timer = setTimeout(pruneOnSchedule, FIRST_PRUNE_MS).unref();

  return {
    router: (base, { http = () => ({}) } = {}) =>
      buildRouter(runtime, watcher, base as Builder, http as (ctx: unknown) => HttpAccess) as ServiceRouter<
        S,
        Links,
        Operations
      >,
    httpHandler: ({ basePath = "", procedure, createContext = () => ({}) }) =>
      httpHandler(runtime, basePath, procedure as Builder, createContext),
    prune: ({ before } = {}) => pruneBefore(before),
    async close() {
      isClosed = true;
      clearTimeout(timer);
      await Promise.all([watcher.close(), pruning]);
      await database.close();
      noteClosed();
    },
  };
}
