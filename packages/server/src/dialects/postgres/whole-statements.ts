import { literal } from "../../drizzle/fragments.js";
import { shortHash } from "../../store/installation.js";
import { indented } from "./names.js";

// A function that follows inserts and deletes can take all of a statement's rows at once, at a fraction of the cost. But a
// statement's triggers do not fire for logical replication, nor for a write through a table that this one later joins as
// a partition or an heir. So the function has both kinds of trigger. Before a statement it sets a *mark*, a setting of the
// transaction, and its row trigger fires only while that is not set. A nested statement clears the mark early, and
// the rest of the rows are then followed twice, which does no harm.
//
// A table that has a parent or heirs already keeps to row triggers, since a foreign one among them could give no rows.

/** The statement's new rows after an insert, and its old rows after a delete. */
export const ROWS = '"$rows"';

/** One of the triggers that call a function. */
export interface Firing {
  /** What its name has after the function's. */
  readonly suffix: string;
  readonly event: string;
  /** What follows the table's name in CREATE TRIGGER. */
  readonly clauses: string;
}

const markOf = (name: string): string => `ifmatch.whole_${shortHash(name)}`;

/** What an insert leaves in place of its mark. A delete leaves an empty text. */
const INSERTED = "'inserted'";

const settingOf = (name: string): string => `current_setting('${markOf(name)}', true)`;

/** SQL that is true after a delete if an insert into its table has ended meanwhile: a nested one, or a part of its statement. */
export const followsInsert = (name: string): string => `${settingOf(name)} = ${INSERTED}`;

/** SQL for the text that a function has marked the running statement with, or else null. */
export const markedWith = (name: string): string => `nullif(nullif(${settingOf(name)}, ''), ${INSERTED})`;

/** The triggers of a function that can take whole statements, in place of the one for each row that has `event`. */
export function wholeStatementFirings(name: string, event: string): Firing[] {
  return [
    { suffix: "_begin", event: "before insert or delete", clauses: "for each statement" },
    { suffix: "_insert", event: "after insert", clauses: `referencing new table as ${ROWS} for each statement` },
    { suffix: "_delete", event: "after delete", clauses: `referencing old table as ${ROWS} for each statement` },
    { suffix: "_rows", event: "after insert or delete", clauses: `for each row when (${markedWith(name)} is null)` },
    ...(event.includes("update") ? [{ suffix: "_update", event: "after update", clauses: "for each row" }] : []),
  ];
}

/** PL/pgSQL for the top of such a function. `mark` is an expression that is never null or empty. */
export function forWholeStatements(name: string, mark: string, afterStatement: string): string {
  return `if tg_level = 'STATEMENT' then
  if tg_when = 'BEFORE' then
    execute ${literal(`set local ${markOf(name)} = `)} || quote_literal(${mark});
    return null;
  end if;
  ${indented(afterStatement)}
  if tg_op = 'INSERT' then set local ${markOf(name)} = ${INSERTED}; else set local ${markOf(name)} = ''; end if;
  return null;
end if;`;
}
