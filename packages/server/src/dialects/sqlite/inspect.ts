import type { ServiceModel } from "../../define/model.js";
import { quote } from "../../drizzle/fragments.js";
import { abandonedLogWarnings, type OtherLog } from "../../store/abandoned.js";
import type { Query } from "../../store/driver.js";
import {
  asScript,
  awaitsUpgrade,
  type Inspection,
  leftOverWarnings,
  OF_EARLIER_RELEASE,
  SHARED_TABLES,
} from "../../store/installation.js";
import { chooseInstallation, hasHadJob } from "../../store/notes.js";
import { setupError } from "../../store/store.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import {
  findColumns,
  metaIn,
  type OwnTrigger,
  readCatalog,
  readSchema,
  type SchemaObject,
  type SqliteCatalog,
  type SqliteTable,
  TRIGGER_PREFIX,
  triggerPrefix,
} from "./catalog.js";
import { fold } from "./ddl.js";
import { LOG_PREFIX, logName, logTable } from "./log.js";
import { upkeepOf } from "./missed.js";
import { firedByVersion, placeOf, SCRATCH_TABLE } from "./quiet-update.js";
import { SET_ASIDE, triggerMark } from "./schema-guard.js";
import { createTriggers, dropTrigger, installStatements } from "./script.js";
import { LEAVES_REPLACED_ROWS, type Trigger, triggersOf } from "./triggers.js";
import { weaknessesOf } from "./weaknesses.js";
export interface SqliteInspection extends Inspection {
  readonly catalog: SqliteCatalog;
  /** See `triggerMark`. */
  readonly mark: string;
}

/** Compares the database with what the service needs. It throws if an entity does not fit its table. */
export function* inspect(query: Query, service: ServiceModel, plans: Plans): Task<SqliteInspection> {
  const schema = yield* readSchema(query);
  const hasTable = (name: string): boolean => schema.some((each) => each.type === "table" && each.name === name);
  const meta = yield* metaIn(query, schema);
  refuseHalfRebuilt(schema);
  const columnsOf = yield* findColumns(query, plans);
  const model = chooseInstallation(meta, service, plans, {
    columnsOf: ({ set }) => columnsOf(set.entity.name).map(([name]) => ({ name })),
    isElsewhere: (candidate, { set }) =>
      schema.some(
        ({ name, table }) =>
          name.startsWith(`${triggerPrefix(candidate)}${set.name}:`) && fold(table) !== fold(set.entity.name),
      ),
  });
  const catalog = yield* readCatalog(query, model, plans, schema, columnsOf);
  const wanted = triggersOf(model, plans, catalog);
  const ours = schema.filter(({ type, name }) => type === "trigger" && name.startsWith(triggerPrefix(model)));
  const installed = new Map(ours.map((trigger) => [trigger.name, trigger]));

  const jobOf = (name: string): string => name.slice(0, name.indexOf("-", name.lastIndexOf(":")));
  const jobs = new Set(wanted.map(({ name }) => jobOf(name)));
  const isFormat1 = awaitsUpgrade(meta, model);
  const leftOver = isFormat1 ? [] : ours.filter(({ name }) => !jobs.has(jobOf(name)));
  const logWidth = Math.max(0, ...leftOver.map(({ name, sql }) => (name.includes(":log-") ? slotsIn(sql) : 0)));
  const needed = ours.filter((trigger) => !leftOver.includes(trigger));
  const needsScratch = ours.some(({ sql }) => sql.includes(SCRATCH_TABLE));
  const tables = [...SHARED_TABLES, ...(needsScratch ? [SCRATCH_TABLE] : []), ...(model.sync ? [logName(model)] : [])];
  const earlier = needed.filter(
    ({ name, sql }) => name.endsWith(":parent-update") && !sql.includes(LEAVES_REPLACED_ROWS),
  );
  const isDoneByEarlier = ({ name }: Trigger): boolean =>
    earlier.some((each) => name === each.name.replace(/update$/, "rekey"));
  const lacking = [
    ...tables.filter((name) => !hasTable(name)).map((name) => `the table ${name} is missing`),
    ...wanted
      .filter((trigger) => !isDoneBy(trigger, installed.get(trigger.name)) && !isDoneByEarlier(trigger))
      .map(({ name }) => `the trigger ${name} is ${installed.has(name) ? "outdated" : "missing"}`),
  ];
  const differing = [
    ...wanted.filter(({ name, sql }) => installed.get(name)?.sql !== sql),
    ...needed.filter(({ name }) => !wanted.some((trigger) => trigger.name === name)),
  ];
  const outdated = isFormat1
    ? ["they have format 1"]
    : earlier.length > 0
      ? [OF_EARLIER_RELEASE]
      : differing.map(({ name }) => `the trigger ${name} does not fit its table's columns, unique indexes or triggers`);

  const misplaced = [...plans.values()].flatMap((plan) =>
    misplacedTriggers(plan, catalog.of(plan), ours).map((theirs) => ({ plan, theirs })),
  );
  const again = wanted.filter((trigger) => misplaced.some(({ plan }) => plan === trigger.plan));
  const alongside = leftOver.filter(({ table }) =>
    again.some(({ plan }) => fold(plan.set.entity.name) === fold(table)),
  );
  const isNew = ({ plan }: Trigger): boolean => !hasHadJob(meta, model, plan, "key");
  const isOnlyAdding =
    tables.every(hasTable) && wanted.every((each) => installed.get(each.name)?.sql === each.sql || isNew(each));
  // A migration through us has said which tables it changed.
  const isMigrating = hasTable(SET_ASIDE);
  return {
    model,
    meta,
    mark: triggerMark(model, schema, meta),
    catalog,
    lacking,
    outdated: lacking.length > 0 ? [] : outdated,
    untidy: misplaced.map(({ theirs }) => `the trigger ${theirs.name} fires in the wrong order beside ours`),
    isExpected:
      ours.length === 0 || isOnlyAdding || isMigrating || ((isFormat1 || earlier.length > 0) && lacking.length === 0),
    statements:
      lacking.length + outdated.length > 0
        ? installStatements(model, plans, catalog, [...installed.keys()], { triggers: leftOver, logWidth })
        : [
            ...[...again, ...alongside].map(({ name }) => dropTrigger(name)),
            ...createTriggers(again, catalog, alongside),
          ],
    ...(yield* upkeepOf(query, meta, model, catalog, schema)),
    consequences: [],
    warnings: [
      ...leftOverWarnings(
        model,
        leftOver.map(({ table }) => quote(table)),
        [
          ...leftOver.map(({ name }) => dropTrigger(name)),
          ...(!model.sync && logWidth > 0 ? [`drop table ${logTable(model)}`] : []),
        ],
      ),
      ...[...plans.values()].flatMap((plan) => weaknessesOf(model, plan, catalog.of(plan))),
      ...(yield* abandonedLogWarnings(query, model, meta, otherLogs(model, wanted, schema))),
    ],
  };
}

