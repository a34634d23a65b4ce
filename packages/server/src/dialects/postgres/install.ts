import type { ServiceModel } from "../../define/model.js";
import { type CasingOption, casingFor } from "../../drizzle/casing.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import {
  checkFormat,
  FORMAT_QUERY,
  notInstalled,
  repairWarning,
  SHARED_DDL,
  SHARED_TABLES,
} from "../../store/installation.js";
import type { OpenOptions } from "../../store/store.js";
import { type Plans, planTables } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { postgresCodec } from "./codec.js";
import { logName } from "./log.js";
import { functionPrefix, NOW_MS, triggersOf } from "./triggers.js";

/** Dollar-quoted, with a tag that the text does not hold. */
function block(text: string): string {
  let tag = "$ifmatch$";
  while (text.includes(tag)) tag = `${tag.slice(0, -1)}_$`;
  return tag + text + tag;
}

const ownFunctions = (model: ServiceModel): string =>
  `starts_with(proname, ${literal(functionPrefix(model))}) and pronamespace = (select oid from pg_namespace where nspname = current_schema())`;

function forEachFunction(model: ServiceModel, statements: readonly string[]): string {
  const body = statements.map((statement) => `    execute ${statement};\n`).join("");
  return `do ${block(`\ndeclare f regprocedure;\nbegin\n  for f in select oid from pg_proc where ${ownFunctions(model)} loop\n${body}  end loop;\nend\n`)}`;
}

const dropTriggers = (model: ServiceModel): string => forEachFunction(model, ["format('drop function %s cascade', f)"]);

/** Brings a database from any state to the one that the service needs. An emptied log makes clients download afresh. */
function statements(model: ServiceModel, plans: Plans): string[] {
  const log = quote(logName(model));
  const all = [
    ...SHARED_DDL,
    "create table if not exists _ifmatch_floors (id bigint generated always as identity primary key, name text not null, floor bigint not null)",
    "create index if not exists _ifmatch_floors_highest on _ifmatch_floors (name, floor)",
    dropTriggers(model),
  ];
  for (const { name, table, event, source } of triggersOf(model, plans)) {
    all.push(
      // As their owner, so that a role which may write the table needs no rights on ifmatch's own.
      `create function ${quote(name)}() returns trigger language plpgsql security definer as ${block(source)}`,
      `create trigger ${quote(`zz${name}`)} ${event} on ${table} for each ${event.endsWith("truncate") ? "statement" : "row"} execute function ${quote(name)}()`,
    );
  }
  const path = "(select string_agg(quote_ident(s), ', ') from unnest(current_schemas(false)) s)";
  all.push(
    forEachFunction(model, [
      `format('alter function %s set search_path = %s, pg_temp', f, ${path})`,
      "format('revoke execute on function %s from public', f)",
    ]),
  );
  if (!model.sync) return [...all, `drop table if exists ${log}`];
  return [
    ...all,
    `create table if not exists ${log} (
  seq bigint generated always as identity primary key,
  xid xid8 not null default pg_current_xact_id(),
  at bigint not null default ${NOW_MS},
  nonce bigint not null default floor(random() * 1e15),
  name text,
  is_old boolean,
  image jsonb
)`,
    `create index if not exists ${quote(`${logName(model)}_order`)} on ${log} (xid, seq)`,
    `truncate ${log}`,
    `insert into ${log} default values`,
  ];
}

/** The statements for a migration: those that install everything, or those that remove the triggers. */
export function postgresMigration(model: ServiceModel, casing: CasingOption, drop: boolean): string[] {
  return drop ? [dropTriggers(model)] : statements(model, planTables(model, casingFor(casing), postgresCodec));
}

export function* install(query: Query, model: ServiceModel, plans: Plans, options: OpenOptions): Task<void> {
  // Several servers may start at once.
  yield* query("select pg_advisory_xact_lock(hashtextextended('_ifmatch', 0))");
  const needed = [...SHARED_TABLES, ...(model.sync ? [logName(model)] : [])];
  // A plain query, because to_regclass may answer from a cache that predates the wait for the lock.
  const present = (yield* query(
    "select relname::text from pg_class join pg_namespace n on n.oid = relnamespace where relname = any($1) and nspname = any(current_schemas(false))",
    [needed],
  )).flat();
  if (present.includes("_ifmatch_meta")) checkFormat((yield* query(FORMAT_QUERY))[0]?.[0]);

  const wanted = triggersOf(model, plans);
  const installed = (yield* query(
    `select proname::text, prosrc, exists (
       select from pg_trigger, unnest($1::text[], $2::text[]) as w(name, relation)
       where tgfoid = pg_proc.oid and tgenabled in ('O', 'A') and w.name = proname and tgrelid = to_regclass(w.relation)
     ) from pg_proc where starts_with(proname, $3) and pg_function_is_visible(oid)`,
    [wanted.map(({ name }) => name), wanted.map(({ table }) => table), functionPrefix(model)],
  )) as [string, string, boolean][];
  const working = new Map(installed.map(([name, source, fires]) => [name, fires && source]));
  const problems = [
    ...needed.filter((name) => !present.includes(name)).map((name) => `the table ${name} is missing`),
    ...wanted
      .filter(({ name, source }) => working.get(name) !== source)
      .map(({ name, table }) => `the trigger zz${name} on ${table} is missing or outdated`),
    ...installed
      .filter(([name]) => !wanted.some((trigger) => trigger.name === name))
      .map(([name]) => `the function ${name} is left over`),
  ];
  if (problems.length === 0) return;
  if (!options.install) throw notInstalled(model, problems);
  for (const statement of statements(model, plans)) yield* query(statement);
  if (installed.length > 0) options.warn(repairWarning(model, problems));
}
