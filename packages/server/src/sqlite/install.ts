import { CasingCache } from "drizzle-orm/casing";
import type { Casing } from "drizzle-orm/utils";
import type { ServiceModel } from "../define/model.js";
import {
  checkFormat,
  checkTable,
  FORMAT_QUERY,
  loggedPlans,
  notInstalled,
  repairWarning,
  SHARED_DDL,
  SHARED_TABLES,
} from "../store/installation.js";
import type { OpenOptions } from "../store/store.js";
import { literal, type Plans, planTables, quote, type TablePlan } from "../store/table-plan.js";
import { sqliteCodec } from "./codec.js";
import type { Connection } from "./connection.js";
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
export function sqliteMigration(model: ServiceModel, casing: Casing | undefined, drop: boolean): string[] {
  const plans = planTables(model, new CasingCache(casing), sqliteCodec);
  return drop ? possibleTriggers(model).map(dropTrigger) : statements(model, plans, possibleTriggers(model));
}

export function install(connection: Connection, model: ServiceModel, plans: Plans, options: OpenOptions): void {
  const inspect = (): { installed: string[]; problems: string[] } => {
    const objects = (type: string): Map<string, string> =>
      new Map(connection.query("select name, sql from sqlite_master where type = ?", [type]) as [string, string][]);
    const [tables, triggers] = [objects("table"), objects("trigger")];
    if (tables.has("_ifmatch_meta")) checkFormat(connection.query(FORMAT_QUERY)[0]?.[0]);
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
  };

  const found = connection.transaction("deferred", () => {
    const result = inspect();
    for (const plan of plans.values()) inspectTable(connection, plan, options);
    return result;
  });
  if (found.problems.length === 0) return;
  if (!options.install) throw notInstalled(model, found.problems);
  connection.transaction("immediate", () => {
    // Another server may have done the work while this one waited for the lock.
    const { installed, problems } = inspect();
    if (problems.length === 0) return;
    for (const statement of statements(model, plans, installed)) connection.client.exec(statement);
    if (installed.length > 0) options.warn(repairWarning(model, problems));
  });
}

function inspectTable(connection: Connection, plan: TablePlan, options: OpenOptions): void {
  const { name, entityName } = plan.set.entity;
  const columns = connection.query("select name, pk, type from pragma_table_xinfo(?)", [name]) as [
    string,
    number,
    string,
  ][];
  const primary = columns.filter(([, pk]) => pk > 0);
  const indexed = (index: unknown): string[] =>
    connection
      .query("select coalesce(name, '') from pragma_index_info(?)", [index])
      .map(([column]) => column as string);
  const indexes = connection.query('select name from pragma_index_list(?) where "unique" and not partial', [name]);
  const uniques = [primary.map(([column]) => column), ...indexes.map(([index]) => indexed(index))];
  checkTable(plan, { columns: columns.map(([column]) => column), uniques }, (text) => text.toLowerCase());

  const [definition] = connection.query(
    "select sql from sqlite_master where type = 'table' and name = ? collate nocase",
    [name],
  );
  const isRowid =
    primary.length === 1 && primary[0]?.[2].toLowerCase() === "integer" && plan.set.key === plan.set.entity.primaryKey;
  if (isRowid && !/\bautoincrement\b|\bwithout\s+rowid\b/i.test(String(definition?.[0]))) {
    options.warn(
      `${entityName}.${plan.set.key[0]} is generated without AUTOINCREMENT, so SQLite can give a deleted row's key to a new row. Declare it with primaryKey({ autoIncrement: true }).`,
    );
  }
}
