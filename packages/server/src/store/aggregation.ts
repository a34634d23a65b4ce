import { ensure, type Row } from "#protocol";
import type { Budget } from "./budget.js";
import type { Cells } from "./driver.js";
import { orderBy, type SortTerm, sortsAfter, type Term } from "./ordering.js";
import type { RowReader } from "./row-reader.js";
import type { Statement } from "./statement.js";
import type { Matching } from "./store.js";
import type { ColumnPlan } from "./table-plan.js";
import type { Cell, Total } from "./totals.js";

/** Something that each group of an aggregate has. `group` is the value of one of its `groupBy` fields. */
export type GroupPart =
  { readonly op: "count" } | { readonly op: "group" | "sum" | "avg" | "min" | "max"; readonly field: string };

export type GroupSort = GroupPart & { readonly descending: boolean };

export interface Aggregation extends Matching {
  readonly groupBy: readonly string[];
  readonly measures: readonly GroupPart[];
  /** A total order. */
  readonly sorts: readonly GroupSort[];
  /** The `sortValues` of the group before the first. */
  readonly after: readonly unknown[] | undefined;
  readonly take: number;
  /** The groups' cells are charged to it. */
  readonly budget: Budget;
}

export interface StoredGroup {
  /** The values of the `groupBy` fields. */
  readonly key: Row;
  /** The driver's values of what it is sorted by. */
  readonly sortValues: readonly unknown[];
  // Each of these takes only what the aggregation's `measures` have.
  count(): number;
  extreme(op: "min" | "max", field: string): unknown;
  /** The text of a number. Null if no row has a value. */
  sum(field: string): string | null;
  /** How many rows have a value, for an `avg`. */
  countOfValues(field: string): number;
}

const COUNT = "count(*)";

/** One aggregate's statement, and the way from its cells to a group. */
export class GroupQuery {
  readonly text: string;
  /** The first cells are the `groupBy` fields. */
  readonly reader: RowReader;
  /** The cells after those. Measures that need the same expression share one. */
  readonly extraCells: Cell[] = [];
  /** Each cell's position, by its SQL. */
  readonly #positions = new Map<string, number>();
  readonly #totals = new Map<string, Total>();
  readonly #extremes = new Map<string, { term: Term; reader: RowReader }>();
  readonly #terms: readonly SortTerm[];

  constructor(
    private readonly statement: Statement,
    private readonly aggregation: Aggregation,
  ) {
    const { groupBy, measures, sorts, after, take } = aggregation;
    this.reader = statement.plan.reader(groupBy);
    this.#terms = sorts.map((sort) => ({ ...this.#termOf(sort), descending: sort.descending }));

    const keyCells = this.reader.sources.map(({ sql }) => sql);
    for (const [at, cell] of keyCells.entries()) this.#positions.set(cell, at);
    for (const each of [...measures.flatMap((measure) => this.#cellsOf(measure)), ...this.#terms]) {
      ensure(this.#positions, each.cell, () => keyCells.length + this.extraCells.push(each) - 1);
    }

    const list = [...keyCells, ...this.extraCells.map(({ cell }) => cell)];
    let text = `select ${list.join(", ")} ${statement.from(aggregation)}`;
    if (groupBy.length > 0) text += ` group by ${groupBy.map((field) => this.#column(field).value).join(", ")}`;
    if (after) text += ` having ${sortsAfter(this.#terms, after)}`;
    // One group more than was asked for tells whether another page follows.
    this.text = `${text}${orderBy(this.#terms)} limit ${statement.bind(take + 1)}`;
  }

  decode(cells: Cells): StoredGroup {
    const positionOf = (cell: string): number => this.#positions.get(cell) as number;
    const valueIn = ({ cell }: Pick<Cell, "cell">): unknown => cells[positionOf(cell)];
    return {
      key: this.reader.decode(cells),
      sortValues: this.#terms.map(valueIn),
      count: () => Number(valueIn(this.statement.numberTerm(COUNT))),
      extreme: (op, field) => {
        const { term, reader } = this.#extreme(op, field);
        return reader.decode(cells, positionOf(term.cell))[field];
      },
      sum: (field) => this.#total(field).read(this.#total(field).cells.map(valueIn)),
      countOfValues: (field) => Number(valueIn(this.#countOfValues(field))),
    };
  }

  #cellsOf(part: GroupPart): readonly Cell[] {
    if (part.op === "sum") return this.#total(part.field).cells;
    if (part.op === "avg") return [...this.#total(part.field).cells, this.#countOfValues(part.field)];
    return [this.#termOf(part)];
  }

  #termOf(part: GroupPart): Term {
    const { statement } = this;
    switch (part.op) {
      case "count":
        return statement.numberTerm(COUNT);
      case "group":
        return statement.term(this.#column(part.field));
      case "min":
      case "max":
        return this.#extreme(part.op, part.field).term;
      case "sum":
      case "avg":
        return statement.numberTerm(this.#total(part.field).ranks[part.op]);
    }
  }

  #column(field: string): ColumnPlan {
    return this.statement.plan.column(field);
  }

  #countOfValues(field: string): Term {
    return this.statement.numberTerm(`count(${this.#column(field).qualified})`);
  }

  #total(field: string): Total {
    return ensure(this.#totals, field, () => this.statement.total(this.#column(field), this.aggregation.budget.left));
  }

  #extreme(op: "min" | "max", field: string): { term: Term; reader: RowReader } {
    return ensure(this.#extremes, `${op} ${field}`, () => {
      const { statement } = this;
      const column = this.#column(field);
      const value = statement.extreme(op, column);
      const term = statement.term({ ...column, qualified: value, value });
      return { term: { ...term, nullable: true }, reader: statement.plan.reader([field]) };
    });
  }
}
