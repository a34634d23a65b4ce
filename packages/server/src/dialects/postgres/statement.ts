import { type SQL, sql } from "drizzle-orm";
import { PARENT_VERSION, type Row, type TextTest, type WriteOperation } from "#protocol";
import { isInteger, itemOf, typeOf } from "../../drizzle/columns.js";
import { isSql } from "../../drizzle/fragments.js";
import type { ColumnTerm, Term } from "../../store/ordering.js";
import { isNewKey, type NewKey } from "../../store/plan/plan.js";
import { toText } from "../../store/postgres-text.js";
import type { RowReader } from "../../store/row-reader.js";
import { type KeyedRows, type OnlyIf, Statement } from "../../store/statement.js";
import type { FindOptions, Selection } from "../../store/store.js";
import { type ColumnPlan, cellOf, type TablePlan, toDriver } from "../../store/table-plan.js";
import type { Total } from "../../store/totals.js";
import { columnOf, type PostgresTable } from "./catalog.js";
import { extremeOf, totalOf } from "./measures.js";
import { SAVE_LOCK } from "./names.js";

/** `values` are the driver's, in the order of the statement's fields. */
export interface RowToWrite {
  readonly key: Row;
  readonly values: readonly unknown[];
  readonly store?: Row | undefined;
}

/** A value for each row. With no column to take its type from, it is a text. */
type SourceColumn = readonly [ColumnPlan | undefined, readonly unknown[]];
export type RowLock = NonNullable<FindOptions["lock"]>;

/** What a lock does about a row that another transaction holds. */
export type IfBusy = "wait" | "fail" | "skip";

const IF_BUSY: Readonly<Record<IfBusy, string>> = { wait: "", fail: " nowait", skip: " skip locked" };

/** The database refuses to make an enum of a text that it does not list. A filter for one is a question with no matches. */
function isOutsideEnum({ field }: ColumnPlan, values: readonly unknown[]): boolean {
  const { order } = field.stored;
  return typeof order === "object" && values.some((value) => typeof value === "string" && !order.includes(value));
}

/**
 * Rows travel as one array for each column, so a statement has as many parameters for 50,000 rows as for one. A single
 * row's values are plain parameters, because planning the join with those arrays would cost more than the work itself.
 */
export class PostgresStatement extends Statement {
  protected readonly position = "strpos";

  constructor(
    plan: TablePlan,
    private readonly table: PostgresTable,
  ) {
    super(plan);
  }

  bind(value: unknown): string {
    return `$${this.params.push(value)}`;
  }

