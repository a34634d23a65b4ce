import type { Connection, Driver } from "../../store/driver.js";
import { OPEN, type Session, type Store } from "../../store/store.js";
import { planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { sqliteCodec } from "./codec.js";
import { install, verify } from "./install.js";
import { SqliteSession } from "./session.js";
import { asTransient } from "./violations.js";

const BEGIN_READ = "begin deferred";
// A deferred transaction fails when another connection writes between its first read and its first write.
const BEGIN_WRITE = "begin immediate";

/** The SQLite dialect on any driver, synchronous or not. */
export function sqliteOn(driver: Driver): Store {
  return {
    dialect: "sqlite",
    async [OPEN](model, options) {
      const plans = planTables(model, driver.drizzle.casing, sqliteCodec);
      async function transact<T>(
        begin: string,
        work: (session: Session, connection: Connection) => Task<T>,
      ): Promise<T> {
        try {
          return await driver.run(function* (connection) {
            const session = new SqliteSession(model, plans, driver, connection);
            yield* connection.begin(begin);
            const result = yield* work(session, connection);
            yield* session.commit();
            return result;
          });
        } catch (error) {
          throw asTransient(error, driver);
        }
      }

      const isInstalled = await transact(BEGIN_READ, (_, { query }) => verify(query, model, plans, options));
      if (!isInstalled) await transact(BEGIN_WRITE, (_, { query }) => install(query, model, plans, options));
      const detach = driver.attach?.();
      return {
        read: (work) => transact(BEGIN_READ, work),
        write: (work) => transact(BEGIN_WRITE, work),
        close: () => detach?.(),
      };
    },
  };
}
