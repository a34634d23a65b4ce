import type { SQL } from "drizzle-orm";
import type { TextTest } from "#protocol";
import { badRequest, type Condition, type Link, type Row, type Sort } from "#protocol";
import { checkConvertible } from "../define/convertible.js";
import { typeOf } from "../drizzle/columns.js";
import { render } from "../drizzle/fragments.js";
import { Joins, type Related } from "./joins.js";
import { FEWEST_INEXACT_DIGITS } from "./json-numbers.js";
import { casesIn } from "./letter-cases.js";
import { type ColumnTerm, orderBy, type SortTerm, sortsAfter, type Term } from "./ordering.js";
import type { RowReader } from "./row-reader.js";
import { type After, DriverValue, type FindOptions, type Matching, type RowTest, type Selection } from "./store.js";
import { type ColumnPlan, cellOf, type TablePlan } from "./table-plan.js";
import type { Total } from "./totals.js";

const OPERATORS = { eq: "=", gt: ">", gte: ">=", lt: "<", lte: "<=" } as const;

const FIXED_SIZE: readonly string[] = ["number", "boolean", "date"];

/** The parts of a select of rows by their keys. */
export interface KeyedRows {
  /** What it begins with. */
  readonly with: string;
  /** It ends in a WHERE. */
  readonly from: string;
  readonly beside: readonly string[];
}

/** What a row must pass. A write's `store` has the tokens' values. */
export interface OnlyIf {
  readonly tokens: readonly ColumnPlan[];
  readonly scope: SQL | undefined;
}

/** Builds one statement on one table. Its parts must be made in the order in which they appear in the text. */
export abstract class Statement {
  params: unknown[] = [];
  /** For an association: a new statement on that set's table, and the rows of it that the caller may see. */
  onSet: ((name: string) => Related) | undefined;
  readonly #joins: Joins = new Joins(this);

  /** The most cells that its select list may have. */
  readonly maxCells: number = Number.POSITIVE_INFINITY;

  constructor(readonly plan: TablePlan) {}

  /** Adds a parameter and gives its placeholder. */
  abstract bind(value: unknown): string;
  /** A field's value as a driver value that compares rightly with its column. */
  protected abstract comparable(column: ColumnPlan, value: unknown): unknown;
  protected abstract operand(column: ColumnPlan, driverValue: unknown): string;
  /** True when the columns equal one of the tuples, with no bound on their number. */
  protected abstract among(columns: readonly ColumnPlan[], tuples: readonly (readonly unknown[])[]): string;
  /** True when a text is, begins with or holds one of the alternatives for each character in turn. */
  protected abstract matches(column: ColumnPlan, test: TextTest, characters: readonly (readonly string[])[]): string;

  /** True when the columns equal those of a row that `from`, which ends in a WHERE, gives. */
  protected abstract amongRows(columns: readonly ColumnPlan[], others: readonly ColumnPlan[], from: string): string;

  /** A column as a link compares it: by the collation of the key at the link's other end. */
  protected linked(column: ColumnPlan): ColumnPlan {
    return column;
  }

  /** True when a column that is declared as JSON holds JSON's own null, which is read as null too. */
  protected abstract holdsJsonNull(column: ColumnPlan): string;

  /** The function that gives one text's position in another, from 1. Unlike LIKE, it has no wildcards. */
  protected abstract readonly position: string;
  /** SQL for a JSON column's text, and for whether that has a run of so many digits. */
  protected abstract longNumbers(column: ColumnPlan, digits: number): { text: string; test: string };

  /** The rows with these keys. `beside` has columns of values, one for each key. It comes before any other part. */
  abstract byKeys(keys: readonly Row[], beside: readonly (readonly unknown[])[]): KeyedRows;
  /** How many keys `byKeys` takes, with so many columns beside them. */
  abstract mostRows(width: number): number;
  /** What ends a guard's select of such rows, to lock them. */
  abstract guardLock(lock: FindOptions["lock"]): string;
  /** True when a column has the value of one of the cells `beside` a key. See `isComparableInSql`. */
  protected abstract hasToken(column: ColumnPlan, cell: string): string;
  /** SQL for a text that differs if any of these does. They have no parameters. */
  abstract digest(values: readonly string[]): string;

