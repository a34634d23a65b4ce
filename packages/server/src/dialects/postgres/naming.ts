import type { ServiceModel } from "../../define/model.js";
import { literal, quote } from "../../drizzle/fragments.js";
import type { ColumnPlan, Plans, TablePlan } from "../../store/table-plan.js";
import { doBlock, functionName, indented } from "./names.js";

// A migration can rename or retype a column that a trigger names. PL/pgSQL then finds no such column, or keeps a plan for
// the old type for as long as the connection lasts. The application's write must go on, and its version must still move.
//
// So each step of a trigger is written once, for a `Naming`, and rendered twice. It is first tried as installed. If that
// fails, it runs as dynamic SQL on today's names. Those are found by the columns' numbers, which a rename leaves alone,
// and which the installation notes in a comment on one of the table's functions.
//
// A migration can also drop what a step needs, or give it a type that the step cannot work with. The step is then left
// out, with a warning to the writer. A host on the new schema installs triggers that fit.

/** How a trigger's PL/pgSQL reaches tables and columns. The SQL that it gives goes only into `read`, `set` and `run`. */
export interface Naming {
  /** The trigger's rows. */
  readonly old: string;
  readonly new: string;
  /** The value of `RANK`. */
  readonly rank: string;
  /** Quoted, and the table with its schema. */
  column(column: ColumnPlan): string;
  readonly parentTable: string;
  /** PL/pgSQL expressions for those names as values. The column's is not quoted. */
  nameOf(column: ColumnPlan): string;
  readonly nameOfParentTable: string;
  /** Statements. The expression that is read may go on with FROM, as a query of at most one row. */
  read(variable: string, expression: string): string;
  set(column: ColumnPlan, expression: string): string;
  run(statement: string): string;
}

/** What PL/pgSQL raises when a column or table is gone, or has a type that a step was not written for. */
const MISFITS =
  "undefined_column or undefined_table or undefined_function or datatype_mismatch or cannot_coerce or invalid_text_representation or invalid_datetime_format";

const NAMES = '"$names"';
/** A variable for a version's rank. */
export const RANK = '"$rank"';
/** What a function that uses a `Naming` declares. */
export const NAMING_VARIABLES: string = `${NAMES} text[]; ${RANK} bigint; "$value" jsonb;`;

/** A column, or with none, the table itself. */
interface Place {
  readonly plan: TablePlan;
  readonly column: ColumnPlan | undefined;
}

/** All that a table's triggers name. */
function placesOf(plan: TablePlan): Place[] {
  const columnsOf = (of: TablePlan, others: readonly ColumnPlan[]): Place[] =>
    [...new Set([...of.key, ...(of.timestamp ? [of.timestamp] : []), ...others])].map((column) => ({
      plan: of,
      column,
    }));
  const { parent } = plan;
  const above = parent ? [{ plan: parent.plan, column: undefined }, ...columnsOf(parent.plan, [])] : [];
  return [...columnsOf(plan, parent?.by ?? []), ...above];
}

/** A table `w` of the places, numbered by `n`. */
function placesTable(plan: TablePlan): string {
  const rows = placesOf(plan).map(
    (place, at) =>
      `(${at + 1}, ${place.plan === plan}, ${literal(place.plan.table)}, ${place.column ? literal(place.column.name) : "null"})`,
  );
  return `(values ${rows.join(", ")}) w(n, is_own, relation, name)`;
}

const holderOf = (model: ServiceModel, plan: TablePlan): string =>
  quote(functionName(model, plan, plan.timestamp ? "version" : "parent"));

/**
 * SQL for the note as it should be now: the function's oid, and `table:column` in numbers for each place. A restored dump
 * may number the columns anew. Its function then has another oid, and the note counts for nothing.
 */
function freshNote(model: ServiceModel, plan: TablePlan): string {
  return `(select to_regproc(${literal(holderOf(model, plan))})::oid || ' ' || string_agg(to_regclass(w.relation)::oid || ':' || coalesce(attnum, 0), ' ' order by w.n)
from ${placesTable(plan)} left join pg_attribute on attrelid = to_regclass(w.relation) and attname = w.name)`;
}

const storedNote = (model: ServiceModel, plan: TablePlan): string =>
  `obj_description(to_regproc(${literal(holderOf(model, plan))}), 'pg_proc')`;

/** The tables whose triggers name columns. */
export const notedPlans = (plans: Plans): TablePlan[] =>
  [...plans.values()].filter(({ timestamp, parent }) => timestamp || parent);

export const writeNote = (model: ServiceModel, plan: TablePlan): string =>
  doBlock(
    "",
    `execute ${literal(`comment on function ${holderOf(model, plan)}() is `)} || quote_literal(${freshNote(model, plan)});`,
  );

/** SQL that is true if the note is missing or wrong. */
export const isNoteStale = (model: ServiceModel, plan: TablePlan): string =>
  `${storedNote(model, plan)} is distinct from ${freshNote(model, plan)}`;

