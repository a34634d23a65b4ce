import type { ServiceModel } from "../define/model.js";
import type { Store } from "./store.js";

/** An application's own migration, as a store runs it. */
export interface Migration {
  run(): unknown;
  /** False if `run` is known to have nothing to do. It is asked once no other process migrates. */
  isPending(query: (statement: string) => Promise<unknown[][]>): Promise<boolean>;
  warn(message: string): void;
}

/** Runs a migration with the service's triggers out of its way, and then installs what the service needs. */
export type Migrate = (model: ServiceModel, migration: Migration) => Promise<void>;

/** How long a migration waits for that of another process. */
export const MIGRATION_PATIENCE_MS = 600_000;

export const MIGRATE: unique symbol = Symbol("migrate");

export interface MigratingStore extends Store {
  readonly [MIGRATE]: Migrate;
}
