import { type Column, getTableColumns, is, SQL, type Table } from "drizzle-orm";
import { PgTable, getTableConfig as pgConfig } from "drizzle-orm/pg-core";
import { SQLiteTable, getTableConfig as sqliteConfig } from "drizzle-orm/sqlite-core";
import { columnsIn } from "./fragments.js";

export type Dialect = "sqlite" | "postgres";

export interface ForeignKey {
  readonly from: readonly string[];
  readonly table: Table;
  readonly to: readonly string[];
  /** A delete of the row that it points to deletes this one, or changes it. */
  readonly followsDeletes: boolean;
}

export interface UniqueIndex {
  readonly name: string | undefined;
  readonly parts: readonly (Column | SQL)[];
  readonly where: SQL | undefined;
}

/** What a Drizzle table declares, in the same terms for both dialects. Columns go by their field names. */
export interface TableFacts {
  readonly dialect: Dialect;
  readonly name: string;
  readonly schema: string | undefined;
  readonly primaryKey: readonly string[];
  readonly foreignKeys: readonly ForeignKey[];
  readonly uniques: readonly UniqueIndex[];
  /** It has policies, or says `enableRLS()`. */
  readonly hasRowSecurity: boolean;
  /** The fields that each named CHECK constraint reads. */
  readonly checks: ReadonlyMap<string, readonly string[]>;
}

// Matched by name: on PostgreSQL a table's extra config is handed copies of its columns.
function fieldName(table: Table, column: { name?: string | undefined }): string {
  const columns = Object.entries(getTableColumns(table));
  return columns.find(([, candidate]) => candidate.name === column.name)?.[0] ?? String(column.name);
}

/** The fields of `table` that an expression names. */
export function fieldsIn(table: Table, part: unknown): string[] {
  return [...new Set(columnsIn(part).map((column) => fieldName(table, column)))];
}

/** Undefined for anything but a SQLite or PostgreSQL table. */
export function readTable(table: unknown): TableFacts | undefined {
  if (!is(table, SQLiteTable) && !is(table, PgTable)) return undefined;
  const config = is(table, PgTable) ? pgConfig(table) : { ...sqliteConfig(table), schema: undefined };
  const columns: Record<string, Column> = getTableColumns(table);
  const names = (list: readonly Column[], of: Table = table): string[] => list.map((column) => fieldName(of, column));
  const part = (item: object): Column | SQL => (is(item, SQL) ? item : (columns[fieldName(table, item)] as Column));
  const unique = (name: string | undefined, parts: readonly object[], where?: SQL): UniqueIndex => ({
    name,
    parts: parts.map(part),
    where,
  });
  const primaryKey = config.primaryKeys[0]?.columns ?? Object.values(columns).filter((column) => column.primary);
  return {
    dialect: is(table, PgTable) ? "postgres" : "sqlite",
    name: config.name,
    schema: config.schema,
    primaryKey: names(primaryKey),
    // Lazy, because a reference may name a table whose module is still loading.
    get foreignKeys(): ForeignKey[] {
      return config.foreignKeys.map((foreignKey) => {
        const { columns: from, foreignTable, foreignColumns } = foreignKey.reference();
        const followsDeletes = ["cascade", "set null", "set default"].includes(foreignKey.onDelete ?? "");
        return { from: names(from), table: foreignTable, to: names(foreignColumns, foreignTable), followsDeletes };
      });
    },
    uniques: [
      ...(primaryKey.length > 0 ? [unique(undefined, primaryKey)] : []),
      ...Object.values(columns).flatMap((column) => (column.isUnique ? [unique(column.uniqueName, [column])] : [])),
      ...config.uniqueConstraints.map((constraint) => unique(constraint.name, constraint.columns)),
      ...config.indexes.flatMap(({ config: index }) =>
        index.unique ? [unique(index.name, index.columns, index.where)] : [],
      ),
    ],
    hasRowSecurity: "policies" in config && (config.enableRLS || config.policies.length > 0),
    checks: new Map(config.checks.map((check) => [check.name, fieldsIn(table, check.value)])),
  };
}
