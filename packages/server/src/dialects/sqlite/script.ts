import type { ServiceModel } from "../../define/model.js";
import { type CasingOption, casingFor } from "../../drizzle/casing.js";
import { quote } from "../../drizzle/fragments.js";
import { loggedColumns, loggedPlans } from "../../store/catalog.js";
import { MARK_FORMAT, sharedStatements } from "../../store/installation.js";
import { type Plans, planTables } from "../../store/table-plan.js";
import { declaredCatalog, type SqliteCatalog } from "./catalog.js";
import { sqliteCodec } from "./codec.js";
import { fold } from "./ddl.js";
import { logTable } from "./log.js";
import { placeOf, SCRATCH_DDL } from "./quiet-update.js";
import { possibleTriggers, type Trigger, triggersOf } from "./triggers.js";
import { NOW_MS, versionsOf } from "./versions.js";
export const dropTrigger = (name: string): string => `drop trigger if exists ${quote(name)}`;

/**
 * Brings a database from any state to the one that the service needs. `existing` names the triggers to drop first. The
 * log is new, so clients download afresh.
 */
export function installStatements(
  model: ServiceModel,
  plans: Plans,
  catalog: SqliteCatalog,
  existing: readonly string[],
): string[] {
  const all = [
    ...sharedStatements(model, NOW_MS),
    "create table if not exists _ifmatch_floors (name text not null primary key, floor integer)",
    SCRATCH_DDL,
  ];
  for (const plan of plans.values()) {
    const versions = versionsOf(plan, catalog.of(plan));
    if (versions && versions.kind.is !== "random") all.push(versions.adoptFloor);
  }
  all.push(...existing.map(dropTrigger), `drop table if exists ${logTable(model)}`);
  if (model.sync) {
    const width = Math.max(
      ...loggedPlans(model, plans).map((plan) => loggedColumns(plan, catalog.of(plan), fold).length),
    );
    const slots = Array.from({ length: width }, (_, at) => `c${at}`).join(", ");
    all.push(
      `create table ${logTable(model)} (seq integer primary key, name text, at integer, nonce integer, is_old integer, ${slots})`,
      `insert into ${logTable(model)} (at, nonce) values (${NOW_MS}, random() >> 16)`,
    );
  }
  return [...all, ...createTriggers(triggersOf(model, plans, catalog), catalog), MARK_FORMAT];
}

/** SQLite fires the newest trigger first. Where ours must come last, the application's are created again after them. */
export function createTriggers(triggers: readonly Trigger[], catalog: SqliteCatalog): string[] {
  const theirs = [...new Set(triggers.map(({ plan }) => plan))]
    .filter((plan) => placeOf(plan, catalog.of(plan)) === "last")
    .flatMap((plan) => catalog.of(plan).triggers);
  return [...triggers.map(({ sql }) => sql), ...theirs.flatMap(({ name, sql }) => [dropTrigger(name), sql])];
}

/** For a migration that is written with no database at hand: the statements that install, or that remove the triggers. */
export function sqliteMigration(model: ServiceModel, casing: CasingOption, drop: boolean): string[] {
  const plans = planTables(model, { casing: casingFor(casing), codecs: undefined }, sqliteCodec);
  const existing = possibleTriggers(model);
  return drop ? existing.map(dropTrigger) : installStatements(model, plans, declaredCatalog(plans), existing);
}
