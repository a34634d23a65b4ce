import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import { indented, SAVE_LOCK } from "./names.js";
import { haveChanged, listOf, NAMING_VARIABLES, type Naming, type Step, THIS_TABLE } from "./naming.js";
import type { TriggerJob } from "./trigger-job.js";
import { type PostgresVersions, postgresVersions } from "./versions.js";

// A parent moves once in a transaction. That is enough, and spares a long chain of tuples. Its *lead* says who wrote it
// last: how far that writer's id is ahead of this transaction's own. It is null if there is no parent to move.

const OWN_XID = "pg_current_xact_id()";
const LEAD = `age(${OWN_XID}::xid)::bigint - age(p.xmin)`;

const VARIABLES = `${NAMING_VARIABLES} "$new" bigint; "$old" bigint; "$hasLeft" boolean; "$locked" bigint; "$cycle" text;`;

/**
 * Sets a lead to 0 if it is that of one of this transaction's savepoints. Only those can be running while their rows are
 * visible, and one that was rolled back has left no row. A frozen row's old id can seem to lie in the future.
 */
const countSavepoints = (lead: string): string => `if ${lead} > 0 then
  begin
    if pg_xact_status((${OWN_XID}::text::bigint + ${lead})::text::xid8) = 'in progress' then ${lead} := 0; end if;
  exception when invalid_parameter_value then null;
  end;
end if;`;

/** The sessions that hold `SAVE_LOCK`. */
const SAVES = `from pg_locks where locktype = 'advisory' and (classid, objid, objsubid) = (${SAVE_LOCK}, 2)`;

/**
 * Takes the parent's lock. A save that holds it may be waiting for this very write, as for a unique value. If this session
 * is the one to find that deadlock, it waits again: the save will find it too, or time out, and can be run again.
 */
const outwaitSaves = (naming: Naming, lock: string): string => `loop
  begin
    ${naming.run(lock)}
    exit;
  exception when deadlock_detected then
    get stacked diagnostics "$cycle" = pg_exception_detail;
    if exists (select ${SAVES} and pid = pg_backend_pid())
      or not exists (select ${SAVES} and pid::text = any(regexp_split_to_array("$cycle", '[^0-9]+'))) then raise; end if;
  end;
end loop;`;

/** Defines the triggers that move a child's parent, and gives what a TRUNCATE must do first. */
export function moveParent({ plan, catalog, steps, define }: TriggerJob): string {
  const { plan: parent, by } = plan.parent as NonNullable<TablePlan["parent"]>;
  const versions = postgresVersions(parent, catalog.of(parent)) as PostgresVersions;
  const column = parent.timestamp as ColumnPlan;
  const versionIn = (naming: Naming): string => `p.${naming.column(column)}`;
  const isParentOf = (naming: Naming, row: string): string =>
    `${listOf(naming, parent.key, "p")} = ${listOf(naming, by, row)}`;
  // The version is set here, and not left to the parent's own trigger, since a trigger before that may skip an update
  // which changes nothing.
  const move = (naming: Naming, where: string): string =>
    naming.run(
      `update ${naming.parentTable} p set ${naming.column(column)} = ${versions.above(versions.rank(versionIn(naming)))} where ${where}`,
    );

  const fits = (naming: Naming): string =>
    versions.kind.is === "random"
      ? `${versionIn(naming)} is null`
      : `${versionIn(naming)}::text = (${versions.above(versions.rank(versionIn(naming)))})::text`;
  // It names the next version only so that it fails if that column has been renamed or retyped.
  const leadOf = (naming: Naming, row: string): string =>
    `${LEAD} from ${naming.parentTable} p where ${isParentOf(naming, row)} and (true or ${fits(naming)}) limit 1`;
  const readLeads: Step = (naming) =>
    [
      `if tg_op <> 'DELETE' then ${naming.read('"$new"', leadOf(naming, naming.new))} end if;`,
      naming.read('"$hasLeft"', haveChanged(naming, by)),
      `if tg_op <> 'INSERT' and "$hasLeft" then ${naming.read('"$old"', leadOf(naming, naming.old))} end if;`,
    ].join("\n");

  const moveOnce = (naming: Naming, lead: string, row: string): string => {
    const lock = `select 1 from ${naming.parentTable} p where ${isParentOf(naming, row)} for no key update`;
    return `${countSavepoints(lead)}
if ${lead} <> 0 then
  ${naming.run(`${lock} skip locked`)}
  get diagnostics "$locked" = row_count;
  if "$locked" = 0 then
    ${indented(indented(outwaitSaves(naming, lock)))}
  end if;
  ${indented(move(naming, isParentOf(naming, row)))}
end if;`;
  };
  const moveBoth: Step = (naming) =>
    `${moveOnce(naming, '"$new"', naming.new)}\n${moveOnce(naming, '"$old"', naming.old)}`;

  const event = "after insert or update or delete";
  define("parent", event, steps.surviving(readLeads, moveBoth), VARIABLES);
  // Policies that are forced on the owner can hide the parent from the function above. This one runs with the writer's rights.
  if (catalog.of(parent).forcesRowSecurity) {
    const ifAllowed: Step = (naming) => {
      const table = naming.nameOfParentTable;
      const mayMove = `has_column_privilege(${table}, ${naming.nameOf(column)}, 'update') and has_table_privilege(${table}, 'select')`;
      return `if not (${mayMove}) then return new; end if;\n${readLeads(naming)}`;
    };
    define("parent_as_user", event, steps.surviving(ifAllowed, moveBoth), VARIABLES);
  }
  return steps.onCurrentNames((naming) => {
    const parents = `select ${listOf(naming, by, "c").slice(1, -1)} from ${THIS_TABLE} c`;
    return move(naming, `p.xmin <> ${OWN_XID}::xid and ${listOf(naming, parent.key, "p")} in (${parents})`);
  });
}
