import { literal } from "../../drizzle/fragments.js";
import type { TablePlan } from "../../store/table-plan.js";
import type { OwnTrigger, SqliteTable } from "./catalog.js";
import { fold } from "./ddl.js";
// A trigger cannot assign to the row that is being written, so ours move a version with an UPDATE of their own. That
// would fire the application's update triggers for a write that it never made, and before those for the write that it did
// make, which corrupts a full-text index. So the UPDATE is announced in `_ifmatch_scratch`, and a *shield* trigger that
// fires first ends it with RAISE(IGNORE): the row stays written, and the triggers behind the shield do not run.

export const SCRATCH_TABLE = "_ifmatch_scratch";
export const SCRATCH_DDL: string = `create table if not exists ${SCRATCH_TABLE} (name text not null, value)`;

/** `own`: the row itself was just written. `child`: a composition's child was, so the row's triggers have not run at all. */
export type Cause = "own" | "child";

const noteFor = (plan: TablePlan, cause: Cause): string => literal(`${cause}:${fold(plan.set.entity.name)}`);

/** The statements that set a version without the application's AFTER triggers seeing it: one UPDATE for each test. */
export function quietUpdate(plan: TablePlan, cause: Cause, version: string, ...tests: string[]): string[] {
  return [
    `insert into ${SCRATCH_TABLE} values (${noteFor(plan, cause)}, julianday('now'))`,
    ...tests.map((where) => `update ${plan.table} set ${plan.timestamp?.quoted} = ${version} where ${where}`),
    `delete from ${SCRATCH_TABLE} where rowid = (select max(rowid) from ${SCRATCH_TABLE} where name = ${noteFor(plan, cause)})`,
  ];
}

/** 'now' stands still during a statement. So a note that RAISE(FAIL) has left behind counts for no later one. */
export function isQuietUpdate(plan: TablePlan, causes: readonly Cause[]): string {
  const notes = causes.map((cause) => `name = ${noteFor(plan, cause)}`).join(" or ");
  return `exists (select 1 from ${SCRATCH_TABLE} where (${notes}) and value = julianday('now'))`;
}

/** The application's triggers that an UPDATE of the version alone would fire. */
export function firedByVersion(plan: TablePlan, { triggers }: SqliteTable): OwnTrigger[] {
  const version = plan.timestamp && fold(plan.timestamp.name);
  return triggers.filter(
    ({ event, columns }) => version && event === "update" && (columns.length === 0 || columns.includes(version)),
  );
}

/**
 * Where our triggers must stand among the application's AFTER triggers.
 *
 * | The table's full-text index                                       | Ours fire | Their triggers see our UPDATE       |
 * | ----------------------------------------------------------------- | --------- | ----------------------------------- |
 * | There is none, or AFTER triggers keep it, as FTS5's manual has it | `first`   | No: the shield hides it             |
 * | A BEFORE trigger takes the row out, as FTS4's manual has it       | `last`    | Yes, so that they put the row back  |
 * | It has the version column in it                                   | `last`    | Yes, so that they index the new one |
 */
export function placeOf(plan: TablePlan, table: SqliteTable): "first" | "last" {
  const mustSee = ({ keepsIndex, isBefore, body }: OwnTrigger): boolean =>
    keepsIndex && (isBefore || body.includes(fold(plan.timestamp?.name ?? "")));
  return firedByVersion(plan, table).some(mustSee) ? "last" : "first";
}
