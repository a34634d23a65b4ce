import { literal, quote } from "../../drizzle/fragments.js";
import type { Query } from "../../store/driver.js";
import { type Inspection, type Installed, installedName, type Meta, shortHash } from "../../store/installation.js";
import { hasHadJob, isRevised, noteOf, renewNote } from "../../store/notes.js";
import { markRevised } from "../../store/superseded.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { type SchemaObject, type SqliteCatalog, TRIGGER_PREFIX } from "./catalog.js";
import { fold } from "./ddl.js";
import { logName } from "./log.js";
import { quietUpdate } from "./quiet-update.js";
import { hasMarker } from "./rebuilds.js";
import { emptyLog } from "./script.js";
import { moveParents } from "./triggers.js";
import { versionsOf } from "./versions.js";

// While a table has no triggers, its rows can change and keep their versions. If a copy from before is at hand, the rows
// that differ from it get new ones. Otherwise they all do.

/** Begins a row of `_ifmatch_meta` that a migration leaves for a set whose table it has changed. It names the copy. */
export const MISSED = "missed:";

/** What makes up for the writes that no trigger saw, and notes the tables as they are now. */
export function* upkeepOf(
  query: Query,
  meta: Meta,
  model: Installed,
  catalog: SqliteCatalog,
  schema: readonly SchemaObject[],
): Task<Pick<Inspection, "missed" | "upkeep">> {
  const hasTable = (name: string): boolean => schema.some((each) => each.type === "table" && each.name === name);
  const [missed, moves, marks, notes]: [string[], string[], string[], string[]] = [[], [], [], []];
  // A parent comes before its children, so each table is compared before a child moves its rows.
  for (const [plan, { sql }] of catalog.tables) {
    const [note, shape] = [noteOf<string>(meta, model, plan), shortHash(sql)];
    notes.push(...renewNote(meta, model, plan, shape));
    const mark = `${MISSED}${installedName(model)}:${plan.set.name}`;
    const copy = meta.get(mark);
    if (copy !== undefined) marks.push(`delete from _ifmatch_meta where name = ${literal(mark)}`);
    else if (!wasUnguarded(meta, model, plan, schema)) continue;

    const hasCopy = copy !== undefined && hasTable(copy);
    const isRebuilt = hasCopy ? !hasMarker(schema, plan.set.entity.name) : copy === undefined;
    if (isRebuilt && isRevised(model, note) && note?.shape !== shape) {
      notes.push(markRevised(model, plan));
    } else if (hasCopy) {
      moves.push(...(yield* moveChangedRows(query, plan, catalog, copy)));
    } else {
      moves.push(...moveAllRows(plan, catalog));
      missed.push(plan.table);
    }
  }
  const emptying = marks.length > 0 && hasTable(logName(model)) ? emptyLog(logName(model)) : [];
  return { missed, upkeep: [...asOneStatement(moves), ...emptying, ...marks, ...notes] };
}

/** A trigger that clients relied on is gone, and no other service's has done its job. */
function wasUnguarded(meta: Meta, model: Installed, plan: TablePlan, schema: readonly SchemaObject[]): boolean {
  const lacks = (role: string): boolean =>
    !schema.some(
      ({ name, table }) =>
        name.endsWith(role) && name.startsWith(TRIGGER_PREFIX) && fold(table) === fold(plan.set.entity.name),
    );
  if (plan.timestamp && lacks(":version-update") && hasHadJob(meta, model, plan, "version")) return true;
  return !!plan.parent && lacks(":parent-update") && hasHadJob(meta, model, plan, "by");
}

function moveRows(plan: TablePlan, catalog: SqliteCatalog, where: string): string[] {
  const versions = versionsOf(plan, catalog.of(plan));
  if (!versions) return [];
  const { column, floor, kind } = versions;
  const highest = `max(coalesce(${floor}, 0), coalesce(${versions.rank(column)}, 0))`;
  return quietUpdate(plan, "child", kind.is === "random" ? versions.next : versions.above(highest), where);
}

const moveAllRows = (plan: TablePlan, catalog: SqliteCatalog): string[] => [
  ...(plan.parent ? moveParents(plan.parent.plan, catalog, "1") : []),
  ...moveRows(plan, catalog, "1"),
];

export function* columnsOf(query: Query, table: string): Task<string[]> {
  return (yield* query("select name from pragma_table_xinfo(?)", [table])).map(([name]) => name as string);
}

/** A subquery for the rows that one table has in these columns, and another has not. */
export function onlyIn(table: string, other: string, columns: readonly string[]): string {
  const values = columns.map((name) => `${quote(name)} collate binary as ${quote(name)}`).join(", ");
  return `(select ${values} from ${table} except select ${values} from ${other})`;
}

/** Only the columns that the table and its copy share are compared. */
function* moveChangedRows(query: Query, plan: TablePlan, catalog: SqliteCatalog, copy: string): Task<string[]> {
  const had = (yield* columnsOf(query, copy)).map(fold);
  const common = plan.columns.map(({ name }) => name).filter((name) => had.includes(fold(name)));
  if (common.length === 0) return moveAllRows(plan, catalog);
  const isKept = (columns: readonly ColumnPlan[]): boolean => columns.every(({ name }) => common.includes(name));
  const listOf = (columns: readonly ColumnPlan[]): string => columns.map(({ quoted }) => quoted).join(", ");
  const [changed, gone] = [onlyIn(plan.table, quote(copy), common), onlyIn(quote(copy), plan.table, common)];
  // With a key under another name, it is only known that some row has changed.
  const isAnyChanged = `exists ${changed} or exists ${gone}`;

  const statements: string[] = [];
  if (plan.parent) {
    const { plan: parent, by } = plan.parent;
    const parents = `(${listOf(parent.key)}) in (select ${listOf(by)} from ${changed} union select ${listOf(by)} from ${gone})`;
    statements.push(...moveParents(parent, catalog, isKept(by) ? parents : isAnyChanged));
  }
  const versions = versionsOf(plan, catalog.of(plan));
  if (versions && versions.kind.is !== "random" && isKept([plan.timestamp as ColumnPlan]))
    statements.push(versions.raiseFloor(`(select max(${versions.rank(versions.column)}) from ${gone})`));
  const isChanged = `(${listOf(plan.key)}) in (select ${listOf(plan.key)} from ${changed})`;
  return [...statements, ...moveRows(plan, catalog, isKept(plan.key) ? isChanged : isAnyChanged)];
}

/** As one trigger, because a quiet update's note holds for one statement only. */
function asOneStatement(statements: readonly string[]): string[] {
  if (statements.length === 0) return [];
  return [
    "create view _ifmatch_once as select 1 as go",
    `CREATE TRIGGER _ifmatch_once_run instead of insert on _ifmatch_once\nbegin\n${statements.join(";\n")};\nend`,
    "insert into _ifmatch_once values (1)",
    "drop view _ifmatch_once",
  ];
}
