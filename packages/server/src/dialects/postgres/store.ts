import type { ServiceModel, SetModel } from "../../define/model.js";
import { Catalog } from "../../store/catalog.js";
import { type Driver, logged, type Patience } from "../../store/driver.js";
import { prepareDatabase, readMeta } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { MIGRATE, type MigratingStore } from "../../store/migration.js";
import { logPollMsOf } from "../../store/only-batches.js";
import type { Path } from "../../store/plan/plan.js";
import { type Opened, type Opening, reopening } from "../../store/reopening.js";
import { glancePatience, LOG_POLL_MS, OPEN, type Store } from "../../store/store.js";
import { Superseded } from "../../store/superseded.js";
import { type Plans, planTables, type TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { KnownReaches } from "../../store/watch.js";
import { columnOf, type PostgresCatalog } from "./catalog.js";
import { postgresCodec } from "./codec.js";
import { violationIn } from "./errors.js";
import type { BusyRows } from "./family-locks.js";
import type { PostgresInspection } from "./inspect.js";
import { keepUpFitting, postgresInstaller } from "./installer.js";
import { LargeReads } from "./large-reads.js";
import { LockWaits, OWN_LOCK_TIMEOUT } from "./lock-waits.js";
import { postgresMigrator } from "./migrate.js";
import { functionName } from "./names.js";
import { readReaches, schemaMark } from "./reaches.js";
import { type PostgresHosted, PostgresSession } from "./session.js";
import { TableGuard } from "./table-guard.js";
import { type Care, type Mode, transact } from "./transact.js";

/** Plans the tables again, with codecs that know what the database has. */
function planAsFound(
  model: ServiceModel,
  driver: Driver,
  declared: Plans,
  { catalog, setting: { maySetConfig } }: PostgresInspection,
): { plans: Plans; catalog: PostgresCatalog } {
  const planOf = (set: SetModel): TablePlan => declared.get(set) as TablePlan;
  const plans = planTables(model, driver.drizzle, (field, set, codecs) => {
    const { plainType } = columnOf(catalog.of(planOf(set)), planOf(set).column(field.name).name);
    return postgresCodec(field, set, codecs, { plainType, maySetConfig });
  });
  const tables = new Map([...plans].map(([set, plan]) => [plan, catalog.of(planOf(set))]));
  return { plans, catalog: new Catalog(tables, catalog.names) };
}

async function open(driver: Driver, service: ServiceModel, options: Opening): Promise<Opened> {
  const declared = planTables(service, driver.drizzle, postgresCodec);
  const found = await prepareDatabase(service, postgresInstaller(driver, service, declared, true), options);
  const { model, setting, canWatch } = found;
  const { plans, catalog } = planAsFound(model, driver, declared, found);
  const { known, lockTimeout } = await transact(driver, "read", function* (connection) {
    const { query } = logged(connection, driver);
    const [schema, lockTimeout] = (yield* query(`select ${schemaMark(catalog)}, ${OWN_LOCK_TIMEOUT}`))[0] ?? [];
    const known: KnownReaches = { schema, reaches: yield* readReaches(query, plans) };
    return { known, lockTimeout: Number(lockTimeout) };
  });
  const waits = new LockWaits(driver, lockTimeout);
  const run = <T>(
    mode: Mode,
    work: (session: PostgresSession) => Task<T>,
    path?: Path,
    patience: Patience = { ms: options.databaseTimeoutMs, isGlance: false },
  ): Promise<T> => {
    const largeReads = new LargeReads(options.readMemory, options.maxReplyBytes);
    const inSession =
      (busy: BusyRows | undefined) =>
      (connection: JoiningConnection, care: ReadonlySet<Care>): Task<T> =>
        new PostgresSession(hosted, connection, care, largeReads, path, busy).run(work);
    return largeReads.around(() =>
      waits.run(mode === "write", (limit, busy) => transact(driver, mode, inSession(busy), limit, patience)),
    );
  };
  const watching = new Set([...plans.values()].map((plan) => functionName(model, plan, "watch_old")));
  const oneFunction = setting.functions.find(({ name }) => watching.has(name))?.oid;
  const hosted: PostgresHosted = {
    model,
    plans,
    catalog,
    setting,
    canWatch,
    guard: new TableGuard(model, catalog, setting.log, oneFunction, options.warn),
    withLargeCells: new Set(),
    known,
    superseded: new Superseded(model, plans, found.meta),
    driver,
    maxReplyBytes: options.maxReplyBytes,
  };
  const detach = driver.attach?.();
  return {
    read: (work, size) =>
      run(
        size ? "none" : "read",
        work,
        undefined,
        size === "glance" ? { ms: glancePatience(options.databaseTimeoutMs), isGlance: true } : undefined,
      ),
    hasPolicies: [...catalog.tables.values()].some(({ hasRowSecurity }) => hasRowSecurity),
    isDistant: !!(driver.pool || driver.onlyBatches),
    async write(work, path = "careful") {
      try {
        const { result, cachedTables } = await run(
          "write",
          function* (session) {
            return { result: yield* work(session), cachedTables: session.cachedTables };
          },
          path,
        );
        await cachedTables.invalidate(driver.drizzle.cache).catch(options.onErrorAfterCommit);
        return result;
      } catch (error) {
        // A deferred constraint fails at the commit, when no write is left to report it.
        const violation = violationIn(driver.errorIn(error), catalog);
        throw violation && violation.kind !== "forbidden" ? violation : error;
      }
    },
    get reaches() {
      return known.reaches;
    },
    async makeDo() {
      await keepUpFitting(driver, model, declared);
      hosted.superseded.read(await transact(driver, "read", ({ query }) => readMeta(query)));
    },
    close: async () => detach?.(),
  };
}

/** The PostgreSQL dialect on any driver. */
export function postgresOn(driver: Driver): MigratingStore & Store<"async"> {
  return {
    dialect: "postgres",
    timing: "async",
    [LOG_POLL_MS]: logPollMsOf(driver),
    [OPEN]: (model, options) => reopening((opening) => open(driver, model, opening), options),
    [MIGRATE]: postgresMigrator(driver),
  };
}
