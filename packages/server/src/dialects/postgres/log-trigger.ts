import { literal, quote } from "../../drizzle/fragments.js";
import { loggedColumns } from "../../store/catalog.js";
import { IMAGES, imageOf, looseImageOf, takeImages } from "./images.js";
import { leaveOutUnchanged } from "./left-out.js";
import { functionName, logName, NONCE, NOW_MS } from "./names.js";
import type { TriggerJob } from "./trigger-job.js";
import { forWholeStatements, ROWS } from "./whole-statements.js";

/** Past this, a TRUNCATE logs no rows, and clients download afresh. */
const MAX_TRUNCATED_ROWS = 10_000;

/** The time in microseconds, as the log's default has it, without the cost of `numeric`. */
const QUICK_MICROS = "(date_part('epoch', clock_timestamp()) * 1000000)::bigint";

/** A statement on the table that fired the trigger, whose name goes between the two parts. */
const onThisTable = (before: string, after: string): string =>
  `execute ${literal(`${before} `)} || tg_relid::regclass || ${literal(` ${after}`)}`;

/** Defines the trigger that logs a table's writes, and gives what a TRUNCATE must do first. */
export function logWrites({ model, plan, catalog, define }: TriggerJob): string {
  const [key, kept] = [plan.key.map(({ name }) => name), loggedColumns(plan, catalog.of(plan), (name) => name)];
  const log = quote(logName(model));
  const insert = `insert into ${log} (name, is_old, is_gone, image)`;
  const set = literal(plan.set.name);

  const logAll = (isGone: boolean, image: string): string =>
    `insert into ${log} (seq, at, nonce, name, is_old, is_gone, image)
    select ${QUICK_MICROS}, "$at", "$nonce" + row_number() over (), ${set}, ${isGone}, ${isGone}, ${image} from ${ROWS} r;`;
  const logRows = (isGone: boolean, columns: readonly string[]): string => `begin
    perform ${imageOf("r", columns)} from ${ROWS} r limit 0;
  exception when undefined_column then
    "$isLoose" := true;
  end;
  if "$isLoose" then
    ${logAll(isGone, looseImageOf("r.*", columns))}
  else
    ${logAll(isGone, imageOf("r", columns))}
  end if;`;
  const statement = `"$at" := ${NOW_MS};
"$nonce" := ${NONCE};
if tg_op = 'DELETE' then
  ${logRows(true, kept)}
else
  ${logRows(false, key)}
end if;`;

  const body = `${forWholeStatements(functionName(model, plan, "log"), "'on'::text", statement)}
${takeImages([
  ["old", kept],
  ["new", key],
])}
${kept.length > key.length ? `${leaveOutUnchanged(kept)}\n` : ""}if tg_op <> 'INSERT' then ${insert} values (${set}, true, not coalesce("$old" @> "$new", false), "$old"); end if;
if tg_op <> 'DELETE' and not coalesce("$old" @> "$new", false) then ${insert} values (${set}, false, false, "$new"); end if;`;
  define(
    "log",
    "after insert or update or delete",
    body,
    `${IMAGES} "$at" bigint; "$nonce" bigint; "$isLoose" boolean;`,
  );

  // An entry with no image says that the log cannot tell what has changed.
  return `${onThisTable("select count(*) from (select from", `limit ${MAX_TRUNCATED_ROWS + 1}) t`)} into "$count";
begin
  if "$count" > ${MAX_TRUNCATED_ROWS} or row_security_active(tg_relid) then raise program_limit_exceeded; end if;
  ${onThisTable(`${insert} select ${set}, true, true, ${imageOf("t", kept)} from`, "t")};
exception when program_limit_exceeded or undefined_column then
  ${insert} values (${set}, true, true, null);
-- The log has been removed, since no release syncs any more.
when undefined_table then null;
end;`;
}
