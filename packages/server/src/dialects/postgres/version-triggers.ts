import { literal } from "../../drizzle/fragments.js";
import type { ColumnPlan } from "../../store/table-plan.js";
import { formatNote } from "../../store/version-kind.js";
import { floorFunctions, NO_FLOOR } from "./floors.js";
import { functionName, indented } from "./names.js";
import { haveChanged, listOf, NAMING_VARIABLES, type Naming, RANK, type Step, THIS_TABLE } from "./naming.js";
import type { TriggerJob } from "./trigger-job.js";
import type { PostgresVersions } from "./versions.js";
import { followsInsert, forWholeStatements, markedWith, ROWS } from "./whole-statements.js";

/** Defines the triggers that move a table's versions, and gives what a TRUNCATE must do first. */
export function keepVersion(job: TriggerJob, versions: PostgresVersions): string {
  const { model, plan, steps, define } = job;
  const column = plan.timestamp as ColumnPlan;
  if (versions.kind.is === "random") {
    const renew: Step = (naming) => naming.set(column, versions.above(""));
    define("version", "before insert or update", steps.surviving(renew), NAMING_VARIABLES);
    return "";
  }
  const { read, raise } = floorFunctions(model);
  const rising: Rising = {
    versions,
    rankIn: (naming, row) => versions.rank(`${row}.${naming.column(column)}`),
    floor: `${read}(${literal(plan.table)})`,
    raiseFloor: `perform ${raise}(${literal(plan.table)}, ${RANK});`,
  };
  keepRising(job, rising);
  keepFloor(job, rising);
  return steps.onCurrentNames(
    (naming) =>
      `${naming.read(RANK, `(select max(${rising.rankIn(naming, "t")}) from ${THIS_TABLE} t)`)}\n${rising.raiseFloor}`,
  );
}

/** The SQL that a rising version's triggers share. */
interface Rising {
  readonly versions: PostgresVersions;
  rankIn(naming: Naming, row: string): string;
  readonly floor: string;
  /** A statement that raises the floor to `RANK`. */
  readonly raiseFloor: string;
}

/** Before a write, puts the version above the row's last one, and above the floor if the key is new to the row. */
function keepRising({ model, plan, steps, define }: TriggerJob, { versions, rankIn, floor, raiseFloor }: Rising): void {
  const { kind } = versions;
  const keepAbove: Step = (naming) => {
    const written = rankIn(naming, naming.new);
    return `if tg_op = 'UPDATE' then
  ${indented(naming.read(RANK, rankIn(naming, naming.old)))}
  ${naming.read('"$is"', haveChanged(naming, plan.key))}
  if "$is" then
    ${raiseFloor}
    ${RANK} := greatest(${RANK}, ${floor});
  end if;
else
  ${RANK} := coalesce(${markedWith(functionName(model, plan, "floor"))}::bigint, ${floor});
end if;
${naming.read('"$is"', `${written} is null or ${written} <= ${naming.rank}`)}
if "$is" then ${naming.set(plan.timestamp as ColumnPlan, versions.above(naming.rank))} end if;`;
  };
  const note = kind.is === "date-text" ? `${formatNote(kind.format)}\n` : "";
  define("version", "before insert or update", note + steps.surviving(keepAbove), `${NAMING_VARIABLES} "$is" boolean;`);
}

/**
 * After a delete, raises the floor. After an insert, looks at it again: the insert may have waited for the delete of its
 * key, and so have read the floor too early. So does a delete whose keys may be back by the time that it raises the floor.
 * A statement's mark is the floor, so that its rows need not each read it.
 */
function keepFloor({ model, plan, steps, define }: TriggerJob, { versions, rankIn, floor, raiseFloor }: Rising): void {
  const name = functionName(model, plan, "floor");
  const lift = (naming: Naming, isWritten: string): string =>
    naming.run(
      `update only ${THIS_TABLE} t set ${naming.column(plan.timestamp as ColumnPlan)} = ${versions.above(naming.rank)} where ${listOf(naming, plan.key, "t")} ${isWritten} and ${rankIn(naming, "t")} <= ${naming.rank}`,
    );
  const follow = (rank: Step, mayBeBack: string, isWritten: Step): string => `${steps.surviving(rank)}
if tg_op = 'DELETE' then
  ${raiseFloor}
  "$lifts" := ${mayBeBack};
else
  "$lifts" := ${RANK} <= ${floor};
end if;
if "$lifts" then
  ${RANK} := ${floor};
  ${indented(steps.onCurrentNames((naming) => lift(naming, isWritten(naming))))}
end if;`;
  const byOperation = (onDelete: string, onInsert: string): string =>
    `if tg_op = 'DELETE' then\n  ${indented(onDelete)}\nelse\n  ${indented(onInsert)}\nend if;`;

  const ofRows = (naming: Naming, aggregate: "min" | "max"): string =>
    naming.read(RANK, `(select ${aggregate}(${rankIn(naming, "r")}) from ${ROWS} r)`);
  const statement = follow(
    (naming) => byOperation(ofRows(naming, "max"), ofRows(naming, "min")),
    followsInsert(name),
    (naming) => `in (select ${listOf(naming, plan.key, "r").slice(1, -1)} from ${ROWS} r)`,
  );
  const ofRow = (naming: Naming, row: string): string => naming.read(RANK, rankIn(naming, row));
  const row = follow(
    (naming) => byOperation(ofRow(naming, naming.old), ofRow(naming, naming.new)),
    "false",
    (naming) => `= ${listOf(naming, plan.key, naming.new)}`,
  );
  const mark = `coalesce(${floor}, ${NO_FLOOR})`;
  const body = `${forWholeStatements(name, mark, statement)}\n${row}`;
  define("floor", "after insert or delete", body, `${NAMING_VARIABLES} "$lifts" boolean;`);
}