  /** SQL for the lowest or the highest value of a column in a group. */
  abstract extreme(op: "min" | "max", column: ColumnPlan): string;
  /** No cell of it is longer than `mostBytes` by much. */
  abstract total(column: ColumnPlan, mostBytes: number): Total;
  /** SQL for a number, such as a count, as something to sort by. */
  abstract numberTerm(value: string): Term;

  term(column: ColumnPlan): ColumnTerm {
    return {
      column,
      value: column.value,
      cell: cellOf(column),
      nullable: !!column.field.description.nullable,
      canGrow: !FIXED_SIZE.includes(column.field.stored.kind),
      compare: (operator, driverValue) => this.compare(column, operator, driverValue),
    };
  }

  /** Ask before `from`, which joins the sets that these reach. */
  sortTerms(sorts: readonly Sort[]): (SortTerm & ColumnTerm)[] {
    return sorts.map(({ field, descending, via }) => {
      const term = via ? this.#joins.term(via, field) : this.term(this.plan.column(field));
      return { ...term, descending };
    });
  }

  related(set: string): Related {
    const related = (this.onSet as NonNullable<Statement["onSet"]>)(set);
    Object.assign(related.statement, { params: this.params, onSet: this.onSet });
    return related;
  }

  /** True when a row is in a scope, and its tokens have the values of these cells. */
  meets({ tokens, scope }: OnlyIf, cells: readonly string[]): string {
    const tests = tokens.map((column, at) => this.hasToken(column, cells[at] as string));
    return join(scope ? [...tests, this.embed(scope)] : tests, "and");
  }

  /** The application's own SQL, with its values as parameters. */
  embed(fragment: SQL): string {
    return `(${render(fragment, this.plan.casing, (value) => this.bind(value))})`;
  }

  /** The cells of `related` follow the row. They are those of its sorts that follow an association. */
  select(reader: RowReader, related: readonly ColumnTerm[], selection: Selection, limit: number): string {
    return this.selectCells([reader.selection, ...related.map(({ cell }) => cell)], selection, limit);
  }

  protected selectCells(cells: readonly string[], selection: Selection, limit: number): string {
    const { sorts = [], skip } = selection;
    const terms = this.sortTerms(sorts);
    let text = `select ${cells.join(", ")} ${this.from(selection)}${orderBy(terms)}`;
    // One row more than was asked for tells whether another page follows.
    text += ` limit ${this.bind(limit + 1)}`;
    return skip ? `${text} offset ${this.bind(skip)}` : text;
  }

  /** Each value of the fields of `among`, and then how many rows have it. With `onward`, a row must lead to one by that. */
  countEach(selection: Selection & Required<Pick<Selection, "among">>, onward: Link | undefined): string {
    const columns = selection.among.fields.map((field) => this.linked(this.plan.column(field)));
    if (onward) this.#joins.add([onward]);
    const cells = columns.map((column) => cellOf(column)).join(", ");
    const values = columns.map(({ value }) => value).join(", ");
    return `select ${cells}, count(*) ${this.from(selection, "join")} group by ${values}`;
  }

  /** Of the rows with these keys, those whose JSON may hold a number that JavaScript cannot: that text, then the key. */
  jsonWithLongNumbers(column: ColumnPlan, keys: readonly Row[]): string {
    const { text, test } = this.longNumbers(column, FEWEST_INEXACT_DIGITS);
    const { key } = this.plan.set;
    return `select ${text}, ${this.plan.reader(key).selection} ${this.from({ among: { fields: key, rows: keys } })} and ${test}`;
  }

  protected compare(column: ColumnPlan, operator: string, driverValue: unknown): string {
    return `${column.value} ${operator} ${this.operand(column, driverValue)}`;
  }

