import type { ServiceModel } from "../../define/model.js";
import { type CasingOption, casingFor } from "../../drizzle/casing.js";
import { literal, quote } from "../../drizzle/fragments.js";
import { Catalog, declaredTable } from "../../store/catalog.js";
import { MARK_FORMAT, sharedStatements } from "../../store/installation.js";
import { STORE_FORMAT } from "../../store/store.js";
import { type Plans, planTables, type TablePlan } from "../../store/table-plan.js";
import { postgresCodec } from "./codec.js";
import { FLOORS_DDL, floorStatements } from "./floors.js";
import {
  doBlock,
  dollarQuoted,
  familyOf,
  logName,
  NONCE,
  NOW_MS,
  prefixOf,
  TRIGGER_MARK,
  WATCH_TABLE,
} from "./names.js";
import { notedPlans, writeNote } from "./naming.js";
import { revokeUnaskedGrants } from "./privacy.js";
import { type PostgresTrigger, postgresTriggers } from "./triggers.js";
import type { Firing } from "./whole-statements.js";

export const isOwnFunction = (prefix: string): string =>
  `starts_with(proname, ${literal(prefix)}) and pronamespace = (select oid from pg_namespace where nspname = current_schema())`;

function forEachFunction(test: string, statements: readonly string[]): string {
  const body = statements.map((statement) => `  execute ${statement};\n`).join("");
  return doBlock("f regprocedure;", `for f in select oid from pg_proc where ${test} loop\n${body}end loop;`);
}

/** Their triggers go with them. */
export const dropFunctions = (prefix: string, test: string = "true"): string =>
  forEachFunction(`${isOwnFunction(prefix)} and ${test}`, ["format('drop function %s cascade', f)"]);

const IS_TRIGGER = "prorettype = 'trigger'::regtype";

const NOW_MICROS = "floor(extract(epoch from clock_timestamp()) * 1000000)";

/** The table has the log's shape, and no row of it is ever committed. Whoever may keep receipts needs it too. */
const WATCH_STATEMENTS: readonly string[] = [
  `create unlogged table if not exists ${WATCH_TABLE} (
  xid xid8 not null default pg_current_xact_id(),
  seq bigint not null default ${NOW_MICROS},
  nonce bigint not null default ${NONCE},
  name text,
  is_old boolean,
  is_gone boolean,
  image jsonb,
  primary key (seq, nonce)
)`,
  `create index if not exists ${WATCH_TABLE}_own on ${WATCH_TABLE} (xid)`,
  doBlock(
    "host regrole;",
    `for host in select grantee from pg_class, aclexplode(relacl) where oid = '_ifmatch_receipts'::regclass and privilege_type = 'INSERT' and grantee <> 0 loop
  execute format('grant select, insert, update, delete on ${WATCH_TABLE} to %s', host);
end loop;`,
  ),
];

/** How values turn into text must not depend on the session of whoever writes them. */
const PLAIN_TEXT = "set datestyle = iso set intervalstyle = iso_8601 set extra_float_digits = 3";

/** How much of an installation to make anew. */
export interface Renewal {
  /** The sets whose triggers are replaced. No other's table is locked. */
  readonly plans: Plans;
  readonly triggers: readonly PostgresTrigger[];
  /** The functions to drop first, or all of the service's. */
  readonly dropped: readonly string[] | "all";
  /** Our own tables are missing, or have an earlier form. */
  readonly hasTables: boolean;
  /** The log has missed writes, or lacks columns. */
  readonly emptiesLog: boolean;
}

const isNamed = (names: readonly string[]): string => `proname = any(array[${names.map(literal).join(", ")}]::name[])`;

/**
 * Brings a database to the state that the service needs.
 * `isByHost`: the role that runs these is the one that hosts, so no other needs rights on our tables.
 */
export function postgresStatements(
  model: ServiceModel,
  catalog: Catalog,
  { plans, triggers, dropped, hasTables, emptiesLog }: Renewal,
  isByHost: boolean,
): string[] {
  const prefix = prefixOf(model);
  const path = "(select string_agg(quote_ident(s), ', ') from unnest(current_schemas(false)) s)";
  const format = "(select value from _ifmatch_meta where name = 'format')";
  const isNew = isNamed(triggers.map(({ name }) => name));
  return [
    lockTables(model, plans, catalog, !hasTables || emptiesLog),
    ...(hasTables ? [] : [...sharedStatements(model, NOW_MS), ...FLOORS_DDL]),
    ...floorStatements(model, plans, catalog),
    dropFunctions(prefix, dropped === "all" ? IS_TRIGGER : isNamed(dropped)),
    ...(dropped === "all" && !model.sync ? [dropLog(model)] : []),
    ...(hasTables ? [] : [...logStatements(model), ...WATCH_STATEMENTS]),
    ...(hasTables && emptiesLog ? emptyLog(model) : []),
    // As their owner, so that a role which may write the table needs no rights on ifmatch's own.
    ...triggers.map(
      ({ name, role, source }) =>
        `create function ${quote(name)}() returns trigger language plpgsql security ${role === "parent_as_user" ? "invoker" : "definer"} ${/^(log|truncate|watch)/.test(role) ? `${PLAIN_TEXT} ` : ""}as ${dollarQuoted(source)}`,
    ),
    forEachFunction(`${isOwnFunction(prefix)} and ${isNew}`, [
      `format('alter function %s set search_path = %s, pg_temp', f, ${path})`,
    ]),
    forEachFunction(isOwnFunction(prefix), ["format('revoke execute on function %s from public', f)"]),
    ...triggers.map(attach),
    ...notedPlans(plans).map((plan) => writeNote(model, plan)),
    revokeUnaskedGrants(isByHost ? `${format} is distinct from '${STORE_FORMAT}'` : `${format} is null`),
    MARK_FORMAT,
  ];
}

