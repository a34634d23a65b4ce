import type { ServiceModel } from "../../define/model.js";
import { typeOf } from "../../drizzle/columns.js";
import { quote } from "../../drizzle/fragments.js";
import { Catalog, checkTable, type StoredColumn, type StoredTable } from "../../store/catalog.js";
import type { Query } from "../../store/driver.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { sampleInNote, versionKindOf } from "../../store/version-kind.js";
import { familyOf, functionName } from "./names.js";
export interface PostgresColumn extends StoredColumn {
  /** Its type with no length, precision or domain. A cast to `varchar(5)` would cut a longer text without a word. */
  readonly plainType: string;
  readonly isFixedSize: boolean;
  readonly hasCaselessCollation: boolean;
  readonly isIdentity: boolean;
  /** Its number, which a rename leaves alone. */
  readonly number: number;
  /** The transaction that last altered it. */
  readonly alteredBy: string;
  /** Since our triggers were made, it has been altered and its table has been given a new file. */
  readonly isNewerThanTriggers: boolean;
  /** The SQL of the default that its domain has. */
  readonly domainDefault: string | null;
}

export interface StoredTrigger {
  readonly name: string;
  readonly function: string;
  /** `A` always fires, `O` not for a replica's session, `R` only then, and `D` never. */
  readonly enabled: "A" | "O" | "R" | "D";
  readonly isBeforeRowWrite: boolean;
}

/** The table itself, or one of its partitions or heirs. */
export interface Member {
  readonly name: string;
  readonly oid: number;
  /** The number of the file that holds its rows, which changes when they are all written anew. Null if it has none. */
  readonly file: number | null;
  readonly isPartition: boolean;
  readonly isForeign: boolean;
  readonly isOwned: boolean;
  readonly triggers: readonly StoredTrigger[];
}

export interface PostgresTable extends StoredTable {
  readonly oid: number;
  readonly columns: readonly PostgresColumn[];
  /** The table comes first. */
  readonly family: readonly Member[];
  readonly isPartitioned: boolean;
  /** Its policies apply to the host's own role. */
  readonly isUnderPolicies: boolean;
  /** A rule rewrites its updates, so they can return nothing. */
  readonly hasUpdateRule: boolean;
  /** Of select, insert, update and delete, those that the host's role has. */
  readonly rights: readonly string[];
  /** The columns of each constraint and unique index in the family, by its name. */
  readonly constraints: Readonly<Record<string, readonly string[]>>;
}

export type PostgresCatalog = Catalog<PostgresTable>;

export function columnOf(table: PostgresTable, name: string): PostgresColumn {
  return table.columns.find((column) => column.name === name) as PostgresColumn;
}

const namesOf = (relation: string, numbers: string): string =>
  `array(select coalesce(attname::text, '') from unnest(${numbers}) with ordinality as k(n, place)
   left join pg_attribute on attrelid = ${relation} and attnum = k.n order by place)`;

/** Follows domains down to their base type, also those of an array's items. */
const PLAIN_TYPE = `(with recursive chain(type, suffix, depth) as (
    select atttypid, '', 0 union all
    select case when t.typtype = 'd' then t.typbasetype else t.typelem end, case when t.typtype = 'd' then suffix else '[]' end, depth + 1
    from chain join pg_type t on t.oid = type left join pg_type item on item.oid = t.typelem where 'd' in (t.typtype, item.typtype)
  ) select format_type(type, -1) || suffix from chain order by depth desc limit 1)`;

/** The column that holds a collation's locale has another name in each version of PostgreSQL. */
const HAS_CASELESS_COLLATION = `exists (select from pg_collation l where l.oid = attcollation and not collisdeterministic
    and to_jsonb(l)::text ~* 'ks-level[12]|colstrength=(primary|secondary)')`;

/** The columns that an index reads, through its expressions too. */
const INDEXED = `array(select attname::text from pg_attribute where attrelid = indrelid and attnum > 0 and (
    attnum = any((indkey::int2[])[0:indnkeyatts - 1]) or (indexprs is not null and indexprs::text like '%:varattno ' || attnum || ' %')
  ) order by array_position(indkey::int2[], attnum))`;

/** A file's number comes from the same counter as a trigger's oid. */
const IS_NEWER = `case when c.relfilenode = c.oid then false else (
    select coalesce(c.relfilenode > max(t.oid) and age(pg_attribute.xmin) < min(age(t.xmin)), false)
    from pg_trigger t where tgrelid = c.oid and strpos(tgname, '_ifmatch_') > 0) end`;

