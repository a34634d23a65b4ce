import { setTimeout as sleep } from "node:timers/promises";
import { type Connection, type Driver, logged } from "../../store/driver.js";
import { OPEN, type Session, type Store } from "../../store/store.js";
import { planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { readCatalog } from "./catalog.js";
import { postgresCodec } from "./codec.js";
import { isContention, translate, violationIn } from "./errors.js";
import { install } from "./install.js";
import { type Hosted, PostgresSession } from "./session.js";
import { NeedsSavepoints } from "./writer.js";

const MAX_ATTEMPTS = 5;
// Stated, because a database may have another default, under which a row lock would not give the newest row.
const BEGIN_WRITE = "begin isolation level read committed";
const BEGIN_READ = "begin isolation level repeatable read read only";

/** The PostgreSQL dialect on any driver. */
export function postgresOn(driver: Driver): Store {
  /** Runs `work` again after a deadlock, and after a constraint has failed with no savepoint to return to. */
  async function transact<T>(
    begin: string | undefined,
    work: (connection: Connection, useSavepoints: boolean) => Task<T>,
  ): Promise<T> {
    let useSavepoints = false;
    for (let contentions = 0; ; ) {
      try {
        return await driver.run(function* (connection) {
          if (begin) yield* connection.begin(begin);
          const result = yield* work(connection, useSavepoints);
          if (begin) yield* connection.commit();
          return result;
        });
      } catch (error) {
        if (error instanceof NeedsSavepoints) useSavepoints = true;
        else if (!isContention(driver.errorIn(error)) || ++contentions >= MAX_ATTEMPTS) throw translate(error, driver);
      }
      // An instant retry can take its locks back before the other transaction wakes, and deadlock again.
      if (contentions > 0) await sleep((1 + Math.random()) * 5 * 2 ** contentions);
    }
  }

  return {
    dialect: "postgres",
    async [OPEN](model, options) {
      const plans = planTables(model, driver.drizzle.casing, postgresCodec);
      const catalog = await transact(BEGIN_WRITE, function* (connection) {
        const query = logged(connection.query, driver);
        const found = yield* readCatalog(query, plans);
        yield* install(query, model, plans, options);
        return found;
      });
      const hosted: Hosted = { model, plans, catalog, driver };
      const run = <T>(begin: string | undefined, work: (session: Session) => Task<T>): Promise<T> =>
        transact(begin, (connection, useSavepoints) => work(new PostgresSession(hosted, connection, useSavepoints)));
      const detach = driver.attach?.();
      return {
        read: (work, size) => run(size ? undefined : BEGIN_READ, work),
        // A deferred constraint fails at the commit, when no write is left to report it.
        write: (work) =>
          run(BEGIN_WRITE, work).catch((error: unknown) => {
            throw violationIn(driver.errorIn(error), catalog) ?? error;
          }),
        close: () => detach?.(),
      };
    },
  };
}
