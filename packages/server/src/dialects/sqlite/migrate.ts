import type { ServiceModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import type { Driver, Query } from "../../store/driver.js";
import { type InstallOptions, prepareDatabase, readMeta } from "../../store/installation.js";
import { type ColumnPlan, planTables, type TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { readSchema, type SchemaObject, type SqliteCatalog, TRIGGER_PREFIX, triggerPrefix } from "./catalog.js";
import { sqliteCodec } from "./codec.js";
import { fold } from "./ddl.js";
import { refuseHalfRebuilt } from "./inspect.js";
import { quietUpdate } from "./quiet-update.js";
import { dropTrigger } from "./script.js";
import { alter, sqliteInstaller } from "./store.js";
import { moveParents } from "./triggers.js";
import { versionsOf } from "./versions.js";

/** Not a temporary table, since a driver may have another connection after the migration. One that a crash left is the older, and serves. */
const copyName = (plan: TablePlan): string => `_ifmatch_before_${plan.set.name}`;
const copyOf = (plan: TablePlan): string => quote(copyName(plan));

/**
 * Runs a migration that our triggers could block. They are away meanwhile, so each guarded table is copied first, and the
 * rows that then differ from their copies get new versions. An edit from before the migration so conflicts with it.
 */
export async function migrateSqlite(
  driver: Driver,
  model: ServiceModel,
  migrate: () => Promise<void>,
  options: InstallOptions,
): Promise<void> {
  const plans = planTables(model, driver.drizzle, sqliteCodec);
  const guarded = [...plans.values()].filter((plan) => plan.timestamp || plan.parent);
  const { copied, triggers } = await alter(driver, function* (query) {
    const schema = yield* readSchema(query);
    if (schema.some(({ name }) => name === "_ifmatch_meta")) yield* readMeta(query);
    refuseHalfRebuilt(schema);
    // Those of other services block a migration just as well.
    const triggers = schema.filter(({ type, name }) => type === "trigger" && name.startsWith(TRIGGER_PREFIX));
    for (const { name } of triggers) yield* query(dropTrigger(name));
    const copied = guarded.filter((plan) =>
      schema.some(({ type, name }) => type === "table" && fold(name) === fold(plan.set.entity.name)),
    );
    for (const plan of copied)
      yield* query(`create table if not exists ${copyOf(plan)} as select * from ${plan.table}`);
    return { copied, triggers };
  });

  const failure = await migrate().then(
    () => undefined,
    (error: unknown) => ({ error }),
  );
  const installer = sqliteInstaller(driver, model, plans);
  try {
    const { catalog } = await prepareDatabase(model, installer, options);
    await alter(driver, function* (query) {
      // Plans list a parent before its children, so each table is compared before a child moves its rows.
      for (const plan of copied) yield* moveChangedRows(query, plan, catalog);
      for (const plan of copied) yield* query(`drop table if exists ${copyOf(plan)}`);
    });
  } catch (error) {
    // The tables are not yet what the service describes, so the application that is running still needs its old triggers.
    await putBack(driver, triggers);
    await alter(driver, function* (query) {
      for (const plan of copied) yield* query(`drop table if exists ${copyOf(plan)}`);
    });
    throw failure ? failure.error : error;
  }
  await putBack(
    driver,
    triggers.filter(({ name }) => !name.startsWith(triggerPrefix(model))),
  );
  if (failure) throw failure.error;
}

/** A trigger that no longer fits its table would make every write fail, and is left for its own host to replace. */
async function putBack(driver: Driver, triggers: readonly SchemaObject[]): Promise<void> {
  for (const { sql, table } of triggers) {
    await alter(driver, function* (query) {
      yield* query(sql);
      // SQLite looks into a trigger only when it prepares a statement that would fire it.
      const columns = (yield* query("select name from pragma_table_info(?)", [table])).map(([name]) =>
        quote(name as string),
      );
      yield* query(`update ${quote(table)} set ${columns.map((name) => `${name} = ${name}`).join(", ")} where false`);
      yield* query(`insert into ${quote(table)} (${columns[0]}) select null where false`);
      yield* query(`delete from ${quote(table)} where false`);
    }).catch((error: unknown) => {
      if (driver.errorIn(error)?.code !== "SQLITE_ERROR") throw error;
    });
  }
}

function* moveChangedRows(query: Query, plan: TablePlan, catalog: SqliteCatalog): Task<void> {
  const had = (yield* query("select name from pragma_table_info(?)", [copyName(plan)])).map(([name]) =>
    fold(name as string),
  );
  const common = plan.columns.filter(({ name }) => had.includes(fold(name)));
  const isKept = (columns: readonly ColumnPlan[]): boolean => columns.every((column) => common.includes(column));
  const listOf = (columns: readonly ColumnPlan[]): string => columns.map(({ quoted }) => quoted).join(", ");
  const values = common.map(({ quoted }) => `${quoted} collate binary as ${quoted}`).join(", ");
  const onlyIn = (table: string, other: string): string =>
    `(select ${values} from ${table} except select ${values} from ${other})`;
  const [changed, gone] = [onlyIn(plan.table, copyOf(plan)), onlyIn(copyOf(plan), plan.table)];

  const statements: string[] = [];
  if (plan.parent && isKept(plan.parent.by)) {
    const { plan: parent, by } = plan.parent;
    const parents = `select ${listOf(by)} from ${changed} union select ${listOf(by)} from ${gone}`;
    statements.push(...moveParents(parent, catalog, `(${listOf(parent.key)}) in (${parents})`));
  }
  const versions = versionsOf(plan, catalog.of(plan));
  if (versions && isKept([...plan.key, plan.timestamp as ColumnPlan])) {
    const { column, floor, kind } = versions;
    const isRising = kind.is !== "random";
    if (isRising) statements.push(versions.raiseFloor(`(select max(${versions.rank(column)}) from ${gone})`));
    const next = isRising
      ? versions.above(`max(coalesce(${floor}, 0), coalesce(${versions.rank(column)}, 0))`)
      : versions.next;
    statements.push(
      ...quietUpdate(plan, "child", next, `(${listOf(plan.key)}) in (select ${listOf(plan.key)} from ${changed})`),
    );
  }
  // As one trigger, because a quiet update's note holds for one statement only.
  if (statements.length > 0) yield* runAsOneStatement(query, statements);
}

function* runAsOneStatement(query: Query, statements: readonly string[]): Task<void> {
  yield* query("create view _ifmatch_once as select 1 as go");
  yield* query(
    `create trigger _ifmatch_once_run instead of insert on _ifmatch_once begin ${statements.join("; ")}; end`,
  );
  yield* query("insert into _ifmatch_once values (1)");
  yield* query("drop view _ifmatch_once");
}
