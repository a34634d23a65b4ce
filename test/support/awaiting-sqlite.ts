import { sqliteOn } from "../../dist/server/dialects/sqlite/store.js";
import { betterSqlite3Driver } from "../../dist/server/drivers/better-sqlite3.js";
import { runAsync, runSync, wait } from "../../dist/server/store/task.js";
import { sqlite } from "./dialects.js";

/** better-sqlite3 behind a driver that answers every statement with a promise, as a remote one would. */
function awaitingDriver(db) {
  const inner = betterSqlite3Driver(db);
  const later = (call) => wait(Promise.resolve().then(() => runSync(call())));
  let turn = Promise.resolve();

  async function runAlone(work) {
    // Outside its own `run`, the inner connection still runs statements. It only leases no `tx`.
    const real = await inner.run((connection) => wait(connection));
    try {
      return await runAsync(
        work({
          query: (text, params) => later(() => real.query(text, params)),
          execute: (text, params) => later(() => real.execute(text, params)),
          scan: (text, params, take) => later(() => real.scan(text, params, take)),
          begin: (statement) => later(() => real.begin(statement)),
          commit: () => later(() => real.commit()),
          get isInTransaction() {
            return real.isInTransaction;
          },
          lease: () => db,
        }),
      );
    } finally {
      real.end();
    }
  }
  return {
    ...inner,
    run(work) {
      const result = turn.then(() => runAlone(work));
      turn = result.catch(() => {});
      return result;
    },
  };
}

export const awaitingSqlite = { ...sqlite, storeOf: (db) => sqliteOn(awaitingDriver(db)) };
