import { literal, quote } from "../../drizzle/fragments.js";
import { LONGEST_LOGGED_VALUE } from "../../store/catalog.js";
import type { TablePlan } from "../../store/table-plan.js";
import { affinityOf, declaredTypeOf } from "./affinity.js";
import type { SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
import { isRow } from "./trigger-parts.js";

// A long value that an update has not changed is left out of the log. Its slot holds this mark.
const MARK = `x'${Buffer.from("\0ifmatch: as it is next\0").toString("hex")}'`;

/** Whether a column is neither in the key nor of a type whose values are all short. */
export function mayBeLeftOut(plan: TablePlan, table: SqliteTable, column: string): boolean {
  if (plan.key.some(({ name }) => fold(name) === fold(column))) return false;
  const affinity = affinityOf(declaredTypeOf(table, column));
  return affinity !== "integer" && affinity !== "real";
}

/** What an update's trigger logs of a column. It looks at the stored row, which an earlier trigger may have written since. */
export function unlessUnchanged(plan: TablePlan, column: string): string {
  const [stored, old] = [quote(column), `old.${quote(column)}`];
  const isUnchanged = `exists (select 1 from ${plan.table} where ${isRow(plan, "old")} and ${stored} is ${old} collate binary)`;
  return `case when length(${old}) > ${LONGEST_LOGGED_VALUE} and ${isUnchanged} then ${MARK} else ${old} end`;
}

/** SQL for a slot's value in the entry named `log`, with one that was left out found again. No entry before `firstSeq` is asked for. */
export function restored(plan: TablePlan, logTable: string, slot: string, column: string, firstSeq: number): string {
  const keySlots = plan.key.map((_, at) => `c${at}`);
  // One pass over the log gives each entry the next one of its row that has the value. It runs only if a mark is met.
  const holders = `select seq, min(case when ${slot} is not ${MARK} then seq end) over (partition by ${keySlots.join(", ")} order by seq desc) as holder
    from ${logTable} where seq >= ${firstSeq} and name = ${literal(plan.set.name)} and is_old`;
  const holder = `(select holder from (${holders}) holders where holders.seq = log.seq)`;
  const isThisRow = plan.key.map(({ quoted }, at) => `kept.${quoted} = log.c${at}`).join(" and ");
  return `case when log.${slot} is ${MARK} then coalesce(
    (select later.${slot} from ${logTable} later where later.seq = ${holder}),
    (select kept.${quote(column)} from main.${plan.table} kept where ${isThisRow})
  ) else log.${slot} end`;
}
