import { IfmatchError } from "#protocol";
import type { ServiceModel } from "../../define/model.js";
import type { CachedTables } from "../../drizzle/cache.js";
import type { Driver, Query } from "../../store/driver.js";
import { type Installer, prepareDatabase } from "../../store/installation.js";
import { EarlierFailure, JoiningConnection } from "../../store/joining.js";
import { logPollMsOf } from "../../store/only-batches.js";
import type { Path } from "../../store/plan/plan.js";
import { LOG_POLL_MS, OPEN, type Session, type Store, setupError, unavailable } from "../../store/store.js";
import { type Plans, planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { KnownReaches } from "../../store/watch.js";
import { sqliteCodec } from "./codec.js";
import { inspect, type SqliteInspection } from "./inspect.js";
import { REMOTE_SCHEMA, refreshReaches } from "./reaches.js";
import { SqliteSession } from "./session.js";
import { asTransient } from "./violations.js";
import { type SqliteHosted, WatchTriggers } from "./watch.js";
import { NeedsRowByRow } from "./writer.js";

const BEGIN_READ = "begin deferred";
// A deferred transaction fails when another connection writes between its first read and its first write.
const BEGIN_WRITE = "begin immediate";

/** Which statements share round trips on a server: none, a plan's, or those of a read that needs no one snapshot. */
type Joining = "none" | "plan" | "each";

/** `work` commits, so that it can look into a commit that fails. */
async function transact<T>(
  driver: Driver,
  begin: string,
  work: (connection: JoiningConnection) => Task<T>,
  joining: Joining = "none",
): Promise<T> {
  try {
    return await driver.run(function* (lent) {
      const connection = new JoiningConnection(lent, driver);
      if (joining === "each" && lent.sendTogether) connection.beginEach(begin);
      else yield* connection.begin(begin, undefined, joining === "plan");
      return yield* work(connection);
    });
  } catch (error) {
    throw asTransient(error instanceof EarlierFailure ? error.error : error, driver);
  }
}

/** For work on the schema, which the application's logger is not shown. */
export function alter<T>(driver: Driver, work: (query: Query, connection: JoiningConnection) => Task<T>): Promise<T> {
  return transact(driver, BEGIN_WRITE, function* (connection) {
    const result = yield* work(connection.query, connection);
    yield* connection.commit();
    return result;
  });
}

const MOST_INSTALLS = 10;

/**
 * With only batches, no lock lasts from the inspection to the statements. So their batch first checks that the schema is
 * as it was before the inspection. If it is not, another host may have installed, and this one looks again.
 */
async function installInOneBatch(driver: Driver, model: ServiceModel, plans: Plans): Promise<SqliteInspection> {
  for (let tries = 1; ; tries++) {
    try {
      return await alter(driver, function* (query, connection) {
        const [[mark] = []] = yield* query(REMOTE_SCHEMA);
        const found = yield* inspect(query, model, plans);
        // Only a trigger can raise an error of its own, and there may be none yet.
        yield* connection.writeLater(`select json(iif((${REMOTE_SCHEMA}) = ?, '1', 'moved'))`, [mark]);
        yield* connection.script(found.statements);
        return found;
      });
    } catch (error) {
      if (driver.errorIn(error)?.message !== "malformed JSON") throw error;
      if (tries === MOST_INSTALLS) throw unavailable("The database's schema keeps changing.", error);
    }
  }
}

export function sqliteInstaller(driver: Driver, model: ServiceModel, plans: Plans): Installer<SqliteInspection> {
  return {
    inspect: () => transact(driver, BEGIN_READ, ({ query }) => inspect(query, model, plans)),
    install: driver.onlyBatches
      ? () => installInOneBatch(driver, model, plans)
      : () =>
          alter(driver, function* (query, connection) {
            const found = yield* inspect(query, model, plans);
            yield* connection.script(found.statements);
            return found;
          }),
    obstacleIn(error) {
      const code = driver.errorIn(error)?.code ?? "";
      if (code.startsWith("SQLITE_READONLY")) return "the database is read-only";
      return code.startsWith("SQLITE_BUSY") ? "another writer holds the database" : undefined;
    },
  };
}

type Work<T> = (connection: JoiningConnection) => Task<{ result: T; cachedTables: CachedTables }>;

/** The SQLite dialect on any driver, synchronous or not. */
export function sqliteOn(driver: Driver): Store {
  return {
    dialect: "sqlite",
    timing: driver.timing,
    [LOG_POLL_MS]: logPollMsOf(driver),
    async [OPEN](model, options) {
      const plans = planTables(model, driver.drizzle, sqliteCodec);
      const weakness = await driver.weakness?.();
      if (weakness) options.warn(weakness.message);
      const { catalog } = await prepareDatabase(model, sqliteInstaller(driver, model, plans), options);
      const known: KnownReaches = { schema: undefined, reaches: new Map() };
      await transact(driver, BEGIN_READ, ({ query }) => refreshReaches(query, plans, known, driver));
      const watchTriggers = new WatchTriggers({ model, plans, catalog, driver });
      const hosted: SqliteHosted = {
        model,
        plans,
        catalog,
        driver,
        known,
        watchTriggers,
        maxReplyBytes: options.maxReplyBytes,
      };
      function inSession<T>(work: (session: Session) => Task<T>, path?: Path, isRowByRow: boolean = false): Work<T> {
        return function* (connection) {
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
          const read = async (joining: Joining) =>
            (await transact(driver, BEGIN_READ, inSession(work), joining)).result;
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
        async close() {
          detach?.();
          await transact(driver, BEGIN_READ, function* (connection) {
            yield* watchTriggers.dropLeftovers(connection);
            yield* connection.commit();
            // If the application has closed its connection first, they went with that.
          }).catch(() => {});
        },
      };
    },
  };
}
