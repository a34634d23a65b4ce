import { type Column, getTableColumns, is, SQL, type Table } from "drizzle-orm";
import { describeColumn, type TableFacts } from "#server";

export type ForeignKey = TableFacts["foreignKeys"][number];

export interface LinkTable {
  readonly ends: readonly [ForeignKey, ForeignKey];
  /** The fields of both ends. */
  readonly key: readonly string[];
}

const sameSet = (a: readonly unknown[], b: readonly unknown[]): boolean =>
  a.length === b.length && a.every((item) => b.includes(item));

/**
 * A link table has two foreign keys that are unique together, and needs no other value for an insert. They are its
 * primary key, or else it has a primary key of its own that nothing refers to, or none.
 */
export function findLinkTable(table: Table, facts: TableFacts, all: readonly TableFacts[]): LinkTable | undefined {
  const columns: Record<string, Column> = getTableColumns(table);
  const columnsOf = (fields: readonly string[]): Column[] => fields.map((field) => columns[field] as Column);
  const isReferredTo = all.some(({ foreignKeys }) => foreignKeys.some((each) => each.table === table));
  const canBeKey = (pair: readonly string[]): boolean =>
    !isReferredTo &&
    columnsOf(pair).every(({ notNull }) => notNull) &&
    columnsOf(facts.primaryKey).every(({ hasDefault }) => hasDefault) &&
    facts.uniques.some(
      ({ parts, where }) => !where && !parts.some((part) => is(part, SQL)) && sameSet(parts, columnsOf(pair)),
    );
  const needsNoMore = (pair: readonly string[]): boolean =>
    Object.entries(columns).every(([field, column]) => pair.includes(field) || !describeColumn(column).required);

  const foreignKeys = facts.foreignKeys.filter((each) => each.table !== table);
  for (const [at, first] of foreignKeys.entries()) {
    for (const second of foreignKeys.slice(at + 1)) {
      const pair = [...new Set([...first.from, ...second.from])];
      const areApart = pair.length > Math.max(first.from.length, second.from.length);
      if (!areApart || !needsNoMore(pair)) continue;
      if (sameSet(pair, facts.primaryKey)) return { ends: [first, second], key: facts.primaryKey };
      if (canBeKey(pair)) return { ends: [first, second], key: pair };
    }
  }
  return undefined;
}
