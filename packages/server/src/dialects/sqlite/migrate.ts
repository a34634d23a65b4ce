import { IfmatchError } from "#protocol";
import type { ServiceModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { UnfitTable } from "../../store/catalog.js";
import type { Driver, Query } from "../../store/driver.js";
import { type InstallOptions, META_DDL, prepareDatabase, putMetaText, readMeta } from "../../store/installation.js";
import { type LeaseAccess, withLease } from "../../store/lease.js";
import { MIGRATION_PATIENCE_MS, type Migrate } from "../../store/migration.js";
import { planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { readSchema, type SchemaObject, TRIGGER_PREFIX } from "./catalog.js";
import { sqliteCodec } from "./codec.js";
import { fold } from "./ddl.js";
import { refuseHalfRebuilt } from "./inspect.js";
import { sqliteInstaller } from "./installer.js";
import { columnsOf, MISSED, onlyIn } from "./missed.js";
import { createMarker, emptiedByRebuilds, lostRows, MARKER_PREFIX, withoutForeignKeys } from "./rebuilds.js";
import { SET_ASIDE } from "./schema-guard.js";
import { dropTrigger } from "./script.js";
import { alter, look } from "./transact.js";
import { NOW_MS } from "./versions.js";
import { dropWatches } from "./watch.js";

// SQLite refuses to drop a column that a trigger reads, and to rebuild a table that another's trigger names. So a migration
// runs with the triggers of every service set aside, and a copy of each of their tables to compare with afterwards. All of
// that is in the database, so that whoever comes next can finish for a process that was killed.

const COPY_PREFIX = "_ifmatch_before_";
const copyName = (table: string): string => COPY_PREFIX + fold(table);

/** How long a host waits for a migration before it fails the call, which a client tries again. */
const HOST_PATIENCE_MS = 30_000;

const isOurTrigger = ({ type, name }: SchemaObject): boolean => type === "trigger" && name.startsWith(TRIGGER_PREFIX);

const runScript = (driver: Driver, statements: readonly string[]): Promise<void> =>
  alter(driver, (_, connection) => connection.script(statements));

async function hasTable(driver: Driver, name: string): Promise<boolean> {
  return (await look(driver, (query) => query("select 1 from sqlite_master where name = ?", [name]))).length > 0;
}

const leaseOn = (driver: Driver): LeaseAccess => ({
  now: NOW_MS,
  read: (statement) => look(driver, (query) => query(statement)),
  write: (statement) => alter(driver, (query) => query(statement)),
  async prepare() {
    if (await hasTable(driver, "_ifmatch_meta")) await look(driver, readMeta);
    else await runScript(driver, [META_DDL]);
  },
  isBusy: (error) => driver.errorIn(error)?.code.startsWith("SQLITE_BUSY") ?? false,
});

export function sqliteMigrator(driver: Driver): Migrate {
  return async (model, { run, isPending, warn }) => {
    // A definition that cannot work is refused before anything has changed.
    planTables(model, driver.drizzle, sqliteCodec);
    const access = leaseOn(driver);
    return withLease(access, MIGRATION_PATIENCE_MS, async (lease) => {
      const options = { install: true, warn };
      await finishAbandoned(driver, model, options);
      const hasWork = await isPending(access.read);
      if (hasWork) await setAside(driver);
      const migration = async (): Promise<void> =>
        void (await (hasWork ? withoutForeignKeys(driver, run, warn) : run()));
      const failure = await migration().catch((error: unknown) => ({ error }));
      try {
        await lease.regain();
        await finish(driver, model, options);
      } catch (error) {
        // After a migration that failed, it is no news that the tables do not fit.
        if (!failure) throw error;
      }
      if (failure) throw failure.error;
    });
  };
}

/** For a host. It waits while a migration has the triggers set aside, and finishes one whose process has gone. */
export async function outwaitMigration(driver: Driver, model: ServiceModel, options: InstallOptions): Promise<void> {
  if (!(await hasTable(driver, SET_ASIDE))) return;
  await withLease(leaseOn(driver), HOST_PATIENCE_MS, async () => {
    if (options.install) await finishAbandoned(driver, model, options);
  });
}

async function finishAbandoned(driver: Driver, model: ServiceModel, options: InstallOptions): Promise<void> {
  if (!(await hasTable(driver, SET_ASIDE))) return;
  await finish(driver, model, options).catch((error: unknown) => {
    // The migration that would make them fit has yet to run.
    if (!(error instanceof UnfitTable)) throw error;
  });
}

function setAside(driver: Driver): Promise<void> {
  return alter(driver, function* (query, connection) {
    const schema = yield* readSchema(query);
    refuseHalfRebuilt(schema);
    if (!driver.isRemote) yield* dropWatches(connection);
    const triggers = schema.filter(isOurTrigger);
    const tables = [...new Set(triggers.map(({ table }) => fold(table)))];
    const isOurs = `type = 'trigger' and name glob ${literal(`${TRIGGER_PREFIX}*`)}`;
    yield* connection.script([
      `create table ${SET_ASIDE} as select type, name, tbl_name, sql from sqlite_master
       where (${isOurs}) or (type = 'table' and name collate nocase in (select tbl_name from sqlite_master where ${isOurs})) order by rowid`,
      ...triggers.map(({ name }) => dropTrigger(name)),
      ...tables.map(createMarker),
      ...tables.map((table) => `create table if not exists ${quote(copyName(table))} as select * from ${quote(table)}`),
    ]);
  });
}

/** Puts the triggers back, installs what the service needs, and clears up. */
async function finish(driver: Driver, model: ServiceModel, options: InstallOptions): Promise<void> {
  const isSetAside = await hasTable(driver, SET_ASIDE);
  if (isSetAside) await putBack(driver);
  const plans = planTables(model, driver.drizzle, sqliteCodec);
  const failure = await prepareDatabase(model, sqliteInstaller(driver, model, plans), options).then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  // If the database could not be reached, the next to come has the copies to go by.
  const isFinal = !failure || (failure.error instanceof IfmatchError && failure.error.code === "SETUP");
  if (isSetAside && isFinal) await clearUp(driver);
  if (failure) throw failure.error;
}

/** If a rebuild has cascaded, the copies are all that is left of those rows. They then stay, under other names. */
async function clearUp(driver: Driver): Promise<void> {
  const schema = await look(driver, readSchema);
  const emptied = await look(driver, (query) => emptiedByRebuilds(query, schema, copyName));
  const named = (prefix: string): string[] => schema.map(({ name }) => name).filter((name) => name.startsWith(prefix));
  const kept = `_ifmatch_kept_${Date.now()}_`;
  const keep = (copy: string): string =>
    `create table ${quote(kept + copy.slice(COPY_PREFIX.length))} as select * from ${quote(copy)}`;
  await runScript(driver, [
    ...(emptied.length > 0 ? named(COPY_PREFIX).map(keep) : []),
    ...named(MARKER_PREFIX).map(dropTrigger),
    ...[...named(COPY_PREFIX), SET_ASIDE].map((name) => `drop table ${quote(name)}`),
  ]);
  if (emptied.length > 0) throw lostRows(emptied, kept);
}

/**
 * Puts back each trigger that still fits, since another service or release may need it. Each set whose table has changed
 * gets a mark, by which its host knows to move versions.
 */
async function putBack(driver: Driver): Promise<void> {
  const doubtful = await alter(driver, function* (query, connection) {
    const [before, now] = [yield* readSchema(query, SET_ASIDE), yield* readSchema(query)];
    const tables = before.filter(({ type }) => type === "table");
    const altered = tables.filter(({ name, sql }) => !now.some((each) => each.name === name && each.sql === sql));
    const triggers = before.filter(isOurTrigger);
    const mayNotFit = triggers.filter(({ sql }) => altered.some(({ name }) => fold(sql).includes(fold(quote(name)))));
    const changed = new Set([...altered, ...mayNotFit].map(({ table }) => fold(table)));
    const isDoubtful = new Set(changed);
    for (const { name } of tables)
      if (!changed.has(fold(name)) && (yield* differsFromCopy(query, name))) changed.add(fold(name));

    // A trigger's name is the prefix, its service and its set, and then its role.
    const marks = triggers
      .filter(({ table }) => changed.has(fold(table)))
      .map(({ name, table }) =>
        putMetaText(MISSED + name.slice(TRIGGER_PREFIX.length, name.lastIndexOf(":")), copyName(table)),
      );
    const present = new Set(now.map(({ name }) => name));
    const absent = triggers.filter(({ name }) => !present.has(name));
    const certain = absent.filter(({ table }) => !isDoubtful.has(fold(table)));
    yield* connection.script([...new Set(marks), ...certain.map(({ sql }) => sql)]);
    return absent.filter(({ table }) => isDoubtful.has(fold(table)));
  });
  for (const trigger of doubtful) await putBackIfFitting(driver, trigger);
}

function* differsFromCopy(query: Query, table: string): Task<boolean> {
  const [live, copy] = [quote(table), quote(copyName(table))];
  const columns = yield* columnsOf(query, table);
  const rows = yield* query(
    `select 1 where exists ${onlyIn(live, copy, columns)} or exists ${onlyIn(copy, live, columns)}`,
  );
  return rows.length > 0;
}

/** A trigger that no longer fits its table would make every write fail, and is left for its own host to replace. */
async function putBackIfFitting(driver: Driver, { sql, table }: SchemaObject): Promise<void> {
  await alter(driver, function* (query, connection) {
    const found = yield* query("select name from pragma_table_info(?)", [table]);
    const columns = found.map(([name]) => quote(name as string));
    if (columns.length === 0) return;
    // SQLite looks into a trigger only when it prepares a statement that would fire it.
    yield* connection.script([
      sql,
      `update ${quote(table)} set ${columns.map((name) => `${name} = ${name}`).join(", ")} where false`,
      `insert into ${quote(table)} (${columns[0]}) select null where false`,
      `delete from ${quote(table)} where false`,
    ]);
  }).catch((error: unknown) => {
    if (driver.errorIn(error)?.code !== "SQLITE_ERROR") throw error;
  });
}
