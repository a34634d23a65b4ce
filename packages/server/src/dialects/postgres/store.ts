import { type Driver, logged } from "../../store/driver.js";
import { prepareDatabase } from "../../store/installation.js";
import { OPEN, type Store } from "../../store/store.js";
import { planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { KnownReaches } from "../../store/watch.js";
import { postgresCodec } from "./codec.js";
import { violationIn } from "./errors.js";
import { postgresInstaller } from "./installer.js";
import type { JoiningConnection } from "./joining.js";
import { LargeReads } from "./large-reads.js";
import { LockWaits, OWN_LOCK_TIMEOUT } from "./lock-waits.js";
import { readReaches, schemaMark } from "./reaches.js";
import { type PostgresHosted, PostgresSession } from "./session.js";
import { TableGuard } from "./table-guard.js";
import { type Care, type Mode, transact } from "./transact.js";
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
      const { known, lockTimeout } = await transact(driver, "read", function* (connection) {
        const { query } = logged(connection, driver);
        const [schema, lockTimeout] = (yield* query(`select ${schemaMark(catalog)}, ${OWN_LOCK_TIMEOUT}`))[0] ?? [];
        const known: KnownReaches = { schema, reaches: yield* readReaches(query, plans) };
        return { known, lockTimeout: Number(lockTimeout) };
      });
      const waits = new LockWaits(driver, lockTimeout);
      const run = <T>(mode: Mode, work: (session: PostgresSession) => Task<T>): Promise<T> => {
        const largeReads = new LargeReads(options.readMemory, options.maxReplyBytes);
        const inSession = (connection: JoiningConnection, care: ReadonlySet<Care>): Task<T> =>
          new PostgresSession(hosted, connection, care, largeReads).run(work);
        return largeReads.around(() =>
          waits.run(mode === "write", (limit) => transact(driver, mode, inSession, limit)),
        );
      };
      const hosted: PostgresHosted = {
        model,
        plans,
        catalog,
        setting,
        canWatch,
        guard: new TableGuard(model, catalog, setting.log, options.warn),
        known,
        driver,
        maxReplyBytes: options.maxReplyBytes,
      };
      const detach = driver.attach?.();
      return {
        read: (work, size) => run(size ? "none" : "read", work),
        async write(work) {
          try {
            const { result, cachedTables } = await run("write", function* (session) {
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
