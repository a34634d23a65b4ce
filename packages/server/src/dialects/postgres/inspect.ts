import type { ServiceModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { abandonedLogWarnings, type OtherLog } from "../../store/abandoned.js";
import type { Query } from "../../store/driver.js";
import {
  awaitsUpgrade,
  type Inspection,
  type Installed,
  leftOverWarnings,
  type Meta,
  OF_EARLIER_RELEASE,
  readMeta,
  SHARED_TABLES,
  shortHash,
} from "../../store/installation.js";
import { chooseInstallation, hasHadJob } from "../../store/notes.js";
import { setupError } from "../../store/store.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import {
  findTables,
  type Member,
  type PostgresCatalog,
  type PostgresTable,
  readCatalog,
  type StoredTrigger,
} from "./catalog.js";
import { createSequence, FLOOR_SCHEMA, lostFloorWarnings, risingPlans } from "./floors.js";
import { functionName, functionPrefix, LOG_PREFIX, logName, prefixOf, TRIGGER_MARK, WATCH_TABLE } from "./names.js";
import { isNoteStale, NAMING_VARIABLES, notedPlans, writeNote } from "./naming.js";
import { backupWarnings, revokeUnaskedGrants, unaskedReaders } from "./privacy.js";
import { upkeepOf } from "./rewrites.js";
import { attach, dropLog, postgresStatements, type Renewal } from "./script.js";
import { type PostgresTrigger, postgresTriggers } from "./triggers.js";
import { dateStyleWeaknesses, floatWeaknesses, ON_STANDBY, settingWeaknesses, tableWeaknesses } from "./weaknesses.js";
export interface PostgresInspection extends Inspection {
  readonly catalog: PostgresCatalog;
  readonly setting: Setting;
  readonly canWatch: boolean;
}

/** What the database says of the host's connection, and of our own objects. */
export interface Setting {
  /** The value of the `role` setting, to return to after a caller's role. */
  readonly role: string;
  readonly isStandby: boolean;
  /** The oid of the service's log. */
  readonly log: string | null;
  readonly dateStyle: string;
  readonly floatDigits: number;
  /** Every role may call `set_config`, and so whichever `onTransaction` takes. */
  readonly maySetConfig: boolean;
  readonly mayCreateSchema: boolean;
  readonly floorSchema: string;
  /** Our tables, with the rights that the host lacks on each. */
  readonly tables: Readonly<Record<string, readonly string[]>>;
  readonly functions: readonly {
    readonly name: string;
    readonly oid: number;
    readonly source: string;
    readonly tables: readonly string[];
  }[];
  /** The names of the floors' sequences. */
  readonly sequences: readonly string[];
  /** The log has format 2's `is_gone`. */
  readonly marksDeletes: boolean;
}

// Plain queries on the catalogue, because to_regclass may answer from a cache that predates the wait for a lock.
const SETTING = `select json_build_object(
  'role', current_setting('role'),
  'isStandby', pg_is_in_recovery(),
  'logs', (select coalesce(json_object_agg(relname, json_build_object('oid', c.oid::text,
      'marksDeletes', exists (select from pg_attribute where attrelid = c.oid and attname = 'is_gone'))), '{}')
    from pg_class c where starts_with(relname, '${LOG_PREFIX}') and relkind = 'r' and pg_table_is_visible(c.oid)),
  'dateStyle', current_setting('datestyle'),
  'floatDigits', current_setting('extra_float_digits')::int,
  'maySetConfig', has_function_privilege('public', 'set_config(text, text, boolean)', 'execute'),
  'floorSchema', ${FLOOR_SCHEMA},
  'mayCreateSchema', coalesce((select has_schema_privilege(oid, 'create') from pg_namespace where nspname = ${FLOOR_SCHEMA}), has_database_privilege(current_database(), 'create')),
  'tables', (select coalesce(json_object_agg(relname, array(select r from unnest('{select,insert,update,delete}'::text[]) r where not has_table_privilege(c.oid, r))), '{}')
    from pg_class c where starts_with(relname, '_ifmatch_') and relkind = 'r' and pg_table_is_visible(c.oid)),
  'functions', array(select json_build_object('name', proname, 'oid', p.oid::bigint, 'source', case when starts_with(proname, $1) then prosrc else '' end,
      'tables', coalesce(json_agg(tgrelid::regclass::text) filter (where tgrelid is not null), '[]'))
    from pg_proc p left join pg_trigger on tgfoid = p.oid
    where starts_with(proname, '_ifmatch_') and prorettype = 'trigger'::regtype and pg_function_is_visible(p.oid) group by p.oid, proname, prosrc order by p.oid),
  'sequences', array(select relname from pg_class join pg_namespace n on n.oid = relnamespace where nspname = ${FLOOR_SCHEMA})
)::text`;

