import type { Driver, Query } from "../../store/driver.js";
import { SINCE } from "../../store/superseded.js";
import type { Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { KnownReaches, Reach, Reaches } from "../../store/watch.js";
import { fold } from "./ddl.js";
import { MISSED } from "./missed.js";

const ACTS = "in ('CASCADE', 'SET NULL', 'SET DEFAULT')";

/** A query for a text that stands for the schema. On a server, each watch moves the schema's own version. */
export const SCHEMA_SIZE = "select count(*) || ' ' || total(length(sql)) from sqlite_master";

/** The same for a host. A migration may put every trigger back as it was, and leave only its marks. */
export const REMOTE_SCHEMA: string = `select (${SCHEMA_SIZE}) || ' ' || count(*) from _ifmatch_meta where name glob '${MISSED}*' or name glob '${SINCE}*'`;

/** Cloudflare D1 has tables of its own, and lets no pragma look at them. */
const IS_OPEN_TABLE = "t.type = 'table' and t.name not glob '_cf_*'";

/** Brings `known` up to date, if the schema has changed since it was read. */
export function* refreshReaches(query: Query, plans: Plans, known: KnownReaches, { isRemote }: Driver): Task<Reaches> {
  const [[schema] = []] = yield* query(isRemote ? REMOTE_SCHEMA : "pragma schema_version");
  if (schema === known.schema) return known.reaches;
  if (known.check) yield* known.check(query, schema);
  const triggered = yield* query(
    `select tbl_name from (select * from sqlite_master${isRemote ? "" : " union all select * from sqlite_temp_master"})
     where type = 'trigger' and name not glob '_ifmatch[:_]*'`,
  );
  const references = (yield* query(
    `select k."table", k.on_delete ${ACTS}, case when k.on_update ${ACTS} then k."to" end, t.name,
       case k.on_delete when 'CASCADE' then k."from" end, case when k.on_update ${ACTS} then k."from" end
     from sqlite_master t, pragma_foreign_key_list(t.name) k where ${IS_OPEN_TABLE}`,
  )) as [
    target: string,
    actsOnDelete: number,
    actsOnUpdateOf: string | null,
    holder: string,
    cascading: string | null,
    following: string | null,
  ][];
  const selfAltering = yield* query(
    `select t.name from sqlite_master t, pragma_table_xinfo(t.name) c
     where ${IS_OPEN_TABLE} and t.sql not like 'create virtual%' and c.hidden in (2, 3)
     union all select tbl_name from sqlite_master where type = 'trigger' and name glob '_ifmatch:*:version-update'
     group by tbl_name collate nocase having count(*) > 1`,
  );
  const reachOf = (plan: TablePlan): Reach => {
    const isThisTable = ([table]: readonly unknown[]): boolean => fold(table as string) === fold(plan.set.entity.name);
    const incoming = references.filter(isThisTable);
    const outgoing = references.filter(([, , , holder]) => isThisTable([holder]));
    return {
      hasTriggers: triggered.some(isThisTable),
      altersOtherColumns: selfAltering.some(isThisTable),
      actsOnDelete: incoming.some(([, acts]) => acts),
      actsOnUpdateOf: plan.fieldsOf(incoming.flatMap(([, , column]) => column ?? [])),
      cascadingFields: plan.fieldsOf(outgoing.flatMap(([, , , , column]) => column ?? [])),
      followingFields: plan.fieldsOf(outgoing.flatMap(([, , , , , column]) => column ?? [])),
    };
  };
  known.reaches = new Map([...plans].map(([set, plan]) => [set, reachOf(plan)]));
  known.schema = schema;
  return known.reaches;
}
