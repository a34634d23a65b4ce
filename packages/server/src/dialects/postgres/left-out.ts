import { literal, quote } from "../../drizzle/fragments.js";
import { LONGEST_LOGGED_VALUE } from "../../store/catalog.js";
import type { Cells, Query } from "../../store/driver.js";
import { LogGap } from "../../store/store.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { columnOf, type PostgresTable } from "./catalog.js";
import { imageOf } from "./images.js";

// A long value that an update has not changed is left out of the log. The image has its hash instead, in this member.
const HASHES = "'$unchanged'";

const hashOf = (text: string): string => `hashtextextended(${text}, 0)::text`;

/** PL/pgSQL that takes such values out of `"$old"`, which has these columns. `"$new"` has the new key. */
export function leaveOutUnchanged(columns: readonly string[]): string {
  return `if tg_op = 'UPDATE' and pg_column_size("$old") > ${8 * LONGEST_LOGGED_VALUE} and "$old" @> "$new" then begin
  "$old" := coalesce((
    select ("$old" - array_agg(key)) || jsonb_build_object(${HASHES}, jsonb_object_agg(key, ${hashOf("value")}))
    from jsonb_each_text("$old") was join jsonb_each_text(${imageOf("new", columns)}) stays using (key, value)
    where octet_length(value) > ${LONGEST_LOGGED_VALUE} and not "$new" ? key having count(*) > 0
  ), "$old");
exception when undefined_column or datatype_mismatch then
  -- A migration has changed a column, and the image stays whole.
end; end if;`;
}

/** SQL for the hash of a column that an entry's image has left out, or else null. */
export const leftOutHash = (column: string): string => `image -> ${HASHES} ->> ${literal(column)}`;

/** Where values that were left out are looked for. `log` and `isRecent` are SQL. */
export interface Holders {
  readonly query: Query;
  readonly plan: TablePlan;
  readonly table: PostgresTable;
  readonly log: string;
  readonly isRecent: string;
}

/** A column's values by their hashes: from the rows that still have them, or from the entries that changed them. */
export function* findLeftOut(
  { query, plan, table, log, isRecent }: Holders,
  column: string,
  hashes: readonly string[],
): Task<Map<string, string>> {
  const keyOf = (image: string): string =>
    plan.key.map(({ name }) => `(${image} ->> ${literal(name)})::${columnOf(table, name).plainType}`).join(", ");
  const entries = `from ${log} where name = ${literal(plan.set.name)} and ${isRecent}`;
  const rows: Cells[] = yield* query(
    `select distinct on (1) ${hashOf("value")}, value from (
       select t.${quote(column)}::text as value from ${plan.table} t
       where (${plan.key.map(({ quoted }) => `t.${quoted}`).join(", ")}) in (select ${keyOf("image")} ${entries} and ${leftOutHash(column)} = any($1::text[]))
       union all select image ->> ${literal(column)} ${entries}
     ) candidates where ${hashOf("value")} = any($1::text[])`,
    [hashes],
  );
  const values = new Map(rows as [string, string][]);
  // A policy hides the row from the host too.
  if (hashes.some((hash) => !values.has(hash))) throw new LogGap();
  return values;
}
