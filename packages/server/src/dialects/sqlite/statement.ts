import type { SQL } from "drizzle-orm";
import type { Row, TextTest, WriteOperation } from "#protocol";
import { isBytes, isDate } from "#protocol";
import { isSql } from "../../drizzle/fragments.js";
import type { StoredTable } from "../../store/catalog.js";
import type { Driver, SqlText } from "../../store/driver.js";
import type { Term } from "../../store/ordering.js";
import type { RowReader } from "../../store/row-reader.js";
import { join, type KeyedRows, type OnlyIf, Statement } from "../../store/statement.js";
import type { Write } from "../../store/store.js";
import { type ColumnPlan, type TablePlan, toDriver } from "../../store/table-plan.js";
import type { Total } from "../../store/totals.js";
import { countsSeconds } from "./codec.js";
import { extremeOf, totalOf } from "./measures.js";
import { inOneCase } from "./one-case.js";
import { versionsOf } from "./versions.js";

const MANY_OPERANDS = 500;
const SHORT_LIST = 32;
/** SQLite takes 32,766 in one statement. */
const MAX_PARAMETERS = 32_000;
/** The share of a statement's parameters that its keys may take. The rest are for a scope. */
const KEYS_SHARE = 0.6;
/** For a driver that keeps its prepared statements: each longer list of keys would be one more. */
const MAX_KEYS = 500;

/** One row's write, with the parameters of the statement that makes it alone. */
export interface BoundWrite extends Write {
  readonly params: readonly unknown[];
}

export class SqliteStatement extends Statement {
  protected readonly position = "instr";
  override readonly maxCells: number;
  /** Values then come from the columns of a table `"$u"`, which has a row for each write. */
  #isForMany = false;

  constructor(
    plan: TablePlan,
    private readonly table: StoredTable,
    private readonly limits: Partial<Pick<Driver, "timing" | "maxParameters" | "maxColumns" | "maxPatternBytes">> = {},
  ) {
    super(plan);
    this.maxCells = limits.maxColumns ?? Number.POSITIVE_INFINITY;
  }

  bind(value: unknown): string {
    if (isSql(value)) return this.embed(value);
    this.params.push(value);
    return this.#isForMany ? `"$u".column${this.params.length}` : "?";
  }

  protected comparable(column: ColumnPlan, value: unknown): unknown {
    // Drizzle would round down to the second, and so move the boundary of a comparison.
    return isDate(value) && countsSeconds(column.field) ? value.getTime() / 1000 : toDriver(column, value);
  }

  /** SQLite compares each constant of a statement with all before it, in quadratic time. A subquery is not taken for one. */
  protected operand(_: ColumnPlan, value: unknown): string {
    return this.params.length < MANY_OPERANDS ? this.bind(value) : `(select ${this.bind(value)})`;
  }

  /** A test of a boolean for equality is made on the column itself, where an index can serve it. */
  protected override compare(column: ColumnPlan, operator: string, driverValue: unknown): string {
    if (column.value === column.qualified || operator !== "=") return super.compare(column, operator, driverValue);
    return `${column.qualified} ${driverValue === 1 ? "=" : "<>"} 1`;
  }

  protected matches({ qualified }: ColumnPlan, test: TextTest, characters: readonly (readonly string[])[]): string {
    const pattern = characters
      .map((cases) => (cases.length > 1 || "*?[".includes(cases.join()) ? `[${cases.join("")}]` : cases.join()))
      .join("");
    const glob = `${test === "contains" ? "*" : ""}${pattern}${test === "eq" ? "" : "*"}`;
    if (this.#isShortEnough(glob)) return `${qualified} glob ${this.bind(glob)}`;
    const { column, text } = inOneCase(qualified, characters);
    if (test === "eq") return `${column} = ${this.bind(text)}`;
    return `instr(${column}, ${this.bind(text)}) ${test === "contains" ? "> 0" : "= 1"}`;
  }

  #isShortEnough(pattern: string): boolean {
    return Buffer.byteLength(pattern) <= (this.limits.maxPatternBytes ?? Number.POSITIVE_INFINITY);
  }

  /** SQLite runs such a subquery once. One that named the outer row would run for each, and nested ones for each pair. */
  protected amongRows(columns: readonly ColumnPlan[], others: readonly ColumnPlan[], from: string): string {
    const list = (of: readonly ColumnPlan[]): string => of.map(({ qualified }) => qualified).join(", ");
    return `(${list(columns)}) in (select ${list(others)} ${from})`;
  }

  protected override linked(column: ColumnPlan): ColumnPlan {
    if (this.plan.set.description.fields[column.field.name]?.linkedAs !== "nocase") return column;
    const qualified = `${column.qualified} collate nocase`;
    return { ...column, qualified, value: qualified };
  }

  protected holdsJsonNull({ qualified }: ColumnPlan): string {
    return `trim(cast(${qualified} as text), char(9, 10, 13, 32)) = 'null'`;
  }

