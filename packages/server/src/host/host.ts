import type { HttpAccess, Runtime } from "../call/call.js";
import { type HostOptions, readOptions } from "../call/options.js";
import { Sights } from "../call/sight.js";
import { compileService } from "../define/model.js";
import type { Service, Sets } from "../define/service-types.js";
import { SolitaryWatcher } from "../feed/solitary-watcher.js";
import { Watcher } from "../feed/watcher.js";
import { httpHandler } from "../http/handler.js";
import type { Builder } from "../procedures/procedure.js";
import { buildRouter } from "../procedures/router.js";
import type { ServiceRouter } from "../procedures/router-types.js";
import { noteHosted } from "../store/abandoned.js";
import { requestsMayShareWork } from "../store/shared-work.js";
import { LOG_POLL_MS, OPEN, type Store } from "../store/store.js";
import { groupWarnings } from "../store/warnings.js";
import { DAY_MS } from "../submit/receipts/expiry.js";
import { checkStore } from "./check-store.js";
import type { Host, StoreFor } from "./host-types.js";
import { LazyDatabase } from "./lazy-database.js";
import { prune } from "./prune.js";
import { PruneSchedule } from "./prune-schedule.js";
import { serviceWarnings } from "./service-warnings.js";
import { submitJob } from "./submit-job.js";

const MAX_WARNINGS = 100;

/**
 * Puts a service on a database, with no I/O. The first call checks the tables and installs ifmatch's triggers. If that
 * fails, so does the call, and the next one tries again.
 *
 * @throws `IfmatchError`: `SETUP` for a store of another dialect, and `DEFINITION` for a service or an option that
 * cannot work, such as an async handler on a synchronous driver.
 *
 * @example
 * const deskHost = createHost(service, sqliteStore(db));
 * export const appRouter = t.router({ helpdesk: deskHost.router(signedIn) });
 */
export function createHost<S extends Sets, Ctx, Links, Operations, Given extends Store = Store>(
  service: Service<S, Ctx, Links, Operations>,
  store: StoreFor<Given, Operations>,
  options: HostOptions = {},
): Host<S, Ctx, Links, Operations> {
  const model = compileService(service);
  const settings = readOptions(options, store?.[LOG_POLL_MS]);
  checkStore(model, store);

  let isClosed = false;
  const pruneBefore = (before?: Date): ReturnType<Host["prune"]> =>
    prune(
      runtime,
      before?.getTime() ?? Math.max(Math.floor(Date.now() - settings.retentionDays * DAY_MS), 0),
      () => isClosed,
    );
  const schedule = new PruneSchedule(model.name, () =>
    pruneBefore().catch((error: unknown) => settings.onError(error, { committed: false })),
  );
  const noteClosed = noteHosted(model);
  const database = new LazyDatabase(async () => {
    const opened = await store[OPEN](model, {
      install: settings.install,
      maxReplyBytes: settings.limits.maxReplyBytes,
      databaseTimeoutMs: settings.databaseTimeoutMs,
      readMemory: settings.saveMemory.reads,
      warn: settings.onWarning,
      onErrorAfterCommit: (error) => settings.onError(error, { committed: true }),
    });
    for (const warning of groupWarnings(serviceWarnings(model))) runtime.warnOnce(warning);
    // Otherwise no timer outlives its request, and the application calls `prune`.
    if (!isClosed && requestsMayShareWork) schedule.start();
    return opened;
  });
  const watcher = requestsMayShareWork
    ? new Watcher(database, settings.logPollMs, settings.databaseTimeoutMs)
    : new SolitaryWatcher(database, settings.logPollMs);
  const warned = new Set<string>();
  const runtime: Runtime = {
    ...settings,
    model,
    database,
    sights: new Sights(model),
    async ready() {
      await database.ready();
      schedule.onCall();
    },
    onCommit: () => watcher.nudge(),
    warnOnce(message) {
      if (warned.has(message) || warned.size >= MAX_WARNINGS) return;
      warned.add(message);
      settings.onWarning(message);
    },
  };

  return {
    router: (base, { http = () => ({}) } = {}) =>
      buildRouter(runtime, watcher, base as Builder, http as (ctx: unknown) => HttpAccess) as ServiceRouter<
        S,
        Links,
        Operations
      >,
    httpHandler: ({ basePath = "", procedure, createContext = () => ({}) }) =>
      httpHandler(runtime, basePath, procedure as Builder, createContext),
    submit: (ctx, changeset, given) => submitJob(runtime, ctx, changeset, given) as Promise<never>,
    ready: runtime.ready,
    prune: ({ before } = {}) => pruneBefore(before),
    async close() {
      isClosed = true;
      await Promise.all([watcher.close(), schedule.stop()]);
      await database.close();
      noteClosed();
    },
  };
}

/**
 * `createHost`, and then `ready()`: for a server that should not start unless its database is in order. It rejects with
 * what either of them throws.
 *
 * @example
 * const deskHost = await hostService(service, sqliteStore(db), { limits: { maxChanges: 1000 } });
 */
export async function hostService<S extends Sets, Ctx, Links, Operations, Given extends Store = Store>(
  service: Service<S, Ctx, Links, Operations>,
  store: StoreFor<Given, Operations>,
  options: HostOptions = {},
): Promise<Host<S, Ctx, Links, Operations>> {
  const host = createHost<S, Ctx, Links, Operations, Given>(service, store, options);
  await host.ready().catch(async (error: unknown) => {
    await host.close();
    throw error;
  });
  return host;
}
