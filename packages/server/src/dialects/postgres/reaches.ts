import type { Query } from "../../store/driver.js";
import type { Plans } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { Reach, Reaches } from "../../store/watch.js";
import type { PostgresCatalog } from "./catalog.js";
import { familyOf, TRIGGER_MARK } from "./names.js";

const ACTS = "in ('c', 'n', 'd')";

/** The `tgtype` of BEFORE INSERT OR UPDATE FOR EACH ROW. Of our triggers, only one that keeps a version has it. */
const MOVES_VERSION = 23;

// No index finds the foreign keys that point to a table, so those that act are picked out once.
const REACHES = `with acting as materialized (
  select confrelid, confkey, confdeltype, confupdtype from pg_constraint where confdeltype ${ACTS} or confupdtype ${ACTS}
) select t.name, json_build_object(
  'hasTriggers', exists (select from pg_trigger where tgrelid = any(members) and not tgisinternal and not starts_with(tgname, '${TRIGGER_MARK}_ifmatch_') and not starts_with(tgname, 'zz_ifmatch_'))
    or exists (select from pg_rewrite where ev_class = any(members) and ev_type <> '1'),
  'altersOtherColumns', exists (select from pg_attribute where attrelid = any(members) and attgenerated <> '')
    or exists (select from pg_trigger where tgrelid = any(members) and tgtype = ${MOVES_VERSION} group by tgrelid having count(*) > 1),
  'actsOnDelete', exists (select from acting where confrelid = any(members) and confdeltype ${ACTS}),
  'actsOnUpdateOf', array(select attname from acting join pg_attribute on attrelid = confrelid and attnum = any(confkey)
    where confrelid = any(members) and confupdtype ${ACTS}),
  'cascadingFields', array(select distinct attname from pg_constraint join pg_attribute on attrelid = conrelid and attnum = any(conkey)
    where conrelid = any(members) and confdeltype = 'c'),
  'followingFields', array(select distinct attname from pg_constraint join pg_attribute on attrelid = conrelid and attnum = any(conkey)
    where conrelid = any(members) and confupdtype ${ACTS})
)::text from unnest($1::text[]) as t(name), lateral (select array(${familyOf("to_regclass(t.name)")}) as members) as f`;

/** SQL for a text that changes when one of the tables gains a trigger. A foreign key to a table is a trigger on it too. */
export function schemaMark({ tables }: PostgresCatalog): string {
  const oids = [...tables.values()].map(({ oid }) => oid).join();
  return `(select max(oid)::text from pg_trigger where tgrelid = any('{${oids}}'::oid[]))`;
}

export function* readReaches(query: Query, plans: Plans): Task<Reaches> {
  const found = new Map((yield* query(REACHES, [[...plans.values()].map((plan) => plan.table)])) as [string, string][]);
  return new Map(
    [...plans].map(([set, plan]) => {
      const reach: Reach = JSON.parse(found.get(plan.table) as string);
      const actsOnUpdateOf = plan.fieldsOf(reach.actsOnUpdateOf);
      const cascadingFields = plan.fieldsOf(reach.cascadingFields);
      return [
        set,
        { ...reach, actsOnUpdateOf, cascadingFields, followingFields: plan.fieldsOf(reach.followingFields) },
      ];
    }),
  );
}