  protected longNumbers({ qualified }: ColumnPlan, digits: number): { text: string; test: string } {
    const text = `cast(${qualified} as text)`;
    // A shorter run only lets more rows through.
    let run = "[0-9.]".repeat(digits);
    while (!this.#isShortEnough(`*${run}*`)) run = run.replace("[0-9.]", "");
    return { text, test: `${text} glob '*${run}*'` };
  }

  protected among(columns: readonly ColumnPlan[], tuples: readonly (readonly unknown[])[]): string {
    // Thousands of lists, each with a table of its own, take quadratic time too.
    if (this.params.length >= MANY_OPERANDS && tuples.length <= SHORT_LIST) {
      const equals = (tuple: readonly unknown[]): string =>
        join(
          columns.map((column, at) => this.compare(column, "=", tuple[at])),
          "and",
        );
      return `(${join(tuples.map(equals), "or")})`;
    }
    const left = `(${columns.map((column) => column.value).join(", ")})`;
    const isBlob = columns.map((_, at) => isBytes(tuples[0]?.[at]));
    const fitsJson = (value: unknown, at: number): boolean =>
      isBlob[at]
        ? isBytes(value)
        : typeof value === "string" || typeof value === "bigint" || Number.isSafeInteger(value);
    if (!tuples.every((tuple) => tuple.every(fitsJson))) {
      return `${left} in (values ${tuples.map((tuple) => `(${tuple.map((value) => this.bind(value)).join(", ")})`).join(", ")})`;
    }
    // One JSON parameter carries any number of values.
    const json = (value: unknown): string =>
      isBytes(value)
        ? `"${Buffer.from(value).toString("hex")}"`
        : typeof value === "string"
          ? JSON.stringify(value)
          : String(value);
    const cells = columns.map((_, at) => (isBlob[at] ? `unhex(value ->> ${at})` : `value ->> ${at}`));
    const list = `[${tuples.map((tuple) => `[${tuple.map(json).join()}]`).join()}]`;
    return `${left} in (select ${cells.join(", ")} from json_each(${this.bind(list)}))`;
  }

  extreme(op: "min" | "max", column: ColumnPlan): string {
    return extremeOf(op, column);
  }

  total(column: ColumnPlan, mostBytes: number): Total {
    return totalOf(column, `${this.plan.set.entity.entityName}.${column.field.name}`, mostBytes);
  }

  numberTerm(value: string): Term {
    const compare: Term["compare"] = (operator, number) => `${value} ${operator} ${this.bind(number)}`;
    return { value, cell: value, nullable: true, canGrow: false, compare };
  }

  #inScope(scope: SQL | undefined): string {
    return scope ? `case when ${this.embed(scope)} then 1 end` : "1";
  }

  /** Its parameters are the scope's, and then the key's position and the key, which the caller adds for each row. */
  find({ selection }: RowReader, scope: SQL | undefined): string {
    const byKey = this.plan.key.map((column) => `${column.qualified} = ?`).join(" and ");
    return `select ${selection}, ${this.#inScope(scope)}, ? from ${this.plan.table} where ${byKey}`;
  }

  /** As `find`, for all the keys at once. Undefined, with nothing bound, for keys that JSON cannot carry exactly. */
  findMany({ selection }: RowReader, scope: SQL | undefined, keys: readonly Row[]): string | undefined {
    const { key, table } = this.plan;
    let fitsJson = true;
    const cell = (column: ColumnPlan, row: Row): unknown => {
      const value = toDriver(column, row[column.field.name]);
      fitsJson &&= typeof value === "string" || Number.isSafeInteger(value);
      return value;
    };
    const only = key.length === 1 ? key[0] : undefined;
    const list = keys.map((row) => (only ? cell(only, row) : key.map((column) => cell(column, row))));
    if (!fitsJson) return undefined;
    const inScope = this.#inScope(scope);
    // Renamed, so that a scope's own names cannot be taken for those of json_each. The cross join fixes the loops' order.
    const wanted = `(select key as _ifmatch_at, value as _ifmatch_key from json_each(${this.bind(JSON.stringify(list))}))`;
    // The plus takes the value's affinity away, so that it compares as a parameter does.
    const byKey = key.map((column, at) => `${column.qualified} = ${only ? "+_ifmatch_key" : `_ifmatch_key ->> ${at}`}`);
    return `select ${selection}, ${inScope}, _ifmatch_at from ${wanted} cross join ${table} where ${byKey.join(" and ")}`;
  }

  byKeys(keys: readonly Row[], beside: readonly (readonly unknown[])[]): KeyedRows {
    const { table, key } = this.plan;
    const rows = keys.map((row, at) => {
      const cells = [
        ...key.map((column) => toDriver(column, row[column.field.name])),
        ...beside.map((values) => values[at]),
      ];
      return `(${cells.map((cell) => this.bind(cell)).join()})`;
    });
    const names = [...key, ...beside].map((_, at) => `"$c${at}"`);
    const byKey = key.map(({ qualified }, at) => `${qualified} = ${names[at]}`);
    return {
      with: `with "$u"(${names.join(", ")}) as (values ${rows.join()}) `,
      from: `from "$u" cross join ${table} where ${byKey.join(" and ")}`,
      beside: names.slice(key.length),
    };
  }

