import type { SQL } from "drizzle-orm";
import type { Link } from "#protocol";
import type { ColumnTerm } from "./ordering.js";
import type { Statement } from "./statement.js";

/** Another set, as a part of a statement. */
export interface Related {
  /** It adds its parameters to those of the outer statement. */
  readonly statement: Statement;
  /** The rows of it that the caller may see. */
  readonly scope: SQL | undefined;
}

interface Joined extends Related {
  readonly link: Link;
  /** Where the link begins. Undefined for the statement's own table. */
  readonly above: Joined | undefined;
  readonly alias: string;
  /** The expressions on its table that the outer statement uses. */
  readonly selected: string[];
  readonly on: string[];
}

/**
 * The rows that to-one associations lead to from a statement's table. Each set is joined as a subquery that has its scope,
 * so a row that the caller may not see is missing. That also keeps its table's name from hiding the outer one's.
 */
export class Joins {
  readonly #joined: Joined[] = [];

  constructor(private readonly outer: Statement) {}

  /** Joins each set along a path that is not joined yet. */
  add(path: readonly Link[]): Joined {
    const link = path.at(-1) as Link;
    const above = path.length > 1 ? this.add(path.slice(0, -1)) : undefined;
    const known = this.#joined.find((each) => each.link === link && each.above === above);
    if (known) return known;

    const alias = `"$j${this.#joined.length}"`;
    const joined: Joined = { ...this.outer.related(link.set), link, above, alias, selected: [], on: [] };
    for (const [at, field] of link.from.entries()) {
      const pointer = above ? columnOf(above, field) : this.outer.plan.column(field).qualified;
      // The key comes first, so that SQLite compares by its collation and finds no more than one row.
      joined.on.push(`${columnOf(joined, link.to[at] as string)} = ${pointer}`);
    }
    this.#joined.push(joined);
    return joined;
  }

  /** A field of the row at the end of a path. It is null where there is no such row. */
  term(path: readonly Link[], field: string): ColumnTerm {
    const joined = this.add(path);
    const column = joined.statement.plan.column(field);
    const value = select(joined, column.value);
    return { ...joined.statement.term({ ...column, qualified: value, value }), nullable: true };
  }

  /** What follows the table's name. Ask once, after every `term`. */
  sql(kind: "left join" | "join"): string {
    const parts = this.#joined.map(({ statement, scope, alias, selected, on }) => {
      const list = selected.map((expression, at) => `${expression} as "$c${at}"`).join(", ");
      return ` ${kind} (select ${list} ${statement.from({ scope })}) as ${alias} on ${on.join(" and ")}`;
    });
    return parts.join("");
  }
}

/** The outer statement's name for an expression on a joined table. */
function select({ alias, selected }: Joined, expression: string): string {
  if (!selected.includes(expression)) selected.push(expression);
  return `${alias}."$c${selected.indexOf(expression)}"`;
}

const columnOf = (joined: Joined, field: string): string =>
  select(joined, joined.statement.plan.column(field).qualified);
