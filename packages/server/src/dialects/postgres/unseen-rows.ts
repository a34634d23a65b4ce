import type { Row } from "#protocol";
import { literal } from "../../drizzle/fragments.js";
import type { Query, Statements } from "../../store/driver.js";
import { DriverValue, MESSAGES, UNCONFIRMED, Violation } from "../../store/store.js";
import type { ColumnPlan, TablePlan } from "../../store/table-plan.js";
import type { Task } from "../../store/task.js";
import { columnOf, type PostgresTable } from "./catalog.js";
import { PostgresStatement, type RowToWrite } from "./statement.js";

const CURSOR = "_ifmatch_rows";

const POLICIES = `select policyname::text from pg_policies
  where format('%I.%I', schemaname, tablename) = (select format('%I.%I', nspname, relname) from pg_class join pg_namespace n on n.oid = relnamespace where pg_class.oid = $1::text::regclass)
  and cmd in ('ALL', $2) and strpos(coalesce(with_check, qual), $3) > 0
  and exists (select from unnest(roles) as role where case when role = 'public' then true else pg_has_role(role, 'usage') end) order by 1`;

/**
 * A statement that reads any column, if only to find its row or to return the key, has its new row checked against the
 * select policies, and before any AFTER trigger has run. These writes read none, so only the policies of their own
 * command judge them. They cost more statements, and are for a write that the usual way has had refused.
 */
export class UnseenWrites {
  constructor(
    private readonly statements: Statements,
    private readonly asHost: Query,
    private readonly plan: TablePlan,
    private readonly table: PostgresTable,
  ) {}

  /** Gives each row's key. A part of it that the database would generate is made beforehand. */
  *insert(fields: readonly string[], rows: readonly RowToWrite[]): Task<Row[]> {
    const { plan } = this;
    const generated = plan.key.filter(({ field }) => !fields.includes(field.name));
    const made: unknown[][] = [];
    for (const column of generated) made.push(yield* this.#generate(column, rows.length));
    const allFields = [...fields, ...generated.map(({ field }) => field.name)];
    const whole = rows.map(({ key, values }, at) => ({ key, values: [...values, ...made.map((each) => each[at])] }));

    const statement = this.#statement();
    const count = yield* this.statements.execute(statement.insertUnseen(allFields, whole), statement.params);
    if (count !== rows.length) throw new Violation("other", MESSAGES.trigger);
    const keyOf = ({ values }: RowToWrite): Row =>
      Object.fromEntries(plan.set.key.map((field) => [field, new DriverValue(values[allFields.indexOf(field)])]));
    return yield* this.#seenAfterwards(whole.map(keyOf));
  }

  /** `areToHide`: they are soft deletes. Any other write may not put a row where its writer cannot see it. */
  *update(
    fields: readonly string[],
    rows: readonly RowToWrite[],
    areToHide: boolean,
  ): Task<(Row | typeof UNCONFIRMED)[]> {
    const { query, execute } = this.statements;
    const results: (Row | typeof UNCONFIRMED)[] = rows.map(() => UNCONFIRMED);
    const keys = rows.map(({ key }) => key);
    const finding = this.#statement();
    yield* query(`declare ${CURSOR} cursor for ${finding.find("1", keys, undefined, "update")}`, finding.params);
    for (;;) {
      const [cells] = yield* query(`fetch ${CURSOR}`);
      if (!cells) break;
      const at = Number(cells.at(-1));
      if (results[at] !== UNCONFIRMED) throw new Violation("other", MESSAGES.ambiguous);
      const row = rows[at] as RowToWrite;
      const statement = this.#statement();
      if ((yield* execute(statement.updateAt(CURSOR, fields, row), statement.params)) > 0) results[at] = row.key;
    }
    yield* query(`close ${CURSOR}`);
    if (!areToHide) yield* this.#seenAfterwards(keys);
    return results;
  }

  /** Why a soft delete was forbidden even so, if that is because a policy forbids the flag. */
  *whyNotHidden(): Task<Violation | undefined> {
    const flag = this.plan.set.entity.softDelete;
    const names = flag && (yield* this.#policies("UPDATE", this.plan.column(flag.name).name));
    if (!names) return undefined;
    return new Violation(
      "forbidden",
      `The update policy ${names} does not let a row be marked as deleted. Give it a WITH CHECK that allows deleted rows.`,
    );
  }

  #statement(): PostgresStatement {
    return new PostgresStatement(this.plan, this.table);
  }

  /** As text. An identity needs no right to its sequence, which the caller may therefore lack. */
  *#generate({ name }: ColumnPlan, count: number): Task<unknown[]> {
    const { plainType, isIdentity, ...column } = columnOf(this.table, name);
    const expression = isIdentity ? null : (column.default ?? column.domainDefault);
    // Only a trigger can make such a key, and an insert that returns nothing would not tell which it made.
    if (!expression && !isIdentity) throw new Violation("forbidden", MESSAGES.forbidden);
    const identity = `nextval(pg_get_serial_sequence(${literal(this.table.family[0]?.name ?? "")}, ${literal(name)}))`;
    const text = `select (${expression ?? identity})::${plainType}::text from generate_series(1, ${count})`;
    return (yield* expression ? this.statements.query(text) : this.asHost(text)).flat();
  }

  /** The keys as they are stored, now that the triggers have run. Throws if the caller cannot see every row. */
  *#seenAfterwards(keys: readonly Row[]): Task<Row[]> {
    const { plan } = this;
    const statement = this.#statement();
    const text = statement.find(plan.reader(plan.set.key).selection, keys, undefined, undefined);
    const seen = new Map(
      (yield* this.statements.query(text, statement.params)).map((row) => [Number(row.at(-1)), row]),
    );
    if (seen.size === keys.length) return keys.map((_, at) => plan.decodeKey(seen.get(at) ?? []));
    const names = yield* this.#policies("SELECT", "");
    throw new Violation(
      "forbidden",
      names
        ? `The select policy ${names} would hide this row from you once it is written. Widen that policy, or have a trigger that is not deferred give the writer access.`
        : "No select policy would let you see this row once it is written. Add one.",
    );
  }

  /** The quoted names of the caller's policies for a command whose test of a new row mentions `word`. Empty if none. */
  *#policies(command: "SELECT" | "UPDATE", word: string): Task<string> {
    const names = yield* this.statements.query(POLICIES, [this.plan.table, command, word]);
    return names.map(([name]) => `"${name}"`).join(" or ");
  }
}
