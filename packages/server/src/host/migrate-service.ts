import { IfmatchError } from "#protocol";
import { type HostOptions, readOptions } from "../call/options.js";
import { compileService } from "../define/model.js";
import type { Service, Sets } from "../define/service-types.js";
import { hasPendingMigrations } from "../drizzle/journal.js";
import { MIGRATE, type MigratingStore } from "../store/migration.js";
import type { Store } from "../store/store.js";
import { checkStore } from "./check-store.js";

/** The options of `migrateService`. You can pass the object that you give to Drizzle's `migrate`. */
export interface MigrateOptions extends Pick<HostOptions, "onWarning"> {
  /**
   * Drizzle's folder, if your function does nothing but apply that. On SQLite, a start with nothing to apply then leaves
   * the triggers in place, and copies no table.
   */
  readonly migrationsFolder?: string;
  /** As for Drizzle's `migrate`. Default `__drizzle_migrations`. */
  readonly migrationsTable?: string;
}

/**
 * Runs your migration with ifmatch's triggers out of its way, and then installs what the service needs. Edits from before
 * it conflict with the rows that it changed. Processes that call this at once take turns.
 *
 * @throws What `migrate` throws, once the triggers are back. `IfmatchError` (`SETUP`) if the tables do not then fit the
 * service.
 *
 * @example
 * import { migrate } from "drizzle-orm/better-sqlite3/migrator";
 * import { migrateService } from "ifmatch/server";
 *
 * const config = { migrationsFolder: "drizzle" };
 * await migrateService(service, sqliteStore(db), () => migrate(db, config), config);
 */
export async function migrateService<S extends Sets, Ctx, Links, Operations>(
  service: Service<S, Ctx, Links, Operations>,
  store: Store,
  migrate: () => unknown,
  { migrationsFolder, migrationsTable, onWarning }: MigrateOptions = {},
): Promise<void> {
  const model = compileService(service);
  checkStore(model, store);
  if (typeof migrate !== "function")
    throw new IfmatchError("USAGE", "migrateService needs a function to call, such as () => migrate(db, config).");
  await (store as MigratingStore)[MIGRATE](model, {
    run: migrate,
    isPending: async (query) => !migrationsFolder || hasPendingMigrations(query, migrationsFolder, migrationsTable),
    warn: readOptions(onWarning ? { onWarning } : {}, undefined).onWarning,
  });
}