/** A name that still finds something is kept. So is one that is lost for good, and its step is then left out. */
function findNames(model: ServiceModel, plan: TablePlan): string {
  return `${NAMES} := array(
  select case when w.name is null then coalesce((select oid::regclass::text from pg_class where oid = holder), w.relation)
    else quote_ident(coalesce(
      (select attname::text from pg_attribute where attrelid = holder and attname = w.name),
      (select attname::text from pg_attribute where attrelid = noted and attnum = number and not attisdropped and (w.is_own or holder = noted)),
      w.name)) end
  from ${placesTable(plan)} cross join string_to_array(${storedNote(model, plan)}, ' ') note
    left join lateral (select split_part(note[w.n + 1], ':', 1)::oid as noted, split_part(note[w.n + 1], ':', 2)::int as number) numbers
      on note[1] = to_regproc(${literal(holderOf(model, plan))})::oid::text
    cross join lateral (select case when w.is_own then tg_relid else coalesce(to_regclass(w.relation)::oid, noted) end as holder) found
  order by w.n);`;
}

function asInstalled({ parent }: TablePlan): Naming {
  const parentTable = parent?.plan.table ?? "";
  return {
    old: "old",
    new: "new",
    rank: RANK,
    column: ({ quoted }) => quoted,
    parentTable,
    nameOf: ({ name }) => literal(name),
    nameOfParentTable: literal(parentTable),
    read: (variable, expression) => `${variable} := ${expression};`,
    set: ({ quoted }, expression) => `new.${quoted} := ${expression};`,
    run: (statement) => `${statement.replace(/^select /, "perform ")};`,
  };
}

/** Stands in SQL for the table that fired the trigger. Only `onCurrentNames` knows it. No name can hold a NUL. */
export const THIS_TABLE = "\u00001\u0000";

function asCurrent(plan: TablePlan): Naming {
  const places = placesOf(plan);
  const numberOf = (column: ColumnPlan | undefined): number => places.findIndex((each) => each.column === column) + 1;
  const slot = (column: ColumnPlan | undefined): string => `\0${numberOf(column) + 1}\0`;
  const nameOf = (column: ColumnPlan): string => `(parse_ident(${NAMES}[${numberOf(column)}]))[1]`;
  const execute = (sql: string, into?: string): string => {
    const pieces = sql.replaceAll("%", "%%").split("\0");
    const pattern = pieces.map((piece, at) => (at % 2 === 0 ? piece : `%${piece}$s`)).join("");
    return `execute format(${literal(pattern)}, variadic tg_relid::regclass::text || ${NAMES})${into ? ` into ${into}` : ""} using old, new, ${RANK};`;
  };
  return {
    old: "($1)",
    new: "($2)",
    rank: "$3",
    column: slot,
    parentTable: slot(undefined),
    nameOf,
    nameOfParentTable: `${NAMES}[${numberOf(undefined)}]`,
    read: (variable, expression) => execute(`select ${expression}`, variable),
    set: (column, expression) =>
      `${execute(`select to_jsonb(${expression})`, '"$value"')} new := jsonb_populate_record(new, jsonb_build_object(${nameOf(column)}, "$value"));`,
    run: (statement) => execute(statement),
  };
}

export type Step = (naming: Naming) => string;

/** Renders the steps of one table's triggers. */
export class Steps {
  constructor(
    private readonly model: ServiceModel,
    private readonly plan: TablePlan,
  ) {}

  /**
   * `reads` must name every column that `writes` does, so that it is the one to fail. The writes stay outside the block
   * that catches this, where each would use up a transaction id.
   */
  surviving(reads: Step, writes?: Step): string {
    const [installed, current] = [asInstalled(this.plan), asCurrent(this.plan)];
    const reading = `begin
  ${indented(reads(installed))}
exception when ${MISFITS} then
  ${indented(this.onCurrentNames(reads, "return new;"))}
end;`;
    if (!writes) return reading;
    return `${reading}\nif ${NAMES} is null then\n  ${indented(writes(installed))}\nelse\n  ${indented(writes(current))}\nend if;`;
  }

  /** For a step that is rare, or that names `THIS_TABLE`. `otherwise` runs if it has to be left out. */
  onCurrentNames(step: Step, otherwise: string = ""): string {
    return `${findNames(this.model, this.plan)}
begin
  ${indented(step(asCurrent(this.plan)))}
exception when ${MISFITS} then
  raise warning 'The ifmatch trigger % no longer fits its table, and has moved no version: %', tg_name, sqlerrm; ${otherwise}
end;`;
  }
}

export const listOf = (naming: Naming, columns: readonly ColumnPlan[], row: string): string =>
  `(${columns.map((column) => `${row}.${naming.column(column)}`).join(", ")})`;

export const haveChanged = (naming: Naming, columns: readonly ColumnPlan[]): string =>
  `${listOf(naming, columns, naming.new)} is distinct from ${listOf(naming, columns, naming.old)}`;
