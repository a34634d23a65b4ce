import type { Row, WriteOperation } from "#protocol";
import { isSql, literal, quote } from "../../drizzle/fragments.js";
import { fieldsIn } from "../../drizzle/tables.js";
import type { StoredForeignKey, StoredTable } from "../../store/catalog.js";
import type { DatabaseError, Driver, Query, SqlText } from "../../store/driver.js";
import { withRaised } from "../../store/raised.js";
import { tokensOf } from "../../store/sql-tokens.js";
import { MESSAGES, unavailable, Violation } from "../../store/store.js";
import { type ColumnPlan, type TablePlan, toDriver } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { readForeignKeys, type SqliteTable } from "./catalog.js";
import { columnsIn, fold, parseChecks, parseIndex } from "./ddl.js";

const TRANSIENT: readonly [RegExp, string][] = [
  [/^SQLITE_(BUSY|LOCKED)/, "The database is locked by another writer."],
  [/^SQLITE_FULL/, "The database or its disk is full."],
  [/^SQLITE_(IOERR|CANTOPEN|NOMEM)/, "The database could not read or write its file; the disk may be full."],
];

export const isTransient = ({ code }: DatabaseError): boolean => TRANSIENT.some(([pattern]) => pattern.test(code));

/** A busy or full database says nothing about the changeset, so its error must invite a retry. */
export function asTransient(error: unknown, driver: Driver): unknown {
  const reason = TRANSIENT.find(([pattern]) => pattern.test(driver.errorIn(error)?.code ?? ""))?.[1];
  return reason ? unavailable(reason, error) : error;
}

/** SQLite's own message can quote SQL, so only the names in it are used. */
export function violationIn(
  failure: DatabaseError | undefined,
  plan?: TablePlan,
  table?: SqliteTable,
): Violation | undefined {
  const { code = "", message = "" } = failure ?? {};
  if (!/^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/.test(code)) return undefined;
  const subject = message.slice(message.indexOf(": ") + 2);
  const prefix = `${plan?.set.entity.name}.`;
  const listed = plan && subject.toLowerCase().startsWith(prefix.toLowerCase());
  const named = listed ? plan.fieldsOf(subject.slice(prefix.length).split(`, ${subject.slice(0, prefix.length)}`)) : [];
  if (/UNIQUE|PRIMARYKEY|ROWID/.test(code)) {
    const index = plan?.set.entity.uniques.find(({ name }) => subject === `index '${name}'`);
    const declared = plan && index?.parts.flatMap((part) => fieldsIn(plan.set.entity.table, part));
    const stored = plan && table && indexedFields(plan, table, subject);
    return new Violation("unique", MESSAGES.unique, declared ?? stored ?? named);
  }
  // ON DELETE RESTRICT reports itself as a trigger.
  if (message === "FOREIGN KEY constraint failed") return new Violation("reference", MESSAGES.missing);
  if (code.endsWith("NOTNULL")) return new Violation("other", MESSAGES.notNull, named);
  if (code.endsWith("CHECK")) {
    const stored = plan && table && checkedFields(plan, table, subject);
    return new Violation("other", MESSAGES.check, stored ?? plan?.set.entity.checks.get(subject));
  }
  // A STRICT table ends its message with the column.
  const mistyped = plan?.columns.find(({ name }) => fold(message).endsWith(fold(` column ${prefix}${name}`)));
  if (mistyped) return new Violation("other", MESSAGES.unfit, [mistyped.field.name]);
  if (code.endsWith("TRIGGER")) return withRaised(new Violation("other", MESSAGES.trigger), failure);
  return new Violation("other", MESSAGES.unfit);
}

const fieldsNamed = ({ columns }: TablePlan, names: readonly string[]): string[] =>
  columns.filter(({ name }) => names.includes(fold(name))).map(({ field }) => field.name);

/** Several checks can go by one label. The fields that they all read are surely at fault. */
function checkedFields(plan: TablePlan, { sql }: SqliteTable, label: string): string[] | undefined {
  const suspects = parseChecks(sql)
    .filter(({ labels }) => labels.includes(label))
    .map(({ names }) => fieldsNamed(plan, names));
  if (suspects.length === 0) return undefined;
  const all = [...new Set(suspects.flat())];
  const shared = all.filter((field) => suspects.every((fields) => fields.includes(field)));
  return shared.length > 0 ? shared : all;
}

