import { type Effects, encodeValue, PARENT_VERSION, type Row } from "#protocol";
import type { SetModel } from "../../define/model.js";
import { literal } from "../../drizzle/fragments.js";
import { Budget, leastBytesOfRow } from "../budget.js";
import type { Cells, Fragment, SqlText } from "../driver.js";
import { needsTransaction } from "../only-batches.js";
import type { RowReader } from "../row-reader.js";
import type { Statement } from "../statement.js";
import type { Found } from "../store.js";
import type { ColumnPlan, TablePlan } from "../table-plan.js";
import type { Later, Task } from "../task.js";
import { inParts } from "./by-keys.js";
import { type Ended, type Ending, isNewKey, type RowsToAnswer } from "./plan.js";
import type { PlanAccess } from "./sql-plan.js";

/** Makes a select that gives some of an answer's rows: each one's position, its size in bytes, and its JSON. */
export type AnswerRows = Fragment;

/** Gives SQL that fails unless the count and the size of an answer's rows, which are SQL, are in order. */
export type Check = (count: string, size: string) => string;

/** What differs between the databases in putting an answer together. */
export interface AnswerSql {
  /** SQL for a column's value as JSON text, in the protocol's encoding, or null. Undefined if only JavaScript can make that. */
  encoded(plan: TablePlan, column: ColumnPlan): string | undefined;
  /** SQL for such texts with commas between them. */
  listed(cells: readonly string[]): string;
  /** SQL for the bytes of a row's cells that have no fixed size. */
  sizeOf(plan: TablePlan, reader: RowReader): string;
  /** The rows that need no reading. */
  known(rows: ReadonlyMap<number, string>): AnswerRows;
  /** Gives SQL for the JSON of all the rows, in order and with commas between them. That may be run in the host's role. */
  joined(rows: readonly AnswerRows[], check: Check): Task<Fragment>;
}

function encoded(sql: AnswerSql, plan: TablePlan, field: string): string | undefined {
  if (field !== PARENT_VERSION) return sql.encoded(plan, plan.column(field));
  const parent = plan.parent?.plan as TablePlan;
  const version = sql.encoded(parent, parent.timestamp as ColumnPlan);
  return version && `(select ${version} from ${parent.table} where ${plan.matchesParent(plan.table)})`;
}

export const canKeep = (sql: AnswerSql, plan: TablePlan, field: string): boolean => !!encoded(sql, plan, field);

type Place = RowsToAnswer["rows"][number];

/** Rows of one group whose keys go in one statement. */
interface Part {
  readonly group: RowsToAnswer;
  readonly plan: TablePlan;
  readonly reader: RowReader;
  readonly rows: readonly Place[];
  /** The key fields that SQL cannot encode. Their JSON is sent along. */
  readonly given: readonly string[];
}

/** The effects of an answer that names only the sets which are out of date, up to the list of those. */
const STALE_OPENING = `"effects":${JSON.stringify({ rows: { layouts: [], rows: [] }, before: [], stale: [] } satisfies Effects).slice(0, -2)}`;

/** Adds the statements that end a plan, all but the commit. */
export function* endPlan(access: PlanAccess, sql: AnswerSql, ending: Ending): Task<Later<Ended>> {
  const { hosted, guards, receipts, writeLater, writeAsHost } = access;
  const parts = ending.groups.flatMap((group) => partsOf(access, sql, group));
  const selects = parts.map((part) => answerRows(access, sql, part, ending));
  if (ending.knownRows.size > 0) selects.push(sql.known(ending.knownRows));
  const rows = selects.length > 0 ? yield* sql.joined(selects, checkOf(access, parts, ending)) : (): string => "''";

  const { receipt, watched } = ending;
  const stale = watched?.own.size ? watched.watch.setsWithOtherWrites(watched.own) : undefined;
  const isStaleTold = !!stale && !!hosted.driver.onlyBatches;
  if (receipt) {
    const effects = isStaleTold ? `coalesce(${literal(STALE_OPENING)} || ${stale} || ']},', '') || ` : "";
    yield* receipts.addFromSql(
      receipt.key,
      receipt.digest,
      (params, text) => effects + [text(receipt.opening.slice(1)), rows(params), text(receipt.closing)].join(" || "),
    );
  } else {
    const params: unknown[] = [];
    yield* writeLater(`select length(${rows(params)})`, params);
  }
  // Where the careful path can tell of side effects in full, a plan must have none.
  const staleSets = stale
    ? yield* writeAsHost(`select ${isStaleTold ? stale : guards.holds(`${stale} is null`)}`)
    : undefined;
  if (watched) yield* watched.watch.stop();

  const reads: { reader: RowReader; cells: Later<Cells[]> }[] = [];
  for (const part of parts) {
    const { text, params } = readBack(access.statement(part.plan), part);
    reads.push({ reader: part.reader, cells: yield* writeLater(text, params) });
  }
  return function* () {
    const results: { reader: RowReader; rows: Cells[] }[] = [];
    for (const { reader, cells } of reads) results.push({ reader, rows: yield* cells() });
    const names = isStaleTold && staleSets ? (yield* staleSets())[0]?.[0] : undefined;
    return { rows: () => decoded(results), stale: JSON.parse(`[${names ?? ""}]`) };
  };
}