function* readSetting(query: Query, model: Installed): Task<Setting> {
  const { logs, ...setting } = JSON.parse((yield* query(SETTING, [prefixOf(model)]))[0]?.[0] as string);
  const log = logs[logName(model)];
  return { ...setting, log: log?.oid ?? null, marksDeletes: log?.marksDeletes ?? false };
}

const hasWatchIn = ({ functions }: Setting, model: Installed): boolean =>
  functions.some(({ name }) => name.startsWith(prefixOf(model)) && name.endsWith("_watch_old"));

const neededTables = (setting: Setting, model: Installed): string[] => [
  ...SHARED_TABLES,
  ...(hasWatchIn(setting, model) ? [WATCH_TABLE] : []),
  ...(model.sync ? [logName(model)] : []),
];

/** Reads what the database has, and finds which of the service's installations is this host's. */
function* survey(query: Query, service: ServiceModel, plans: Plans): Task<Survey> {
  const first = yield* readSetting(query, service);
  if (first.tables._ifmatch_meta?.includes("select")) {
    throw setupError(
      `This host's role may not read ifmatch's own tables. As their owner, run: grant select, insert, update, delete on ${neededTables(first, service).map(quote).join(", ")} to <the host's role>;`,
    );
  }
  const meta: Meta = first.tables._ifmatch_meta ? yield* readMeta(query) : new Map();
  const tables = yield* findTables(query, plans);
  const model = chooseInstallation(meta, service, plans, {
    columnsOf: (plan) => tables.get(plan.table)?.columns ?? [],
    isElsewhere(candidate, plan) {
      const watch = first.functions.find(({ name }) => name === functionName(candidate, plan, "watch_old"));
      const own = tables.get(plan.table)?.family[0]?.name ?? "";
      return !!watch && watch.tables.length > 0 && !watch.tables.includes(own);
    },
  });
  const setting = model === service ? first : yield* readSetting(query, model);
  const functions = setting.functions.filter(({ name }) => name.startsWith(prefixOf(model)));
  const sources = new Map(functions.map(({ name, source }) => [name, source]));
  return {
    model,
    setting,
    meta,
    functions,
    sources,
    catalog: yield* readCatalog(query, model, plans, tables, sources),
  };
}

interface Survey extends Pick<PostgresInspection, "model" | "meta" | "setting" | "catalog"> {
  /** The installation's own, and their sources by name. */
  readonly functions: Setting["functions"];
  readonly sources: ReadonlyMap<string, string>;
}

