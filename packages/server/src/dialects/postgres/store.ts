import { type Driver, logged } from "../../store/driver.js";
import { prepareDatabase } from "../../store/installation.js";
import { OPEN, type Store } from "../../store/store.js";
import { planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { KnownReaches } from "../../store/watch.js";
import { postgresCodec } from "./codec.js";
import { violationIn } from "./errors.js";
import { postgresInstaller } from "./installer.js";
import { readReaches, schemaMark } from "./reaches.js";
import { type PostgresHosted, PostgresSession } from "./session.js";
import { transact } from "./transact.js";
/** The PostgreSQL dialect on any driver. */
export function postgresOn(driver: Driver): Store<"async"> {
  return {
    dialect: "postgres",
    timing: "async",
    async [OPEN](model, options) {
      const plans = planTables(model, driver.drizzle, postgresCodec);
      const { catalog, setting, canWatch } = await prepareDatabase(
        model,
        postgresInstaller(driver, model, plans, true),
        options,
      );
      const known = await transact(driver, "read", function* (connection): Task<KnownReaches> {
        const { query } = logged(connection, driver);
        return {
          schema: (yield* query(`select ${schemaMark(catalog)}`))[0]?.[0],
          reaches: yield* readReaches(query, plans),
        };
      });
      const hosted: PostgresHosted = {
        model,
        plans,
        catalog,
        setting,
        canWatch,
        known,
        driver,
        maxReplyBytes: options.maxReplyBytes,
      };
      const detach = driver.attach?.();
      return {
        read: (work, size) =>
          transact(driver, size ? "none" : "read", (connection, care) =>
            work(new PostgresSession(hosted, connection, care)),
          ),
        async write(work) {
          try {
            const { result, cachedTables } = await transact(driver, "write", function* (connection, care) {
              const session = new PostgresSession(hosted, connection, care);
              return { result: yield* work(session), cachedTables: session.cachedTables };
            });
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
        close: async () => detach?.(),
      };
    },
  };
}
