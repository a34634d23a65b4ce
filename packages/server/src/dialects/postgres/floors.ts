import type { ServiceModel } from "../../define/model.js";
import { typeOf } from "../../drizzle/columns.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { Catalog } from "../../store/catalog.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import type { RisingVersion } from "../../store/version-kind.js";
import { doBlock, dollarQuoted, NOW_MS, prefixOf } from "./names.js";
// A table's floor is the highest version that a row had when it left the table. A new row starts above it.
//
// Each floor is a sequence, because a sequence stands outside transactions: unrelated writers never meet in it, and a
// REPEATABLE READ insert sees a delete that its snapshot does not. The sequences have a schema of their own, since
// drizzle-kit drops any that it finds beside the application's. A host that cannot have that schema keeps floors as rows
// of `_ifmatch_floors`, which in any case lists the tables and holds what they began with. It also has a copy of each
// counter's floor, for a dump that leaves our schema out. A version that is a time needs none: the clock is above it.

/** SQL for the name of that schema. */
export const FLOOR_SCHEMA = "('_ifmatch_' || current_schema())::name";

const sequenceName = (table: string): string =>
  `format('%I.%I', ${FLOOR_SCHEMA}, 'floor_' || left(encode(sha256(convert_to(${table}, 'UTF8')), 'hex'), 8))`;

/** SQL for a table's sequence. It is null if there is none that this role may use. */
export const sequenceOf = (table: string): string =>
  `(select s from to_regclass(case when has_schema_privilege(to_regnamespace(quote_ident(${FLOOR_SCHEMA})), 'usage') then ${sequenceName(table)} end) s where has_sequence_privilege(s, 'update'))`;

/** Lower than any version. */
export const NO_FLOOR = "-4611686018427387904";

export interface FloorFunctions {
  /** Their quoted names. Both take a table's quoted name, and `raise` a version's rank too. */
  readonly read: string;
  readonly raise: string;
}

export function floorFunctions(model: ServiceModel): FloorFunctions {
  const prefix = prefixOf(model);
  return { read: quote(`${prefix}floor`), raise: quote(`${prefix}raise`) };
}

const READ = `
begin
  return greatest(pg_sequence_last_value(${sequenceOf("$1")}), (select max(f.floor) from _ifmatch_floors f where f.name = $1));
end
`;

const RAISE = `
declare counter regclass := ${sequenceOf("$1")};
begin
  -- Serializable writers would fail each other by the copy.
  if counter is null or ($2 < 1e9 and current_setting('transaction_isolation') <> 'serializable') then
    insert into _ifmatch_floors (name, floor) select $1, $2 where $2 > coalesce((select max(f.floor) from _ifmatch_floors f where f.name = $1), $2 - 1);
  end if;
  if counter is not null and $2 > coalesce(pg_sequence_last_value(counter), $2 - 1) then
    -- Two writers must not pass each other between the look and the setting. Rolling this block back frees the lock at
    -- once, and leaves the sequence set.
    begin
      perform pg_advisory_xact_lock(hashtext('_ifmatch_floors'), counter::oid::int);
      perform setval(counter, greatest($2, pg_sequence_last_value(counter)));
      raise sqlstate 'IFM00';
    exception when sqlstate 'IFM00' then null;
    end;
  end if;
end
`;

/** From nothing or from format 1, whose triggers, if another service still has them, go on working. */
export const FLOORS_DDL: readonly string[] = [
  "create table if not exists _ifmatch_floors (name text not null, floor bigint not null)",
  "alter table _ifmatch_floors drop column if exists id, replica identity full",
  "create index if not exists _ifmatch_floors_highest on _ifmatch_floors (name, floor)",
];

export function floorStatements(model: ServiceModel, plans: Plans, catalog: Catalog): string[] {
  const { read, raise } = floorFunctions(model);
  return [
    `create or replace function ${read}(text) returns bigint language plpgsql as ${dollarQuoted(READ)}`,
    `create or replace function ${raise}(text, bigint) returns void language plpgsql as ${dollarQuoted(RAISE)}`,
    ...risingPlans(plans, catalog).flatMap((plan) => [
      adoptFloor(model, plan, catalog.of(plan).version as RisingVersion),
      createSequence(plan),
    ]),
  ];
}

export const risingPlans = (plans: Plans, catalog: Catalog): TablePlan[] =>
  [...plans.values()].filter((plan) => (catalog.of(plan).version?.is ?? "random") !== "random");

/**
 * Floors go by the table's name, so a renamed table must take its old name's with it. Our triggers on the table still
 * have that name in them. If they were dropped, the floor of any table that is gone will do, if it is of this kind.
 */
function adoptFloor(model: ServiceModel, plan: TablePlan, kind: RisingVersion): string {
  const name = literal(plan.table);
  const now = kind.is === "epoch" ? `${NOW_MS} / ${kind.tick}` : NOW_MS;
  const type = typeOf((plan.timestamp as ColumnPlan).field.column);
  const isOfThisKind =
    kind.is === "counter"
      ? `< ${type.is === "integer" && type.bits === 16 ? "1e4" : "1e9"}`
      : `between ${now} / 2 and ${now} * 2`;
  return `with sources as materialized (
  select distinct (select prosrc from pg_proc where oid = tgfoid and proname like '\\_ifmatch\\_%\\_floor') from pg_trigger where tgrelid = to_regclass(${name})
)
insert into _ifmatch_floors (name, floor) select ${name}, coalesce(max(floor), ${NO_FLOOR})
from (
  select name, name = ${name} or exists (select from sources where strpos(prosrc, chr(39) || replace(name, chr(39), repeat(chr(39), 2)) || chr(39)) > 0) as is_own
  from _ifmatch_floors group by name offset 0
) as f, lateral (select case when is_own or to_regclass(name) is null then ${floorFunctions(model).read}(name) end as floor offset 0) as found
where is_own or (floor ${isOfThisKind} and not exists (select from _ifmatch_floors where name = ${name}))`;
}

export function createSequence(plan: TablePlan): string {
  return doBlock(
    "",
    `if to_regnamespace(quote_ident(${FLOOR_SCHEMA})) is null then execute format('create schema %I', ${FLOOR_SCHEMA}); end if;
execute format('create sequence if not exists %s minvalue ${NO_FLOOR}', ${sequenceName(literal(plan.table))});
exception when insufficient_privilege then null;`,
  );
}

/** For tables that have had triggers, in a database that has none of the sequences. */
export function lostFloorWarnings(schema: string, plans: readonly TablePlan[]): string[] {
  if (plans.length === 0) return [];
  return [
    `The schema ${schema} had none of its sequences, as after a restore of "pg_dump -n". If a row of ${plans.map(({ table }) => table).join(", ")} was deleted in a serializable transaction or under an earlier ifmatch, and its key is used again, an edit of the old row can overwrite the new one. Add -n ${schema} to the dump.`,
  ];
}
