import { setTimeout as sleep } from "node:timers/promises";
import type { ServiceModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import { type Driver, logged, type Query } from "../../store/driver.js";
import type { Installer } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { unavailable } from "../../store/store.js";
import type { Plans } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { isLockTimeout } from "./errors.js";
import { inspectPostgres, type PostgresInspection } from "./inspect.js";
import { doBlock, functionPrefix } from "./names.js";
import { isOwnFunction } from "./script.js";
import { transact } from "./transact.js";

/** While DDL waits for a table, every other statement on it waits behind that. So it waits briefly, and tries again. */
const LOCK_TIMEOUT = "200ms";
const LONGEST_PAUSE_MS = 2000;
/** How long to go on trying: when the host cannot start without, and when it can. */
const PATIENCE_MS = { urgent: 120_000, optional: 10_000 };

const OPENING: readonly string[] = [
  // Several servers may start at once.
  "select pg_advisory_xact_lock(hashtextextended('_ifmatch', 0))",
  `set local lock_timeout = '${LOCK_TIMEOUT}'`,
  // postgres.js prints every notice, such as "already exists, skipping".
  "set local client_min_messages = warning",
];

export function postgresInstaller(
  driver: Driver,
  model: ServiceModel,
  plans: Plans,
  isByHost: boolean,
): Installer<PostgresInspection> {
  /**
   * With only batches, no lock lasts from the inspection to the statements. An installation makes its functions anew, so
   * their oids show whether another host has been first. That fails as a serialization does, and this one looks again.
   */
  function* inOneBatch(query: Query, connection: JoiningConnection): Task<PostgresInspection> {
    const functions = `select coalesce(string_agg(oid::text, ',' order by oid), '') from pg_proc where ${isOwnFunction(functionPrefix(model.name))}`;
    const [[before] = []] = yield* query(functions);
    const found = yield* inspectPostgres(query, model, plans, isByHost);
    const check = `if (${functions}) <> ${literal(before as string)} then raise serialization_failure; end if;`;
    yield* connection.script([...OPENING, doBlock("", check), ...found.statements]);
    return found;
  }

  const installOnce = (): Promise<PostgresInspection> =>
    transact(driver, "write", function* (connection) {
      const { query } = logged(connection, driver);
      if (driver.onlyBatches) return yield* inOneBatch(query, connection);
      for (const statement of OPENING) yield* query(statement);
      const found = yield* inspectPostgres(query, model, plans, isByHost);
      for (const statement of found.statements) yield* query(statement);
      return found;
    });

  return {
    inspect: () =>
      transact(driver, "read", (connection) =>
        inspectPostgres(logged(connection, driver).query, model, plans, isByHost),
      ),
    async install(isUrgent) {
      const deadline = Date.now() + PATIENCE_MS[isUrgent ? "urgent" : "optional"];
      for (let pause = 200; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
        try {
          return await installOnce();
        } catch (error) {
          if (!isLockTimeout(driver.errorIn(error))) throw error;
          if (Date.now() >= deadline)
            throw unavailable(
              `The triggers of ${model.name} could not be installed, because another transaction has long held one of its tables.`,
              error,
            );
        }
        await sleep(pause);
      }
    },
    obstacleIn(error) {
      if (isLockTimeout(driver.errorIn(error))) return "another transaction has long held one of the tables";
      const code = driver.errorIn(error)?.code;
      return code === "42501"
        ? "its role lacks the rights"
        : code === "25006"
          ? "the database is read-only"
          : undefined;
    },
  };
}
