import type { ServiceModel } from "../../define/model.js";
import { type CasingOption, casingFor } from "../../drizzle/casing.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import {
  checkFormat,
  checkTable,
  FORMAT_QUERY,
  loggedPlans,
  notInstalled,
  repairWarning,
  SHARED_DDL,
  SHARED_TABLES,
} from "../../store/installation.js";
import type { OpenOptions } from "../../store/store.js";
import { type Plans, planTables, type TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { sqliteCodec } from "./codec.js";
import { logColumns, logName, logTable } from "./log.js";
import { triggerPrefix, triggersOf } from "./triggers.js";
import { isTextVersion, NOW_MS } from "./versions.js";

const dropTrigger = (name: string): string => `drop trigger if exists ${quote(name)}`;

/** Every name that a trigger of this service can have, so that a printed migration also removes outdated ones. */
function possibleTriggers(model: ServiceModel): string[] {
  const events = ["insert", "update", "delete", "rekey", "replace-insert", "replace-update"];
  const roles = ["version", "parent", "log"].flatMap((job) => events.map((event) => `${job}-${event}`));
  return [...model.sets.keys()].flatMap((set) => roles.map((role) => `${triggerPrefix(model)}${set}:${role}`));
}

/** Brings a database from any state to the one that the service needs. A new log makes clients download afresh. */
function statements(model: ServiceModel, plans: Plans, outdated: readonly string[]): string[] {
  const all = [
    ...SHARED_DDL,
    "create table if not exists _ifmatch_floors (name text not null primary key, floor integer)",
  ];
  all.push(...outdated.map(dropTrigger), `drop table if exists ${logTable(model)}`);
  for (const plan of plans.values()) {
    if (!plan.timestamp || isTextVersion(plan)) continue;
    all.push(`insert into _ifmatch_floors (name) values (${literal(plan.set.entity.name)}) on conflict do nothing`);
  }
  if (model.sync) {
    const width = Math.max(...loggedPlans(model, plans).map((plan) => logColumns(plan).length));
    const slots = Array.from({ length: width }, (_, at) => `c${at}`).join(", ");
    all.push(
      `create table ${logTable(model)} (seq integer primary key, name text, at integer, nonce integer, is_old integer, ${slots})`,
      `insert into ${logTable(model)} (at, nonce) values (${NOW_MS}, random() >> 16)`,
    );
  }
  return [...all, ...triggersOf(model, plans).values()];
}

/** The statements for a migration: those that install everything, or those that remove the triggers. */
export function sqliteMigration(model: ServiceModel, casing: CasingOption, drop: boolean): string[] {
  const plans = planTables(model, casingFor(casing), sqliteCodec);
  return drop ? possibleTriggers(model).map(dropTrigger) : statements(model, plans, possibleTriggers(model));
}

/** The names of the service's triggers that exist, and all that is not as it should be. */
function* inspect(query: Query, model: ServiceModel, plans: Plans): Task<{ installed: string[]; problems: string[] }> {
  function* objects(type: string): Task<Map<string, string>> {
    return new Map((yield* query("select name, sql from sqlite_master where type = ?", [type])) as [string, string][]);
  }
  const [tables, triggers] = [yield* objects("table"), yield* objects("trigger")];
  if (tables.has("_ifmatch_meta")) checkFormat((yield* query(FORMAT_QUERY))[0]?.[0]);
  const wanted = triggersOf(model, plans);
  const installed = [...triggers.keys()].filter((name) => name.startsWith(triggerPrefix(model)));
  const problems = [
    ...[...SHARED_TABLES, ...(model.sync ? [logName(model)] : [])]
      .filter((name) => !tables.has(name))
      .map((name) => `the table ${name} is missing`),
    ...[...wanted]
      .filter(([name, text]) => triggers.get(name) !== text)
      .map(([name]) => `the trigger ${name} is ${triggers.has(name) ? "outdated" : "missing"}`),
    ...installed.filter((name) => !wanted.has(name)).map((name) => `the trigger ${name} is left over`),
  ];
  return { installed, problems };
}

/** Checks the entities against their tables, without a write lock. False if `install` has work to do. */
export function* verify(query: Query, model: ServiceModel, plans: Plans, options: OpenOptions): Task<boolean> {
  const { problems } = yield* inspect(query, model, plans);
  for (const plan of plans.values()) yield* inspectTable(query, plan, options);
  if (problems.length > 0 && !options.install) throw notInstalled(model, problems);
  return problems.length === 0;
}

export function* install(query: Query, model: ServiceModel, plans: Plans, options: OpenOptions): Task<void> {
  // Another server may have done the work while this one waited for the lock.
  const { installed, problems } = yield* inspect(query, model, plans);
  if (problems.length === 0) return;
  for (const statement of statements(model, plans, installed)) yield* query(statement);
  if (installed.length > 0) options.warn(repairWarning(model, problems));
}

function* inspectTable(query: Query, plan: TablePlan, options: OpenOptions): Task<void> {
  const { name, entityName } = plan.set.entity;
  const columns = (yield* query("select name, pk, type from pragma_table_xinfo(?)", [name])) as [
    string,
    number,
    string,
  ][];
  const primary = columns.filter(([, pk]) => pk > 0);
  const uniques = [primary.map(([column]) => column)];
  for (const [index] of yield* query('select name from pragma_index_list(?) where "unique" and not partial', [name]))
    uniques.push((yield* query("select coalesce(name, '') from pragma_index_info(?)", [index])).flat() as string[]);
  checkTable(plan, { columns: columns.map(([column]) => column), uniques }, (text) => text.toLowerCase());

  const [definition] = yield* query("select sql from sqlite_master where type = 'table' and name = ? collate nocase", [
    name,
  ]);
  const isRowid =
    primary.length === 1 && primary[0]?.[2].toLowerCase() === "integer" && plan.set.key === plan.set.entity.primaryKey;
  if (isRowid && !/\bautoincrement\b|\bwithout\s+rowid\b/i.test(String(definition?.[0]))) {
    options.warn(
      `${entityName}.${plan.set.key[0]} is generated without AUTOINCREMENT, so SQLite can give a deleted row's key to a new row. Declare it with primaryKey({ autoIncrement: true }).`,
    );
  }
}
