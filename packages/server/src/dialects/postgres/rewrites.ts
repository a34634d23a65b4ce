import { literal } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import type { Inspection, Installed, Meta } from "../../store/installation.js";
import { hasHadJob, isRevised, type Note, noteOf, renewNote, withAncestors } from "../../store/notes.js";
import { markRevised } from "../../store/superseded.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import type { FoundTable } from "./catalog.js";
import { doBlock, familyOf } from "./names.js";
import { emptyLog } from "./script.js";

// ALTER COLUMN … TYPE writes every row anew, and fires no trigger. It shows in the catalogue: the table has a new file,
// and the column has been altered. VACUUM FULL and TRUNCATE do only the first, and a rename or SET NOT NULL only the second.

interface Shape {
  readonly oid: number;
  /** By the oid of the table, and of each partition and heir. */
  readonly files: Readonly<Record<number, number | null>>;
  /** By each column's number. */
  readonly columns: Readonly<Record<number, readonly [alteredBy: string, type: string]>>;
}

const shapeOf = ({ oid, family, columns }: FoundTable): Shape => ({
  oid,
  files: Object.fromEntries(family.map((member) => [member.oid, member.file])),
  columns: Object.fromEntries(columns.map(({ number, alteredBy, type }) => [number, [alteredBy, type]])),
});

const INTEGERS: readonly string[] = ["smallint", "integer", "bigint"];

/** Keys and versions, which are widened to make room, and keep their values. */
const identifyingColumns = (plan: TablePlan, table: FoundTable): unknown[] => [
  ...[...plan.key, ...(plan.parent?.by ?? []), plan.timestamp].map((column) => column?.name),
  ...table.foreignKeys.flatMap(({ from }) => from),
];

/** A column that has been altered while its table has been given a new file, though perhaps by another statement. */
interface Suspect {
  readonly name: string;
  readonly hasNewType: boolean;
}

/** An earlier ifmatch noted no shape. The table is then compared with the triggers that it made. */
function suspectsIn(plan: TablePlan, table: FoundTable, before: Shape | undefined): Suspect[] {
  const identifying = identifyingColumns(plan, table);
  if (!before) {
    return table.columns
      .filter(
        ({ name, type, isNewerThanTriggers }) =>
          isNewerThanTriggers && !(type === "bigint" && identifying.includes(name)),
      )
      .map(({ name }) => ({ name, hasNewType: false }));
  }
  // A restored dump has new numbers throughout.
  if (before.oid !== table.oid) return [];
  if (table.family.every(({ oid, file }) => (before.files[oid] ?? file) === file)) return [];
  return table.columns.flatMap(({ name, number, alteredBy, type }) => {
    const [earlierAlter, earlierType] = before.columns[number] ?? [alteredBy, type];
    const isWidened = INTEGERS.includes(earlierType) && INTEGERS.indexOf(type) > INTEGERS.indexOf(earlierType);
    const isSuspect = earlierAlter !== alteredBy && !(isWidened && identifying.includes(name));
    return isSuspect ? [{ name, hasNewType: type !== earlierType }] : [];
  });
}

/**
 * The transactions that may have rewritten the columns named in $2: the last to alter each, or an earlier one that rebuilt the
 * indexes, since a SET DEFAULT may have followed it.
 */
const REWRITERS = `with altered as (select xmin from pg_attribute where attrelid = $1::text::oid and attname = any($2::text[]::name[]))
select xmin::text from altered union select i.xmin::text from pg_index join pg_class i on i.oid = indexrelid, altered
where indrelid = $1::text::oid and age(i.xmin) > age(altered.xmin) and i.relfilenode <> i.oid`;

function* wasRewritten(query: Query, plan: TablePlan, table: FoundTable, before: Shape | undefined): Task<boolean> {
  const suspects = suspectsIn(plan, table, before);
  if (suspects.length === 0) return false;
  if (suspects.some(({ hasNewType }) => hasNewType) || table.isUnderPolicies) return true;
  const oid = String(table.oid);
  if ((yield* query("select 1 where has_table_privilege($1::text::oid, 'select')", [oid])).length === 0) return true;
  // A rewrite leaves its transaction's id in the rows. VACUUM FULL and CLUSTER keep the ids that they find.
  const rows = yield* query(`select 1 from ${plan.table} t where t.xmin::text in (${REWRITERS}) limit 1`, [
    oid,
    suspects.map(({ name }) => name),
  ]);
  return rows.length > 0;
}