/** Compares the database with what the service needs. It throws if an entity does not fit its table. */
export function* inspectPostgres(
  query: Query,
  service: ServiceModel,
  plans: Plans,
  isByHost: boolean,
): Task<PostgresInspection> {
  const { model, setting, meta, functions, sources, catalog } = yield* survey(query, service, plans);
  const isFormat1 = awaitsUpgrade(meta, model);
  const { wanted, useless, leftOver } = sortFunctions(model, postgresTriggers(model, plans, catalog), functions);
  const gaps = wanted.flatMap((trigger) => gapsOf(trigger, catalog.of(trigger.plan), sources.get(trigger.name)));
  const phrases = (weight: Gap["weight"]): string[] =>
    gaps.filter((gap) => gap.weight === weight).map(({ phrase }) => phrase);

  const needed = neededTables(setting, model);
  const absent = needed.filter((name) => !setting.tables[name]);
  const lacking = [...absent.map((name) => `the table ${name} is missing`), ...phrases("lacking")];
  // An earlier ifmatch's functions look up no names.
  const looksUp = (source: string): boolean => source.includes(NAMING_VARIABLES);
  const isEarlier = wanted.some(({ source }) => looksUp(source)) && ![...sources.values()].some(looksUp);
  const unfit = phrases("outdated");
  const outdated = isFormat1 ? ["they have format 1"] : isEarlier && unfit.length > 0 ? [OF_EARLIER_RELEASE] : unfit;

  const faulty = gaps.filter(({ weight }) => weight === "lacking" || weight === "outdated");
  const renewed = new Set(isFormat1 ? plans.values() : faulty.map(({ trigger }) => trigger.plan));
  const isNewSet = (plan: TablePlan): boolean =>
    !hasHadJob(meta, model, plan, "key") && !sources.has(functionName(model, plan, "watch_old"));
  const isOnlyAdding = absent.length === 0 && [...renewed].every(isNewSet);
  const triggers = wanted.filter(({ plan }) => renewed.has(plan));
  const renewal: Renewal = {
    plans: new Map([...plans].filter(([, plan]) => renewed.has(plan))),
    triggers,
    dropped: isFormat1 ? "all" : triggers.map(({ name }) => name),
    hasTables: !isFormat1 && absent.length === 0 && !!setting.tables[WATCH_TABLE],
    emptiesLog: !isOnlyAdding,
  };

  const others: Plans = new Map([...plans].filter(([, plan]) => !renewed.has(plan)));
  const unnoted = yield* withStaleNotes(query, model, others);
  const withoutSequence = risingPlans(others, catalog).filter(
    (plan) => !setting.sequences.includes(`floor_${shortHash(plan.table)}`),
  );
  const creatable = setting.mayCreateSchema ? withoutSequence : [];
  const readers = yield* unaskedReaders(query);
  const slight = gaps.filter(({ weight, trigger }) => weight === "untidy" && !renewed.has(trigger.plan));
  const untidy = [
    ...slight.map(({ phrase }) => phrase),
    ...useless.map((name) => `the function ${name} is left over`),
    ...unnoted.map(({ table }) => `the triggers on ${table} would not find a column that is renamed`),
    ...creatable.map(({ table }) => `the sequence for the versions of ${table} is missing`),
    ...readers.strangers.map((role) => `${role} can read whole rows in the _ifmatch tables`),
  ];
  const tidying = [
    ...new Set(slight.map(({ trigger }) => attach(trigger))),
    ...useless.map(dropFunction),
    ...unnoted.map((plan) => writeNote(model, plan)),
    ...creatable.map(createSequence),
    ...(readers.strangers.length > 0 ? [revokeUnaskedGrants("false")] : []),
  ];
  const installing = lacking.length + outdated.length > 0 ? postgresStatements(model, catalog, renewal, isByHost) : [];
  return {
    model,
    meta,
    catalog,
    setting,
    canWatch: hasWatchIn(setting, model) && setting.tables[WATCH_TABLE]?.length === 0,
    lacking,
    outdated: lacking.length > 0 ? [] : outdated,
    untidy,
    isExpected: sources.size === 0 || isOnlyAdding || ((isFormat1 || isEarlier) && lacking.length === 0),
    statements: [...installing, ...tidying],
    ...(yield* upkeepOf(query, meta, model, catalog.tables)),
    consequences: [
      ...(meta.has("format") ? [] : yield* backupWarnings(query, [...needed, WATCH_TABLE], setting.floorSchema)),
      ...lostFloorWarnings(setting.floorSchema, setting.sequences.length === 0 ? creatable : []),
    ],
    warnings: [
      ...gaps
        .filter(({ weight }) => weight === "warning")
        .map(({ table, phrase }) => ({ kind: "idle as replica", subject: table, message: phrase })),
      ...[...plans.values()].flatMap((plan) => tableWeaknesses(model, plan, catalog.of(plan))),
      ...(model.sync && setting.isStandby ? [ON_STANDBY] : []),
      ...dateStyleWeaknesses(setting, catalog),
      ...floatWeaknesses(setting, catalog),
      ...settingWeaknesses(
        setting,
        needed,
        isFormat1 || setting.mayCreateSchema ? [] : withoutSequence,
        readers.mayBeHosts,
      ),
      ...leftOverWarnings(
        model,
        leftOver.flatMap(({ tables }) => tables),
        [...leftOver.map(({ name }) => dropFunction(name)), ...(!model.sync && setting.log ? [dropLog(model)] : [])],
      ),
      ...(yield* abandonedLogWarnings(query, model, meta, otherLogs(model, setting))),
    ],
  };
}

