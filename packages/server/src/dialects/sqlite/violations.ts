import { ensure, type Row, type WriteOperation } from "#protocol";
import { isSql, quote } from "../../drizzle/fragments.js";
import { fieldsIn } from "../../drizzle/tables.js";
import type { DatabaseError, Driver, Query } from "../../store/driver.js";
import { MESSAGES, unavailable, Violation } from "../../store/store.js";
import { type TablePlan, toDriver } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";

const TRANSIENT: readonly [RegExp, string][] = [
  [/^SQLITE_(BUSY|LOCKED)/, "The database is locked by another writer."],
  [/^SQLITE_FULL/, "The database or its disk is full."],
  [/^SQLITE_(IOERR|CANTOPEN|NOMEM)/, "The database could not read or write its file; the disk may be full."],
];

/** A busy or full database says nothing about the changeset, so its error must invite a retry. */
export function asTransient(error: unknown, driver: Driver): unknown {
  const reason = TRANSIENT.find(([pattern]) => pattern.test(driver.errorIn(error)?.code ?? ""))?.[1];
  return reason ? unavailable(reason, error) : error;
}

/** SQLite's own message can quote SQL, so only the names in it are used. */
export function violationIn(failure: DatabaseError | undefined, plan?: TablePlan): Violation | undefined {
  const { code = "", message = "" } = failure ?? {};
  if (!/^SQLITE_(CONSTRAINT|MISMATCH|TOOBIG)/.test(code)) return undefined;
  const subject = message.slice(message.indexOf(": ") + 2);
  const prefix = `${plan?.set.entity.name}.`;
  const listed = plan && subject.toLowerCase().startsWith(prefix.toLowerCase());
  const named = listed ? plan.fieldsOf(subject.slice(prefix.length).split(`, ${subject.slice(0, prefix.length)}`)) : [];
  if (/UNIQUE|PRIMARYKEY|ROWID/.test(code)) {
    const index = plan?.set.entity.uniques.find(({ name }) => subject === `index '${name}'`);
    const fields = plan && index ? index.parts.flatMap((part) => fieldsIn(plan.set.entity.table, part)) : named;
    return new Violation("unique", MESSAGES.unique, fields);
  }
  // ON DELETE RESTRICT reports itself as a trigger.
  if (message === "FOREIGN KEY constraint failed") return new Violation("reference", MESSAGES.missing);
  if (code.endsWith("NOTNULL")) return new Violation("other", MESSAGES.notNull, named);
  if (code.endsWith("CHECK")) return new Violation("other", MESSAGES.check, plan?.set.entity.checks.get(subject));
  return new Violation("other", code.endsWith("TRIGGER") ? MESSAGES.trigger : MESSAGES.unfit);
}

interface ForeignKey {
  readonly parent: string;
  readonly from: string[];
  readonly to: (string | null)[];
}

function* foreignKeys(query: Query, table: string): Task<Map<unknown, ForeignKey>> {
  const keys = new Map<unknown, ForeignKey>();
  for (const [id, parent, from, to] of yield* query(
    'select id, "table", "from", "to" from pragma_foreign_key_list(?) order by id, seq',
    [table],
  )) {
    const key = ensure(keys, id, (): ForeignKey => ({ parent: parent as string, from: [], to: [] }));
    key.from.push(from as string);
    key.to.push(to as string | null);
  }
  return keys;
}

/** SQLite does not say which foreign key failed, so each one that the write touches is looked up. */
export function* explainReference(query: Query, plan: TablePlan, op: WriteOperation, values: Row): Task<Violation> {
  if (op === "delete") return new Violation("reference", MESSAGES.referenced);
  const fields: string[] = [];
  for (const key of (yield* foreignKeys(query, plan.set.entity.name)).values()) {
    const given = plan.fieldsOf(key.from).filter((name) => values[name] !== undefined && values[name] !== null);
    // An update of a part of the key may be at fault, and the rest of the key is not at hand to look it up.
    const isSuspect = given.length < key.from.length ? op === "update" : !(yield* hasParent(query, plan, key, values));
    if (isSuspect) fields.push(...given);
  }
  return new Violation(
    "reference",
    fields.length > 0 || op === "insert" ? MESSAGES.missing : MESSAGES.referenced,
    fields,
  );
}

function* hasParent(query: Query, plan: TablePlan, { parent, from, to }: ForeignKey, values: Row): Task<boolean> {
  const primary = yield* query("select name from pragma_table_info(?) where pk > 0 order by pk", [parent]);
  const where = to.map((column, at) => `${quote(column ?? (primary[at]?.[0] as string))} = ?`).join(" and ");
  const params = plan.fieldsOf(from).map((name) => toDriver(plan.column(name), values[name]));
  // An SQL expression cannot be looked up again.
  if (params.some(isSql)) return false;
  try {
    return (yield* query(`select 1 from ${quote(parent)} where ${where}`, params)).length > 0;
  } catch {
    return false;
  }
}

/** A deferred foreign key fails at the commit, which leaves the transaction open for a look. */
export function* explainCommit(query: Query, written: Iterable<TablePlan>): Task<Violation> {
  for (const plan of written) {
    const { name } = plan.set.entity;
    const [broken] = yield* query("select fkid from pragma_foreign_key_check(?) limit 1", [name]);
    const from = broken && (yield* foreignKeys(query, name)).get(broken[0])?.from;
    if (from) return new Violation("reference", MESSAGES.missing, plan.fieldsOf(from), name);
  }
  return new Violation("reference", MESSAGES.referenced);
}
