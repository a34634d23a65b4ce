import type { StoredForeignKey } from "../catalog.js";
import { SqlOutline } from "../sql-outline.js";
import type { Hosted } from "../sql-session.js";
import type { TablePlan } from "../table-plan.js";

/** What some SQL may read when it is run on a row of one table, in the terms of the catalogue. */
export class Reads {
  readonly #outline: SqlOutline;

  constructor(
    private readonly hosted: Hosted,
    private readonly plan: TablePlan,
    parts: readonly (string | undefined)[],
  ) {
    this.#outline = new SqlOutline(parts.join("\n"), hosted.model.dialect);
  }

  /** The row's own columns. The key's first is always among them, so that a select list is never empty. */
  columns(): string[] {
    const all = this.#allColumns();
    if (this.#outline.takesRowOf(this.plan.set.entity.name)) return all;
    return all.filter((name) => this.#outline.mentions(name) || name === this.plan.key[0]?.name);
  }

  /** The foreign keys and associations by which it may reach other rows. */
  links(): StoredForeignKey[] {
    const outline = this.#outline;
    const isInSubquery = (column: string): boolean => outline.hasSubquery && outline.mentions(column);
    return this.#allLinks().filter(({ from }) => this.#passesAny(from) || from.some(isInSubquery));
  }

  /** The names of the other tables and views. Undefined if a function gets a part of the row, and so may read any. */
  otherTables(): string[] | undefined {
    if (this.#passesAny(this.#allColumns())) return undefined;
    const others = new Set(this.hosted.catalog.names);
    others.delete(this.plan.set.entity.name);
    return [...others].filter((name) => this.#outline.mentions(name));
  }

  /** Whether its answer may depend on any other row. */
  goesBeyondRow(): boolean {
    return this.#outline.hasSubquery || this.#passesAny(this.#allColumns());
  }

  /** Whether a function gets one of these columns, alone or with the whole row. */
  #passesAny(columns: readonly string[]): boolean {
    const outline = this.#outline;
    return outline.passesRowOf(this.plan.set.entity.name) || columns.some((name) => outline.passesToFunction(name));
  }

  #allColumns(): string[] {
    return this.hosted.catalog.of(this.plan).columns.map(({ name }) => name);
  }

  /** An association that is a foreign key too comes once. */
  #allLinks(): StoredForeignKey[] {
    const { catalog, plans } = this.hosted;
    const associations = this.plan.set.references.map(({ set, from, to }): StoredForeignKey => {
      const target = plans.get(set) as TablePlan;
      return {
        from: from.map((field) => this.plan.column(field).name),
        table: target.table,
        name: set.entity.name,
        to: to.map((field) => target.column(field).name),
      };
    });
    const links = [...catalog.of(this.plan).foreignKeys, ...associations];
    return [...new Map(links.map((link) => [linkId(link), link])).values()];
  }
}

export const linkId = ({ from, name }: StoredForeignKey): string => JSON.stringify([from, name]);
