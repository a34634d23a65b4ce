import type { ServiceModel } from "../../define/model.js";
import { type CasingOption, casingFor } from "../../drizzle/casing.js";
import { quote } from "../../drizzle/fragments.js";
import { loggedColumns, loggedPlans } from "../../store/catalog.js";
import { MARK_FORMAT, sharedStatements } from "../../store/installation.js";
import { type Plans, planTables } from "../../store/table-plan.js";
import { declaredCatalog, type SchemaObject, type SqliteCatalog } from "./catalog.js";
import { sqliteCodec } from "./codec.js";
import { fold } from "./ddl.js";
import { logName, logTable } from "./log.js";
import { placeOf, SCRATCH_DDL } from "./quiet-update.js";
import { possibleTriggers, type Trigger, triggersOf } from "./triggers.js";
import { NOW_MS, versionsOf } from "./versions.js";
export const dropTrigger = (name: string): string => `drop trigger if exists ${quote(name)}`;

const startLog = (log: string): string => `insert into ${quote(log)} (at, nonce) values (${NOW_MS}, random() >> 16)`;

/** Makes clients download afresh. */
export const emptyLog = (log: string): string[] => [`delete from ${quote(log)}`, startLog(log)];

/** What another release of the service has installed, and this one does not need. */
export interface LeftOver {
  readonly triggers: readonly Pick<SchemaObject, "name" | "sql">[];
  /** How many slots those write in the log. */
  readonly logWidth: number;
}

const NOTHING: LeftOver = { triggers: [], logWidth: 0 };

/**
 * Brings a database from any state to the one that the service needs. `existing` names the triggers to drop first. The
 * log is new, so clients download afresh.
 */
export function installStatements(
  model: ServiceModel,
  plans: Plans,
  catalog: SqliteCatalog,
  existing: readonly string[],
  leftOver: LeftOver = NOTHING,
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
  if (model.sync || leftOver.logWidth > 0) {
    const width = Math.max(
      leftOver.logWidth,
      ...loggedPlans(model, plans).map((plan) => loggedColumns(plan, catalog.of(plan), fold).length),
    );
    const slots = Array.from({ length: width }, (_, at) => `c${at}`).join(", ");
    all.push(
      `create table ${logTable(model)} (seq integer primary key, name text, at integer, nonce integer, is_old integer, ${slots})`,
      startLog(logName(model)),
    );
  }
  return [...all, ...createTriggers(triggersOf(model, plans, catalog), catalog, leftOver.triggers), MARK_FORMAT];
}

/** SQLite fires the newest trigger first. Where ours must come last, the application's are created again after them. */
export function createTriggers(
  triggers: readonly Trigger[],
  catalog: SqliteCatalog,
  leftOver: LeftOver["triggers"],
): string[] {
  const theirs = [...new Set(triggers.map(({ plan }) => plan))]
    .filter((plan) => placeOf(plan, catalog.of(plan)) === "last")
    .flatMap((plan) => catalog.of(plan).triggers);
  const isShield = ({ name }: { name: string }): number => Number(name.endsWith(":version-shield"));
  const ours = [...leftOver, ...triggers].sort((a, b) => isShield(a) - isShield(b));
  return [...ours.map(({ sql }) => sql), ...theirs.flatMap(({ name, sql }) => [dropTrigger(name), sql])];
}

/** For a migration that is written with no database at hand: the statements that install, or that remove the triggers. */
export function sqliteMigration(model: ServiceModel, casing: CasingOption, drop: boolean): string[] {
  const plans = planTables(model, { casing: casingFor(casing), codecs: undefined }, sqliteCodec);
  const existing = possibleTriggers(model);
  return drop ? existing.map(dropTrigger) : installStatements(model, plans, declaredCatalog(plans), existing);
}
