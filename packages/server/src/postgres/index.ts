import { setTimeout as sleep } from "node:timers/promises";
import { type NodePgClient, type NodePgDatabase, NodePgSession, NodePgTransaction } from "drizzle-orm/node-postgres";
import type { PgDialect } from "drizzle-orm/pg-core";
import { partsOf } from "../store/drizzle.js";
import { deadTransaction, endedEarly, OPEN, type Session, type Store } from "../store/store.js";
import { planTables } from "../store/table-plan.js";
import { runAsync, type Task } from "../store/task.js";
import { readCatalog } from "./catalog.js";
import { postgresCodec } from "./codec.js";
import { Connection, poolOf } from "./connection.js";
import { isContention, translate, violationIn } from "./errors.js";
import { install } from "./install.js";
import { type Hosted, PostgresSession } from "./session.js";
import { NeedsSavepoints } from "./writer.js";

const MAX_ATTEMPTS = 5;
// Stated, because a database may have another default, under which a row lock would not give the newest row.
const BEGIN_WRITE = "begin isolation level read committed";
const BEGIN_READ = "begin isolation level repeatable read read only";

/** Hosts services on the application's own Drizzle instance for node-postgres, whose pool stays the application's to end. */
export function postgresStore(db: Pick<NodePgDatabase, "execute">): Store {
  const pool = poolOf(db);
  const { dialect, schema, logger } = partsOf<PgDialect>(db);

  async function transact<T>(
    begin: string | undefined,
    work: (connection: Connection, useSavepoints: boolean) => Task<T>,
  ): Promise<T> {
    let useSavepoints = false;
    for (let contentions = 0; ; ) {
      const connection = await Connection.open(pool, logger);
      let isOpen = begin !== undefined;
      try {
        if (begin) await connection.send(begin);
        const result = await runAsync(work(connection, useSavepoints));
        // PostgreSQL answers the commit of a failed transaction with a rollback, and with no error.
        if (begin && (await connection.send("commit")).command !== "COMMIT") throw endedEarly();
        isOpen = false;
        return result;
      } catch (error) {
        if (error instanceof NeedsSavepoints) useSavepoints = true;
        else if (!isContention(error) || ++contentions >= MAX_ATTEMPTS) throw translate(error);
      } finally {
        await connection.release(isOpen);
      }
      // An instant retry can take its locks back before the other transaction wakes, and deadlock again.
      if (contentions > 0) await sleep((1 + Math.random()) * 5 * 2 ** contentions);
    }
  }

  return {
    dialect: "postgres",
    async [OPEN](model, options) {
      const plans = planTables(model, dialect.casing, postgresCodec);
      const catalog = await transact(BEGIN_WRITE, function* ({ query }) {
        const found = yield* readCatalog(query, plans);
        yield* install(query, model, plans, options);
        return found;
      });
      const hosted: Hosted = { model, plans, catalog };
      const run = <T>(begin: string | undefined, work: (session: Session) => Task<T>): Promise<T> =>
        transact(begin, (connection, useSavepoints) => {
          let tx: unknown;
          const query: Connection["send"] = (...call) =>
            session.isInHandler ? connection.send(...call) : Promise.reject(deadTransaction());
          const lease = (): unknown => {
            const client = { query } as NodePgClient;
            tx ??= new NodePgTransaction(dialect, new NodePgSession(client, dialect, schema, { logger }), schema);
            return tx;
          };
          const session: Session = new PostgresSession(hosted, connection.query, lease, useSavepoints);
          return work(session);
        });
      // The pool reports an idle connection that drops, and replaces it. With no listener, that ends the process.
      const ignore = (): void => {};
      pool.on("error", ignore);
      return {
        read: (work, size) => run(size ? undefined : BEGIN_READ, work),
        // A deferred constraint fails at the commit, straight from the driver.
        write: (work) =>
          run(BEGIN_WRITE, work).catch((error: unknown) => {
            throw (error instanceof Error && "severity" in error && violationIn(error, catalog)) || error;
          }),
        close: () => void pool.off("error", ignore),
      };
    },
  };
}
