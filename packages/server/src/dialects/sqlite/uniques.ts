import { Column, is, type SQL } from "drizzle-orm";
import { quote, renderForIndex } from "../../drizzle/fragments.js";
import { fieldsIn } from "../../drizzle/tables.js";
import { SqlOutline } from "../../store/sql-outline.js";
import type { TablePlan } from "../../store/table-plan.js";
import { fold, hasWords, parseIndex } from "./ddl.js";

/** A unique index, as the triggers need it to foresee which rows a REPLACE will delete. */
export interface Unique {
  /** SQL that is true for a stored row that collides with `new`. */
  readonly collides: string;
  /** The columns that it is on, quoted. Undefined for an expression or a partial index, which may depend on any. */
  readonly columns: readonly string[] | undefined;
}

type Term = { readonly column: string; readonly collation?: string | undefined } | { readonly expression: string };

function unique(terms: readonly Term[], where: string | undefined, allColumns: readonly string[]): Unique {
  const tests = terms.map((term) => {
    if ("column" in term)
      return `${quote(term.column)} = new.${quote(term.column)}${term.collation ? ` collate ${quote(term.collation)}` : ""}`;
    // Only the columns that it reads, since SQLite refuses to drop a column that a trigger names.
    const outline = new SqlOutline(term.expression, "sqlite");
    const read = allColumns
      .filter((name) => outline.mentions(name))
      .map((name) => `new.${quote(name)} as ${quote(name)}`);
    return `(${term.expression}) = (select ${term.expression} from (select ${read.join(", ") || "1"}))`;
  });
  const columns = terms.flatMap((term) => ("column" in term ? [quote(term.column)] : []));
  return {
    collides: [...tests, ...(where ? [`(${where})`] : [])].join(" and "),
    columns: where || columns.length < terms.length ? undefined : columns,
  };
}

/** Those of the Drizzle table, and the entity's key. */
export function declaredUniques(plan: TablePlan): Unique[] {
  const { uniques, table } = plan.set.entity;
  const names = plan.columns.map(({ name }) => name);
  const term = (part: Column | SQL): Term =>
    is(part, Column)
      ? { column: plan.column(fieldsIn(table, part)[0] as string).name }
      : { expression: renderForIndex(part, plan.casing).replace(/\s+(asc|desc)\s*$/i, "") };
  return [
    ...uniques.map(({ parts, where }) => unique(parts.map(term), where && renderForIndex(where, plan.casing), names)),
    unique(
      plan.key.map(({ name }) => ({ column: name })),
      undefined,
      names,
    ),
  ];
}

/** An index as the pragmas describe it. An expression has no column's name, and a constraint's index no SQL. */
export interface StoredIndex {
  readonly name: string;
  readonly sql: string | null;
  readonly isPartial: boolean;
  readonly parts: readonly { readonly column: string | null; readonly collation: string }[];
}

/** The declared ones, and those that only the database knows: `drizzle-kit pull` leaves out a column's own UNIQUE. */
export function storedUniques(
  plan: TablePlan,
  indexes: readonly StoredIndex[],
  tableSql: string,
  columns: readonly string[],
  generated: readonly string[],
): Unique[] {
  const declared = declaredUniques(plan);
  const sameColumns = (a: Unique, b: Unique): boolean =>
    !!a.columns && !!b.columns && fold(a.columns.toSorted().join()) === fold(b.columns.toSorted().join());
  const others = indexes.flatMap(({ name, sql, parts }) => {
    const { terms = [], where } = sql ? parseIndex(sql) : {};
    // A column's own collation applies to `=` by itself. One that only the index has must be spelled out.
    const hasOwnCollation = sql ? hasWords(sql, "collate") : /\b(unique|key)\s*\([^)]*\bcollate\b/i.test(tableSql);
    const found = unique(
      parts.map(({ column, collation }, at) =>
        column === null
          ? { expression: terms[at] ?? "null" }
          : { column, collation: hasOwnCollation ? collation : undefined },
      ),
      where,
      columns,
    );
    const isDeclared =
      plan.set.entity.uniques.some((each) => each.name === name) ||
      (!hasOwnCollation && declared.some((each) => sameColumns(each, found)));
    return isDeclared ? [] : [found];
  });
  // UPDATE OF never fires for a generated column.
  const dependsOnAny = (each: Unique): boolean =>
    !!each.columns?.some((name) => generated.some((other) => fold(quote(other)) === fold(name)));
  return [...declared, ...others].map((each) => (dependsOnAny(each) ? { ...each, columns: undefined } : each));
}