function partsOf(access: PlanAccess, sql: AnswerSql, group: RowsToAnswer): Part[] {
  const plan = access.hosted.plans.get(group.set) as TablePlan;
  const given = group.kept.filter((field) => !canKeep(sql, plan, field));
  const reader = plan.reader(group.read);
  const parts = inParts(access.statement(plan), group.rows, 1 + given.length);
  return parts.map((rows) => ({ group, plan, reader, rows, given }));
}

function answerRows(access: PlanAccess, sql: AnswerSql, part: Part, { outOfScope }: Ending): AnswerRows {
  const { group, plan, reader, rows, given } = part;
  const keyAsJson = (set: SetModel, key: Row, field: string): string => {
    if (!isNewKey(key[field])) return JSON.stringify(encodeValue(key[field]));
    const what = `A generated key of the type of ${set.name}.${field}`;
    throw needsTransaction(access.hosted.driver, what, "Give the row its key.");
  };
  return (params) => {
    const statement = Object.assign(access.statement(plan), { params });
    const found = statement.byKeys(
      rows.map(({ key }) => key),
      [rows.map(({ at }) => at), ...given.map((field) => rows.map(({ key }) => keyAsJson(group.set, key, field)))],
    );
    const [at, ...givenCells] = found.beside;
    const cells = group.kept.map((field) => encoded(sql, plan, field) ?? (givenCells[given.indexOf(field)] as string));
    const json = `'[${group.layout},' || ${sql.listed(cells)} || ']'`;
    const inScope = group.scope && access.guards.holds(statement.embed(group.scope), outOfScope, at);
    const checked = inScope ? `case when ${inScope} then ${json} end` : json;
    return `${found.with}select cast(${at} as integer), ${sql.sizeOf(plan, reader)}, ${checked} ${found.from}`;
  };
}

/** Every row must be there to read, and all must fit a reply. */
function checkOf({ hosted, guards }: PlanAccess, parts: readonly Part[], { knownRows }: Ending): Check {
  const { driver, maxReplyBytes } = hosted;
  // Only the careful path takes turns at reading more than a page.
  const budget = driver.onlyBatches ? Budget.whole(maxReplyBytes) : Budget.page(maxReplyBytes);
  budget.left = Math.min(budget.left, driver.maxBatchReplyBytes ?? budget.left);
  const expected = parts.reduce((sum, { rows }) => sum + rows.length, knownRows.size);
  const room = parts.reduce(
    (left, { rows, reader }) => left - rows.length * leastBytesOfRow(reader.width),
    budget.left,
  );
  const isGone = (): Error => needsTransaction(driver, "A save that deletes or hides a row which it also names");
  return (count: string, size: string): string =>
    `${guards.holds(`${count} = ${expected}`, isGone)} and ${guards.holds(`${size} <= ${room}`, () => budget.exceeded())}`;
}

/** Its last cell is the row's position. */
function readBack(statement: Statement, { reader, rows }: Part): SqlText {
  const found = statement.byKeys(
    rows.map(({ key }) => key),
    [rows.map(({ at }) => at)],
  );
  return {
    text: `${found.with}select ${reader.selection}, ${found.beside[0]} ${found.from}`,
    params: statement.params,
  };
}

function decoded(results: readonly { reader: RowReader; rows: readonly Cells[] }[]): Found[] {
  const found: Found[] = [];
  for (const { reader, rows } of results)
    for (const cells of rows) found[Number(cells[reader.width])] = reader.decode(cells);
  return found;
}
