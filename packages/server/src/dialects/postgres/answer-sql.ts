import { kindOf, typeOf } from "../../drizzle/columns.js";
import type { AnswerSql } from "../../store/plan/ending.js";
import type { PlanAccess } from "../../store/plan/sql-plan.js";
import { unsafeInteger } from "../../store/row-reader.js";
import { type ColumnPlan, cellOf, type TablePlan } from "../../store/table-plan.js";
import { sizeOfRow } from "./bounded.js";
import { columnOf, type PostgresTable } from "./catalog.js";
import { hasMicroseconds } from "./codec.js";
import { formOf } from "./selection.js";

const SETTING = "'ifmatch.answer'";

export function postgresAnswerSql(access: PlanAccess<PostgresTable>, mayHaveOtherRole: () => boolean): AnswerSql {
  const { catalog } = access.hosted;
  return {
    encoded(plan, column) {
      const { plainType } = columnOf(catalog.of(plan), column.name);
      const isText = column.selected && formOf(column.field.column) !== "parsed";
      return isText ? encode(access, plan, column, plainType) : undefined;
    },
    listed: (cells) => `array_to_string(array[${cells.join(", ")}], ',', 'null')`,
    sizeOf: (plan, reader) => sizeOfRow(reader, catalog.of(plan)),
    known: (rows) => (params) =>
      `select at, 0, json from unnest($${params.push([...rows.keys()])}::int[], $${params.push([...rows.values()])}::text[]) as known(at, json)`,
    *joined(selects, check) {
      const all = (params: unknown[]): string =>
        `(select string_agg(json, ',' order by at) from (${selects.map((select) => select(params)).join(" union all ")})
          as "$answer"(at, size, json) having ${check("count(*)", "sum(size)")})`;
      if (!mayHaveOtherRole()) return all;
      // The rows are read as the caller, and the receipt is written as the host.
      const params: unknown[] = [];
      yield* access.writeLater(`select length(set_config(${SETTING}, ${all(params)}, true))`, params);
      return () => `current_setting(${SETTING})`;
    },
  };
}

const NUMBERS = /^(smallint|integer|bigint|real|double precision|numeric)$/;

/** What codec.ts and then `encodeValue` would make of the column. It is null for null. */
function encode({ guards }: PlanAccess, plan: TablePlan, column: ColumnPlan, plainType: string): string | undefined {
  const { field, qualified: value } = column;
  const [type, kind, text] = [typeOf(field.column), kindOf(field.column), cellOf(column)];
  if (type.is === "timestamp" || type.is === "day") {
    if (!/^(timestamp with(out)? time zone|date)$/.test(plainType)) return undefined;
    if (kind === "date") return encodeDate(value, hasMicroseconds(field, plan.set));
    const hasZone = plainType === "timestamp with time zone";
    if (hasZone !== (type.is === "timestamp" && type.hasTimeZone)) return undefined;
    const written = `replace(to_json(${value}${hasZone ? " at time zone 'UTC'" : ""})::text, 'T', ' ')`;
    return hasZone ? `regexp_replace(${written}, '([0-9])( BC)?"$', E'\\\\1+00\\\\2"')` : written;
  }
  if (kind === "string") return `to_json(${text}::text)::text`;
  if (kind === "boolean") return text;
  if (!NUMBERS.test(plainType)) return undefined;
  if (kind === "bigint") return `'["i","' || ${text} || '"]'`;
  if (kind !== "number") return undefined;
  if (type.is !== "integer") return `case when ${text} ~ '[0-9]' then ${text} else '["n","' || ${text} || '"]' end`;
  if (plainType === "smallint" || plainType === "integer") return text;
  // Such a row could be stored, and then not be read.
  const isSafe = `${value} is null or ${value} between ${Number.MIN_SAFE_INTEGER} and ${Number.MAX_SAFE_INTEGER}`;
  return `case when ${guards.holds(isSafe, () => unsafeInteger(plan.set.entity.entityName, field))} then ${text} end`;
}

/** Milliseconds, with the microseconds if there are any or if they are `always` kept. */
function encodeDate(value: string, always: boolean): string {
  const time = `floor(extract(epoch from ${value}) * 1000)`;
  const micros = `date_part('microseconds', ${value})::int % 1000`;
  const withMicros = `concat('["d",', ${time}, ',', ${micros}, ']')`;
  const finite = always ? withMicros : `case ${micros} when 0 then ${time}::text else ${withMicros} end`;
  return `case when isfinite(${value}) then ${finite} else replace(${value}::text, 'infinity', '8640000000000000') end`;
}