// One text of JSON for each table, because the application may have changed how its driver parses any other type.
const TABLES = `select t.name, json_build_object(
  'kind', case c.relkind when 'v' then 'view' when 'm' then 'materialized view' when 'f' then 'foreign table' else 'table' end,
  'oid', c.oid::bigint,
  'isPartitioned', c.relkind = 'p',
  'hasRowSecurity', c.relrowsecurity,
  'forcesRowSecurity', c.relforcerowsecurity,
  'isUnderPolicies', row_security_active(c.oid),
  'hasUpdateRule', exists (select from pg_rewrite where ev_class = c.oid and ev_type = '2' and is_instead),
  'rights', array(select r from unnest('{select,insert,update}'::text[]) r where has_any_column_privilege(c.oid, r)
    union all select 'delete' where has_table_privilege(c.oid, 'delete')),
  'columns', array(select json_build_object('name', attname, 'type', format_type(atttypid, atttypmod), 'plainType', ${PLAIN_TYPE},
      'isFixedSize', attlen > 0, 'hasCaselessCollation', ${HAS_CASELESS_COLLATION}, 'isIdentity', attidentity <> '',
      'number', attnum, 'alteredBy', pg_attribute.xmin::text, 'isNewerThanTriggers', ${IS_NEWER},
      'domainDefault', (select pg_get_expr(typdefaultbin, 0) from pg_type where oid = atttypid),
      'default', (select pg_get_expr(adbin, adrelid) from pg_attrdef where adrelid = attrelid and adnum = attnum))
    from pg_attribute where attrelid = c.oid and attnum > 0 and not attisdropped order by attnum),
  'keys', array(select to_json(${namesOf("indrelid", "(indkey::int2[])[0:indnkeyatts - 1]")})
    from pg_index where indrelid = c.oid and indisunique and indpred is null and indisvalid),
  'foreignKeys', array(select json_build_object('from', ${namesOf("conrelid", "conkey")}, 'to', ${namesOf("confrelid", "confkey")},
      'table', confrelid::regclass::text, 'name', (select relname from pg_class where oid = confrelid))
    from pg_constraint where conrelid = c.oid and contype = 'f' and conparentid = 0),
  'constraints', (select coalesce(json_object_agg(name, columns), '{}') from (
    select conname, ${namesOf("conrelid", "conkey")} from pg_constraint where conrelid = any(members) and contype not in ('p', 'u', 'x')
    union all
    select relname, ${INDEXED} from pg_index join pg_class on pg_class.oid = indexrelid where indrelid = any(members) and (indisunique or indisexclusion)
  ) as found(name, columns)),
  'family', array(select json_build_object('name', m.oid::regclass::text, 'oid', m.oid::bigint, 'file', nullif(m.relfilenode, 0)::bigint, 'isPartition', m.relispartition, 'isForeign', m.relkind = 'f',
      'isOwned', pg_has_role(m.relowner, 'usage'),
      'triggers', array(select json_build_object('name', tgname, 'function', (select proname from pg_proc where oid = tgfoid), 'enabled', tgenabled, 'isBeforeRowWrite', tgtype & 3 = 3 and tgtype & 20 > 0)
        from pg_trigger where tgrelid = m.oid and not tgisinternal))
    from pg_class m where m.oid = any(members) order by m.oid <> c.oid, m.oid)
)::text
from unnest($1::text[]) as t(name) join pg_class c on c.oid = to_regclass(t.name), lateral (select array(${familyOf("c.oid")}) as members) as f`;

const ALL_NAMES = `select distinct relname::text from pg_class
  where relkind in ('r', 'p', 'v', 'm', 'f') and not relispartition and relnamespace not in ('pg_catalog'::regnamespace, 'information_schema'::regnamespace)`;

export type FoundTable = Omit<PostgresTable, "version">;

/** What the catalogue says of each table, by its name in SQL. It has none that does not exist. */
export type FoundTables = ReadonlyMap<string, FoundTable>;

export function* findTables(query: Query, plans: Plans): Task<FoundTables> {
  const rows = yield* query(TABLES, [[...new Set([...plans.values()].map((plan) => plan.table))]]);
  return new Map(rows.map(([name, text]) => [name as string, JSON.parse(text as string)]));
}

/** The columns of which a function takes an old row's image, in its order. */
function imagedBy(source: string | undefined, columns: readonly StoredColumn[]): string[] {
  const placeOf = (name: string): number => source?.indexOf(`old.${quote(name)}::text`) ?? -1;
  const names = columns.map(({ name }) => name);
  return names.filter((name) => placeOf(name) >= 0).sort((a, b) => placeOf(a) - placeOf(b));
}

/** Also checks each entity against its table. `functions` has the sources of the service's own, by name. */
export function* readCatalog(
  query: Query,
  model: ServiceModel,
  plans: Plans,
  found: FoundTables,
  functions: ReadonlyMap<string, string>,
): Task<PostgresCatalog> {
  const tables = new Map<TablePlan, PostgresTable>();
  for (const plan of plans.values()) {
    const table = found.get(plan.table);
    checkTable(model, plan, table, (name) => name);
    const { timestamp } = plan;
    let sample: unknown = sampleInNote(functions.get(functionName(model, plan, "version")));
    // Policies may need a caller to run at all.
    if (
      !sample &&
      timestamp &&
      typeOf(timestamp.field.column).is === "text" &&
      table.rights.includes("select") &&
      !table.isUnderPolicies
    )
      sample = (yield* query(`select ${timestamp.quoted} from ${plan.table} limit 1`))[0]?.[0];
    const byDefault = table.columns.find(({ name }) => name === timestamp?.name)?.default;
    tables.set(plan, {
      ...table,
      version: versionKindOf(plan, { default: byDefault, sample }),
      logged: imagedBy(functions.get(functionName(model, plan, "log")), table.columns),
      watched: imagedBy(functions.get(functionName(model, plan, "watch_old")), table.columns),
    });
  }
  return new Catalog(tables, model.sync ? ((yield* query(ALL_NAMES)).flat() as string[]) : []);
}
