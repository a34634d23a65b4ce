import { setTimeout as sleep } from "node:timers/promises";
import type { ServiceModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import { type Driver, logged, type Query } from "../../store/driver.js";
import { type Extent, type Installer, readMeta, statementsFor } from "../../store/installation.js";
import type { JoiningConnection } from "../../store/joining.js";
import { withAncestors } from "../../store/notes.js";
import { unavailable } from "../../store/store.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { type FoundTable, findTables } from "./catalog.js";
import { isLockTimeout } from "./errors.js";
import { inspectPostgres, type PostgresInspection } from "./inspect.js";
import { doBlock, prefixOf } from "./names.js";
import { UNMOVABLE, upkeepOf } from "./rewrites.js";
import { isOwnFunction } from "./script.js";
import { transact } from "./transact.js";

/** While DDL waits for a table, every other statement on it waits behind that. So it waits briefly, and tries again. */
const LOCK_TIMEOUT = "200ms";
const LONGEST_PAUSE_MS = 2000;
/** How long to go on trying: when the host cannot start without, and when it can. */
const PATIENCE_MS = { urgent: 120_000, optional: 10_000 };

export const OPENING: readonly string[] = [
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
  function* inOneBatch(query: Query, connection: JoiningConnection, extent: Extent): Task<PostgresInspection> {
    const functions = `select coalesce(string_agg(oid::text, ',' order by oid), '') from pg_proc where ${isOwnFunction(prefixOf(model))}`;
    const [[before] = []] = yield* query(functions);
    const found = yield* inspectPostgres(query, model, plans, isByHost);
    const check = `if (${functions}) <> ${literal(before as string)} then raise serialization_failure; end if;`;
    yield* connection.script([...OPENING, doBlock("", check), ...statementsFor(found, extent)]);
    return found;
  }

  const installOnce = (extent: Extent): Promise<PostgresInspection> =>
    transact(driver, "write", function* (connection) {
      const { query } = logged(connection, driver);
      if (driver.onlyBatches) return yield* inOneBatch(query, connection, extent);
      for (const statement of OPENING) yield* query(statement);
      const found = yield* inspectPostgres(query, model, plans, isByHost);
      for (const statement of statementsFor(found, extent)) yield* query(statement);
      return found;
    });

  return {
    inspect: () =>
      transact(driver, "read", (connection) =>
        inspectPostgres(logged(connection, driver).query, model, plans, isByHost),
      ),
    async install(isUrgent, extent) {
      const deadline = Date.now() + PATIENCE_MS[isUrgent ? "urgent" : "optional"];
      for (let pause = 200; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
        try {
          return await installOnce(extent);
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
    obstacleIn: (error) =>
      isLockTimeout(driver.errorIn(error))
        ? "another transaction has long held one of the tables"
        : refusalIn(driver, error),
  };
}

const REFUSALS: Readonly<Record<string, string>> = {
  42501: "its role lacks the rights",
  25006: "the database is read-only",
  [UNMOVABLE]: "some rows break a check constraint",
};

const refusalIn = (driver: Driver, error: unknown): string | undefined => REFUSALS[driver.errorIn(error)?.code ?? ""];

/** For a running host that some tables no longer fit. It makes up for a rewrite of the others, which it goes on serving. */
export function keepUpFitting(driver: Driver, model: ServiceModel, plans: Plans): Promise<void> {
  return transact(driver, "write", function* (connection) {
    const { query } = logged(connection, driver);
    if (!driver.onlyBatches) yield* connection.script(OPENING);
    const [meta, found] = [yield* readMeta(query), yield* findTables(query, plans)];
    const fits = ({ table, columns }: TablePlan): boolean =>
      columns.every(({ name }) => found.get(table)?.columns.some((column) => column.name === name));
    const fitting = [...plans.values()].filter((plan) => withAncestors(plan).every(fits));
    const tables = new Map(fitting.map((plan) => [plan, found.get(plan.table) as FoundTable]));
    yield* connection.script((yield* upkeepOf(query, meta, model, tables)).upkeep);
  }).catch((error: unknown) => {
    // It is then left to a host of the release that fits.
    if (!refusalIn(driver, error)) throw error;
  });
}