const dropFunction = (name: string): string => `drop function if exists ${quote(name)} cascade`;

interface SortedFunctions {
  /** Those that this host answers for. */
  readonly wanted: readonly PostgresTrigger[];
  /** Those that no release can need. */
  readonly useless: readonly string[];
  /** Those that another release may need. */
  readonly leftOver: Setting["functions"];
}

function sortFunctions(
  model: Installed,
  all: readonly PostgresTrigger[],
  found: Setting["functions"],
): SortedFunctions {
  const [ours, installed] = [new Set(all.map(({ name }) => name)), new Set(found.map(({ name }) => name))];
  const others = found.filter(({ name }) => !ours.has(name));
  const isUseless = ({ name, tables }: Setting["functions"][number]): boolean =>
    tables.length === 0 || (name.endsWith("_parent_as_user") && ours.has(name.replace(/_as_user$/, "")));
  const leftOver = others.filter((each) => !isUseless(each));

  // One function does the TRUNCATE of all of a set's jobs. If it has another release's beside all of ours, it stays.
  const doesMore = ({ plan, name }: PostgresTrigger): boolean => {
    const jobs = ["floor", "parent", "log"].map((role) => functionName(model, plan, role));
    const hasOurs = [name, ...jobs.filter((job) => ours.has(job))].every((each) => installed.has(each));
    return hasOurs && leftOver.some((each) => jobs.includes(each.name));
  };
  return {
    wanted: all.filter((trigger) => trigger.role !== "truncate" || !doesMore(trigger)),
    useless: others.filter(isUseless).map(({ name }) => name),
    leftOver,
  };
}

/** Format 1 had none of these, and a host can start without them. */
const OPTIONAL_ROLES: readonly PostgresTrigger["role"][] = ["parent_as_user", "watch_old", "watch_new"];

interface Gap {
  readonly trigger: PostgresTrigger;
  /** The trigger's table, or one of its partitions or heirs. */
  readonly table: string;
  readonly weight: "lacking" | "outdated" | "untidy" | "warning";
  readonly phrase: string;
}

/** How a trigger falls short, on its table and on each partition and heir. */
function gapsOf(trigger: PostgresTrigger, table: PostgresTable, source: string | undefined): Gap[] {
  return table.family.flatMap((member, at): Gap[] => {
    const subject = `the trigger ${TRIGGER_MARK}${trigger.name} on ${member.name}`;
    const gap = (weight: Gap["weight"], problem: string): Gap[] => [
      { trigger, table: member.name, weight, phrase: `${subject} ${problem}` },
    ];
    const enabled = stateOf(trigger, member);
    if (enabled !== "A" && enabled !== "O") {
      if (at === 0 && !OPTIONAL_ROLES.includes(trigger.role)) return gap("lacking", "is missing or disabled");
      // A new partition gets the row triggers by itself, so none of its writes has been missed.
      if (trigger.role === "truncate") return member.isForeign ? [] : gap("untidy", "is missing");
      return gap("outdated", "is missing or disabled");
    }
    if (at === 0 && !isDoneBy(trigger, source ?? "")) return gap("lacking", "is outdated");
    if (at === 0 && source !== trigger.source) return gap("outdated", "does not fit its table's columns or policies");
    if (enabled === "A") return [];
    const problem = "does not fire when session_replication_role is replica";
    if (member.isOwned) return gap("outdated", problem);
    const phrase = `The triggers on ${member.name} do not fire when session_replication_role is replica, so such writes move no version. Have its owner run the output of "ifmatch sql".`;
    return [{ trigger, table: member.name, weight: "warning", phrase }];
  });
}

