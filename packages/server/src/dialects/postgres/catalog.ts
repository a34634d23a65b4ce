import type { Query } from "../../store/driver.js";
import { checkTable } from "../../store/installation.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";

/** What the database says of the service's tables. */
export interface Catalog {
  /** `plain` has no length or precision: an explicit cast to `varchar(5)` would cut a longer text without a word. */
  readonly types: Map<ColumnPlan, { readonly plain: string; readonly exact: string }>;
  /** The fields of each constraint and unique index, by its name. */
  readonly constraints: Map<TablePlan, Map<string, string[]>>;
}

const TABLES = "unnest($1::text[]) as t(name)";
const columnNames = (relation: string, numbers: string): string =>
  `array(select coalesce(a.attname::text, '') from unnest(${numbers}) as k(n)
   left join pg_attribute a on a.attrelid = ${relation} and a.attnum = k.n)`;

/** Also checks each entity against its table. */
export function* readCatalog(query: Query, plans: Plans): Task<Catalog> {
  const tables = [[...new Set([...plans.values()].map((plan) => plan.table))]];
  const columns = (yield* query(
    `select t.name, attname, format_type(atttypid, -1), format_type(atttypid, atttypmod)
     from ${TABLES} join pg_attribute on attrelid = to_regclass(t.name) where attnum > 0 and not attisdropped`,
    tables,
  )) as [string, string, string, string][];
  const constraints = (yield* query(
    `select t.name, conname::text, ${columnNames("conrelid", "conkey")}, false
     from ${TABLES} join pg_constraint on conrelid = to_regclass(t.name)
     union all
     select t.name, relname::text, ${columnNames("indrelid", "(indkey::int2[])[0:indnkeyatts - 1]")}, indpred is null and indisvalid
     from ${TABLES} join pg_index on indrelid = to_regclass(t.name) join pg_class on pg_class.oid = indexrelid where indisunique`,
    tables,
  )) as [string, string, string[], boolean][];

  const catalog: Catalog = { types: new Map(), constraints: new Map() };
  for (const plan of plans.values()) {
    const own = new Map(
      columns.filter(([table]) => table === plan.table).map(([, name, plain, exact]) => [name, { plain, exact }]),
    );
    const rules = constraints.filter(([table]) => table === plan.table);
    checkTable(
      plan,
      { columns: [...own.keys()], uniques: rules.flatMap(([, , names, isKey]) => (isKey ? [names] : [])) },
      (name) => name,
    );
    for (const column of plan.columns)
      catalog.types.set(column, own.get(column.name) as { plain: string; exact: string });
    catalog.constraints.set(plan, new Map(rules.map(([, name, names]) => [name, plan.fieldsOf(names)])));
  }
  return catalog;
}