  #type(column: ColumnPlan): string {
    return columnOf(this.table, column.name).plainType;
  }

  /** A filter's operand need not fit the column: `priority > 1.5` is a fair question. */
  #operandType(column: ColumnPlan, values: readonly unknown[]): string {
    if (isInteger(column.field.column))
      return values.every((value) => /^-?\d{1,18}$/.test(String(value))) ? "bigint" : "numeric";
    if (isOutsideEnum(column, values)) return "text";
    const isDayAsDate = typeOf(column.field.column).is === "day" && column.field.stored.kind === "date";
    return isDayAsDate ? "timestamp" : this.#type(column);
  }

  protected comparable(column: ColumnPlan, value: unknown): unknown {
    return toDriver(column, value);
  }

  protected operand(column: ColumnPlan, value: unknown): string {
    return isSql(value) ? this.embed(value) : `${this.bind(toText(value))}::${this.#operandType(column, [value])}`;
  }

  protected override compare(column: ColumnPlan, operator: string, driverValue: unknown): string {
    if (!isOutsideEnum(column, [driverValue])) return super.compare(column, operator, driverValue);
    // Such a value has a place in the order only if it comes from a cursor, and so from the database.
    if (operator !== "=") return `${column.value} ${operator} ${this.bind(driverValue)}::${this.#type(column)}`;
    return `${column.value}::text = ${this.operand(column, driverValue)}`;
  }

  protected among(columns: readonly ColumnPlan[], tuples: readonly (readonly unknown[])[]): string {
    const arrays = columns.map((column, at) => {
      const values = tuples.map((tuple) => tuple[at]);
      const type = this.#operandType(column, values);
      return values.some(isSql)
        ? `array[${values.map((value) => this.operand(column, value)).join(", ")}]`
        : `${this.bind(values.map(toText))}::${type}[]`;
    });
    const sides = columns.map(
      (column, at) =>
        `${column.qualified}${
          isOutsideEnum(
            column,
            tuples.map((tuple) => tuple[at]),
          )
            ? "::text"
            : ""
        }`,
    );
    if (columns.length === 1) return `${sides[0]} = any(${arrays[0]})`;
    return `(${sides.join(", ")}) in (select * from unnest(${arrays.join(", ")}))`;
  }

  protected matches({ qualified }: ColumnPlan, test: TextTest, characters: readonly (readonly string[])[]): string {
    const escaped = (character: string): string => (/^[ -/:-@[-`{-~]$/.test(character) ? `\\${character}` : character);
    const pattern = characters
      .map((cases) => (cases.length > 1 ? `[${cases.join("")}]` : escaped(cases.join())))
      .join("");
    // A collation that is not deterministic takes no pattern, and citext would bring its own idea of case.
    return `${qualified}::text collate "C" ~ ${this.bind(`${test === "contains" ? "" : "^"}${pattern}${test === "eq" ? "$" : ""}`)}`;
  }

  /** The inner table is wrapped, so that its name does not hide the outer one's when a set is related to itself. */
  protected amongRows(columns: readonly ColumnPlan[], others: readonly ColumnPlan[], from: string): string {
    const keys = others.map(({ qualified }, at) => `${qualified} as "$k${at}"`).join(", ");
    const tests = columns.map(({ qualified }, at) => `"$related"."$k${at}" = ${qualified}`).join(" and ");
    return `exists (select from (select ${keys} ${from}) as "$related" where ${tests})`;
  }

  /** In this form, the planner can make a join of it. */
  protected override negated(amongRows: string): string {
    return `not ${amongRows}`;
  }

  protected holdsJsonNull(column: ColumnPlan): string {
    if (this.#type(column) === "jsonb") return `${column.qualified} = 'null'::jsonb`;
    return `${column.qualified}::text ~ '^[[:space:]]*null[[:space:]]*$'`;
  }

  protected longNumbers({ qualified, field }: ColumnPlan, digits: number): { text: string; test: string } {
    const json = `${itemOf(field.column) ? `to_json(${qualified})` : qualified}::text`;
    // Its strings are left out, since they can be long and only the numbers are wanted.
    return {
      text: `regexp_replace(${json}, ${this.bind(/"([^"\\]|\\.)*"/.source)}, '', 'g')`,
      test: `${json} ~ '[0-9.]{${digits}}'`,
    };
  }

  /**
   * No index gives an order by an association, so every row is sorted. PostgreSQL would turn each one's values into text
   * before that. Here it does so only for the rows of the page.
   */
  override select(reader: RowReader, related: readonly ColumnTerm[], selection: Selection, limit: number): string {
    if (related.length === 0) return super.select(reader, related, selection, limit);
    const { plan } = this;
    const own = reader.sources.map(({ name, sql }) => {
      const column = name === PARENT_VERSION ? undefined : plan.column(name);
      return { column, value: column?.value ?? sql };
    });
    const parts = [...own, ...related];
    const values = parts.map(({ value }, at) => `${value} as "$c${at}"`);
    const cells = parts.map(({ column }, at) => (column ? cellOf(column, `"$c${at}"`) : `"$c${at}"`));
    return `select ${cells.join(", ")} from (${this.selectCells(values, selection, limit)}) as "$page"`;
  }

  extreme(op: "min" | "max", column: ColumnPlan): string {
    return extremeOf(op, column, this.#type(column));
  }

  total(column: ColumnPlan): Total {
    return totalOf(column, this.#type(column));
  }

  numberTerm(value: string): Term {
    const compare: Term["compare"] = (operator, number) => `${value} ${operator} ${this.bind(toText(number))}::numeric`;
    return { value, cell: `${value}::text`, nullable: true, canGrow: false, compare };
  }

  /** A table `"$u"` of `count` rows, numbered by `"$n"`, and the expression for each of its columns. One row needs no table. */
  #source(count: number, columns: readonly SourceColumn[]): { source: string | undefined; cells: string[] } {
    const arrays: string[] = [];
    const textOf = (values: readonly unknown[]): string => {
      if (count === 1) return `${this.bind(toText(values[0]))}::text`;
      // The subquery hides the array's length. Knowing it, the planner scans the whole table for 1% of its rows.
      return `"$u"."$c${arrays.push(`(select ${this.bind(values.map(toText))}::text[])`)}"`;
    };
    // Rows with an SQL value are in one statement only if they all have the same one, or new keys of one origin.
    const cells = columns.map(([column, values]) => {
      const [first] = values;
      if (isNewKey(first))
        return this.embed(first.origin.at(sql.raw(textOf(values.map((key) => (key as NewKey).row)))));
      if (isSql(first)) return this.embed(first);
      return column ? `${textOf(values)}::${this.#type(column)}` : textOf(values);
    });
    if (count === 1) return { source: undefined, cells };
    if (arrays.length === 0) return { source: `generate_series(1, ${count}) as "$u"("$n")`, cells };
    const names = arrays.map((_, at) => `"$c${at + 1}"`).join(", ");
    return { source: `unnest(${arrays.join(", ")}) with ordinality as "$u"(${names}, "$n")`, cells };
  }

  #keyColumns(keys: readonly Row[]): [ColumnPlan, unknown[]][] {
    return this.plan.key.map((column) => [column, keys.map((key) => toDriver(column, key[column.field.name]))]);
  }

  #byKey(cells: readonly string[]): string {
    return this.plan.key.map((column, at) => `${column.qualified} = ${cells[at]}`).join(" and ");
  }

  /** After the selection come whether the row is in scope, and its key's position. Locks are taken in key order. */
  find(
    selection: string,
    keys: readonly Row[],
    scope: SQL | undefined,
    lock: RowLock | undefined,
    ifBusy: IfBusy = "wait",
  ): string {
    const { plan } = this;
    const { source, cells } = this.#source(keys.length, this.#keyColumns(keys));
    const row = `select ${selection}, ${scope ? `case when ${this.embed(scope)} then 1 end` : "1"}`;
    const locking = lock ? this.#locking(lock, ifBusy) : "";
    const test = this.#byKey(cells) + (lock ? this.#asSave : "");
    if (!source) return `${row}, 0 from ${plan.table} where ${test} limit 1${locking}`;
    const order = lock ? ` order by ${plan.key.map((column) => column.qualified).join(", ")}` : "";
    return `${row}, "$n" - 1 from ${source} join ${plan.table} on ${test}${order}${locking}`;
  }

  /** The weaker lock lets other transactions go on adding rows that refer to these. */
  #locking(lock: RowLock, ifBusy: IfBusy): string {
    return ` for ${lock === "delete" ? "update" : "no key update"} of ${this.plan.alias}${IF_BUSY[ifBusy]}`;
  }

  /** What ends the WHERE of a lock. It lets a child's trigger tell that a save holds the parent. */
  get #asSave(): string {
    const isParent = this.plan.set.children.length > 0;
    return isParent ? ` and (select pg_try_advisory_xact_lock_shared(${SAVE_LOCK})) is not null` : "";
  }

  byKeys(keys: readonly Row[], beside: readonly (readonly unknown[])[]): KeyedRows {
    const { table, key } = this.plan;
    const texts = beside.map((values): SourceColumn => [undefined, values]);
    const { source, cells } = this.#source(keys.length, [...this.#keyColumns(keys), ...texts]);
    const from = `from ${source ? `${source}, ` : ""}${table} where ${this.#byKey(cells)}`;
    return { with: "", from, beside: cells.slice(key.length) };
  }

  mostRows(): number {
    return Number.MAX_SAFE_INTEGER;
  }

  /** As in `find`. Whoever holds a child may be waiting for its parent, which we hold, so a busy child fails the guard. */
  guardLock(lock: FindOptions["lock"]): string {
    const { key, parent } = this.plan;
    if (!lock) return "";
    const order = key.map(({ qualified }) => qualified).join(", ");
    return `${this.#asSave} order by ${order}${this.#locking(lock, parent ? "skip" : "wait")}`;
  }

  protected hasToken(column: ColumnPlan, cell: string): string {
    const { stored, column: declared } = column.field;
    if (stored.kind === "string" && typeOf(declared).is !== "timestamp")
      return `(${cellOf(column)})::text collate "C" is not distinct from ${cell}`;
    return `${column.qualified} is not distinct from ${cell}::${this.#type(column)}`;
  }

  digest(values: readonly string[]): string {
    return `encode(sha256(convert_to(row(${values.join(", ")})::text, 'UTF8')), 'hex')`;
  }

  /** `values` holds each row's driver values for `fields`. An insert returns its keys in order, and an update each row's number. */
  write(op: WriteOperation, fields: readonly string[], rows: readonly RowToWrite[], onlyIf?: OnlyIf): string {
    const { plan } = this;
    const columns = fields.map((field) => plan.column(field));
    const keys = op === "insert" ? [] : this.#keyColumns(rows.map((row) => row.key));
    const tokens = (onlyIf?.tokens ?? []).map(
      (column): SourceColumn => [undefined, rows.map(({ store }) => toDriver(column, store?.[column.field.name]))],
    );
    const { source, cells } = this.#source(rows.length, [...keys, ...this.#written(fields, rows), ...tokens]);
    if (op === "delete")
      return `delete from ${plan.table}${source ? ` using ${source}` : ""} where ${this.#byKey(cells)}`;
    if (op === "update") {
      const assignments = columns.map((column, at) => `${column.quoted} = ${cells[keys.length + at]}`);
      const test = onlyIf ? ` and ${this.meets(onlyIf, cells.slice(keys.length + fields.length))}` : "";
      const returning = this.table.hasUpdateRule ? "" : ` returning ${source ? '"$n"' : "1"}`;
      return `update ${plan.table} set ${assignments.join(", ")}${source ? ` from ${source}` : ""} where ${this.#byKey(cells)}${test}${returning}`;
    }
    const key = plan.key.map((column) => cellOf(column, column.quoted));
    return `${this.#insert(columns, cells, source, "")} returning ${key.join(", ")}`;
  }

  #insert(
    columns: readonly ColumnPlan[],
    cells: readonly string[],
    source: string | undefined,
    option: string,
  ): string {
    const names = columns.length > 0 ? `(${columns.map((column) => column.quoted).join(", ")})` : "";
    return `insert into ${this.plan.table} ${names}${option} select ${cells.join(", ")}${source ? ` from ${source} order by "$n"` : ""}`;
  }

  #written(fields: readonly string[], rows: readonly RowToWrite[]): [ColumnPlan, unknown[]][] {
    return fields.map((field, at) => [this.plan.column(field), rows.map((row) => row.values[at])]);
  }

  /** An insert that returns nothing. Its rows have their whole keys, even where those are identities. */
  insertUnseen(fields: readonly string[], rows: readonly RowToWrite[]): string {
    const columns = fields.map((field) => this.plan.column(field));
    const { source, cells } = this.#source(rows.length, this.#written(fields, rows));
    return this.#insert(columns, cells, source, " overriding system value");
  }

  /** An update of the row that a cursor is on. */
  updateAt(cursor: string, fields: readonly string[], row: RowToWrite): string {
    const { cells } = this.#source(1, this.#written(fields, [row]));
    const assignments = fields.map((field, at) => `${this.plan.column(field).quoted} = ${cells[at]}`);
    return `update ${this.plan.table} set ${assignments.join(", ")} where current of ${cursor}`;
  }
}