/** An index on an expression is reported by its name, and not by its columns. */
function indexedFields(plan: TablePlan, { indexes }: SqliteTable, subject: string): string[] | undefined {
  const sql = [...indexes].find(([name]) => subject === `index ${literal(name)}`)?.[1];
  return sql ? fieldsNamed(plan, columnsIn(tokensOf(parseIndex(sql).terms.join(), "sqlite"))) : undefined;
}

/** Says of each query whether it gives a row. One that fails gives none. */
export type FindEach = (queries: readonly SqlText[]) => Task<boolean[]>;

/** SQLite does not say which foreign key failed, so each one that a row's write touches is looked up. */
export function* explainReferences(
  query: Query,
  findEach: FindEach,
  plan: TablePlan,
  op: WriteOperation,
  rows: readonly Row[],
): Task<Violation[]> {
  if (op === "delete" || rows.length === 0) return rows.map(() => new Violation("reference", MESSAGES.referenced));
  const keys = [...(yield* readForeignKeys(query, plan.set.entity.name)).values()];
  const suspects = rows.map((values) => keys.flatMap((key) => suspectIn(plan, op, key, values) ?? []));
  const doubtful = suspects.flat().filter(({ parent }) => parent);
  const hasParent = yield* findEach(doubtful.map(({ parent }) => parent as SqlText));
  const cleared = new Set(doubtful.filter((_, at) => hasParent[at]));
  return suspects.map((ofRow) => {
    const fields = ofRow.flatMap((suspect) => (cleared.has(suspect) ? [] : suspect.fields));
    const message = fields.length > 0 || op === "insert" ? MESSAGES.missing : MESSAGES.referenced;
    return new Violation("reference", message, fields);
  });
}

/** The fields of a foreign key that a write has set. They are innocent if `parent` finds a row. */
interface Suspect {
  readonly fields: readonly string[];
  readonly parent?: SqlText;
}

function suspectIn(
  plan: TablePlan,
  op: WriteOperation,
  { table, from, to }: StoredForeignKey,
  values: Row,
): Suspect | undefined {
  const fields = plan.fieldsOf(from).filter((name) => values[name] !== undefined && values[name] !== null);
  // An update of a part of the key may be at fault, and the rest of the key is not at hand to look it up.
  if (fields.length < from.length) return op === "update" ? { fields } : undefined;
  const params = fields.map((name) => toDriver(plan.column(name), values[name]));
  // An SQL expression cannot be looked up again.
  if (params.some(isSql)) return { fields };
  const where = to.map((column) => `${quote(column)} = ?`).join(" and ");
  return { fields, parent: { text: `select 1 from ${table} where ${where}`, params } };
}

/** A deferred foreign key fails at the commit, which leaves the transaction open for a look. */
export function* explainCommit(query: Query, written: Iterable<TablePlan>): Task<Violation> {
  for (const plan of written) {
    const { name } = plan.set.entity;
    const [broken] = yield* query("select fkid from pragma_foreign_key_check(?) limit 1", [name]);
    const from = broken && (yield* readForeignKeys(query, name)).get(broken[0])?.from;
    if (from) return new Violation("reference", MESSAGES.missing, plan.fieldsOf(from), name);
  }
  return new Violation("reference", MESSAGES.referenced);
}

const DECIMAL = /^\s*[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?\s*$/i;

/**
 * The fields that hold decimal numbers as text. SQLite would store any other text in them too, where PostgreSQL refuses
 * it. `drizzle-kit pull` also makes a numeric() of a DATETIME, so the table's own type decides.
 */
export function decimalFields(plan: TablePlan, { columns }: StoredTable): string[] {
  const declared = plan.columns.filter(({ field }) => field.stored.order === "decimal");
  const isDecimal = ({ name }: ColumnPlan): boolean =>
    columns.some((column) => fold(column.name) === fold(name) && /^(numeric|decimal)/i.test(column.type));
  return declared.filter(isDecimal).map(({ field }) => field.name);
}

export function checkDecimals(fields: readonly string[], values: Row): Violation | undefined {
  const unfit = fields.filter((field) => typeof values[field] === "string" && !DECIMAL.test(values[field]));
  return unfit.length > 0 ? new Violation("other", MESSAGES.unfit, unfit) : undefined;
}
