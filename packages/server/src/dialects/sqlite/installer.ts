import type { ServiceModel } from "../../define/model.js";
import type { Driver } from "../../store/driver.js";
import { type Extent, type Installer, statementsFor } from "../../store/installation.js";
import { unavailable } from "../../store/store.js";
import type { Plans } from "../../store/table-plan.js";
import { inspect, type SqliteInspection } from "./inspect.js";
import { SCHEMA_SIZE } from "./reaches.js";
import { alter, look } from "./transact.js";

const MOST_INSTALLS = 10;

/**
 * With only batches, no lock lasts from the inspection to the statements. So their batch first checks that the schema is
 * as it was before the inspection. If it is not, another host may have installed, and this one looks again.
 */
async function installInOneBatch(
  driver: Driver,
  model: ServiceModel,
  plans: Plans,
  extent: Extent,
): Promise<SqliteInspection> {
  for (let tries = 1; ; tries++) {
    try {
      return await alter(driver, function* (query, connection) {
        const [[mark] = []] = yield* query(SCHEMA_SIZE);
        const found = yield* inspect(query, model, plans);
        // Only a trigger can raise an error of its own, and there may be none yet.
        yield* connection.writeLater(`select json(iif((${SCHEMA_SIZE}) = ?, '1', 'moved'))`, [mark]);
        yield* connection.script(statementsFor(found, extent));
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
    inspect: () => look(driver, (query) => inspect(query, model, plans)),
    install: driver.onlyBatches
      ? (_, extent) => installInOneBatch(driver, model, plans, extent)
      : (_, extent) =>
          alter(driver, function* (query, connection) {
            const found = yield* inspect(query, model, plans);
            yield* connection.script(statementsFor(found, extent));
            return found;
          }),
    obstacleIn(error) {
      const code = driver.errorIn(error)?.code ?? "";
      if (code.startsWith("SQLITE_READONLY")) return "the database is read-only";
      return code.startsWith("SQLITE_BUSY") ? "another writer holds the database" : undefined;
    },
  };
}
