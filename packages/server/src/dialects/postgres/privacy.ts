import { quote } from "../../drizzle/fragments.js";
import type { Cells, Query } from "../../store/driver.js";
import { asScript } from "../../store/installation.js";
import type { Task } from "../../store/task.js";
import { FLOOR_SCHEMA } from "./floors.js";
import { doBlock, WATCH_TABLE } from "./names.js";

// The log and the receipts hold whole rows, excluded fields too, with no scope. Default privileges, as Supabase has them,
// would open them to every role that may read the application's tables.

const OUR_TABLES = `pg_class c where c.relnamespace = (select oid from pg_namespace where nspname = current_schema()) and c.relkind = 'r'
  and (c.relname in ('_ifmatch_meta', '_ifmatch_receipts', '_ifmatch_floors', '${WATCH_TABLE}') or starts_with(c.relname, '_ifmatch_log_'))`;

const IS_API_ROLE = "(acl.grantee = 0 or pg_get_userbyid(acl.grantee) in ('anon', 'authenticated'))";
const IS_BY_DEFAULT =
  "exists (select from pg_default_acl d, aclexplode(d.defaclacl) given where d.defaclobjtype = 'r' and given.grantee = acl.grantee and d.defaclnamespace in (0, c.relnamespace))";

/** Someone has let it into the floors' schema, which only a backup needs, and so means it to read our tables. */
const IS_FOR_BACKUPS = `exists (select from pg_namespace, aclexplode(nspacl) given where nspname = ${FLOOR_SCHEMA} and given.grantee = acl.grantee)`;

/** Someone other than the owner can log in and have this grantee's rights, so it may be how a host connects. */
const MAY_BE_A_HOST =
  "exists (select from pg_roles r where r.rolcanlogin and not r.rolsuper and r.oid <> c.relowner and pg_has_role(r.oid, acl.grantee, 'usage'))";

/** A query for our tables and the roles that have rights on them which nobody gave on purpose. */
function unaskedGrants(alsoHosts: string): string {
  return `select distinct c.oid::regclass::text as relation, case acl.grantee when 0 then 'public' else acl.grantee::regrole::text end as grantee
from (select c.oid, relacl, relowner, relnamespace from ${OUR_TABLES}) c, aclexplode(c.relacl) acl
where acl.grantee <> c.relowner and case when ${IS_API_ROLE} then true else ${IS_BY_DEFAULT} and not ${IS_FOR_BACKUPS} and (${alsoHosts} or not ${MAY_BE_A_HOST}) end`;
}

/**
 * Takes those rights away. A role that a host may be using keeps them unless `alsoHosts`, which is SQL, says that no
 * other host can be relying on them.
 */
export function revokeUnaskedGrants(alsoHosts: string): string {
  return doBlock(
    "unasked record;",
    `for unasked in ${unaskedGrants(alsoHosts)} loop
  execute format('revoke all on %s from %s', unasked.relation, unasked.grantee);
end loop;`,
  );
}

/** The roles that have such rights now, apart from the one that this host connects as. */
export function* unaskedReaders(query: Query): Task<{ strangers: string[]; mayBeHosts: string[] }> {
  const rolesBy = (alsoHosts: string): Task<Cells[]> =>
    query(`select distinct grantee from (${unaskedGrants(alsoHosts)}) found where grantee = 'public' or not pg_has_role(nullif(grantee, 'public')::regrole, 'usage')
      or (select pg_has_role(relowner, 'usage') from pg_class where oid = relation::regclass)`);
  const all = (yield* rolesBy("true")).flat() as string[];
  const strangers = all.length > 0 ? ((yield* rolesBy("false")).flat() as string[]) : [];
  return { strangers, mayBeHosts: all.filter((role) => !strangers.includes(role)) };
}

/** The roles that someone can log in with, and to which default privileges give the right to read, and no right to write. */
const DEFAULT_READERS = `select acl.grantee::regrole::text from pg_default_acl d, aclexplode(d.defaclacl) acl
where d.defaclobjtype = 'r' and pg_get_userbyid(d.defaclrole) = current_user and acl.grantee <> d.defaclrole
  and d.defaclnamespace in (0, (select oid from pg_namespace where nspname = current_schema()))
  and case when ${IS_API_ROLE} then false else not pg_has_role(acl.grantee, 'pg_read_all_data', 'usage') and exists (
    select from pg_roles r where r.rolcanlogin and not r.rolsuper and r.oid <> d.defaclrole and pg_has_role(r.oid, acl.grantee, 'usage')
  ) end
group by acl.grantee having bool_or(privilege_type = 'SELECT') and not bool_or(privilege_type = 'INSERT') order by 1`;

/** For the first installation, which takes such a role's rights on our tables away. pg_dump fails on a table that it cannot read. */
export function* backupWarnings(query: Query, tables: readonly string[], floorSchema: string): Task<string[]> {
  const roles = (yield* query(DEFAULT_READERS)).flat().join(", ");
  if (!roles) return [];
  const schema = quote(floorSchema);
  const grants = [
    `create schema if not exists ${schema}`,
    `grant usage on schema ${schema} to ${roles}`,
    `grant select on all sequences in schema ${schema} to ${roles}`,
    `alter default privileges in schema ${schema} grant select on sequences to ${roles}`,
    `grant select on ${[...new Set(tables)].map(quote).join(", ")} to ${roles}`,
  ];
  return [
    `${roles} reads new tables by default privileges, and has been kept from ifmatch's, which hold whole rows. So pg_dump now fails as that role. If it makes backups, run:${asScript(grants)}`,
  ];
}