/** The triggers find a renamed column by its number, which a dump does not keep. They have then moved no version. */
function hasLostColumns(
  plan: TablePlan,
  table: FoundTable,
  { shape, key, version = [], by = [] }: Note<Shape>,
): boolean {
  const isGone = (name: string): boolean => !table.columns.some((column) => column.name === name);
  return shape.oid !== table.oid && !!(plan.timestamp ?? plan.parent) && [...key, ...version, ...by].some(isGone);
}

/** A trigger that clients relied on is gone, and no other service's has done its job. */
function wasUnguarded(meta: Meta, model: Installed, plan: TablePlan, { family }: FoundTable): boolean {
  const lacks = (role: string): boolean =>
    !family[0]?.triggers.some(
      (each) => each.function.startsWith("_ifmatch_") && each.function.endsWith(role) && "AO".includes(each.enabled),
    );
  if (plan.timestamp && lacks("_version") && hasHadJob(meta, model, plan, "version")) return true;
  return !!plan.parent && lacks("_parent") && hasHadJob(meta, model, plan, "by");
}

/** What makes up for the writes that no trigger saw, and notes the tables as they are now. */
export function* upkeepOf(
  query: Query,
  meta: Meta,
  model: Installed,
  tables: ReadonlyMap<TablePlan, FoundTable>,
): Task<Pick<Inspection, "missed" | "upkeep">> {
  const missed: TablePlan[] = [];
  const revised: TablePlan[] = [];
  let areCachesStale = false;
  for (const [plan, table] of tables) {
    const note = noteOf<Shape>(meta, model, plan);
    const isRewritten = hasHadJob(meta, model, plan, "key") && (yield* wasRewritten(query, plan, table, note?.shape));
    const isLost = !!note && hasLostColumns(plan, table, note);
    if ((isRewritten && !isRevised(model, note)) || isLost || wasUnguarded(meta, model, plan, table)) missed.push(plan);
    else if (isRewritten) revised.push(plan);
    areCachesStale ||= isRewritten;
  }
  const versioned = [...new Set(missed.flatMap(withAncestors))].filter(({ timestamp }) => timestamp);
  return {
    missed: missed.map(({ table }) => table),
    upkeep: [
      ...(versioned.length > 0 ? [moveAllVersions(versioned)] : []),
      ...revised.map((plan) => markRevised(model, plan)),
      ...(areCachesStale ? emptyLog(model) : []),
      ...[...tables].flatMap(([plan, table]) => renewNote(meta, model, plan, shapeOf(table))),
    ],
  };
}

/** The SQLSTATE for rows that a NOT VALID constraint lets stay, and lets nobody update. */
export const UNMOVABLE = "IFM01";

/**
 * Updates every row, so that our triggers move its version. Where this role owns the table, the application's own triggers
 * and forced policies are put aside meanwhile: to those, nothing has been written.
 */
function moveAllVersions(plans: readonly TablePlan[]): string {
  const tables = plans.map(({ table }) => `${literal(table)}::regclass`);
  const members = tables.map((table) => `(${familyOf(table)})`).join(" union ");
  const updates = plans.map(
    ({ table, timestamp }) => `if row_security_active(${literal(table)}) then raise insufficient_privilege; end if;
update ${table} set ${timestamp?.quoted} = ${timestamp?.quoted};`,
  );
  return doBlock(
    `"$aside" record; "$undo" text[] := '{}'; "$statement" text;`,
    `for "$aside" in
  with owned as (select oid, relforcerowsecurity from pg_class where oid in (${members}) and pg_has_role(relowner, 'usage'))
  select format('alter table only %s disable trigger %I', tgrelid::regclass, tgname) as first,
    format('alter table only %s enable %s trigger %I', tgrelid::regclass, case tgenabled when 'A' then 'always' else '' end, tgname) as last
  from pg_trigger join owned on owned.oid = tgrelid where not tgisinternal and tgenabled in ('A', 'O') and strpos(tgname, '_ifmatch_') = 0
  union all
  select format('alter table only %s no force row level security', oid::regclass), format('alter table only %s force row level security', oid::regclass)
  from owned where relforcerowsecurity
loop
  execute "$aside".first;
  "$undo" := "$undo" || "$aside".last;
end loop;
${updates.join("\n")}
-- A table cannot be altered while it has checks to come.
set constraints all immediate;
foreach "$statement" in array "$undo" loop execute "$statement"; end loop;
exception when check_violation then raise sqlstate '${UNMOVABLE}' using message = sqlerrm;`,
  );
}