/** How many of the log's slots a trigger writes. */
const slotsIn = (sql: string): number => /, is_old, (c\d+(?:, c\d+)*)\)/.exec(sql)?.[1]?.split(",").length ?? 0;

/** Whether a trigger, perhaps of format 1 or made without the catalogue, does what no start can do without. */
function isDoneBy({ plan, role }: Trigger, found: SchemaObject | undefined): boolean {
  const [job, event] = role.split("-");
  if (event === "moved" || event === "shield") return true;
  if (!found || fold(found.table) !== fold(plan.set.entity.name)) return false;
  if (event !== "update") return true;
  const has = (columns: readonly (ColumnPlan | undefined)[]): boolean =>
    columns.every((column) => !column || found.sql.includes(column.quoted));
  if (job === "version") return has([...plan.key, plan.timestamp]);
  if (job === "log") return has(plan.set.rules.scope ? plan.columns : plan.key);
  return (
    has([...(plan.parent?.by ?? []), plan.parent?.plan.timestamp]) && found.sql.includes(plan.parent?.plan.table ?? "")
  );
}

/** The application's AFTER triggers that are on the wrong side of ours. A migration that adds one puts it first. */
function misplacedTriggers(plan: TablePlan, table: SqliteTable, ours: readonly SchemaObject[]): OwnTrigger[] {
  const ages = ours.filter((each) => fold(each.table) === fold(plan.set.entity.name)).map(({ age }) => age);
  if (ages.length === 0) return [];
  if (placeOf(plan, table) === "last")
    return table.triggers.filter(
      ({ isBefore, event, age }) => !isBefore && event !== "delete" && age < Math.max(...ages),
    );
  return firedByVersion(plan, table).filter(({ isBefore, age }) => !isBefore && age > Math.min(...ages));
}

/** drizzle-kit rebuilds a table as `__new_{name}`, drops the old one, and renames. Our triggers can stop the renaming. */
export function refuseHalfRebuilt(schema: readonly SchemaObject[]): void {
  const tables = schema.filter(({ type }) => type === "table").map(({ name }) => name);
  const lost = tables.flatMap((name) => /^__new_(.+)/s.exec(name)?.[1] ?? []).filter((name) => !tables.includes(name));
  const blocking = schema.filter(
    ({ type, name, sql }) =>
      type === "trigger" && name.startsWith(TRIGGER_PREFIX) && lost.some((table) => sql.includes(quote(table))),
  );
  if (blocking.length === 0) return;
  const repair = [
    ...blocking.map(({ name }) => dropTrigger(name)),
    ...lost.map((name) => `alter table ${quote(`__new_${name}`)} rename to ${quote(name)}`),
  ];
  throw setupError(
    `A migration stopped halfway, and the rows of ${lost.join(", ")} are in ${lost.map((name) => `__new_${name}`).join(", ")}. Do not push again, which would drop them. Run these statements, and then the rest of the migration through "ifmatch migrate" or migrateService:${asScript(repair)}`,
  );
}

function otherLogs(model: ServiceModel, wanted: readonly Trigger[], schema: readonly SchemaObject[]): OtherLog[] {
  const logs = schema.filter(
    ({ type, name }) => type === "table" && name.startsWith(LOG_PREFIX) && name !== logName(model),
  );
  return logs.map(({ name }) => {
    const service = name.slice(LOG_PREFIX.length);
    const prefix = `${TRIGGER_PREFIX}${service}:`;
    const triggers = schema.filter((each) => each.type === "trigger" && each.name.startsWith(prefix));
    const logging = triggers.filter((each) => each.name.endsWith(":log-insert"));
    const isOursToo = (theirs: SchemaObject): boolean =>
      wanted.some(
        (each) =>
          each.name === triggerPrefix(model) + theirs.name.slice(prefix.length) &&
          fold(each.plan.set.entity.name) === fold(theirs.table),
      );
    return {
      service,
      table: quote(name),
      isTwin: logging.length > 0 && logging.every(isOursToo),
      removal: [...triggers.map((each) => dropTrigger(each.name)), `drop table ${quote(name)}`],
    };
  });
}
