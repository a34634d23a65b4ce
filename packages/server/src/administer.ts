import type { ServiceModel } from "./define/model.js";
import { postgresCodec } from "./dialects/postgres/codec.js";
import { postgresInstaller } from "./dialects/postgres/installer.js";
import { sqliteCodec } from "./dialects/sqlite/codec.js";
import { migrateSqlite } from "./dialects/sqlite/migrate.js";
import { sqliteInstaller } from "./dialects/sqlite/store.js";
import { betterSqlite3Driver } from "./drivers/better-sqlite3.js";
import type { CasingOption } from "./drizzle/casing.js";
import { clientOf } from "./drizzle/instance.js";
import type { Driver } from "./store/driver.js";
import { prepareDatabase } from "./store/installation.js";
import { setupError } from "./store/store.js";
import { planTables } from "./store/table-plan.js";
// What the command line does to a database. Unlike the stores' entries, this loads a driver only once it is needed.

export interface Administration {
  /** The statements that would bring this database to what the service needs. */
  statements(): Promise<readonly string[]>;
  /** Runs a migration with our triggers out of its way, and installs them again. */
  around(migrate: () => Promise<void>): Promise<void>;
  close(): Promise<void>;
}

/** `address` is a SQLite file's path or a PostgreSQL URL. */
export async function administer(
  model: ServiceModel,
  address: string,
  casing: CasingOption,
  warn: (message: string) => void,
): Promise<Administration> {
  const isUrl = /^postgres(ql)?:/.test(address);
  if (isUrl !== (model.dialect === "postgres"))
    throw setupError(
      `${model.name} has ${model.dialect} tables, so the database must be ${isUrl ? "a file's path" : "a postgres:// URL"}.`,
    );
  const config = casing && { casing };

  if (model.dialect === "sqlite") {
    const { drizzle } = await import("drizzle-orm/better-sqlite3");
    const db = drizzle(address.replace(/^file:/, ""), { ...config });
    const driver = betterSqlite3Driver(db) as Driver;
    const plans = planTables(model, driver.drizzle.casing, sqliteCodec);
    return {
      statements: async () => (await sqliteInstaller(driver, model, plans).inspect()).statements,
      around: (migrate) => migrateSqlite(driver, model, migrate, { install: true, warn }),
      close: async () => void clientOf<{ close(): void }>(db)?.close(),
    };
  }

  const [{ drizzle }, { nodePostgresDriver }] = await Promise.all([
    import("drizzle-orm/node-postgres"),
    import("./drivers/node-postgres.js"),
  ]);
  const db = drizzle(address, { ...config });
  const driver = nodePostgresDriver(db) as Driver;
  driver.attach?.();
  const installer = postgresInstaller(driver, model, planTables(model, driver.drizzle.casing, postgresCodec), false);
  return {
    statements: async () => (await installer.inspect()).statements,
    // Here our triggers block no migration, and go on moving versions during it.
    async around(migrate) {
      await migrate();
      await prepareDatabase(model, installer, { install: true, warn });
    },
    close: async () => clientOf<{ end(): Promise<void> }>(db)?.end(),
  };
}