  mostRows(width: number): number {
    const fitting = this.mostWrites((this.plan.key.length + width) / KEYS_SHARE);
    return this.limits.timing === "sync" ? Math.min(fitting, MAX_KEYS) : fitting;
  }

  /** How many rows `writeMany` takes, if each has so many parameters. */
  mostWrites(width: number): number {
    return Math.max(Math.floor((this.limits.maxParameters ?? MAX_PARAMETERS) / width), 1);
  }

  /** A write transaction has the whole database to itself. */
  guardLock(): string {
    return "";
  }

  protected hasToken({ value, field }: ColumnPlan, cell: string): string {
    // Other programs write JSON with spaces.
    if (field.stored.kind === "json") return `json(cast(${value} as text)) is json(cast(${cell} as text))`;
    return `${value} is ${cell} collate binary`;
  }

  /** SQLite has no hash. `quote` ends a text at a NUL, so the length follows. */
  digest(values: readonly string[]): string {
    return join(
      values.map((value) => `(quote(${value}) || ':' || coalesce(length(cast(${value} as blob)), 0) || ',')`),
      "||",
    );
  }

  #meetsTokens(onlyIf: OnlyIf | undefined, store: Row | undefined): string {
    if (!onlyIf?.tokens.length) return "";
    const cells = onlyIf.tokens.map((column) => this.bind(toDriver(column, store?.[column.field.name])));
    return ` and ${this.meets({ tokens: onlyIf.tokens, scope: undefined }, cells)}`;
  }

  /** What ends an update's WHERE. */
  meetsScope(onlyIf: OnlyIf | undefined): string {
    return onlyIf?.scope ? ` and ${this.embed(onlyIf.scope)}` : "";
  }

  /** Its parameters are the values', in order, the key's, and the tokens'. It lacks `meetsScope`, which is the same for all rows. */
  write(op: WriteOperation, { key, values, store }: Write, onlyIf?: OnlyIf): string {
    const { table } = this.plan;
    const cells = this.#cells(op, values);
    if (op === "insert") {
      const row = `(${cells.map(([name]) => name).join(", ")}) values (${cells.map(([, value]) => value).join(", ")})`;
      return `insert into ${table} ${cells.length > 0 ? row : "default values"} ${this.#returningKey}`;
    }
    const byKey = this.#keyCells(key)
      .map((cell) => cell.join(" = "))
      .join(" and ");
    if (op === "delete") return `delete from ${table} where ${byKey}`;
    return `update ${table} set ${cells.map((cell) => cell.join(" = ")).join(", ")} where ${byKey}${this.#meetsTokens(onlyIf, store)}`;
  }

  /** As `write`, for rows of one shape. It returns the keys. */
  writeMany(op: WriteOperation, writes: readonly BoundWrite[], onlyIf?: OnlyIf): SqlText {
    const { table } = this.plan;
    const { key, values, store } = writes[0] as BoundWrite;
    this.#isForMany = true;
    const cells = this.#cells(op, values);
    const keyCells = op === "insert" ? [] : this.#keyCells(key);
    const meetsTokens = this.#meetsTokens(onlyIf, store);
    this.#isForMany = false;
    const width = this.params.length;
    const rows = `(values ${new Array(writes.length).fill(`(${this.params.map(() => "?").join()})`).join()}) as "$u"`;
    this.params = writes.flatMap(({ params }) => params.slice(0, width));
    const returning = (write: string): SqlText => ({ text: `${write} ${this.#returningKey}`, params: this.params });
    const [names, sources] = [0, 1].map((side) =>
      (op === "delete" ? keyCells : cells).map((cell) => cell[side]).join(", "),
    );
    if (op === "insert") return returning(`insert into ${table} (${names}) select ${sources} from ${rows}`);
    if (op === "delete") return returning(`delete from ${table} where (${names}) in (select ${sources} from ${rows})`);
    const byKey = keyCells.map((cell) => `${table}.${cell.join(" = ")}`).join(" and ");
    const assignments = cells.map((cell) => cell.join(" = ")).join(", ");
    return returning(
      `update ${table} set ${assignments} from ${rows} where ${byKey}${meetsTokens}${this.meetsScope(onlyIf)}`,
    );
  }

  /** Each column that is written, with its SQL. The timestamp is among them, which spares its trigger the work. */
  #cells(op: WriteOperation, values: Row): [column: string, sql: string][] {
    const cells = Object.keys(values).map((field): [string, string] => {
      const column = this.plan.column(field);
      return [column.quoted, this.bind(toDriver(column, values[field]))];
    });
    const versions = op !== "delete" && versionsOf(this.plan, this.table);
    return versions ? [...cells, [versions.column, op === "insert" ? versions.first : versions.next]] : cells;
  }

  #keyCells(key: Row): [column: string, sql: string][] {
    return this.plan.key.map((column) => [column.quoted, this.bind(toDriver(column, key[column.field.name]))]);
  }

  get #returningKey(): string {
    return `returning ${this.plan.key.map((column) => column.quoted).join(", ")}`;
  }
}
