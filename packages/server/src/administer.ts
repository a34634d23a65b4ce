import type { ServiceModel } from "./define/model.js";
import { postgresCodec } from "./dialects/postgres/codec.js";
import { postgresInstaller } from "./dialects/postgres/installer.js";
import { postgresMigrator } from "./dialects/postgres/migrate.js";
import { sqliteCodec } from "./dialects/sqlite/codec.js";
import { sqliteInstaller } from "./dialects/sqlite/installer.js";
import { sqliteMigrator } from "./dialects/sqlite/migrate.js";
import { chooseDriver } from "./drivers/choose.js";
import { POSTGRES_DRIVERS } from "./drivers/postgres-drivers.js";
import { SQLITE_DRIVERS } from "./drivers/sqlite-drivers.js";
import type { CasingOption } from "./drizzle/casing.js";
import { clientOf } from "./drizzle/instance.js";
import type { Dialect } from "./drizzle/tables.js";
import type { Migrate } from "./store/migration.js";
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

/** `address` is a SQLite file's path, or a URL for libSQL or PostgreSQL. */
export async function administer(
  model: ServiceModel,
  address: string,
  casing: CasingOption,
  warn: (message: string) => void,
): Promise<Administration> {
  const dialect = /^postgres(ql)?:/.test(address) ? "postgres" : "sqlite";
  if (dialect !== model.dialect)
    throw setupError(
      `${model.name} has ${model.dialect} tables, so the database must be ${dialect === "postgres" ? "a file's path or a libsql:// URL" : "a postgres:// URL"}.`,
    );
  const db = await connect(address, dialect, casing && { casing });
  const client = clientOf<{ close?(): unknown; end?(): unknown }>(db);
  const close = async (): Promise<void> => void (await (client.end ? client.end() : client.close?.()));
  const around =
    (migrate: Migrate): Administration["around"] =>
    (run) =>
      migrate(model, { run, isPending: async () => true, warn });
  if (dialect === "sqlite") {
    const driver = chooseDriver(dialect, SQLITE_DRIVERS, db);
    const plans = planTables(model, driver.drizzle, sqliteCodec);
    return {
      statements: async () => (await sqliteInstaller(driver, model, plans).inspect()).statements,
      around: around(sqliteMigrator(driver)),
      close,
    };
  }
  const driver = chooseDriver(dialect, POSTGRES_DRIVERS, db);
  driver.attach?.();
  const installer = postgresInstaller(driver, model, planTables(model, driver.drizzle, postgresCodec), false);
  return {
    statements: async () => (await installer.inspect()).statements,
    around: around(postgresMigrator(driver)),
    close,
  };
}

/** Drizzle's entries that can open an address, each with what to pass it, in the order in which they are tried. */
function entriesFor(address: string, dialect: Dialect): [entry: string, address: string][] {
  if (dialect === "postgres")
    return ["node-postgres", "postgres-js", "neon-serverless"].map((entry) => [entry, address]);
  if (/^(libsql|https?|wss?):/.test(address)) return [["libsql", address]];
  const file = address.replace(/^file:/, "");
  return [
    [process.versions.bun ? "bun-sqlite" : "better-sqlite3", file],
    ["libsql", `file:${file}`],
  ];
}

/** Through the first driver that the application has installed. */
async function connect(address: string, dialect: Dialect, config: object | undefined): Promise<object> {
  const entries = entriesFor(address, dialect);
  for (const [entry, given] of entries) {
    const found = await import(`drizzle-orm/${entry}`).catch((error: NodeJS.ErrnoException) => {
      if (!error.code?.endsWith("MODULE_NOT_FOUND")) throw error;
    });
    if (found) return found.drizzle(given, { ...config });
  }
  throw setupError(
    `To open this database, install the driver of one of: ${entries.map(([entry]) => `drizzle-orm/${entry}`).join(", ")}.`,
  );
}
