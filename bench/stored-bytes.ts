import { isPostgres, type Seeded } from "./database.js";

/** A query for the names of ifmatch's tables and their columns, and the expression for the size of one value. */
const CATALOGUES = {
  sqlite: {
    columns: `select tables.name, columns.name from sqlite_master tables, pragma_table_info(tables.name) columns
      where tables.type = 'table' and tables.name glob '_ifmatch_*'`,
    sizeOf: (column: string): string => `length(cast("${column}" as blob))`,
  },
  postgres: {
    columns: `select table_name, column_name from information_schema.columns
      where table_schema = current_schema() and starts_with(table_name, '_ifmatch_')`,
    sizeOf: (column: string): string => `octet_length("${column}"::text)`,
  },
} as const;

/** The size of every value in ifmatch's own tables, as text. Compression, indexes and row headers are not counted. */
export async function storedBytes({ address, query }: Seeded): Promise<number> {
  const { columns, sizeOf } = CATALOGUES[isPostgres(address) ? "postgres" : "sqlite"];
  let bytes = 0;
  for (const [table, column] of (await query(columns)) as [string, string][]) {
    const [sum] = await query(`select coalesce(sum(${sizeOf(column)}), 0) from "${table}"`);
    bytes += Number(sum?.[0]);
  }
  return bytes;
}
