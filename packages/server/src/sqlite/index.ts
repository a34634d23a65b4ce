import type { Database as Client } from "better-sqlite3";
import type { BaseSQLiteDatabase, SQLiteSyncDialect } from "drizzle-orm/sqlite-core";
import { partsOf } from "../store/drizzle.js";
import { OPEN, type Session, type Store, setupError, unavailable } from "../store/store.js";
import { planTables } from "../store/table-plan.js";
import { runSync, type Task } from "../store/task.js";
import { sqliteCodec } from "./codec.js";
import { Connection } from "./connection.js";
import { install } from "./install.js";
import { leaseTransaction } from "./lease.js";
import { SqliteSession } from "./session.js";
import { asTransient, explainCommit } from "./violations.js";

/** Hosts services on the application's own Drizzle instance for better-sqlite3, which stays the application's to close. */
export function sqliteStore(db: Pick<BaseSQLiteDatabase<"sync", unknown>, "run">): Store {
  const client = (db as { $client?: Client } | undefined)?.$client;
  if (typeof client?.pragma !== "function") {
    throw setupError('sqliteStore needs what drizzle() from "drizzle-orm/better-sqlite3" returns.');
  }
  const parts = partsOf<SQLiteSyncDialect>(db);
  return {
    dialect: "sqlite",
    async [OPEN](model, options) {
      const connection = new Connection(client, parts.logger);
      const plans = planTables(model, parts.dialect.casing, sqliteCodec);
      try {
        install(new Connection(client), model, plans, options);
      } catch (error) {
        throw asTransient(error);
      }

      async function run<T>(mode: "deferred" | "immediate", work: (session: Session) => Task<T>): Promise<T> {
        const { open, inTransaction } = connection.client;
        if (!open) throw unavailable("The database is closed.", undefined);
        if (inTransaction) throw unavailable("Other code holds a transaction open on this connection.", undefined);
        let isOpen = true;
        let tx: unknown;
        const session: SqliteSession = new SqliteSession(model, plans, connection, () => {
          tx ??= leaseTransaction(connection.client, parts, () => isOpen && session.isInHandler);
          return tx;
        });
        try {
          return connection.transaction(
            mode,
            () => runSync(work(session)),
            (error) => explainCommit(connection, session.written, error),
          );
        } catch (error) {
          throw asTransient(error);
        } finally {
          isOpen = false;
        }
      }
      return { read: (work) => run("deferred", work), write: (work) => run("immediate", work), close() {} };
    },
  };
}
