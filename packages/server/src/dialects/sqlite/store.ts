import { IfmatchError } from "#protocol";
import type { ServiceModel } from "../../define/model.js";
import type { CachedTables } from "../../drizzle/cache.js";
import type { Driver } from "../../store/driver.js";
import { prepareDatabase, readMeta } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { MIGRATE, type MigratingStore } from "../../store/migration.js";
import { logPollMsOf } from "../../store/only-batches.js";
import type { Path } from "../../store/plan/plan.js";
import { type Opened, type Opening, reopening } from "../../store/reopening.js";
import { LOG_POLL_MS, OPEN, type Session, setupError } from "../../store/store.js";
import { Superseded } from "../../store/superseded.js";
import { planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { KnownReaches } from "../../store/watch.js";
import { sqliteCodec } from "./codec.js";
import { sqliteInstaller } from "./installer.js";
import { outwaitMigration, sqliteMigrator } from "./migrate.js";
import { refreshReaches } from "./reaches.js";
import { guardTriggers } from "./schema-guard.js";
import { SqliteSession } from "./session.js";
import { BEGIN_READ, BEGIN_WRITE, type Joining, look, transact } from "./transact.js";
import { type SqliteHosted, WatchTriggers } from "./watch.js";
import { NeedsRowByRow } from "./writer.js";

type Work<T> = (connection: JoiningConnection) => Task<{ result: T; cachedTables: CachedTables }>;

async function open(driver: Driver, service: ServiceModel, options: Opening): Promise<Opened> {
  const plans = planTables(service, driver.drizzle, sqliteCodec);
  const weakness = await driver.weakness?.();
  if (weakness) options.warn(weakness.message);
  await outwaitMigration(driver, service, options);
  const { model, meta, catalog, mark } = await prepareDatabase(
    service,
    sqliteInstaller(driver, service, plans),
    options,
  );
  const known: KnownReaches = { schema: undefined, reaches: new Map() };
  await look(driver, (query) => refreshReaches(query, plans, known, driver));
  known.check = guardTriggers(model, mark);
  const watchTriggers = new WatchTriggers({ model, plans, catalog, driver });
  const hosted: SqliteHosted = {
    model,
    plans,
    catalog,
    driver,
    known,
    superseded: new Superseded(model, plans, meta),
    watchTriggers,
    maxReplyBytes: options.maxReplyBytes,
  };
  function inSession<T>(work: (session: Session) => Task<T>, path?: Path, isRowByRow: boolean = false): Work<T> {
    return function* (connection) {
      // On a server this would cost a round trip, so only a save looks, along with its own statements.
      if (!driver.isRemote) yield* refreshReaches(connection.query, plans, known, driver);
      const session = new SqliteSession(hosted, connection, isRowByRow, path);
      const result = yield* session.plan ? session.plan.run(work(session)) : work(session);
      yield* session.commit();
      return { result, cachedTables: session.cachedTables };
    };
  }
  const detach = driver.attach?.();
  return {
    hasPolicies: false,
    isDistant: !!driver.isRemote,
    async read(work, size) {
      const read = async (joining: Joining) => (await transact(driver, BEGIN_READ, inSession(work), joining)).result;
      if (!size || !driver.isRemote || driver.onlyBatches) return read("none");
      // Only a transaction that stays open can fetch a reply in parts, if that is too large for the server.
      return read("each").catch((error: unknown) =>
        error instanceof IfmatchError ? Promise.reject(error) : read("none"),
      );
    },
    async write(work, path = "careful") {
      if (weakness?.refusesWrites) throw setupError(weakness.message);
      const write = (isRowByRow: boolean) =>
        transact(driver, BEGIN_WRITE, inSession(work, path, isRowByRow), path === "plan" ? path : "none");
      const { result, cachedTables } = await write(false).catch((error: unknown) =>
        error instanceof NeedsRowByRow ? write(true) : Promise.reject(error),
      );
      await cachedTables.invalidate(driver.drizzle.cache).catch(options.onErrorAfterCommit);
      return result;
    },
    get reaches() {
      return known.reaches;
    },
    makeDo: async () => hosted.superseded.read(await look(driver, readMeta)),
    async close() {
      detach?.();
      await watchTriggers.remove();
    },
  };
}

/** The SQLite dialect on any driver, synchronous or not. */
export function sqliteOn(driver: Driver): MigratingStore {
  return {
    dialect: "sqlite",
    timing: driver.timing,
    [LOG_POLL_MS]: logPollMsOf(driver),
    [OPEN]: (model, options) => reopening((opening) => open(driver, model, opening), options),
    [MIGRATE]: sqliteMigrator(driver),
  };
}