/** The state of the weakest of the triggers that call a function on one table. Undefined if one is missing. */
function stateOf({ name, wholeStatements }: PostgresTrigger, member: Member): StoredTrigger["enabled"] | undefined {
  const calling = member.triggers.filter((each) => each.function === name);
  const parts = wholeStatements.filter(({ suffix }) =>
    calling.some((each) => each.name === TRIGGER_MARK + name + suffix),
  );
  if (parts.length > 0 && parts.length < wholeStatements.length) return undefined;
  return (["D", "R", "O", "A"] as const).find((state) => calling.some(({ enabled }) => enabled === state));
}

/** The tables whose columns' numbers are not noted as they are now. */
function* withStaleNotes(query: Query, model: ServiceModel, plans: Plans): Task<TablePlan[]> {
  const noted = notedPlans(plans);
  if (noted.length === 0) return [];
  const rows = yield* query(
    noted.map((plan, at) => `select ${at} where ${isNoteStale(model, plan)}`).join(" union all "),
  );
  return rows.map(([at]) => noted[Number(at)] as TablePlan);
}

/** Whether a function, perhaps of format 1 or made without the catalogue, does what no start can do without. */
function isDoneBy({ plan, role }: PostgresTrigger, source: string): boolean {
  const has = (columns: readonly (ColumnPlan | undefined)[]): boolean =>
    columns.every((column) => !column || source.includes(column.quoted));
  switch (role) {
    case "version":
      return has([plan.timestamp]);
    case "floor":
      return source.includes(literal(plan.table));
    case "parent":
      return (
        has([...(plan.parent?.by ?? []), plan.parent?.plan.timestamp]) && source.includes(plan.parent?.plan.table ?? "")
      );
    case "log":
      return has(plan.set.rules.scope && !source.includes("to_jsonb(old.*)") ? plan.columns : plan.key);
    default:
      return true;
  }
}

function otherLogs(model: ServiceModel, { tables, functions }: Setting): OtherLog[] {
  const logging = (prefix: string): string[] =>
    functions
      .filter(({ name }) => name.startsWith(prefix) && name.endsWith("_log"))
      .map((each) => `${each.name.slice(prefix.length)} ${each.tables.toSorted()}`);
  const ours = logging(prefixOf(model));
  return Object.entries(tables)
    .filter(([name, lacks]) => name.startsWith(LOG_PREFIX) && name !== logName(model) && !lacks.includes("select"))
    .map(([name]) => {
      const service = name.slice(LOG_PREFIX.length);
      // A long name is there only as its hash, which is also what the functions' names begin with.
      const prefix = [`_ifmatch_${service}_`].find((each) => logging(each).length > 0) ?? functionPrefix(service);
      const theirs = logging(prefix);
      return {
        service,
        table: quote(name),
        isTwin: theirs.length > 0 && theirs.every((each) => ours.includes(each)),
        removal: [
          ...functions
            .filter((each) => each.name.startsWith(prefix))
            .map((each) => `drop function ${quote(each.name)} cascade`),
          `drop function if exists ${quote(`${prefix}floor`)}, ${quote(`${prefix}raise`)}`,
          `drop table ${quote(name)}`,
        ],
      };
    });
}