  from(
    { scope, filter, where = [], among }: Matching & Pick<Selection, "among">,
    joinKind: "left join" | "join" = "left join",
  ): string {
    const joins = this.#joins.sql(joinKind);
    const parts = [scope, filter].flatMap((fragment) => (fragment ? [this.embed(fragment)] : []));
    for (const condition of where) parts.push(this.#condition(condition));
    if (among) {
      const columns = among.fields.map((field) => this.plan.column(field));
      const isByKey = among.fields === this.plan.set.key;
      parts.push(this.#among(isByKey ? columns : columns.map((column) => this.linked(column)), among.rows));
    }
    return `from ${this.plan.table}${joins} where ${join(parts, "and")}`;
  }

  #driverValue(column: ColumnPlan, value: unknown): unknown {
    if (value instanceof DriverValue) return value.value;
    const problem = checkConvertible(column.field, value);
    if (problem) throw badRequest(`Filter on ${this.plan.set.entity.entityName}.${column.field.name}: ${problem}`);
    return this.comparable(column, value);
  }

  #among(columns: readonly ColumnPlan[], rows: readonly Row[]): string {
    const tuples = rows.map((row) => columns.map((column) => this.#driverValue(column, row[column.field.name])));
    return tuples.length === 0 ? "false" : this.among(columns, tuples);
  }

  /** The opposite of what `amongRows` gives. */
  protected negated(amongRows: string): string {
    return `((${amongRows}) is not true)`;
  }

  #some({ link, where }: Condition & { op: "some" }): string {
    const { statement, scope } = this.related(link.set);
    const [columns, others] = [
      link.from.map((field) => this.linked(this.plan.column(field))),
      link.to.map((field) => statement.plan.column(field)),
    ];
    return this.amongRows(columns, others, statement.from({ scope, where: [where] }));
  }

  /** SQL that is true for the rows which pass all of these. */
  passes(conditions: readonly Condition[]): string {
    return join(
      conditions.map((condition) => this.#condition(condition)),
      "and",
    );
  }

  /** SQL that is true for the rows which are in a scope and pass a filter. */
  test({ scope, where }: RowTest): string {
    return `${scope ? this.embed(scope) : "true"} and ${this.passes(where)}`;
  }

  #condition(condition: Condition | After): string {
    if (condition.op === "after") return sortsAfter(this.sortTerms(condition.sorts), condition.values);
    // "is not true" makes NOT the complement even where SQL's answer is unknown.
    if (condition.op === "not" && condition.of.op === "some") return this.negated(this.#condition(condition.of));
    if (condition.op === "not") return `((${this.#condition(condition.of)}) is not true)`;
    if ("of" in condition)
      return join(
        condition.of.map((part) => this.#condition(part)),
        condition.op,
      );
    if (condition.op === "some") return this.#some(condition);
    const column = this.plan.column(condition.field);
    switch (condition.op) {
      case "anyCase":
        return this.matches(column, condition.test, casesIn(condition.text));
      case "null":
        if (typeOf(column.field.column).is !== "json") return `${column.qualified} is null`;
        return `(${column.qualified} is null or ${this.holdsJsonNull(column)})`;
      case "in":
        return this.#among(
          [column],
          condition.values.map((value) => ({ [condition.field]: value })),
        );
      case "contains":
      case "startsWith":
        return `${this.position}(${column.qualified}, ${this.operand(column, condition.value)}) ${condition.op === "contains" ? "> 0" : "= 1"}`;
      default:
        return this.compare(column, OPERATORS[condition.op], this.#driverValue(column, condition.value));
    }
  }
}

/** Joins as a balanced tree, because SQLite refuses an expression that is 1,000 levels deep. */
export function join(parts: readonly string[], op: "and" | "or" | "||"): string {
  if (parts.length <= 1) return parts[0] ?? String(op === "and");
  const half = parts.length >> 1;
  return `(${join(parts.slice(0, half), op)} ${op} ${join(parts.slice(half), op)})`;
}
