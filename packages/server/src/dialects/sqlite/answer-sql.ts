import { typeOf } from "../../drizzle/columns.js";
import { literal } from "../../drizzle/fragments.js";
import type { AnswerSql } from "../../store/plan/ending.js";
import type { PlanAccess } from "../../store/plan/sql-plan.js";
import { unsafeInteger } from "../../store/row-reader.js";
import { join } from "../../store/statement.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import { sizeOfRow } from "./bounded.js";
import { countsSeconds } from "./codec.js";
import { SCRATCH_TABLE } from "./quiet-update.js";
import { millisecondsOf } from "./versions.js";

/** What the names of a plan's rows in `_ifmatch_scratch` begin with. None of them is committed. */
export const NOTE = "plan ";
const ANSWER = literal(`${NOTE}answer`);

/** The rows are gathered in notes, since a statement has few parameters on some servers. `onNote` is told of that. */
export function sqliteAnswerSql(access: PlanAccess, onNote: () => void): AnswerSql {
  return {
    encoded: (plan, column) => encode(access, plan, column),
    listed: (cells) =>
      join(
        cells.map((cell, at) => `(${at > 0 ? "',' || " : ""}coalesce(${cell}, 'null'))`),
        "||",
      ),
    sizeOf: (_, reader) => sizeOfRow(reader),
    known: (rows) => (params) => {
      params.push(JSON.stringify([...rows]));
      return "select value ->> 0, 0, value ->> 1 from json_each(?)";
    },
    *joined(selects, check) {
      onNote();
      for (const select of selects) {
        const params: unknown[] = [];
        const rows = `with "$answer"(at, size, json) as (${select(params)})`;
        const note = `select ${ANSWER}, json_array(at, size, json || '') from "$answer"`;
        yield* access.writeLater(`insert into ${SCRATCH_TABLE} ${rows} ${note}`, params);
      }
      const notes = `select value from ${SCRATCH_TABLE} where name = ${ANSWER} order by value ->> 0`;
      const isInOrder = check("count(*)", "total(value ->> 1)");
      return () => `(select case when ${isInOrder} then group_concat(value ->> 2, ',') end from (${notes}))`;
    },
  };
}

/** Any value as JSON. `quote` keeps all of a real's digits. */
const asItIs = (value: string): string =>
  `case typeof(${value}) when 'real' then replace(quote(${value}), 'Inf', '9e999') when 'blob' then null else json_quote(${value}) end`;

/** What codec.ts and then `encodeValue` would make of the column. */
function encode({ guards }: PlanAccess, plan: TablePlan, { field, qualified: value }: ColumnPlan): string | undefined {
  const type = typeOf(field.column).is;
  switch (field.stored.kind) {
    case "boolean":
      return `case ${value} = 1 when 1 then 'true' when 0 then 'false' end`;
    case "string":
      return type === "text" ? asItIs(value) : undefined;
    case "bigint":
      return `'["i","' || cast(${value} as text) || '"]'`;
    case "date":
      return `case typeof(${value}) when 'text' then ${millisecondsOf(value)} else cast(${value} * ${countsSeconds(field) ? 1000 : 1} as integer) end`;
    case "number": {
      if (type !== "integer") return asItIs(value);
      // Such a row could be stored, and then not be read.
      const isSafe = `typeof(${value}) <> 'integer' or ${value} between ${Number.MIN_SAFE_INTEGER} and ${Number.MAX_SAFE_INTEGER}`;
      return `case when ${guards.holds(isSafe, () => unsafeInteger(plan.set.entity.entityName, field))} then ${asItIs(value)} end`;
    }
    default:
      return undefined;
  }
}