/**
 * Locks the tables whose triggers are about to be replaced, and then the log, in the order in which a save takes them. A
 * save writes its receipt last. If we held that table first, each would wait for the other, and under steady saves every
 * try would time out.
 */
function lockTables(model: ServiceModel, plans: Plans, catalog: Catalog, withLog: boolean): string {
  const depthOf = ({ parent }: TablePlan): number => (parent ? 1 + depthOf(parent.plan) : 0);
  const tables = [...plans.values()]
    .filter((plan) => catalog.of(plan).kind === "table")
    .sort((a, b) => depthOf(a) - depthOf(b) || (a.table < b.table ? -1 : 1))
    .map(({ table }) => literal(table));
  const log = literal(quote(logName(model)));
  const ours = `select oid from pg_proc where ${isOwnFunction(prefixOf(model))}`;
  return doBlock(
    "relation text;",
    `foreach relation in array array[${[...tables, ...(withLog ? [log] : [])].join(", ")}]::text[] loop
  continue when to_regclass(relation) is null or not has_table_privilege(to_regclass(relation), 'update, delete, truncate');
  if relation = ${log} or exists (select from pg_trigger where tgrelid = to_regclass(relation) and tgfoid in (${ours})) then
    execute 'lock table ' || relation;
  end if;
end loop;`,
  );
}

export const dropLog = (model: ServiceModel): string => `drop table if exists ${quote(logName(model))}`;

/** Makes clients download afresh, those of another release too. It needs only the rights that every host has. */
export function emptyLog(model: ServiceModel): string[] {
  const log = quote(logName(model));
  return [
    doBlock(
      "",
      `if to_regclass(${literal(log)}) is null then return; end if;
lock table ${log};
if has_table_privilege(${literal(log)}, 'truncate') then truncate ${log}; else delete from ${log}; end if;
insert into ${log} default values;`,
    ),
  ];
}

/** It has no sequence, which drizzle-kit would try to drop, and which would change what `lastval()` gives the application. */
function logStatements(model: ServiceModel): string[] {
  const log = quote(logName(model));
  if (!model.sync) return [];
  return [
    `create table if not exists ${log} (
  seq bigint not null,
  xid xid8 not null default pg_current_xact_id(),
  at bigint not null default ${NOW_MS},
  nonce bigint not null,
  name text,
  is_old boolean,
  image jsonb
)`,
    `truncate ${log}`,
    // Altered and not made anew, so that a log of format 1 keeps its grants.
    `alter table ${log} alter seq drop identity if exists, drop constraint if exists ${quote(`${logName(model)}_pkey`)}`,
    `alter table ${log}
  alter seq set default ${NOW_MICROS},
  alter nonce set default ${NONCE},
  add if not exists is_gone boolean,
  add primary key (seq, nonce)`,
    `create index if not exists ${quote(`${logName(model)}_order`)} on ${log} (xid, seq)`,
    `insert into ${log} default values`,
  ];
}

/**
 * Puts a trigger on its table, and on each heir and partition that does not get it from there. It also fires for a
 * session whose `session_replication_role` is `replica`, if this role owns the table and so may ask for that.
 */
export function attach({ name, plan, role, firing, wholeStatements }: PostgresTrigger): string {
  const itsTriggers = `from pg_trigger where tgrelid = relation and tgfoid = ${literal(quote(name))}::regproc`;
  const create = ({ suffix, event, clauses }: Firing): string =>
    `execute ${literal(`create trigger ${quote(TRIGGER_MARK + name + suffix)} ${event} on `)} || relation || ${literal(` ${clauses} execute function ${quote(name)}()`)};`;
  const creation =
    wholeStatements.length === 0
      ? create(firing)
      : `if ${STANDS_ALONE} then\n      ${wholeStatements.map(create).join("\n      ")}\n    else\n      ${create(firing)}\n    end if;`;
  return doBlock(
    "relation regclass; idle name;",
    `for relation in ${familyOf(`${literal(plan.table)}::regclass`)} loop
  continue when ${role === "truncate"} and (select relkind = 'f' from pg_class where oid = relation);
  if not exists (select ${itsTriggers}) then
    ${creation}
  end if;
  for idle in select tgname ${itsTriggers} and tgenabled <> 'A' and (select pg_has_role(relowner, 'usage') from pg_class where oid = relation) loop
    execute format('alter table only %s enable always trigger %I', relation, idle);
  end loop;
end loop;`,
  );
}

const STANDS_ALONE =
  "(select relkind = 'r' from pg_class where oid = relation) and not exists (select from pg_inherits where relation in (inhrelid, inhparent))";

/** For a migration that is written with no database at hand: the statements that install, or that remove the triggers. */
export function postgresMigration(model: ServiceModel, casing: CasingOption, drop: boolean): string[] {
  if (drop) return [dropFunctions(prefixOf(model))];
  const plans = planTables(model, { casing: casingFor(casing), codecs: undefined }, postgresCodec);
  const catalog = new Catalog(new Map([...plans.values()].map((plan) => [plan, declaredTable(plan)])));
  const triggers = postgresTriggers(model, plans, catalog);
  const renewal: Renewal = { plans, triggers, dropped: "all", hasTables: false, emptiesLog: true };
  return postgresStatements(model, catalog, renewal, false);
}
