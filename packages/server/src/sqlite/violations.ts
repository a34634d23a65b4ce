import { ensure, type WriteOperation } from "#protocol";
import { fieldsIn } from "../define/table.js";
import { findCause, MESSAGES, unavailable, Violation, type Write } from "../store/store.js";
import { quote, type TablePlan, toDriver } from "../store/table-plan.js";
import type { Connection } from "./connection.js";

type SqliteError = Error & { code: string };

const sqliteErrorIn = (error: unknown): SqliteError | undefined =>
  findCause(error, (cause) => String((cause as SqliteError).code).startsWith("SQLITE_"));

const TRANSIENT: readonly [RegExp, string][] = [
  [/^SQLITE_(BUSY|LOCKED)/, "The database is locked by another writer."],
  [/^SQLITE_FULL/, "The database or its disk is full."],
  [/^SQLITE_(IOERR|CANTOPEN|NOMEM)/, "The database could not read or write its file; the disk may be full."],
];

/** A busy or full database says nothing about the changeset, so its error must invite a retry. */
export function asTransient(error: unknown): unknown {
  const reason = TRANSIENT.find(([pattern]) => pattern.test(sqliteErrorIn(error)?.code ?? ""))?.[1];
  return reason ? unavailable(reason, error) : error;
}

/** SQLite's own message can quote SQL, so only the names in it are used. */
export function violationIn(error: unknown, plan?: TablePlan): Violation | undefined {
  const { code = "", message = "" } = sqliteErrorIn(error) ?? {};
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

function foreignKeys(connection: Connection, table: string): Map<unknown, ForeignKey> {
  const keys = new Map<unknown, ForeignKey>();
  for (const [id, parent, from, to] of connection.query(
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
export function explainReference(
  connection: Connection,
  plan: TablePlan,
  op: WriteOperation,
  { values }: Write,
): Violation {
  if (op === "delete") return new Violation("reference", MESSAGES.referenced);
  const fields = [...foreignKeys(connection, plan.set.entity.name).values()].flatMap(({ parent, from, to }) => {
    const names = plan.fieldsOf(from);
    const given = names.filter((name) => values[name] !== undefined && values[name] !== null);
    if (given.length < from.length) return given.length > 0 && op === "update" ? given : [];
    const primary = connection.query("select name from pragma_table_info(?) where pk > 0 order by pk", [parent]);
    const where = to.map((column, at) => `${quote(column ?? (primary[at]?.[0] as string))} = ?`).join(" and ");
    const params = names.map((name) => toDriver(plan.column(name), values[name]));
    try {
      return connection.query(`select 1 from ${quote(parent)} where ${where}`, params).length > 0 ? [] : names;
    } catch {
      // The value is an SQL expression, which cannot be looked up again.
      return names;
    }
  });
  return new Violation(
    "reference",
    fields.length > 0 || op === "insert" ? MESSAGES.missing : MESSAGES.referenced,
    fields,
  );
}

/** A deferred foreign key fails at the commit, which leaves the transaction open for a look. */
export function explainCommit(
  connection: Connection,
  written: Iterable<TablePlan>,
  error: unknown,
): Violation | undefined {
  if (violationIn(error)?.kind !== "reference") return undefined;
  for (const plan of written) {
    const { name } = plan.set.entity;
    const [broken] = connection.query("select fkid from pragma_foreign_key_check(?) limit 1", [name]);
    const from = broken && foreignKeys(connection, name).get(broken[0])?.from;
    if (from) return new Violation("reference", MESSAGES.missing, plan.fieldsOf(from), name);
  }
  return new Violation("reference", MESSAGES.referenced);
}
