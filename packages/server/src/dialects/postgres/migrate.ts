import type { Cells, Driver } from "../../store/driver.js";
import { META_DDL, prepareDatabase, readMeta } from "../../store/installation.js";
import { type LeaseAccess, withLease } from "../../store/lease.js";
import { MIGRATION_PATIENCE_MS, type Migrate } from "../../store/migration.js";
import { planTables } from "../../store/table-plan.js";
import { postgresCodec } from "./codec.js";
import { isLockTimeout } from "./errors.js";
import { OPENING, postgresInstaller } from "./installer.js";
import { NOW_MS } from "./names.js";
import { transact } from "./transact.js";

function leaseOn(driver: Driver): LeaseAccess {
  const inTransaction =
    (mode: "read" | "write") =>
    (statement: string): Promise<Cells[]> =>
      transact(driver, mode, ({ query }) => query(statement));
  return {
    now: NOW_MS,
    read: inTransaction("read"),
    write: inTransaction("write"),
    async prepare() {
      await transact(driver, "write", (connection) => connection.script([...OPENING, META_DDL]));
      await transact(driver, "read", ({ query }) => readMeta(query));
    },
    isBusy: (error) => isLockTimeout(driver.errorIn(error)),
  };
}

/** Here our triggers block no migration, and go on moving versions during it. */
export function postgresMigrator(driver: Driver): Migrate {
  return async (model, { run, warn }) => {
    const installer = postgresInstaller(driver, model, planTables(model, driver.drizzle, postgresCodec), false);
    const detach = driver.attach?.();
    try {
      await withLease(leaseOn(driver), MIGRATION_PATIENCE_MS, async () => {
        await run();
        await prepareDatabase(model, installer, { install: true, warn });
      });
    } finally {
      detach?.();
    }
  };
}
